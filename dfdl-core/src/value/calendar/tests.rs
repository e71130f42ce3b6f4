//! Calendars in both directions.

use dfdl_model::value::parse_lexical;

use super::*;
use crate::base::limits::Limits;
use crate::plan::SimpleType::{Date, DateTime, Time};
use crate::plan::{
    BinaryCalendar, Cache, CalendarEpoch, Expression, PackedFormat, SignCodes, WeekRule,
};

struct Plainly;

impl Host for Plainly {
    fn limits(&self) -> &Limits {
        &Limits::DEFAULT
    }

    fn computed<'h>(&'h self, _: &'h Expression) -> Result<std::borrow::Cow<'h, str>, Fault> {
        unreachable!("these plans compute nothing")
    }
}

/// Strict, in English and with the weeks of ISO 8601, unless `change` says otherwise.
fn plan(
    pattern: &'static str,
    change: impl FnOnce(&mut TextCalendar),
) -> &'static TextCalendar<'static> {
    let mut plan = TextCalendar {
        pattern,
        lexical: false,
        lax: false,
        zone: CalendarZone::Unknown,
        weeks: WeekRule {
            first_day: 1,
            days_in_first_week: 4,
        },
        century_start: 53,
        fraction_digits: 9,
        language: Prop::Const("en"),
        cache: Box::leak(Box::new(Cache::new())),
    };
    change(&mut plan);
    Box::leak(Box::new(plan))
}

fn strict(pattern: &'static str) -> &'static TextCalendar<'static> {
    plan(pattern, |_| {})
}

/// A value, whose type shows in its lexical form.
fn value(lexical: &str) -> (SimpleType, Value<'_>) {
    [DateTime, Date, Time]
        .into_iter()
        .find_map(|ty| Some((ty, parse_lexical(ty, lexical).ok()?)))
        .unwrap()
}

#[track_caller]
fn reads(plan: &'static TextCalendar<'static>, text: &str, lexical: &str) {
    let (ty, expected) = value(lexical);
    let found = parse_text(plan, ty, text, &Plainly).and_then(|found| to_moment(&found, ty));
    assert_eq!(
        found.map_err(|fault| fault.message),
        Ok(to_moment(&expected, ty).unwrap()),
        "{text} by {}",
        plan.pattern
    );
}

fn written(plan: &'static TextCalendar<'static>, lexical: &str) -> Option<String> {
    let ((ty, value), mut text) = (value(lexical), String::new());
    format_text(plan, ty, &value, &Plainly, &mut text)
        .ok()
        .map(|()| text)
}

#[track_caller]
fn both(plan: &'static TextCalendar<'static>, text: &str, lexical: &str) {
    reads(plan, text, lexical);
    assert_eq!(
        written(plan, lexical).as_deref(),
        Some(text),
        "{}",
        plan.pattern
    );
}

fn refuses(plan: &'static TextCalendar<'static>, text: &str) -> bool {
    parse_text(plan, DateTime, text, &Plainly).is_err()
}

#[test]
fn every_letter() {
    for (pattern, text, lexical) in [
        ("y-M-d", "1996-9-2", "1996-09-02"),
        ("yyyy G", "0044 BC", "-0043-01-01"),
        ("y GGGG", "5 Anno Domini", "0005-01-01"),
        ("u", "-500", "-0500-01-01"),
        ("MMM", "Sep", "1970-09-01"),
        ("MMMM", "September", "1970-09-01"),
        ("MMMMM", "S", "1970-09-01"),
        (
            "E EEEE EEEEE EEEEEE d.M.y",
            "Mon Monday M Mo 2.9.1996",
            "1996-09-02",
        ),
        ("YYYY-'W'ww-e", "2009-W01-1", "2008-12-29"),
        ("YYYY ww eee", "2009 53 Sun", "2010-01-03"),
        ("yyyyDDD", "2024366", "2024-12-31"),
        ("F EEE MM yyyy", "2 Wed 07 1996", "1996-07-10"),
        ("W e MM yyyy", "0 6 02 2025", "2025-02-01"),
        ("h:mm a", "12:04 AM", "00:04:00"),
        ("hh 'o''clock' a", "12 o'clock PM", "12:00:00"),
        ("KK a", "00 PM", "12:00:00"),
        ("kk:m:s", "24:4:5", "00:04:05"),
        ("HH a", "15 PM", "15:00:00"),
        ("ss.S", "05.2", "00:00:05.2"),
        ("HHmmssSSSSSSSSS", "010203000000004", "01:02:03.000000004"),
        ("yyyy'01'MM", "20240112", "2024-12-01"),
    ] {
        both(strict(pattern), text, lexical);
    }
}

