//! Each limit is a quick, clear error that no backtracking swallows.

use std::io::{self, Read, Write};

use dfdl_core::stream::Messages;
use dfdl_core::{BigDecimal, BigInt, Dfdl, DfdlParse, Error, ErrorKind, Limits, Options};

/// A choice whose second branch takes anything, so that only a limit can make it fail.
#[derive(Dfdl, Debug)]
enum OrAnything<T> {
    It(T),
    Anything(Vec<u8>),
}

pub fn is_limit(error: &Error, name: &str) {
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.message().contains(name), "{error}");
}

fn exceeds<T: for<'a> DfdlParse<'a> + std::fmt::Debug>(data: &[u8], limit: &str) {
    is_limit(&OrAnything::<T>::from_dfdl(data).unwrap_err(), limit);
}

pub fn with(change: impl FnOnce(&mut Limits)) -> Options {
    let mut limits = Limits::default();
    change(&mut limits);
    Options::new().limits(limits)
}

#[derive(Dfdl, Debug)]
#[dfdl(initiator = "(", terminator = ")")]
struct Nest(Option<Box<Nest>>);

#[test]
fn depth() {
    exceeds::<Nest>(&[b'('; 1 << 20], "depth");
    let deep = format!("{}{}", "(".repeat(50), ")".repeat(50));
    let nest = Nest::from_dfdl(deep.as_bytes()).unwrap();
    let shallow = with(|limits| limits.depth = 49);
    is_limit(
        &Nest::from_dfdl_with(deep.as_bytes(), &shallow).unwrap_err(),
        "depth",
    );
    is_limit(&nest.to_dfdl_with(&shallow).unwrap_err(), "depth");
    let deepest = (0..1000).fold(Nest(None), |inner, _| Nest(Some(Box::new(inner))));
    is_limit(&deepest.to_dfdl().unwrap_err(), "depth");
}

#[test]
fn occurrences_that_consume_nothing() {
    #[derive(Dfdl, Debug)]
    struct Counted {
        #[dfdl(representation = "binary")]
        count: u32,
        #[dfdl(occurs_count = "{ ../count }", length = 0)]
        nothings: Vec<String>,
    }

    exceeds::<Counted>(&[0xff; 4], "empty_occurrences");
    assert_eq!(
        Counted::from_dfdl(&[0, 0, 1, 0]).unwrap().nothings.len(),
        256
    );
}

