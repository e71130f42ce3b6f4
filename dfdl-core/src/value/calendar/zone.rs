//! Time zones in text. Every zone letter reads every form, and writes its own or ICU's fallback.

use dfdl_model::calendar::{Field, Symbol};
use smallvec::SmallVec;

use super::read::{after_word, leading_digits, take_number};
use super::rules::{self, Rules};
use crate::base::fault::Fault;
use crate::value::number::direct::read_u64;

pub(super) enum Zone {
    /// Seconds east of UTC.
    Offset(i32),
    Rules {
        rules: Rules,
        observe_dst: bool,
    },
    /// A zone's summer time, in any season.
    Summer(Rules),
}

impl Zone {
    /// The offset at a time on the zone's clock.
    pub(super) fn offset(&self, local_seconds: i64) -> i32 {
        match self {
            Self::Offset(seconds) => *seconds,
            Self::Rules { rules, observe_dst } => rules.offset(local_seconds, *observe_dst),
            Self::Summer(rules) => rules.summer_offset(local_seconds),
        }
    }

    /// Whether the zone's clocks went forward over a time.
    pub(super) fn skips(&self, local_seconds: i64) -> bool {
        matches!(self, Self::Rules { rules, observe_dst: true } if rules.skips(local_seconds))
    }
}

/// Which of a zone's times a name stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Season {
    Standard,
    Summer,
    Either,
}

pub(super) const SEASONS: [Season; 3] = [Season::Standard, Season::Summer, Season::Either];

/// A region, its abbreviations for standard, summer and either time, its standard offset in
/// minutes, and a zone that keeps its time.
const REGIONS: &[(&str, [&str; 3], i32, &str)] = &[
    (
        "Hawaii-Aleutian",
        ["HST", "HDT", ""],
        -600,
        "Pacific/Honolulu",
    ),
    ("Alaska", ["AKST", "AKDT", "AKT"], -540, "America/Juneau"),
    ("Pacific", ["PST", "PDT", "PT"], -480, "America/Los_Angeles"),
    ("Mountain", ["MST", "MDT", "MT"], -420, "America/Denver"),
    ("Central", ["CST", "CDT", "CT"], -360, "America/Chicago"),
    ("Eastern", ["EST", "EDT", "ET"], -300, "America/New_York"),
    ("Atlantic", ["AST", "ADT", "AT"], -240, "America/Halifax"),
    ("Newfoundland", ["NST", "NDT", ""], -210, "America/St_Johns"),
    ("British", ["", "BST", ""], 0, "Europe/London"),
    (
        "Western European",
        ["WET", "WEST", ""],
        0,
        "Atlantic/Canary",
    ),
    ("Central European", ["CET", "CEST", ""], 60, "Europe/Paris"),
    (
        "Eastern European",
        ["EET", "EEST", ""],
        120,
        "Europe/Bucharest",
    ),
    ("Moscow", ["MSK", "", ""], 180, "Europe/Moscow"),
    ("India", ["", "", ""], 330, "Asia/Kolkata"),
    ("China", ["", "", ""], 480, "Asia/Shanghai"),
    (
        "Australian Western",
        ["AWST", "AWDT", ""],
        480,
        "Australia/Perth",
    ),
    ("Japan", ["JST", "", ""], 540, "Asia/Tokyo"),
    ("Korean", ["KST", "", ""], 540, "Asia/Seoul"),
    (
        "Australian Central",
        ["ACST", "ACDT", ""],
        570,
        "Australia/Adelaide",
    ),
    (
        "Australian Eastern",
        ["AEST", "AEDT", ""],
        600,
        "Australia/Sydney",
    ),
    ("New Zealand", ["NZST", "NZDT", ""], 720, "Pacific/Auckland"),
];

/// No zone is written with more bytes.
pub(super) const LONGEST_ZONE: usize = 24;
const GREENWICH: &str = "Greenwich Mean Time";
/// The short ID of a zone that has none, which ICU takes for UTC.
const UNKNOWN: &str = "unk";
const UTC_NAMES: [&str; 9] = [
    "Z",
    "GMT",
    "UTC",
    "UT",
    "Etc/GMT",
    "Etc/UTC",
    UNKNOWN,
    GREENWICH,
    "Coordinated Universal Time",
];

/// The text after a name that does not run on into a longer word.
pub(super) fn after_name<'t>(text: &'t str, name: &str) -> Option<&'t str> {
    after_word(text, name).filter(|rest| {
        !name.is_empty() && !rest.starts_with(|next: char| next.is_ascii_alphabetic())
    })
}

pub(super) fn read(text: &mut &str) -> Result<Zone, Fault> {
    let signed = ["", "GMT", "UTC", "UT"].iter().find_map(|name| {
        let signed = after_word(text, name)?;
        let digits = signed.strip_prefix(['+', '-', '−'])?;
        (leading_digits(digits) > 0).then_some((signed.starts_with('+'), digits))
    });
    if let Some((is_east, mut digits)) = signed {
        let seconds = read_offset(&mut digits)?;
        *text = digits;
        return Ok(Zone::Offset(if is_east { seconds } else { -seconds }));
    }
    // `Etc/GMT+5` is a zone of its own.
    let utc = UTC_NAMES.iter().find_map(|name| {
        after_name(text, name)
            .filter(|rest| !(name.starts_with("Etc") && rest.starts_with(['+', '-'])))
    });
    let (zone, rest) = if let Some(rest) = utc {
        (Zone::Offset(0), rest)
    } else if let Some((zone, rest)) = read_region(text) {
        (zone?, rest)
    } else if let Some((rules, season, rest)) = Rules::read(text) {
        let observe_dst = season == Season::Either;
        match season {
            Season::Summer => (Zone::Summer(rules), rest),
            _ => (Zone::Rules { rules, observe_dst }, rest),
        }
    } else {
        return Err(Fault::processing(rules::EXPECTED));
    };
    *text = rest;
    Ok(zone)
}

