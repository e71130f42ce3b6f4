// Imported from ledger.dfdl.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

/// A branch's accounts, as a COBOL batch job writes them each night.
#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(name = "ledger", format(ref = LedgerFormat))]
pub struct Ledger {
    #[dfdl(initiator = "H")]
    pub header: Header,
    #[dfdl(initiator = "A")]
    pub account: Vec<Account>,
    #[dfdl(initiator = "T")]
    pub trailer: Trailer,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = LedgerFormat))]
pub struct Header {
    #[dfdl(length = 20)]
    pub branch: String,
    #[dfdl(name = "runDate", ref = Day)]
    pub run_date: NaiveDate,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = LedgerFormat))]
pub struct Account {
    #[dfdl(
        length = 8,
        text_number_rep = "zoned",
        text_number_pattern = "00000000"
    )]
    pub number: u32,
    #[dfdl(length = 24)]
    pub holder: String,
    #[dfdl(ref = Day)]
    pub opened: NaiveDate,
    #[dfdl(ref = Money)]
    pub balance: Decimal,
    /// The number of postings this month. PIC S9(4) COMP
    #[dfdl(representation = "binary")]
    pub postings: i16,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = LedgerFormat))]
pub struct Trailer {
    #[dfdl(
        representation = "binary",
        output_value_calc = "{ fn:count(../../account) }"
    )]
    pub count: i32,
    #[dfdl(ref = Money)]
    pub total: Decimal,
}

/// The defaults of ledger.dfdl.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    encoding = "IBM037",
    alignment = 1,
    text_pad_kind = "padChar",
    text_trim_kind = "padChar"
)]
pub struct LedgerFormat;

/// PIC 9(8)
#[derive(DfdlFormat)]
#[dfdl(length = 8, calendar_pattern = "yyyyMMdd")]
pub struct Day;

/// PIC S9(9)V99 COMP-3
#[derive(DfdlFormat)]
#[dfdl(
    representation = "binary",
    binary_number_rep = "packed",
    length = 6,
    binary_decimal_virtual_point = 2
)]
pub struct Money;
