// Imported from hostile.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

/// Ends a comment \*/ and opens one /\* with "quotes", \[a link\], \<b> and a direction control.
/// \`\`\`
/// panic!("a doctest")
/// \`\`\`
///
/// panic!("an indented doctest")
///
/// - \~\~\~ in a list
///   a lazy continuation
///   \> a quotation
#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "Result",
    format(ref = HostileFormat),
    separator = "\"#",
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct ResultType {
    pub r#type: String,
    #[dfdl(name = "Type", initiator = "\\\u{202e}")]
    pub type_2: String,
    #[dfdl(name = "self", initiator = "*/\"")]
    pub self_field: String,
    #[dfdl(name = "a.b-c")]
    pub a_b_c: ResultOption,
    pub größe: Option<ResultString>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = HostileFormat))]
pub enum ResultOption {
    #[dfdl(name = "Self", initiator = "s")]
    SelfValue(i32),
    #[dfdl(initiator = "n")]
    None(i32),
    #[dfdl(name = "_1", initiator = "d")]
    Value1(OptionDate),
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = HostileFormat))]
pub struct OptionDate {
    #[dfdl(name = "crate")]
    pub crate_field: Date,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = HostileFormat))]
pub struct ResultString {
    pub r#gen: String,
}

/// The defaults of hostile.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    encoding_error_policy = "replace",
    alignment = 1,
    fill_byte = "%#r20;",
    text_number_pattern = "#,##0.###;-#,##0.###",
    text_number_rounding_mode = "roundHalfEven",
    text_number_check_policy = "lax",
    calendar_pattern_kind = "implicit"
)]
pub struct HostileFormat;
