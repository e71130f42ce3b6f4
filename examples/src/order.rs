// Imported from order.dfdl.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

/// A purchase order in tagged segments, where a question mark hides a delimiter.
#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(name = "order", format(ref = OrderFormat))]
pub struct Order {
    #[dfdl(initiator = "ORD", terminator = "'%NL; '")]
    pub header: Header,
    #[dfdl(initiator = "BUY", terminator = "'%NL; '")]
    pub buyer: Party,
    #[dfdl(initiator = "SHP", terminator = "'%NL; '")]
    pub consignee: Option<Party>,
    #[dfdl(min_occurs = 1, max_occurs = 999)]
    pub line: Vec<Line>,
    #[dfdl(
        initiator = "END+",
        terminator = "'%NL; '",
        output_value_calc = "{ fn:count(../line) }"
    )]
    pub line_count: u16,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = OrderFormat), ref = Fields)]
pub struct Header {
    pub reference: String,
    #[dfdl(calendar_pattern = "yyyyMMdd")]
    pub placed: NaiveDate,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = OrderFormat), ref = Fields)]
pub struct Party {
    pub name: String,
    pub city: Option<String>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = OrderFormat), initiated_content = "yes")]
pub enum Line {
    #[dfdl(initiator = "LIN", terminator = "'%NL; '")]
    Goods(Goods),
    #[dfdl(initiator = "TXT+", terminator = "'%NL; '")]
    Note(String),
}

impl Default for Line {
    fn default() -> Self {
        Self::Goods(Default::default())
    }
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = OrderFormat), ref = Fields)]
pub struct Goods {
    pub article: String,
    pub quantity: Quantity,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(
    format(ref = OrderFormat),
    separator = ":",
    separator_suppression_policy = "trailingEmpty"
)]
pub struct Quantity {
    pub amount: u32,
    pub unit: Option<String>,
}

/// The defaults of order.dfdl.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    rename_all = "camelCase",
    encoding = "ISO-8859-1",
    alignment = 1,
    fill_byte = "%#r20;",
    escape_scheme_ref = Release,
    text_number_pattern = "0"
)]
pub struct OrderFormat;

#[derive(DfdlFormat)]
#[dfdl(
    escape_character = "?",
    escape_escape_character = "?",
    extra_escaped_characters = ":"
)]
pub struct Release;

#[derive(DfdlFormat)]
#[dfdl(
    separator = "+",
    separator_position = "prefix",
    separator_suppression_policy = "trailingEmpty"
)]
pub struct Fields;
