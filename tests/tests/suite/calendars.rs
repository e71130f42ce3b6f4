//! Dates and times (sections 13.11 to 13.13).

use dfdl_core::chrono::{self, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use dfdl_core::{Date, DateTime, Dfdl, Time};

#[test]
fn the_base_format_loses_nothing() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row {
        day: NaiveDate,
        opens: NaiveTime,
        closes: Time,
        stamp: chrono::DateTime<Utc>,
        exact: NaiveDateTime,
    }
    let data = b"2024-02-29,09:00:00,17:30:00-05:00,2024-02-29T01:02:03+00:00,2024-02-29T01:02:03.000000004";
    let row = Row::from_dfdl(data).unwrap();
    assert_eq!(row.closes, "17:30:00-05:00".parse().unwrap());
    assert_eq!(row.stamp.timestamp(), 1_709_168_523);
    assert_eq!(row.to_dfdl().unwrap(), data);
}

#[test]
fn the_implicit_patterns_are_those_of_the_standard() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        separator = ",",
        calendar_pattern_kind = "implicit",
        calendar_time_zone = "UTC+1"
    )]
    struct Row {
        day: Date,
        time: Time,
        stamp: DateTime,
    }
    let data = b"2024-02-29,17:30:00-0500,2024-02-29T01:02:03";
    let row = Row::from_dfdl(data).unwrap();
    assert_eq!(row.day.to_string(), "2024-02-29+01:00");
    assert_eq!(row.time.to_string(), "17:30:00-05:00");
    assert_eq!(row.to_dfdl().unwrap(), data);
}

#[test]
fn a_language_may_be_computed() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Dated {
        language: String,
        #[dfdl(calendar_pattern = "d MMMM y", calendar_language = "{ ../language }")]
        day: NaiveDate,
    }
    let mut dated = Dated::from_dfdl("de,1 März 2013".as_bytes()).unwrap();
    dated.language = "it".into();
    assert_eq!(dated.to_dfdl().unwrap(), b"it,1 marzo 2013");
    let error = Dated::from_dfdl(b"tlh,1 March 2013")
        .unwrap_err()
        .to_string();
    assert!(error.contains("`tlh` is not supported"), "{error}");
}

#[test]
fn the_properties_reach_the_pattern() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row {
        #[dfdl(calendar_pattern = "yy", calendar_century_start = 0)]
        year: NaiveDate,
        #[dfdl(
            calendar_pattern = "Y w e",
            calendar_first_day_of_week = "Sunday",
            calendar_days_in_first_week = 1
        )]
        week: NaiveDate,
        #[dfdl(calendar_pattern = "MM-dd", calendar_check_policy = "lax")]
        carried: NaiveDate,
        #[dfdl(calendar_pattern = "I", calendar_fraction_digits = 3)]
        cut: NaiveTime,
        #[dfdl(calendar_pattern = "y-M", calendar_time_zone = "Europe/Paris")]
        summer: Date,
        #[dfdl(
            calendar_pattern = "y-M",
            calendar_time_zone = "Europe/Paris",
            calendar_observe_dst = "no"
        )]
        standard: Date,
    }
    let row = Row::from_dfdl(b"99,2022 1 1,02-30,01:02:03.456789,2024-7,2024-7").unwrap();
    assert_eq!(
        [row.year, row.week, row.carried].map(|day| day.to_string()),
        ["2099-01-01", "2021-12-26", "1970-03-02"]
    );
    assert_eq!(
        [row.summer, row.standard].map(|day| day.to_string()),
        ["2024-07-01+02:00", "2024-07-01+01:00"]
    );
    assert_eq!(
        row.to_dfdl().unwrap(),
        b"99,2022 1 1,03-02,01:02:03.456,2024-7,2024-7"
    );
}

#[test]
fn binary_calendars() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Record {
        #[dfdl(
            binary_calendar_rep = "packed",
            calendar_pattern = "MMddyy",
            length = 4
        )]
        packed: NaiveDate,
        #[dfdl(binary_calendar_rep = "bcd", calendar_pattern = "HHmm", length = 2)]
        bcd: NaiveTime,
        #[dfdl(byte_order = "littleEndian")]
        unix: NaiveDateTime,
        #[dfdl(
            binary_calendar_rep = "binaryMilliseconds",
            binary_calendar_epoch = "2000-01-01T00:00:00Z"
        )]
        instant: chrono::DateTime<Utc>,
    }
    let data = b"\x01\x21\x42\x3c\x00\x05\x3c\0\0\0\0\0\0\0\0\0\0\x01";
    let record = Record::from_dfdl(data).unwrap();
    assert_eq!(record.packed.to_string(), "2023-12-14");
    assert_eq!(record.bcd.to_string(), "00:05:00");
    assert_eq!(record.unix.to_string(), "1970-01-01 00:01:00");
    assert_eq!(record.instant.timestamp_millis(), 946_684_800_001);
    assert_eq!(record.to_dfdl().unwrap(), data);
}

#[test]
fn a_miss_shows_the_pattern() {
    #[derive(Dfdl, Debug)]
    #[dfdl(separator = ";")]
    struct Row {
        #[dfdl(calendar_pattern = "dd.MM.yyyy")]
        day: NaiveDate,
        #[dfdl(text_number_pattern = "#,##0.00")]
        amount: u32,
    }
    for (data, ending) in [
        ("2024-01-31;1", "the pattern `dd.MM.yyyy`"),
        ("31.01.2024x;1", "the pattern `dd.MM.yyyy`"),
        ("31.01.2024;1x", "the pattern `#,##0.00`"),
    ] {
        let error = Row::from_dfdl(data.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(ending), "{error}");
    }
}
