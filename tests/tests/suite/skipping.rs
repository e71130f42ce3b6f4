//! Streams that go on after a bad record, and trailers that count their array.

use std::fmt::Debug;
use std::io::Read;

use dfdl_core::stream::{ItemWriter, Items, Messages};
use dfdl_core::{Dfdl, DfdlParse, Error, Limits, Options};

/// Gives its data in pieces of one size.
struct Pieces<'d>(&'d [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        let size = self.1.min(into.len());
        self.0.read(&mut into[..size])
    }
}

/// A stream does not wait for data only to quote it, so how much it quotes depends on the cut.
fn without_quotes(message: &str) -> String {
    let lines = message.lines();
    let lines = lines.map(|line| line.split_once(", found ").map_or(line, |parts| parts.0));
    lines.collect::<Vec<_>>().join("\n")
}

/// Each value, each skipped record as `number@offset:bytes`, and any last error.
fn outcomes<T: Debug>(stream: impl Iterator<Item = Result<T, Error>>) -> Vec<String> {
    let show = |outcome: Result<T, Error>| match outcome {
        Ok(value) => format!("{value:?}"),
        Err(error) => match error.skipped() {
            Some(record) => format!(
                "{}@{}:{}",
                record.number,
                record.offset,
                record.bytes.escape_ascii()
            ),
            None => without_quotes(&error.to_string()),
        },
    };
    stream.map(show).collect()
}

/// Checks that the way the input is cut makes no difference.
fn however_cut(data: &[u8], read: impl Fn(Pieces<'_>) -> Vec<String>) -> Vec<String> {
    let whole = read(Pieces(data, usize::MAX));
    for size in 1..data.len().min(9) {
        assert_eq!(read(Pieces(data, size)), whole, "in pieces of {size}");
    }
    whole
}

fn items<Doc: DfdlParse<'static>, Item: DfdlParse<'static> + Debug>(data: &[u8]) -> Vec<String> {
    however_cut(data, |input| {
        let items = Items::<Doc, Item, _>::with_options(input, Options::new().validate(true));
        outcomes(items.unwrap().skip_errors())
    })
}

fn messages<T: for<'a> DfdlParse<'a> + Debug>(data: &[u8]) -> Vec<String> {
    however_cut(data, |input| {
        let messages = Messages::<T, _>::with_options(input, Options::new().validate(true));
        outcomes(messages.skip_errors())
    })
}

#[derive(Dfdl, Debug, Clone)]
struct Fixed(#[dfdl(initiator = "A", length = 2, max_inclusive = 90)] u8);

#[derive(Dfdl, Clone)]
struct Counted {
    body: Body,
    #[dfdl(
        initiator = "T",
        length = 1,
        output_value_calc = "{ fn:count(../body/entry) }",
        assert = "{ . eq fn:count(../body/entry) }"
    )]
    count: u8,
}

#[derive(Dfdl, Clone)]
#[dfdl(initiator = "H")]
struct Body {
    entry: Vec<Fixed>,
}

#[test]
fn a_fixed_size_shows_the_next_record() {
    assert_eq!(
        items::<Counted, Fixed>(b"HA11Ax2B33A99A55T5"),
        ["Fixed(11)", "2@4:Ax2", "3@7:B33", "4@10:A99", "Fixed(55)"]
    );
    assert_eq!(
        messages::<Fixed>(b"Ax1A22A99A4"),
        ["1@0:Ax1", "Fixed(22)", "3@6:A99", "4@9:A4"]
    );
}

#[test]
fn a_bad_trailer_is_no_record() {
    let found = items::<Counted, Fixed>(b"HA11T7");
    assert!(
        found.len() == 2 && found[1].contains("in /Counted/count"),
        "{found:?}"
    );
}

#[test]
fn a_trailer_counts_the_items_in_both_directions() {
    let read = |data: &[u8]| Items::<Counted, Fixed, _>::new(data)?.finish();
    assert_eq!(read(b"HA11A22T2").unwrap().count, 2);
    assert!(read(b"HA11A22T3").is_err());

    let body = Body { entry: Vec::new() };
    let mut writer = ItemWriter::new(Vec::new(), Counted { body, count: 0 }).unwrap();
    for number in [11, 22, 33] {
        writer.write(&Fixed(number)).unwrap();
    }
    assert_eq!(writer.finish().unwrap().0, b"HA11A22A33T3");
}

#[test]
fn a_header_that_counts_the_items_is_read_but_not_written() {
    #[derive(Dfdl)]
    struct Announced {
        #[dfdl(length = 1, output_value_calc = "{ fn:count(../entry) }")]
        count: u8,
        #[dfdl(occurs_count = "{ ../count }")]
        entry: Vec<Fixed>,
    }
    assert_eq!(
        items::<Announced, Fixed>(b"2Ax1A22"),
        ["1@1:Ax1", "Fixed(22)"]
    );
    let header = Announced {
        count: 0,
        entry: Vec::new(),
    };
    let refusal = ItemWriter::<_, Fixed, _>::new(Vec::new(), header)
        .err()
        .unwrap();
    assert!(refusal.message().contains("refers to `entry`"), "{refusal}");
}

#[derive(Dfdl, Debug)]
struct Sized {
    #[dfdl(length = 1)]
    kind: u8,
    #[dfdl(length = 1)]
    len: u8,
    #[dfdl(length = "{ ../len }")]
    amount: u32,
}

#[derive(Dfdl)]
struct SizedFile {
    records: Vec<Sized>,
}

