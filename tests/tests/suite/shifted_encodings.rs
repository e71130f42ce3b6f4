//! Double-byte EBCDIC and ISO-2022-JP, where shift codes change the meaning of bytes.

use std::io::Read;

use dfdl_core::Dfdl;
use dfdl_core::stream::Messages;

/// Parses the data to the value, and writes the value as the data.
macro_rules! both_ways {
    ($ty:ident, $value:expr, $data:expr) => {
        assert_eq!($ty::from_dfdl($data).unwrap(), $value);
        assert_eq!($value.to_dfdl().unwrap(), $data);
    };
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(format(encoding = "IBM939"), separator = ",")]
struct Pair(String, String);

#[test]
fn a_run_hides_its_bytes_from_delimiters() {
    // 456B has the byte of a comma.
    let data = b"\xc1\x0e\x45\x62\x45\x6b\x0f\x6b\x0e\x45\x66\x0f";
    let pair = Pair::from_dfdl(data).unwrap();
    assert!(pair.0.starts_with("A日") && pair.0.chars().count() == 3);
    assert_eq!(pair.1, "本");
    assert_eq!(pair.to_dfdl().unwrap(), data);
}

#[test]
fn an_empty_run_does_not_hide_the_delimiter_after_it() {
    let pair = Pair::from_dfdl(b"\xc1\x0e\x0f\x6b\xc2\x0e\x0f").unwrap();
    assert_eq!(pair, Pair("A".into(), "B".into()));
}

#[test]
fn a_run_that_is_not_closed_is_malformed_in_delimited_text() {
    assert!(Pair::from_dfdl(b"\xc1\x6b\x0e\x45\x62").is_err());
}

#[test]
fn a_double_byte_delimiter_is_a_run_of_its_own() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "IBM939"), separator = "日")]
    struct Wide(String, String);

    let data = b"\xc1\x0e\x45\x62\x0f\x0e\x45\x66\x0f";
    both_ways!(Wide, Wide("A".into(), "本".into()), data);
    assert!(Wide::from_dfdl(b"\xc1\x0e\x45\x62\x45\x66\x0f").is_err());
}

#[test]
fn shifts_count_as_bytes_and_not_as_characters() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(
        encoding = "IBM939",
        text_pad_kind = "padChar",
        text_trim_kind = "padChar"
    ))]
    struct Padded(
        #[dfdl(length = 3, length_units = "characters")] String,
        #[dfdl(length = 7, length_units = "bytes")] String,
    );

    let data = b"\x0e\x45\x62\x45\x66\x0f\x40\x0e\x45\x62\x0f\x40\x40\x40";
    both_ways!(Padded, Padded("日本".into(), "日".into()), data);
    let data = b"\xc1\x0e\x45\x62\x45\x66\x0f\xc1\x0e\x45\x62\x45\x66\x0f";
    both_ways!(Padded, Padded("A日本".into(), "A日本".into()), data);
    // Where a length in bytes cut off the shift back, the characters before it are kept.
    let cut = Padded::from_dfdl(b"\xc1\xc2\xc3\xc1\xc2\x0e\x45\x62\x45\x66").unwrap();
    assert_eq!(cut.1, "AB日本");
    // The next field could not be read from inside a run.
    assert!(Padded::from_dfdl(b"\xc1\xc2\x0e\x45\x62\x45\x66\x0f\x40\x40\x40\x40").is_err());
}

#[test]
fn truncation_leaves_room_for_the_shift_back() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(
        encoding = "IBM939",
        truncate_specified_length_string = "yes",
        text_pad_kind = "padChar"
    ))]
    struct Cut(
        #[dfdl(length = 6, length_units = "bytes")] String,
        #[dfdl(length = 2, length_units = "characters")] String,
    );

    assert_eq!(
        Cut("A日本".into(), "日本日".into()).to_dfdl().unwrap(),
        b"\xc1\x0e\x45\x62\x0f\x40\x0e\x45\x62\x45\x66\x0f"
    );
}

#[test]
fn double_byte_padding_is_trimmed_inside_a_run() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "IBM939", text_trim_kind = "padChar"))]
    struct Name(
        #[dfdl(
            length = 2,
            length_units = "characters",
            text_string_pad_character = "%#x3000;"
        )]
        String,
    );

    assert_eq!(
        Name::from_dfdl(b"\x0e\x45\x62\x40\x40\x0f").unwrap().0,
        "日"
    );
}

#[test]
fn a_pattern_sees_each_character_of_a_run() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "IBM939"))]
    struct Word(#[dfdl(length_pattern = "A(日本)+")] String, String);

    for count in [1, 15, 16, 100] {
        let run = b"\x45\x62\x45\x66".repeat(count);
        let data = [b"\xc1\x0e", &run[..], b"\x0f\xc2"].concat();
        let word = Word(format!("A{}", "日本".repeat(count)), "B".into());
        both_ways!(Word, word, &data[..]);
    }
    assert!(Word::from_dfdl(b"\xc1\x0e\x45\x62\x45\x66\x45\x62\x0f").is_err());
}

#[test]
fn zoned_numbers_and_swapped_line_ends_use_the_single_bytes() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "ibm-930,swaplfnl"))]
    struct Line(
        #[dfdl(text_number_rep = "zoned", text_number_pattern = "00+", length = 2)] i32,
        #[dfdl(terminator = "%LF;")] String,
    );

    both_ways!(
        Line,
        Line(-12, "日".into()),
        b"\xf1\xd2\x0e\x45\x62\x0f\x15"
    );
}

#[test]
fn a_stream_may_be_cut_anywhere_in_a_run() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "IBM939"))]
    struct Record(
        #[dfdl(length_pattern = "日本")] String,
        #[dfdl(terminator = ",")] String,
        #[dfdl(length = 2, length_units = "characters")] String,
    );

    let run = b"\x0e\x45\x62\x45\x66\x0f".as_slice();
    let data = [run, b"\x0e\x45\x6b\x0f\x6b", run].concat().repeat(2);
    let whole = Record::from_dfdl(&data[..data.len() / 2]).unwrap();
    for cut in 0..data.len() {
        let reader = data[..cut].chain(&data[cut..]);
        let records: Vec<Record> = Messages::new(reader).map(Result::unwrap).collect();
        assert!(records.iter().eq([&whole, &whole]), "{cut}");
    }
}