/// Hours and optional minutes, with or without a colon.
fn read_offset(text: &mut &str) -> Result<i32, Fault> {
    let count = leading_digits(text);
    let mut number = take_number(text, count);
    if count <= 2 {
        number *= 100;
        if let Some(minutes) = text
            .strip_prefix(':')
            .filter(|minutes| leading_digits(minutes) == 2)
        {
            *text = minutes;
            number += take_number(text, 2);
        }
    }
    if count > 4
        || text
            .strip_prefix(':')
            .is_some_and(|seconds| leading_digits(seconds) == 2)
    {
        return Err(Fault::processing("expected a time zone without seconds"));
    }
    seconds_of(number)
        .ok_or_else(|| Fault::processing("expected a time zone with hours to 23 and minutes to 59"))
}

/// The seconds in an offset that is written as `HHmm`.
#[inline]
fn seconds_of(number: i64) -> Option<i32> {
    let (hours, minutes) = (number / 100, number % 100);
    (hours < 24 && minutes < 60).then(|| (hours * 60 + minutes) as i32 * 60)
}

/// An offset in one of its commonest forms: `Z`, `+0100` or `+01:00`.
#[inline]
pub(super) fn read_plain(text: &[u8]) -> Option<i32> {
    let (sign, digits) = match *text {
        [b'Z'] => return Some(0),
        [sign @ (b'+' | b'-'), a, b, c, d] | [sign @ (b'+' | b'-'), a, b, b':', c, d] => {
            (sign, [a, b, c, d])
        }
        _ => return None,
    };
    let seconds = seconds_of(read_u64(&digits)? as i64)?;
    Some(if sign == b'+' { seconds } else { -seconds })
}

fn read_region(text: &str) -> Option<(Result<Zone, Fault>, &str)> {
    const ENDINGS: [&[&str]; 3] = [
        &[" Standard Time"],
        &[" Daylight Time", " Summer Time"],
        &[" Time"],
    ];
    REGIONS
        .iter()
        .find_map(|&(region, abbreviations, minutes, zone)| {
            let (season, rest) = (0..ENDINGS.len()).find_map(|season| {
                let in_full = || {
                    ENDINGS[season]
                        .iter()
                        .find_map(|ending| after_name(after_word(text, region)?, ending))
                };
                Some((
                    season,
                    after_name(text, abbreviations[season]).or_else(in_full)?,
                ))
            })?;
            let zone = match SEASONS[season] {
                Season::Standard => Ok(Zone::Offset(minutes * 60)),
                Season::Summer => Ok(Zone::Offset((minutes + 60) * 60)),
                Season::Either => Rules::named(zone).map(|rules| Zone::Rules {
                    rules,
                    observe_dst: true,
                }),
            };
            Some((zone, rest))
        })
}

/// A value has only an offset, so a letter for a name writes what ICU falls back on.
pub(super) fn text(field: Field, offset: i32) -> Result<SmallVec<[u8; LONGEST_ZONE]>, Fault> {
    use Symbol::*;
    check_whole_minutes(offset)?;
    let name = match (field.symbol, field.count, offset) {
        (ZoneIsoOrZ, _, 0) | (ZoneBasic, 5, 0) => "Z",
        (ZoneSpecific | ZoneGeneric, ..=3, 0) => "GMT",
        (ZoneSpecific | ZoneGeneric, _, 0) => GREENWICH,
        (ZoneId, 1, 0) => "gmt",
        (ZoneId, 1, _) => UNKNOWN,
        (ZoneId, 2, 0) => "Etc/GMT",
        _ => "",
    };
    if !name.is_empty() {
        return Ok(SmallVec::from_slice(name.as_bytes()));
    }
    let (prefix, hour_digits, separator, always_minutes) = match (field.symbol, field.count) {
        (ZoneIso | ZoneIsoOrZ, 1) => ("", 2, "", false),
        (ZoneIso | ZoneIsoOrZ, 2 | 4) | (ZoneBasic, ..=3) => ("", 2, "", true),
        (ZoneIso | ZoneIsoOrZ, _) | (ZoneBasic, 5) => ("", 2, ":", true),
        (ZoneSpecific | ZoneGeneric | ZoneGmt, ..=3) => ("GMT", 1, ":", false),
        _ => ("GMT", 2, ":", true),
    };
    let digits = |number: i32| [number / 10, number % 10].map(|digit| b'0' + digit as u8);
    let (hours, minutes) = (offset.abs() / 3600, offset.abs() / 60 % 60);
    let mut text = SmallVec::from_slice(prefix.as_bytes());
    text.push(if offset < 0 { b'-' } else { b'+' });
    text.extend(
        digits(hours)
            .into_iter()
            .skip(usize::from(hour_digits == 1 && hours < 10)),
    );
    if always_minutes || minutes != 0 {
        text.extend(separator.bytes().chain(digits(minutes)));
    }
    Ok(text)
}

/// Section 13.11.1 makes seconds in a zone an error on parsing, so they are not written either.
pub(super) fn check_whole_minutes(offset: i32) -> Result<(), Fault> {
    if offset % 60 != 0 {
        return Err(Fault::processing(
            "a time zone with seconds cannot be written",
        ));
    }
    Ok(())
}
