//! The functions, options and types of `dfdl-core`.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dfdl_core::chrono::{DateTime as Zoned, FixedOffset};
use dfdl_core::infoset::{Arena, Format, Reader, Writer};
use dfdl_core::prelude::*;
use dfdl_core::stream::{ItemWriter, Items, MessageWriter, Messages};
use dfdl_core::{
    Error, ErrorKind, Finding, FindingKind, InvalidCalendar, Limits, Options, Parsed, Unparsed,
};

use super::packet::Packet;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(name = "month", terminator = "{ $end }")]
#[dfdl(define_variable(name = "end", default_value = ";", external))]
struct Month {
    #[dfdl(max_inclusive = 12)]
    number: u8,
}

const MAY: Month = Month { number: 5 };

fn options() -> Options {
    let mut limits = Limits::default();
    (limits.depth, limits.digits, limits.regex_steps) = (50_usize, 50_usize, 1_000_usize);
    (limits.empty_occurrences, limits.backtracking) = (50_u64, 1_000_u64);
    (limits.exponent, limits.decompressed_size) = (50_u32, 1_000_usize);
    (limits.computed_size, limits.output_size) = (1_000_usize, 1_000_usize);
    limits.stream_buffer = 1_usize << 20;
    Options::new()
        .variable("end", ".")
        .validate(true)
        .strict_unparse(true)
        .limits(limits)
}

#[test]
fn parsing() -> Result<(), Error> {
    assert_eq!(Month::from_dfdl(b"5;")?, MAY);
    assert_eq!(Month::from_dfdl_prefix(b"5;6")?, (MAY, &b"6"[..]));
    assert_eq!(
        Month::from_dfdl_prefix_with(b"5.6", &options())?.len,
        2_usize
    );
    assert!(Month::from_dfdl_partial(b"5", &Options::default())?.is_none());
    assert_eq!(Month::read_dfdl(&b"5."[..], &options())?.value, MAY);

    let traced = Arc::new(AtomicBool::new(false));
    let seen = Arc::clone(&traced);
    let options = options()
        .bit_len(24)
        .trace(move |_: &str| seen.store(true, Ordering::Relaxed));
    let Parsed {
        value, findings, ..
    } = Month::from_dfdl_with(b"13.", &options)?;
    let finding: &Finding = &findings[0];
    assert_eq!(
        (value.number, finding.kind()),
        (13, FindingKind::Validation)
    );
    assert_eq!(
        (finding.path(), finding.byte_offset()),
        ("/month/number", 0)
    );
    assert!(finding.message().contains("12") && traced.load(Ordering::Relaxed));
    Ok(())
}

#[test]
fn unparsing() -> Result<(), Error> {
    let Unparsed {
        mut bytes,
        bit_len,
        findings,
        ..
    } = MAY.to_dfdl_with(&options())?;
    assert_eq!((bit_len, findings), (16_u64, Vec::new()));
    MAY.append_dfdl(&mut bytes)?;
    assert!(MAY.append_dfdl_with(&mut bytes, &options())?.is_empty());
    assert!(MAY.write_dfdl(&mut bytes, &options())?.is_empty());
    assert_eq!((&*bytes, &*MAY.to_dfdl()?), (&b"5.5;5.5."[..], &b"5;"[..]));
    Ok(())
}

#[test]
fn errors() {
    let error = Month::from_dfdl(b"x;").unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Parse, "/month/number")
    );
    assert_eq!(
        (error.byte_offset(), error.bit_offset()),
        (Some(0_u64), Some(0_u64))
    );
    assert_eq!(error.line_column(), Some((1, 1)));
    assert!(error.found().is_some_and(|found| found.contains('x')));
    assert!(error.causes().is_empty() && error.excerpt(b"x;").contains('^'));
    assert!(error.to_string().contains(error.message()));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();

    assert_eq!(
        Month::from_xml("<other/>").unwrap_err().kind(),
        ErrorKind::Infoset
    );
    assert_eq!(Error::from(std::io::Error::other("")).kind(), ErrorKind::Io);
    let _ = [
        ErrorKind::Unparse,
        ErrorKind::SchemaDefinition,
        ErrorKind::Limit,
        ErrorKind::Incomplete,
    ];
}

