//! What must hold of any format, whatever the data.

use std::fmt::Debug;
use std::io::{self, Read};
use std::sync::LazyLock;

use dfdl_core::infoset::{Arena, Format, Reader, Writer};
use dfdl_core::stream::{Items, Messages};
use dfdl_core::{Dfdl, DfdlParse, Error, ErrorKind, FindingKind, Limits, Options};

/// Limits low enough that reaching one takes little of a run's time.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.empty_occurrences = 1000;
    limits.regex_steps = 20_000;
    limits.digits = 500;
    limits.exponent = 500;
    limits.decompressed_size = 1 << 16;
    limits.computed_size = 1 << 16;
    limits.output_size = 1 << 16;
    limits
}

pub fn options() -> Options {
    Options::new().limits(limits())
}

/// Prints what an input gave, if `SHOW` is set. It tells whether a seed is what it was meant to be.
pub fn show(outcome: &dyn Debug) {
    static IS_WANTED: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SHOW").is_some());
    if *IS_WANTED {
        println!("{outcome:?}");
    }
}

/// The value in a form in which a NaN equals itself, or the class of the error.
fn outcome<T: Debug>(result: Result<T, &Error>) -> Result<String, ErrorKind> {
    result
        .map(|value| format!("{value:?}"))
        .map_err(Error::kind)
}

/// Two ways to the same result may differ in the work that they count, and so in the limits they meet.
#[track_caller]
fn agree(left: Result<String, ErrorKind>, right: Result<String, ErrorKind>, law: &str) {
    if left != Err(ErrorKind::Limit) && right != Err(ErrorKind::Limit) {
        assert_eq!(left, right, "{law}");
    }
}

/// Parses, and checks that direct code changes no value and no finding of validation. Only the
/// general routines look for strict findings.
pub fn parse<'a, T: DfdlParse<'a> + Debug>(data: &'a [u8]) -> Option<T> {
    let plain = T::from_dfdl_with(data, &options()).map(|parsed| parsed.value);
    let [validated, general] = [false, true].map(|is_general| {
        let options = options().validate(true).strict_findings(is_general);
        T::from_dfdl_with(data, &options).map(|mut parsed| {
            (parsed.findings).retain(|finding| finding.kind() != FindingKind::Strict);
            parsed
        })
    });
    agree(
        outcome(plain.as_ref()),
        outcome(general.as_ref().map(|parsed| &parsed.value)),
        "both tiers parse alike",
    );
    agree(
        outcome(validated.as_ref()),
        outcome(general.as_ref()),
        "both tiers validate alike",
    );
    show(&plain);
    plain
        .inspect_err(|error| drop((error.to_string(), error.excerpt(data))))
        .ok()
}

/// Unparses, and checks that validation, which only the general routines do here, changes no byte.
pub fn unparse<T: Dfdl>(value: &T) -> Option<Vec<u8>> {
    let [plain, general] = [false, true].map(|validate| {
        let unparsed = value.to_dfdl_with(&options().validate(validate));
        unparsed.map(|unparsed| unparsed.bytes)
    });
    agree(
        outcome(plain.as_ref()),
        outcome(general.as_ref()),
        "both tiers unparse alike",
    );
    plain.ok()
}

/// Whether two values are equal, or alike but for holding a NaN.
pub fn same<T: PartialEq + Debug>(left: &T, right: &T) -> bool {
    let has_nan = |value| format!("{value:?}").contains("NaN");
    left == right || (has_nan(left) && has_nan(right))
}

/// A value is refused, or reads back the same.
pub fn reads_back<T: for<'a> DfdlParse<'a> + PartialEq + Debug>(value: &T) {
    let Some(bytes) = unparse(value) else {
        return;
    };
    match T::from_dfdl(&bytes) {
        Ok(again) if same(&again, value) => {}
        again => panic!(
            "{value:?}\nwas written as {}\nand read back as {again:?}",
            bytes.escape_ascii()
        ),
    }
}