#[test]
fn zones() {
    for (pattern, west, utc) in [
        ("H z", "1 GMT-5:30", "1 GMT"),
        ("H zzzz", "1 GMT-05:30", "1 Greenwich Mean Time"),
        ("H Z", "1 -0530", "1 +0000"),
        ("H ZZZZ", "1 GMT-05:30", "1 GMT+00:00"),
        ("H O", "1 GMT-5:30", "1 GMT+0"),
        ("H v", "1 GMT-5:30", "1 GMT"),
        ("H VV", "1 GMT-05:30", "1 Etc/GMT"),
        ("Hx", "1-0530", "1+00"),
        ("Hxxx", "1-05:30", "1+00:00"),
        ("HXX", "1-0530", "1Z"),
    ] {
        both(strict(pattern), west, "01:00:00-05:30");
        both(strict(pattern), utc, "01:00:00Z");
    }
    reads(strict("H z"), "1 pdt", "01:00:00-07:00");
    reads(
        strict("H z"),
        "1 Central European Summer Time",
        "01:00:00+02:00",
    );
    for text in ["1 +01:00:30", "1 +24", "1 +01:60", "1 Nowhere", "1"] {
        assert!(refuses(strict("H z"), text), "{text}");
    }
    let assumed = |pattern| plan(pattern, |plan| plan.zone = CalendarZone::Offset(3600));
    reads(assumed("HH"), "01", "01:00:00+01:00");
    reads(assumed("HHX"), "01Z", "01:00:00Z");
    assert_eq!(
        written(assumed("HHX"), "01:00:00").as_deref(),
        Some("01+01")
    );
    assert_eq!(written(strict("HHX"), "01:00:00"), None);
}

fn in_new_york(observe_dst: bool) -> &'static TextCalendar<'static> {
    plan("yyyy-MM-dd HH:mm", |plan| {
        plan.zone = CalendarZone::Named {
            name: "America/New_York",
            observe_dst,
        }
    })
}

#[cfg(feature = "time-zones")]
#[test]
fn named_zones() {
    both(
        in_new_york(true),
        "2024-01-01 12:00",
        "2024-01-01T12:00:00-05:00",
    );
    both(
        in_new_york(true),
        "2090-07-01 12:00",
        "2090-07-01T12:00:00-04:00",
    );
    reads(
        in_new_york(true),
        "2024-03-10 03:00",
        "2024-03-10T03:00:00-04:00",
    );
    reads(
        in_new_york(true),
        "2024-11-03 00:59",
        "2024-11-03T00:59:00-04:00",
    );
    reads(
        in_new_york(true),
        "2024-11-03 01:30",
        "2024-11-03T01:30:00-05:00",
    );
    both(
        in_new_york(false),
        "2024-07-01 12:00",
        "2024-07-01T12:00:00-05:00",
    );
    for name in [
        "PT",
        "Pacific Time",
        "uslax",
        "America/Los_Angeles",
        "Los Angeles",
        "Los Angeles Time",
        "Etc/GMT+7",
    ] {
        reads(
            strict("y-M v"),
            &format!("2024-7 {name}"),
            "2024-07-01-07:00",
        );
    }
    for (text, lexical) in [
        ("2024-1 Irkutsk Standard Time", "2024-01-01+08:00"),
        ("2012-1 Irkutsk Standard Time", "2012-01-01+09:00"),
        ("2024-1 Israel Daylight Time", "2024-01-01+03:00"),
        ("2024-7 Israel Standard Time", "2024-07-01+02:00"),
        ("2024-7 Israel Time", "2024-07-01+03:00"),
        ("2024-7 Lord Howe Daylight Time", "2024-07-01+11:00"),
        ("2024-7 Irish Standard Time", "2024-07-01+01:00"),
        ("2024-7 Central Africa Time", "2024-07-01+02:00"),
    ] {
        reads(strict("y-M zzzz"), text, lexical);
    }
    let skipped = "2024-03-10 02:30";
    assert!(refuses(in_new_york(true), skipped));
    assert!(refuses(
        strict("y-M-d H:m VV"),
        "2024-3-31 2:00 Europe/Paris"
    ));
    reads(in_new_york(false), skipped, "2024-03-10T02:30:00-05:00");
    let lax = plan("yyyy-MM-dd HH:mm", |plan| {
        (plan.zone, plan.lax) = (in_new_york(true).zone, true)
    });
    reads(lax, skipped, "2024-03-10T02:30:00-05:00");
    assert!(rules::Rules::named("America/Atlantis").is_err());
}

#[cfg(not(feature = "time-zones"))]
#[test]
fn named_zones_ask_for_their_feature() {
    let fault = parse_text(in_new_york(true), DateTime, "2024-01-01 12:00", &Plainly).unwrap_err();
    assert!(fault.message.contains("`time-zones`"));
}

