//! Hand-written types that between them use every routine of the parser and the unparser.
//!
//! None is ambiguous: a value that is written must read back the same.

use dfdl_core::{BigDecimal, BigInt, Date, DateTime, Decimal, Dfdl, Hidden, Nillable, Time};

/// Bit fields, stored lengths and counts, prefixes and stop values.
#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
pub struct Binary {
    #[dfdl(length = 3, length_units = "bits")]
    count: u8,
    #[dfdl(length = 6, length_units = "bits")]
    width: u8,
    #[dfdl(
        length = "{ ../width }",
        length_units = "bits",
        byte_order = "littleEndian"
    )]
    field: i64,
    #[dfdl(
        alignment = 2,
        output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
    )]
    len: Hidden<u16>,
    #[dfdl(length = "{ ../len }")]
    body: Body,
    #[dfdl(prefix_length_type = u8, encoding = "UTF-16BE", occurs_count = "{ ../count }")]
    names: Vec<String>,
    #[dfdl(occurs_stop_value = "0")]
    marks: Vec<i16>,
    words: Vec<u32>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
struct Body {
    kind: u8,
    payload: Payload,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(
    representation = "binary",
    choice_dispatch_key = "{ xs:string(../kind) }"
)]
enum Payload {
    #[dfdl(choice_branch_key = "0")]
    Floats(f32, #[dfdl(binary_float_rep = "ibm390Hex")] f64),
    #[dfdl(choice_branch_key = "1", prefix_length_type = u16)]
    Big(BigInt),
    #[dfdl(choice_branch_key = "2", prefix_length_type = u8, prefix_includes_prefix_length = true)]
    Nested(Box<Body>),
    #[dfdl(choice_branch_key = "3", length = 4)]
    Stamp(DateTime),
    #[dfdl(
        choice_branch_key = "4",
        length = 3,
        encoding = "X-DFDL-US-ASCII-7-BIT-PACKED"
    )]
    #[dfdl(length_units = "characters")]
    Packed(String),
    #[dfdl(choice_branch_key_ranges = "5 9", length_kind = "endOfParent")]
    Rest(Vec<u8>),
}

impl Binary {
    /// Whether each dispatch key selects the branch that follows it, which unparsing does not check.
    pub fn has_its_keys(&self) -> bool {
        let mut body = &self.body;
        loop {
            body = match (body.kind, &body.payload) {
                (2, Payload::Nested(inner)) => inner,
                (0, Payload::Floats(..))
                | (1, Payload::Big(_))
                | (3, Payload::Stamp(_))
                | (4, Payload::Packed(_))
                | (5..=9, Payload::Rest(_)) => return true,
                _ => return false,
            };
        }
    }
}

/// Fixed records, as a mainframe writes them.
#[derive(Dfdl, Debug, PartialEq)]
pub struct Records {
    pub records: Vec<Record>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(
    encoding = "IBM037",
    text_pad_kind = "padChar",
    text_trim_kind = "padChar"
)]
pub struct Record {
    #[dfdl(length = 3, nil_kind = "literalCharacter", nil_value = "%#r00;")]
    name: Nillable<String>,
    #[dfdl(length = 3, text_number_rep = "zoned", text_number_pattern = "000+")]
    zoned: i16,
    #[dfdl(representation = "binary", binary_number_rep = "packed", length = 2)]
    #[dfdl(binary_decimal_virtual_point = 1)]
    packed: Decimal,
    #[dfdl(representation = "binary", binary_number_rep = "bcd", length = 1)]
    bcd: u8,
    #[dfdl(length = 4, text_number_pattern = "0.0")]
    edited: Decimal,
    #[dfdl(length = 6, calendar_pattern = "yyMMdd")]
    day: Date,
    #[dfdl(length = 1, text_boolean_true_rep = "Y", text_boolean_false_rep = "N")]
    flag: bool,
}

/// Separated lines with quotes, nils and trailing members that may be left out.
#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = "%NL;", separator_position = "postfix")]
pub struct Table {
    pub rows: Vec<Row>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",", separator_suppression_policy = "trailingEmpty")]
#[dfdl(format(escape_scheme(
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
)))]
pub struct Row {
    name: String,
    #[dfdl(nil_value = "-", max_inclusive = 100)]
    count: Nillable<i64>,
    #[dfdl(text_number_pattern = "#,##0.00;(#)")]
    price: Option<Decimal>,
    ratio: Option<f64>,
    at: Option<DateTime>,
    #[dfdl(max_occurs = 3)]
    more: Vec<BigDecimal>,
}