/// What a parser says of a buffer that is cut short, it also says of the whole.
pub fn cut_short<'a, T: DfdlParse<'a> + Debug>(data: &'a [u8], cut: u8) {
    let buffer = &data[..data.len() - usize::from(cut) % (data.len() + 1)];
    let Some(early) = T::from_dfdl_partial(buffer, &options()).transpose() else {
        return;
    };
    let whole = T::from_dfdl_prefix_with(data, &options());
    agree(
        outcome(early.as_ref()),
        outcome(whole.as_ref()),
        "more data changes no verdict",
    );
}

/// A reader that gives at most `size` bytes at a time.
struct Pieces<'d> {
    data: &'d [u8],
    size: usize,
}

impl<'d> Pieces<'d> {
    fn new(data: &'d [u8], cut: u8) -> Self {
        let size = usize::from(cut) + 1 + data.len() / 16;
        Self { data, size }
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.size.min(buffer.len());
        self.data.read(&mut buffer[..most])
    }
}

/// The first messages of a stream do not depend on how it arrives.
pub fn messages<T: for<'a> DfdlParse<'a> + Debug>(data: &[u8], cut: u8) {
    let read = |reader: &mut dyn Read| {
        let messages = Messages::<T, _>::with_options(reader, options()).take(3);
        outcome(messages.collect::<Result<Vec<T>, _>>().as_ref())
    };
    agree(
        read(&mut { data }),
        read(&mut Pieces::new(data, cut)),
        "messages are alike in any pieces",
    );
}

/// The items of a streamed document are those of its array.
pub fn items<Doc, Item>(data: &[u8], cut: u8, array: fn(Doc) -> Vec<Item>)
where
    Doc: for<'a> DfdlParse<'a>,
    Item: for<'a> DfdlParse<'a> + Debug,
{
    let whole = Doc::from_dfdl_with(data, &options()).map(|parsed| array(parsed.value));
    let streamed = Items::<Doc, Item, _>::with_options(Pieces::new(data, cut), options())
        .and_then(Iterator::collect::<Result<Vec<Item>, _>>);
    agree(
        outcome(whole.as_ref()),
        outcome(streamed.as_ref()),
        "streamed items are those of the document",
    );
}

/// Every law of data, for a format that is not ambiguous.
pub fn all<T: for<'a> DfdlParse<'a> + PartialEq + Debug>(data: &[u8], cut: u8) {
    cut_short::<T>(data, cut);
    messages::<T>(data, cut);
    if let Some(value) = parse::<T>(data) {
        reads_back(&value);
        infoset_reads_back(&value, [Format::Xml, Format::Json][usize::from(cut % 2)]);
    }
}

fn infoset_reads_back<T: for<'a> DfdlParse<'a> + PartialEq + Debug>(value: &T, format: Format) {
    let Ok(text) = Writer::new(format).text(value) else {
        return;
    };
    show(&format_args!("{text}"));
    match Reader::new(format).read::<T>(text.as_bytes()) {
        Ok(again) if same(&again, value) => {}
        again => panic!("{value:?}\nwas written as {text}\nand read back as {again:?}"),
    }
}

/// An infoset gives the same value or error in any pieces, and its value survives another trip.
///
/// A value that `is_exact` must also be refused or read back as data.
pub fn infoset<T: for<'a> DfdlParse<'a> + PartialEq + Debug>(
    text: &[u8],
    format: Format,
    cut: u8,
    is_exact: fn(&T) -> bool,
) {
    let arena = Arena::new();
    let reader = Reader::new(format).limits(limits()).arena(&arena);
    let whole = reader.read::<T>(text);
    show(&whole);
    agree(
        outcome(whole.as_ref()),
        outcome(reader.read_from::<T>(Pieces::new(text, cut)).as_ref()),
        "an infoset is alike in any pieces",
    );
    if let Ok(value) = whole {
        infoset_reads_back(&value, format);
        if is_exact(&value) {
            reads_back(&value)
        } else {
            drop(unparse(&value))
        }
    }
}
