//! Byte order marks at the start of a document.

use dfdl_core::{Dfdl, Options};

#[test]
fn unicode_text_skips_its_mark() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Narrow(u32);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(encoding = "UTF-16LE")]
    struct Wide(u32);

    assert_eq!(Narrow::from_dfdl(b"\xef\xbb\xbf12").unwrap(), Narrow(12));
    assert_eq!(Wide::from_dfdl(b"\xff\xfe1\x002\x00").unwrap(), Wide(12));
    assert_eq!(Narrow(12).to_dfdl().unwrap(), b"12");
    let error = Narrow::from_dfdl(b"\xff\xfe1\x00").unwrap_err();
    assert!(error.to_string().contains("byte order mark"), "{error}");
}

#[test]
fn a_value_that_would_be_skipped_as_a_mark_is_refused() {
    #[derive(Dfdl)]
    struct Word(String);

    let word = Word("\u{feff}a".into());
    let error = word.to_dfdl().unwrap_err();
    assert!(error.to_string().contains("byte order mark"), "{error}");
    let relaxed = word.to_dfdl_with(&Options::new().strict_unparse(false));
    assert_eq!(relaxed.unwrap().bytes, b"\xef\xbb\xbfa");
    assert_eq!(Word("\u{fffd}".into()).to_dfdl().unwrap(), b"\xef\xbf\xbd");
}

#[test]
fn binary_data_keeps_those_bytes() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Word(u32);

    assert_eq!(
        Word::from_dfdl(b"\xef\xbb\xbf\x01").unwrap(),
        Word(0xefbb_bf01)
    );
}

#[test]
fn a_mark_that_is_kept_is_named_in_errors_and_findings() {
    #[derive(Dfdl, Debug)]
    #[dfdl(skip_byte_order_mark = false)]
    struct Number(u32);

    #[derive(Dfdl, Debug)]
    #[dfdl(skip_byte_order_mark = false)]
    struct Word(#[dfdl(pattern = "[a-z]+")] String);

    assert!(
        Number::from_dfdl(b"\xef\xbb\xbf12")
            .unwrap_err()
            .to_string()
            .contains("byte order mark")
    );
    let parsed = Word::from_dfdl_with(b"\xef\xbb\xbfab", &Options::new().validate(true)).unwrap();
    assert_eq!(parsed.value.0, "\u{feff}ab");
    assert!(parsed.findings[0].message().contains("byte order mark"));
}