#[test]
fn a_length_shows_the_next_record() {
    let good = "Sized { kind: 3, len: 1, amount: 7 }";
    let data = b"13x23x245317";
    assert_eq!(
        items::<SizedFile, Sized>(data),
        ["1@0:13x23", "2@5:x245", good]
    );
    assert_eq!(messages::<Sized>(data), ["1@0:13x23", "2@5:x245", good]);

    #[derive(Dfdl, Debug)]
    struct Prefixed(#[dfdl(prefix_length_type = u8)] u32);
    assert_eq!(
        messages::<Prefixed>(b"\x02x1\x017"),
        ["1@0:\\x02x1", "Prefixed(7)"]
    );
}

#[test]
fn a_stream_ends_where_no_next_record_can_be_found() {
    for found in [
        items::<SizedFile, Sized>(b"3171x5317"),
        messages::<Sized>(b"3171x5317"),
    ] {
        assert!(
            found.len() == 2 && found[1].contains("no record can be found after record 2"),
            "{found:?}"
        );
    }
    #[derive(Dfdl, Debug)]
    #[dfdl(initiator = "(")]
    struct Open(#[dfdl(length = 1)] Vec<u16>);
    let found = messages::<Open>(b"(12x(3");
    assert!(
        found.len() == 2 && found[1].contains("no fixed size"),
        "{found:?}"
    );
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",")]
struct Row(
    u8,
    #[dfdl(escape_scheme(
        escape_kind = "escapeBlock",
        escape_block_start = "'",
        escape_block_end = "'"
    ))]
    String,
);

#[test]
fn a_separator_in_any_position_shows_the_next_record() {
    #[derive(Dfdl)]
    #[dfdl(separator = "%NL;")]
    struct Infix(Vec<Row>);
    #[derive(Dfdl)]
    #[dfdl(separator = "%NL;", separator_position = "postfix")]
    struct Postfix(Vec<Row>);
    #[derive(Dfdl)]
    #[dfdl(separator = "%NL;", separator_position = "prefix")]
    struct Prefix(Vec<Row>);

    let (first, last) = (r#"Row(2, "b")"#, r#"Row(5, "e")"#);
    assert_eq!(
        items::<Infix, Row>(b"x,a\n2,b\n3,c,d\r\n4\n5,e\n\xff"),
        [
            "1@0:x,a\\n",
            first,
            "3@8:3,c,d\\r\\n",
            "4@15:4\\n",
            last,
            "6@21:\\xff"
        ]
    );
    assert_eq!(
        items::<Postfix, Row>(b"x,a\n2,b\n3,c,d\n5,e\n6,f"),
        ["1@0:x,a\\n", first, "3@8:3,c,d\\n", last, "5@18:6,f"]
    );
    assert_eq!(
        items::<Prefix, Row>(b"\nx,a\n2,b\n3,c,d\n5,e"),
        ["1@0:\\nx,a", first, "3@8:\\n3,c,d", last]
    );
    assert_eq!(
        items::<Postfix, Row>(b"x,'a\n9,z'\n2,b\n"),
        ["1@0:x,\\'a\\n9,z\\'\\n", first]
    );
}

#[test]
fn a_line_of_the_wrong_length_costs_only_itself() {
    #[derive(Dfdl, Debug)]
    #[dfdl(terminator = "%LF;")]
    struct Line(#[dfdl(length = 3)] u16);
    assert_eq!(
        messages::<Line>(b"1\n222\n33333\n444\n"),
        ["1@0:1\\n", "Line(222)", "3@6:33333\\n", "Line(444)"]
    );
}

#[test]
fn a_record_of_several_lines_is_skipped_as_one_if_its_start_is_marked() {
    #[derive(Dfdl, Debug)]
    #[dfdl(initiator = "#", separator = ";", separator_position = "postfix")]
    struct Marked(u8, u8, u8);
    #[derive(Dfdl)]
    struct File(Vec<Marked>);
    let (data, expected) = (
        b"#1;x;3;#4;5;6;#7;y;9;",
        ["1@0:#1;x;3;", "Marked(4, 5, 6)", "3@14:#7;y;9;"],
    );
    assert_eq!(items::<File, Marked>(data), expected);
    assert_eq!(messages::<Marked>(data), expected);

    // Going on at the next line would pair the wrong values.
    #[derive(Dfdl, Debug)]
    #[dfdl(separator = ";", separator_position = "postfix")]
    struct Pair(u8, u8);
    let found = messages::<Pair>(b"x;2;3;4;");
    assert!(
        found.len() == 1 && found[0].contains("no record can be found"),
        "{found:?}"
    );
}

#[test]
fn left_over_data_is_counted_in_the_whole_input() {
    let data = [&b"H"[..], &b"A11".repeat(3), b"T3", &[b'?'; 200_000]].concat();
    let whole = Counted::from_dfdl(&data).err().unwrap();
    let streamed = |options| {
        let items = Items::<Counted, Fixed, _>::with_options(Pieces(&data, 5), options);
        items.unwrap().finish().err().unwrap().to_string()
    };
    assert!(
        whole.to_string().contains("200000 bytes of 200012 bytes"),
        "{whole}"
    );
    assert_eq!(streamed(Options::new()), whole.to_string());

    let mut limits = Limits::default();
    limits.stream_buffer = 1000;
    let message = streamed(Options::new().limits(limits));
    // That is a full buffer, less the trailer, and as much again that was only counted.
    assert!(message.contains("at least 1998 bytes"), "{message}");
}
