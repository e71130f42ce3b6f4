// Imported from namespaces.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "order",
    namespace = "urn:example:orders",
    field_namespace = "",
    format(
        encoding = "US-ASCII",
        encoding_error_policy = "replace",
        alignment = 1,
        fill_byte = "%#r20;",
        text_number_pattern = "#,##0.###;-#,##0.###",
        text_number_rounding_mode = "roundHalfEven",
        text_number_check_policy = "lax"
    ),
    separator = ",",
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Order {
    pub size: i32,
    #[dfdl(name = "size", namespace = "urn:example:parts")]
    pub size_2: i32,
    #[dfdl(
        namespace = "urn:example:orders",
        length = "{ ../Q{urn:example:parts}size }"
    )]
    pub code: String,
    #[dfdl(length = "{ ../Q{}size }")]
    pub note: String,
}