macro_rules! escaped {
    ($(#[$doc:meta])* $name:ident, $encoding:literal) => {
        $(#[$doc])*
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(separator = "; ::", terminator = "%CR;%LF; !", format(encoding = $encoding))]
        pub struct $name {
            #[dfdl(escape_scheme(escape_character = "/", escape_escape_character = "/"))]
            slashed: String,
            #[dfdl(escape_scheme(escape_block_start = "((", escape_block_end = "))"))]
            bracketed: String,
            #[dfdl(text_trim_kind = "padChar", text_string_justification = "center")]
            trimmed: String,
            #[dfdl(length = 2, length_units = "characters")]
            two: String,
            #[dfdl(length_pattern = r"(\p{L})\1?(?=[;:])")]
            doubled: String,
            #[dfdl(initiator = "n=", ignore_case = true, text_standard_base = 16)]
            hex: u32,
        }
    };
}
escaped!(
    /// Escapes and lengths in characters, in UTF-8.
    Narrow,
    "UTF-8"
);
escaped!(
    /// The same in UTF-16.
    Wide,
    "UTF-16LE"
);
escaped!(
    /// The same in an encoding whose second bytes look like ASCII.
    Shifted,
    "Shift_JIS"
);

/// A type that holds itself.
#[derive(Dfdl, Debug, PartialEq)]
pub enum Tree {
    #[dfdl(
        initiator = "[%WSP*;",
        terminator = "%WSP*;]",
        separator = "%WSP*;,%WSP*;"
    )]
    List { items: Vec<Tree> },
    #[dfdl(initiator = "<", terminator = ">")]
    Options(Box<Unordered>),
    #[dfdl(initiator = "(", terminator = ")")]
    Notes(Box<Floating>),
    #[dfdl(length_pattern = "-?[0-9]+")]
    Number(i128),
    #[dfdl(initiator = "'", terminator = "'")]
    Text(String),
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(sequence_kind = "unordered", separator = "&", initiated_content = true)]
pub struct Unordered {
    #[dfdl(initiator = "p=")]
    page: u32,
    #[dfdl(initiator = "t=")]
    times: Vec<Time>,
    #[dfdl(initiator = "x=")]
    tree: Option<Tree>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = "|")]
pub struct Floating {
    #[dfdl(initiator = "a")]
    first: u8,
    #[dfdl(initiator = "#", floating = true, occurs_count_kind = "parsed")]
    notes: Vec<u8>,
    #[dfdl(initiator = "b", discriminator = "{ . ge ../first }")]
    second: Option<u8>,
    #[dfdl(initiator = "c")]
    tree: Tree,
}

/// Delimiters, byte order and values that the data decides.
#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(define_variable(name = "ex:order"))]
pub struct Computed {
    #[dfdl(length_pattern = "[!-/:-@]{1,2}")]
    mark: String,
    #[dfdl(
        length = 1,
        set_variable(
            name = "ex:order",
            value = "{ if (. eq 'I') then 'littleEndian' else 'bigEndian' }"
        )
    )]
    order: String,
    #[dfdl(representation = "binary", byte_order = "{ $ex:order }")]
    word: u16,
    #[dfdl(
        length = 2,
        text_number_pattern = "00",
        output_value_calc = "{ fn:count(../values) }"
    )]
    count: Hidden<u8>,
    #[dfdl(
        terminator = "{ dfdl:encodeDFDLEntities(../mark) }",
        occurs_count = "{ ../count }"
    )]
    #[dfdl(assert(
        test = "{ fn:string-length(.) lt 9 }",
        failure_type = "recoverableError"
    ))]
    values: Vec<String>,
    #[dfdl(input_value_calc = "{ ../word idiv (fn:count(../values) - 1) }")]
    share: i16,
}

/// Layers, within one another.
#[derive(Dfdl, Debug, PartialEq)]
pub enum Layered {
    #[dfdl(initiator = "B")]
    Base64(Box<Base64>),
    #[dfdl(initiator = "G")]
    Gzip(Box<Gzip>),
    #[dfdl(initiator = "S")]
    Swapped(Box<Swapped>),
    #[dfdl(initiator = "F")]
    Folded(Box<Folded>),
    #[dfdl(initiator = "M")]
    Marked(Box<Marked>),
    #[dfdl(initiator = ".")]
    Bytes(Vec<u8>),
}

macro_rules! layered {
    ($($name:ident $layer:literal)*) => {$(
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(layer = $layer)]
        #[dfdl(define_variable(name = "m:boundaryMark", default_value = "--"))]
        #[dfdl(define_variable(name = "m:layerEncoding", default_value = "ISO-8859-1"))]
        pub struct $name(Layered);
    )*};
}
layered! {
    Base64 "b:base64_MIME"
    Gzip "gz:gzip"
    Swapped "s:twobyteswap"
    Folded "f:lineFolded_iCalendar"
    Marked "m:boundaryMark"
}

/// Enums that are integers, varints, record descriptor words and checksums.
#[derive(Dfdl, Debug, PartialEq)]
pub struct Frames {
    #[dfdl(prefix_length_type = "rdw")]
    pub frames: Vec<Frame>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary", initiator = b"\x89F")]
pub struct Frame {
    kind: Kind,
    #[dfdl(binary_number_rep = "leb128", max_inclusive = 1000)]
    id: u64,
    #[dfdl(binary_number_rep = "zigzag")]
    change: i32,
    chunk: Chunk,
    #[dfdl(checksum(algorithm = "xor8", from = "kind"))]
    sum: Hidden<u8>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[repr(u8)]
enum Kind {
    Text = 1,
    Signed = 2,
    #[dfdl(other)]
    Unknown(u8),
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(
    representation = "binary",
    choice_dispatch_key = "{ xs:string(../kind) }"
)]
enum Chunk {
    #[dfdl(choice_branch_key = 1, prefix_length_type = "leb128", max_length = 3)]
    Text(String),
    #[dfdl(choice_branch_key = 2, binary_number_rep = "leb128")]
    Signed(i16),
    #[dfdl(other, prefix_length_type = u8)]
    Unknown(Vec<u8>),
}