#[test]
fn iso_8601() {
    both(
        strict("I"),
        "2006-10-07T12:06:56.568+01:00",
        "2006-10-07T12:06:56.568+01:00",
    );
    both(strict("'['I']'"), "[2006-10-07]", "2006-10-07");
    both(strict("I"), "12:06:56.000001+00:00", "12:06:56.000001Z");
    reads(strict("I"), "2006", "2006-01-01T00:00:00");
    reads(strict("I"), "2006-10", "2006-10-01");
    reads(strict("I"), "2006-10-07T12:06Z", "2006-10-07T12:06:00Z");
    reads(strict("I"), "12:06", "12:06:00");
    for text in [
        "06",
        "2006-1",
        "2006-10-07T12",
        "2006-10-07T12:06+0100",
        "2006-13",
        "2006-10-07T12:06:56.",
    ] {
        assert!(refuses(strict("I"), text), "{text}");
    }
}

#[test]
fn what_strict_allows() {
    reads(strict("MMM d"), "sEpTeMbEr 02", "1970-09-02");
    reads(strict("HHmmss"), "23456", "02:34:56");
    reads(strict("Hmm"), "1230", "12:30:00");
    assert!(refuses(strict("HHmmss"), "3456"));
}

#[test]
fn what_only_lax_allows() {
    for (pattern, text, lexical) in [
        ("MMMM d yyyy", "March 32 1996", "1996-04-01"),
        ("yyyy-MM-dd", "2023-02-29", "2023-03-01"),
        (
            "yyyy-MM-dd HH:mm",
            "1999-13-00 24:61",
            "2000-01-01T01:01:00",
        ),
        ("MMM d", "Mar. 3", "1970-03-03"),
        ("yyyy-MM", " 2013 -06 ", "2013-06-01"),
        ("d MMM", "3Mar", "1970-03-03"),
        ("yyyyMMdd'date'", "20130621d", "2013-06-21"),
        ("yyyy-MM-dd'T'HH", "2013-06-21 05", "2013-06-21T05:00:00"),
    ] {
        reads(plan(pattern, |plan| plan.lax = true), text, lexical);
        assert!(refuses(strict(pattern), text), "{text}");
    }
    for text in ["10000-1", "1-99999999999999999999999", "2013/06"] {
        assert!(refuses(plan("y-M", |plan| plan.lax = true), text), "{text}");
    }
}

#[test]
fn two_digit_years_lie_in_the_window_that_holds_this_year() {
    for start in [0, 20, 53, 99] {
        let plan = plan("yy", |plan| plan.century_start = start);
        let year = |digits: u8| {
            i64::from(
                parse_plain_calendar(plan, format!("{digits:02}").as_bytes())
                    .unwrap()
                    .year,
            )
        };
        let (first, last) = (year(start), year((start + 99) % 100));
        assert!(
            first % 100 == start.into()
                && last == first + 99
                && (first..=last).contains(&this_year())
        );
    }
    assert_eq!(written(strict("yy"), "2005-01-01").as_deref(), Some("05"));
}

#[test]
fn weeks_languages_and_precision() {
    let weeks = |first_day, days_in_first_week| {
        plan("Y w e", |plan| {
            plan.weeks = WeekRule {
                first_day,
                days_in_first_week,
            }
        })
    };
    both(weeks(0, 1), "2022 1 1", "2021-12-26");
    both(weeks(0, 7), "2022 1 1", "2022-01-02");
    both(weeks(6, 7), "2022 1 1", "2022-01-01");
    let language = |tag| plan("EEEE d MMMM y", |plan| plan.language = Prop::Const(tag));
    both(language("de"), "Freitag 1 März 2013", "2013-03-01");
    both(language("ru-RU"), "пятница 1 марта 2013", "2013-03-01");
    both(language("ja"), "金曜日 1 11月 2013", "2013-11-01");
    both(language("sr-Latn"), "petak 1 mart 2013", "2013-03-01");
    both(language("sr-Latn-RS"), "petak 1 mart 2013", "2013-03-01");
    both(language("es-PE"), "domingo 1 setiembre 2013", "2013-09-01");
    let korean = plan("h a", |plan| plan.language = Prop::Const("ko"));
    both(korean, "1 오전", "01:00:00");
    reads(korean, "1 PM", "13:00:00");
    reads(language("fr"), "VEN 1 FÉVR. 2013", "2013-02-01");
    reads(
        plan("ss.SSSSSS", |plan| plan.fraction_digits = 3),
        "12.345678",
        "00:00:12.345",
    );
}

#[test]
fn no_digit_of_a_fraction_is_dropped() {
    reads(strict("ss.SSS"), "12.345678", "00:00:12.345678");
    reads(strict("ss.S"), "12.123456789000", "00:00:12.123456789");
    assert!(refuses(strict("ss.S"), "12.1234567891"));
}

