//! Messages and items from readers and to writers, and partial buffers.

use std::io::{self, Read};

use dfdl_core::stream::{ItemWriter, Items, MessageWriter, Messages};
use dfdl_core::{Dfdl, Error, ErrorKind, Options};

/// A reader that gives at most `size` bytes at a time.
struct Pieces<'d> {
    data: &'d [u8],
    size: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.size.min(buffer.len());
        self.data.read(&mut buffer[..most])
    }
}

fn cuts(data: &[u8]) -> impl Iterator<Item = Pieces<'_>> {
    [1, 2, 3, 5, 7, 64, usize::MAX]
        .into_iter()
        .map(move |size| Pieces { data, size })
}

#[derive(Dfdl, Debug, PartialEq, Clone)]
#[dfdl(separator = ",", terminator = "%NL;")]
#[dfdl(format(escape_scheme(
    escape_kind = "escapeBlock",
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
)))]
struct Line {
    name: String,
    #[dfdl(length_pattern = "[0-9]+")]
    count: u32,
    extra: Vec<i32>,
}

#[test]
fn messages_are_the_same_however_the_input_is_cut() {
    let data = "\u{feff}é,1\r\n\"a\"\"\n,b\",22,3,-4\rc,333\n".as_bytes();
    let line = |name: &str, count, extra| Line {
        name: name.into(),
        count,
        extra,
    };
    let expected = [
        line("é", 1, vec![]),
        line("a\"\n,b", 22, vec![3, -4]),
        line("c", 333, vec![]),
    ];
    for reader in cuts(data) {
        assert_eq!(
            Messages::new(reader)
                .collect::<Result<Vec<Line>, _>>()
                .unwrap(),
            expected
        );
    }
    let mut writer = MessageWriter::new(Vec::new());
    expected
        .iter()
        .for_each(|line| assert!(writer.write(line).unwrap().is_empty()));
    assert_eq!(
        writer.finish().unwrap(),
        "é,1\n\"a\"\"\n,b\",22,3,-4\nc,333\n".as_bytes()
    );
}

#[test]
fn an_error_has_its_place_in_the_whole_input() {
    let data = format!("{}b,x\n", "a,1\n".repeat(20_000));
    for size in [1000, usize::MAX] {
        let mut messages = Messages::<Line, _>::new(Pieces {
            data: data.as_bytes(),
            size,
        });
        let error = messages.find_map(Result::err).unwrap();
        assert_eq!(
            (error.byte_offset(), error.line_column()),
            (Some(80_002), Some((20_001, 3)))
        );
        assert!(messages.next().is_none());
    }
}

#[test]
fn a_partial_buffer_tells_need_more_from_wrong() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(initiator = "MSG")]
    struct Frame<'a>(#[dfdl(prefix_length_type = u8)] &'a str);

    let options = Options::new();
    for end in 0..6 {
        assert_eq!(
            Frame::from_dfdl_partial(&b"MSG\x02hi"[..end], &options).unwrap(),
            None
        );
    }
    let parsed = Frame::from_dfdl_partial(b"MSG\x02hiMS", &options)
        .unwrap()
        .unwrap();
    assert_eq!((parsed.value, parsed.len), (Frame("hi"), 6));
    assert_eq!(
        Frame::from_dfdl_partial(b"MX", &options)
            .unwrap_err()
            .kind(),
        ErrorKind::Parse
    );
    assert_eq!(Line::from_dfdl_partial(b"a,1\r", &options).unwrap(), None);
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(initiator = "<", terminator = ">", separator = "|")]
struct Report {
    width: u8,
    body: Body,
    #[dfdl(initiator = "=")]
    total: u32,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ";")]
struct Body {
    title: String,
    cells: Vec<Cell>,
}

#[derive(Dfdl, Debug, PartialEq, Clone)]
struct Cell {
    #[dfdl(
        length = 1,
        output_value_calc = "{ dfdl:valueLength(../digits, 'bytes') }"
    )]
    used: u8,
    #[dfdl(
        length = "{ ../../../width }",
        text_pad_kind = "padChar",
        text_trim_kind = "padChar"
    )]
    digits: u32,
}

fn report(cells: Vec<Cell>, total: u32) -> Report {
    Report {
        width: 6,
        body: Body {
            title: "t".into(),
            cells,
        },
        total,
    }
}

fn cells(count: u32) -> Vec<Cell> {
    (0..count)
        .map(|digits| Cell {
            used: digits.to_string().len() as u8,
            digits,
        })
        .collect()
}

#[test]
fn items_see_the_header_and_are_followed_by_the_trailer() {
    for count in [0, 1, 300] {
        let data = report(cells(count), 9).to_dfdl().unwrap();
        for reader in cuts(&data) {
            let mut items = Items::<Report, Cell, _>::new(reader).unwrap();
            assert_eq!(items.header().body.title, "t");
            assert_eq!(
                items.by_ref().collect::<Result<Vec<_>, _>>().unwrap(),
                cells(count)
            );
            assert_eq!(items.finish().unwrap(), report(Vec::new(), 9));
        }
    }
}

#[test]
fn items_are_written_as_the_whole_document_is() {
    for count in [0, 1, 12_000] {
        let mut writer = ItemWriter::new(Vec::new(), report(Vec::new(), 0)).unwrap();
        cells(count)
            .iter()
            .for_each(|cell| assert!(writer.write(cell).unwrap().is_empty()));
        writer.trailer_mut().total = count;
        assert_eq!(
            writer.finish().unwrap().0,
            report(cells(count), count).to_dfdl().unwrap()
        );
    }
}

#[test]
fn a_wrong_item_comes_after_those_before_it_and_is_named() {
    for reader in cuts(b"<1|t;11;1x;13|=0>") {
        let results: Vec<Result<Cell, Error>> =
            Items::<Report, _, _>::new(reader).unwrap().collect();
        let [Ok(_), Err(error)] = &results[..] else {
            panic!("{results:?}")
        };
        assert!(
            error
                .to_string()
                .contains("at byte 9 (line 1, column 10) in /Report/body/cells[2]/digits"),
            "{error}"
        );
    }
}

#[test]
fn an_array_that_an_expression_needs_is_not_streamed() {
    #[derive(Dfdl)]
    struct Indexed {
        lines: Vec<Line>,
        #[dfdl(input_value_calc = "{ ../lines[1]/name }")]
        first: String,
    }

    let error = Items::<Indexed, Line, _>::new(io::empty()).err().unwrap();
    assert!(error.message().contains("`lines`"), "{error}");
}

#[test]
fn a_byte_order_mark_is_skipped_before_the_first_item() {
    #[derive(Dfdl)]
    struct Lines(Vec<Line>);

    for reader in cuts("\u{feff}a,1\n".as_bytes()) {
        let mut lines = Items::<Lines, Line, _>::new(reader).unwrap();
        assert_eq!(lines.next().unwrap().unwrap().name, "a");
        assert!(lines.next().is_none());
    }
}