#[test]
fn a_count_or_length_from_the_data_reserves_nothing() {
    #[derive(Dfdl, Debug)]
    #[dfdl(representation = "binary")]
    struct Counted {
        count: i64,
        #[dfdl(occurs_count = "{ ../count }")]
        words: Vec<u64>,
    }

    #[derive(Dfdl, Debug)]
    struct Sized(#[dfdl(prefix_length_type = u64)] Vec<u8>);

    let data = [0x7f; 24];
    let used = allocation_counter::measure(|| {
        assert_eq!(
            Counted::from_dfdl(&data).unwrap_err().kind(),
            ErrorKind::Parse
        );
        assert_eq!(
            Sized::from_dfdl(&data).unwrap_err().kind(),
            ErrorKind::Parse
        );
    });
    assert!(used.bytes_max < 10_000, "{used:?}");
}

#[test]
fn backtracking() {
    /// Each level parses all that it holds twice over.
    #[derive(Dfdl, Debug)]
    enum Twice {
        #[dfdl(initiator = "(", terminator = "]")]
        Square(Box<Twice>),
        #[dfdl(initiator = "(", terminator = ")")]
        Round(Box<Twice>),
        #[dfdl(initiator = "x")]
        Leaf,
    }

    exceeds::<Twice>(
        format!("{}x{}", "(".repeat(60), ")".repeat(60)).as_bytes(),
        "backtracking",
    );
    assert!(Twice::from_dfdl(b"(((x)))").is_ok());
}

#[test]
fn regular_expression_steps() {
    #[derive(Dfdl, Debug)]
    struct Word(#[dfdl(length_pattern = r"(a|aa)+\1(?=b)")] String);

    #[derive(Dfdl, Debug)]
    struct Letters(#[dfdl(length_pattern = r"(a|ab)*(?=c)")] String);

    exceeds::<Word>(&[b'a'; 80], "regex_steps");
    exceeds::<Letters>(&[b'a'; 1 << 20], "regex_steps");
}

#[test]
fn digits_and_exponents() {
    #[derive(Dfdl, Debug)]
    struct Whole(BigInt);

    #[derive(Dfdl, Debug)]
    struct Scaled(#[dfdl(text_number_pattern = "0.#E0")] BigDecimal);

    exceeds::<Whole>(&[b'9'; 1 << 20], "digits");
    exceeds::<Scaled>(b"1E999999999", "exponent");
    assert!(Whole::from_dfdl_with(&[b'9'; 20_000], &with(|limits| limits.digits = 20_000)).is_ok());
}

#[test]
fn decompressed_size() {
    #[derive(Dfdl, Debug)]
    #[dfdl(layer = "gz:gzip")]
    struct Packed(Vec<u8>);

    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&vec![0; 1 << 20]).unwrap();
    let (bomb, options) = (
        encoder.finish().unwrap(),
        with(|limits| limits.decompressed_size = 1 << 16),
    );
    is_limit(
        &OrAnything::<Packed>::from_dfdl_with(&bomb, &options).unwrap_err(),
        "decompressed_size",
    );
    assert_eq!(Packed::from_dfdl(&bomb).unwrap().0.len(), 1 << 20);
}

#[test]
fn computed_size() {
    /// Each level doubles the text.
    #[derive(Dfdl, Debug)]
    #[dfdl(define_variable(name = "text", default_value = "x"))]
    #[dfdl(new_variable_instance(name = "text", default_value = "{ fn:concat($text, $text) }"))]
    #[dfdl(initiator = "(")]
    struct Doubling(Option<Box<Doubling>>);

    #[derive(Dfdl, Debug)]
    struct Copies {
        #[dfdl(terminator = ";")]
        heading: String,
        items: Vec<Item>,
    }

    #[derive(Dfdl, Debug)]
    struct Item {
        #[dfdl(length = 1)]
        digit: u8,
        #[dfdl(input_value_calc = "{ ../../heading }")]
        heading: String,
    }

    exceeds::<Doubling>(&[b'('; 100_000], "computed_size");
    let deep = (0..60).fold(Doubling(None), |inner, _| Doubling(Some(Box::new(inner))));
    is_limit(&deep.to_dfdl().unwrap_err(), "computed_size");
    let copies = |count| format!("{0};{0}", "1".repeat(count));
    exceeds::<Copies>(copies(100_000).as_bytes(), "computed_size");
    assert!(Copies::from_dfdl(copies(1000).as_bytes()).is_ok());
}

#[test]
fn output_size_stops_the_writing_early() {
    #[derive(Dfdl)]
    struct Copies {
        heading: String,
        #[dfdl(max_occurs = 1000)]
        items: Vec<Item>,
    }

    #[derive(Dfdl, Clone)]
    struct Item(#[dfdl(output_value_calc = "{ ../../heading }")] String);

    let copies = Copies {
        heading: "x".repeat(100_000),
        items: vec![Item(String::new()); 1000],
    };
    let options = with(|limits| limits.output_size = 1 << 20);
    let used = allocation_counter::measure(|| {
        is_limit(&copies.to_dfdl_with(&options).unwrap_err(), "output_size")
    });
    assert!(used.bytes_max < 8 << 20, "{used:?}");
}

#[test]
fn the_default_depth_fits_the_stack_of_a_thread() {
    /// Nests through the routines that have the largest frames.
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        initiator = "(",
        terminator = ")",
        sequence_kind = "unordered",
        separator = ","
    )]
    #[dfdl(assert = "{ fn:not(fn:count(inner) gt 1 + 1) }")]
    struct Heavy {
        #[dfdl(
            initiator = "i",
            empty_value_delimiter_policy = "none",
            assert = "{ fn:true() }"
        )]
        inner: Vec<Heavy>,
    }

    /// Nests through direct code, which gathers many routines in one frame.
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(initiator = "(", terminator = ")", separator = ",")]
    struct Wide(
        String,
        u32,
        f64,
        i64,
        bool,
        String,
        u8,
        f32,
        String,
        i16,
        Vec<Wide>,
    );

    let check = || {
        let opening = "(a,1,1,1,true,a,1,1,a,1";
        let data = vec![opening; 199].join(",") + &")".repeat(199);
        let wide = Wide::from_dfdl(data.as_bytes()).unwrap();
        assert!(wide.to_dfdl().unwrap() == data.as_bytes());

        let nest = |depth| {
            (1..depth).fold(Heavy { inner: vec![] }, |inner, _| Heavy {
                inner: vec![inner],
            })
        };
        let deepest = nest(Limits::default().depth - 1);
        let data = deepest.to_dfdl().unwrap();
        assert!(Heavy::from_dfdl(&data).unwrap() == deepest);
        assert!(Heavy::from_dfdl(&data[..data.len() / 3 * 2 - 1]).is_err());
        assert!(Heavy::from_xml(&deepest.to_xml().unwrap()).unwrap() == deepest);
        assert!(Heavy::from_json(&deepest.to_json().unwrap()).unwrap() == deepest);
        is_limit(&Heavy::from_dfdl(&b"(i".repeat(1000)).unwrap_err(), "depth");
        is_limit(&nest(300).to_xml().unwrap_err(), "depth");
        is_limit(&nest(300).to_json().unwrap_err(), "depth");
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(check).unwrap().join().unwrap();
}

#[test]
fn output_size() {
    #[derive(Dfdl)]
    struct Padded {
        width: i64,
        #[dfdl(length = "{ ../width }", text_pad_kind = "padChar")]
        text: String,
    }

    let padded = |width| Padded {
        width,
        text: String::new(),
    };
    is_limit(&padded(1 << 40).to_dfdl().unwrap_err(), "output_size");
    is_limit(
        &padded(100)
            .to_dfdl_with(&with(|limits| limits.output_size = 50))
            .unwrap_err(),
        "output_size",
    );
    let long = Padded {
        width: 100,
        text: "x".repeat(100),
    };
    is_limit(
        &long
            .to_dfdl_with(&with(|limits| limits.output_size = 50))
            .unwrap_err(),
        "output_size",
    );
}

#[test]
fn a_streams_buffer() {
    #[derive(Dfdl, Debug)]
    struct Line(#[dfdl(terminator = "%LF;")] String);

    let options = with(|limits| limits.stream_buffer = 1 << 20);
    let mut lines = Messages::<Line, _>::with_options(io::repeat(b'a'), options.clone());
    is_limit(&lines.next().unwrap().unwrap_err(), "stream_buffer");
    assert!(lines.next().is_none());
    is_limit(
        &Line::read_dfdl(io::repeat(b'a').take(1 << 40), &options).unwrap_err(),
        "stream_buffer",
    );
}