#[test]
fn infosets() -> Result<(), Error> {
    let writer = Writer::new(Format::Xml).indented(false).typed(true);
    let mut xml = Vec::new();
    writer.limits(Limits::default()).write(&MAY, &mut xml)?;
    let reader = Reader::new(Format::Xml).limits(Limits::default());
    assert_eq!(reader.read_from::<Month>(&xml[..])?, MAY);
    let json = Writer::new(Format::Json).indented(false).text(&MAY)?;
    assert_eq!(json.trim_end(), r#"{"month": {"number": 5}}"#);

    let arena = Arena::new();
    let reader = Reader::new(Format::Json).arena(&arena);
    let packet: Packet<'_> = reader.read(include_bytes!("stored/packet.bin.json"))?;
    assert_eq!(packet.to_dfdl()?, include_bytes!("stored/packet.bin"));
    let _main: fn() -> ExitCode = dfdl_core::converter::run::<Month>;
    Ok(())
}

#[test]
fn messages() -> Result<(), Error> {
    let mut writer = MessageWriter::with_options(Vec::new(), options());
    assert_eq!(writer.write(&Month { number: 13 })?.len(), 1);
    let data: Vec<u8> = writer.finish()?;
    let mut months = Messages::<Month, _>::with_options(&data[..], options());
    assert_eq!(months.next().transpose()?, Some(Month { number: 13 }));
    assert_eq!((months.findings().len(), months.offset()), (1, 3_u64));

    assert_eq!(Messages::<Month, _>::new(&b"5;5;"[..]).flatten().count(), 2);
    assert!(MessageWriter::new(Vec::new()).finish()?.is_empty());
    Ok(())
}

#[test]
fn items() -> Result<(), Error> {
    #[derive(Dfdl, Clone)]
    #[dfdl(separator = ",")]
    #[dfdl(define_variable(name = "end", default_value = ";", external))]
    struct Year {
        month: Vec<Month>,
        #[dfdl(initiator = "=")]
        count: u8,
    }
    let mut months = Items::<Year, Month, _>::new(&b"5;,6;,=2"[..])?;
    let mut writer = ItemWriter::new(Vec::new(), months.header().clone())?;
    for month in &mut months {
        assert!(writer.write(&month?)?.is_empty());
        writer.trailer_mut().count += 1;
    }
    assert!(months.take_findings().is_empty());
    assert_eq!(months.finish()?.count, 2);
    assert_eq!(writer.finish()?, (b"5;,6;,=2".to_vec(), Vec::new()));

    let months = Items::<Year, Month, _>::with_options(&b"5.,=1"[..], options())?;
    let writer =
        ItemWriter::<_, Month, _>::with_options(Vec::new(), months.header().clone(), options());
    assert!(writer?.write(&MAY)?.is_empty());
    Ok(())
}

#[test]
fn value_types() -> Result<(), InvalidCalendar> {
    let mut value = Nillable::from(1);
    *value.value_mut().unwrap() += 1;
    assert_eq!((value.is_nil(), value.value()), (false, Some(&2)));
    assert_eq!(Nillable::<u8>::Nil.into_value(), None);
    let hidden = Hidden::<u8>::new();
    assert!(hidden.get().is_none() && hidden.into_inner().is_none());

    let Date { date, offset } = "2024-02-29+01:00".parse()?;
    let Time { time, offset: _ } = "12:30:00".parse()?;
    assert_eq!(offset, FixedOffset::east_opt(3600));
    assert_eq!(
        DateTime::from(date.and_time(time)).to_string(),
        "2024-02-29T12:30:00"
    );
    let zoned = Zoned::parse_from_rfc3339("2024-02-29T12:30:00+01:00").unwrap();
    assert_eq!(DateTime::from(zoned).offset, offset);
    Ok(())
}
