//! Streamed items, which direct code reads from a buffer that they cannot borrow.

use std::fmt::Debug;
use std::io::Read;

use dfdl_core::DfdlParse;
use dfdl_core::stream::{Items, Messages};

tiers! {
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary")]
    pub struct Log {
        width: u8,
        #[dfdl(min_occurs = 2, max_occurs = 5)]
        entries: Vec<Entry>,
        end: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Entry {
        #[dfdl(discriminator = "{ . lt 9 }")]
        level: u8,
        #[dfdl(length = "{ ../../width }", assert(test = "{ . ne 'odd' }", failure_type = "recoverableError"))]
        text: String,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = "%NL;", separator_position = "postfix")]
    pub struct Table {
        rows: Vec<Row>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",")]
    pub struct Row {
        name: String,
        counts: Vec<u16>,
    }
}

/// The items, findings and document from a reader that pauses after `cut` bytes.
fn streamed<Doc, Item>(data: &[u8], cut: usize) -> String
where
    Doc: DfdlParse<'static> + Debug,
    Item: DfdlParse<'static> + Debug,
{
    let (first, second) = data.split_at(cut.min(data.len()));
    let outcome = Items::<Doc, Item, _>::new(first.chain(second)).map(|mut items| {
        let all: Vec<_> = items.by_ref().collect();
        (all, items.take_findings(), items.finish())
    });
    format!("{outcome:?}")
}

macro_rules! agree_in_streams {
    ($test:ident: $doc:ident of $item:ident, $sample:expr) => {
        #[test]
        fn $test() {
            let whole = streamed::<mixed::$doc, mixed::$item>($sample, usize::MAX);
            assert!(!whole.contains("Err("), "{whole}");
            super::for_variations($sample, |data| {
                for cut in [6, usize::MAX] {
                    let expected = streamed::<general::$doc, general::$item>(data, cut);
                    assert_eq!(
                        streamed::<direct::$doc, direct::$item>(data, cut),
                        expected,
                        "{}",
                        data.escape_ascii()
                    );
                    assert_eq!(
                        streamed::<mixed::$doc, mixed::$item>(data, cut),
                        expected,
                        "{}",
                        data.escape_ascii()
                    );
                }
            });
        }
    };
}

agree_in_streams!(items_end_to_end: Log of Entry, b"\x03\x01one\x02two\x03odd\x04six\x05ten\x01");
agree_in_streams!(separated_items: Table of Row, b"a long first name,1,22\nb\r\nc,333\n");

#[test]
fn messages() {
    fn all<T: for<'a> DfdlParse<'a> + Debug>(data: &[u8]) -> String {
        let (first, second) = data.split_at(data.len() / 2);
        format!(
            "{:?}",
            Messages::<T, _>::new(first.chain(second)).collect::<Vec<_>>()
        )
    }
    let sample = b"\x01\x01a\x02b\x03c\x04d\x05e\x00".repeat(4);
    assert_eq!(all::<direct::Log>(&sample).matches("Ok(").count(), 4);
    super::for_variations(&sample, |data| {
        assert_eq!(all::<direct::Log>(data), all::<general::Log>(data))
    });
}