#[test]
fn a_year_that_is_cut_to_two_digits_gets_a_century() {
    reads(strict("yyyyMMdd"), "240101", "2024-01-01");
    reads(strict("yyyyMMdd"), "1240101", "0124-01-01");
    reads(strict("uuuuMMdd"), "240101", "0024-01-01");
    reads(strict("yyyy-MM-dd"), "24-01-01", "0024-01-01");
    both(strict("yyyyMMdd"), "00240101", "0024-01-01");
}

#[test]
fn the_plain_path_agrees_with_the_general_one() {
    let mut seed = 7_u64;
    for text in [
        "yyyy-MM-dd'T'HH:mm:ss.SSS",
        "yyMMddHHmmss",
        "dd/MM/uuuu",
        "dd/MMM/yyyy:HH:mm:ss Z",
        "EEE, dd MMM yy HH:mmXXX",
    ] {
        let plan = strict(text);
        for _ in 0..500 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let moment = Moment::from_local_seconds(
                (seed >> 27) as i64 - 60_000_000_000,
                seed as u32 % 1_000_000_000,
                Some([0, -3600, 19_800][(seed >> 40) as usize % 3]),
            )
            .unwrap();
            let (mut plain, mut general) = (Vec::new(), String::new());
            assert!(format_plain_calendar(plan, &moment, &mut plain));
            write::write(
                &Pattern::of(plan),
                DateTime,
                &moment,
                &Plainly,
                &mut general,
            )
            .unwrap();
            assert_eq!(plain, general.as_bytes());
            let changed = (seed >> 20) as usize % plain.len();
            if plain[changed].is_ascii_digit() {
                plain[changed] = b'0' + (seed >> 12) as u8 % 10;
            }
            let general = read::read(
                &Pattern::of(plan),
                DateTime,
                str::from_utf8(&plain).unwrap(),
                &Plainly,
            );
            assert_eq!(parse_plain_calendar(plan, &plain), general.ok());
        }
    }
}

#[test]
fn binary_forms() {
    let signs = SignCodes {
        positive: 0xc,
        negative: 0xd,
        zero: 0xc,
        strict: true,
    };
    let packed = |format, pattern| BinaryCalendar::Packed {
        format,
        digits: strict(pattern),
    };
    let epoch = CalendarEpoch {
        nanoseconds: 0,
        offset: Some(3600),
    };
    let cases: [(BinaryCalendar, &[u8], &str); 8] = [
        (
            packed(PackedFormat::Packed(signs), "MMddyyyy"),
            b"\x01\x21\x41\x92\x3c",
            "1923-12-14",
        ),
        (
            packed(PackedFormat::Packed(signs), "MMddyyyy"),
            b"\x10\x11\x97\x8c",
            "1978-01-01",
        ),
        (
            packed(PackedFormat::Packed(signs), "yyyyDDD"),
            b"\x20\x24\x06\x0c",
            "2024-02-29",
        ),
        (
            packed(PackedFormat::Bcd, "HHmmssSS"),
            b"\x00\x00\x07\x25",
            "00:00:07.25",
        ),
        (
            packed(PackedFormat::Ibm4690, "yyyyDDD"),
            b"\xf2\x02\x40\x01",
            "2024-01-01",
        ),
        (
            BinaryCalendar::Seconds(epoch),
            b"\xff\xff\xff\xff",
            "1970-01-01T00:59:59+01:00",
        ),
        (
            BinaryCalendar::Seconds(epoch),
            b"\x7f\xff\xff\xff",
            "2038-01-19T04:14:07+01:00",
        ),
        (
            BinaryCalendar::Milliseconds(epoch),
            &[0xff; 8],
            "1970-01-01T00:59:59.999+01:00",
        ),
    ];
    for (calendar, bytes, lexical) in cases {
        let (calendar, (ty, value)) = (Box::leak(Box::new(calendar)), value(lexical));
        let (bits, mut out) = (bytes.len() as u64 * 8, Vec::new());
        let parsed = parse_binary(calendar, ty, bytes, bits, &Plainly).unwrap();
        assert_eq!(
            to_moment(&parsed, ty).unwrap(),
            to_moment(&value, ty).unwrap()
        );
        assert_eq!(
            format_binary(calendar, ty, &value, None, &Plainly, &mut out).unwrap(),
            bits
        );
        assert_eq!(out, bytes);
    }
    let seconds = Box::leak(Box::new(BinaryCalendar::Seconds(epoch)));
    for lexical in ["2038-01-19T03:14:08Z", "2000-01-01T00:00:00.5Z"] {
        assert!(
            format_binary(
                seconds,
                DateTime,
                &value(lexical).1,
                None,
                &Plainly,
                &mut Vec::new()
            )
            .is_err()
        );
    }
}
