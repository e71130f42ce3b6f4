// Imported from stock.dfdl.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

/// A stock list, as a spreadsheet saves it.
#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(name = "stock", format(ref = StockFormat))]
pub struct Stock<'a> {
    #[dfdl(
        terminator = "%NL;",
        escape_scheme_ref = "",
        assert(
            test_pattern = r#"(?i)"?code"?,"?description"?,"?quantity"?,"?price"?,"?counted"#,
            message = "the first line must be Code,Description,Quantity,Price,Counted"
        )
    )]
    pub heading: &'a str,
    #[dfdl(terminator = "%NL;")]
    pub item: Vec<Item<'a>>,
    /// Rows that were cleared, which a spreadsheet still saves.
    #[dfdl(name = "emptyRows", length_pattern = r"[,\s]*")]
    pub empty_rows: Hidden<Option<&'a str>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = StockFormat), separator = ",")]
pub struct Item<'a> {
    pub code: Cow<'a, str>,
    pub description: Cow<'a, str>,
    #[dfdl(text_number_pattern = "0")]
    pub quantity: u32,
    #[dfdl(text_number_pattern = "0.00", total_digits = 12)]
    pub price: Decimal,
    #[dfdl(calendar_pattern = "yyyy-MM-dd")]
    pub counted: NaiveDate,
}

/// The defaults of stock.dfdl.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    separator_suppression_policy = "never",
    alignment = 1,
    fill_byte = "%#r20;",
    document_final_terminator_can_be_missing = "yes",
    output_new_line = "%CR;%LF;",
    escape_scheme_ref = Quoted
)]
pub struct StockFormat;

#[derive(DfdlFormat)]
#[dfdl(
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
)]
pub struct Quoted;
