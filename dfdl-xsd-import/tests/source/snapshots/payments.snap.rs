// Imported from payments.xsd by dfdl-xsd-import.
// It needs the serde feature of dfdl-core.

use dfdl_core::prelude::*;
use dfdl_core::serde::{Deserialize, Serialize};

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    name = "payment",
    namespace = "urn:payments",
    field_namespace = "",
    format(ref = PaymentsFormat),
    ends_with(terminator = ";"),
    ref = Variables
)]
pub struct Payment {
    #[dfdl(length = 1, assert = "{ . eq 'P' }")]
    pub tag: String,
    #[dfdl(fixed = "2")]
    pub version: u8,
    #[dfdl(preceded_by(assert(test = "{ version le 2 }", message = "too new")))]
    pub bitmap: Bitmap,
    #[dfdl(ref = Method, default = "T")]
    pub method: Method,
    #[dfdl(ref = Status)]
    pub status: Status,
    #[dfdl(occurs_count = "{ /payment/bitmap/hasPayer }")]
    pub payer: Option<Name>,
    #[dfdl(max_occurs = 3, occurs_count = "{ ../bitmap/hasPayee }")]
    pub payee: Option<Name>,
    #[dfdl(max_occurs = 1, occurs_count = "{ ../bitmap/notes }")]
    pub note: Vec<u16>,
    pub detail: Detail,
}

impl Default for Payment {
    fn default() -> Self {
        Self {
            tag: "P".into(),
            version: 2,
            bitmap: Default::default(),
            method: Method::BankTransfer,
            status: Default::default(),
            payer: Default::default(),
            payee: Default::default(),
            note: Default::default(),
            detail: Default::default(),
        }
    }
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(format(ref = PaymentsFormat))]
pub struct Bitmap {
    #[dfdl(ref = Bit)]
    pub has_payer: u8,
    #[dfdl(ref = Bit)]
    pub has_payee: u8,
    #[dfdl(length = 6, length_units = "bits", alignment_units = "bits")]
    pub notes: u8,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    format(ref = PaymentsFormat),
    ref = Variables,
    new_variable_instance(name = "p:width", default_value = "2")
)]
pub struct Name {
    #[dfdl(length = "{ $p:width }")]
    pub initials: String,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    format(ref = PaymentsFormat),
    choice_dispatch_key = "{ xs:string(../status) }"
)]
pub enum Detail {
    #[dfdl(choice_branch_key = "0 5 99")]
    Amount(Amount),
    #[dfdl(
        group,
        other,
        assert(test = "{ fn:false() }", message = "this status has no detail")
    )]
    Rejected,
}

impl Default for Detail {
    fn default() -> Self {
        Self::Amount(Default::default())
    }
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    format(ref = PaymentsFormat),
    ref = Variables,
    new_variable_instance(name = "p:width", default_value = "1")
)]
pub struct Amount {
    #[dfdl(length = "{ $p:width }")]
    pub cents: u32,
}

#[derive(DfdlEnum, Debug, Clone, PartialEq, Eq, Hash, Default, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(length = 1)]
pub enum Method {
    /// C = Cash. Notes and coins.
    #[default]
    #[dfdl(name = "C")]
    Cash,
    /// A bank transfer (same day)
    #[dfdl(name = "T")]
    BankTransfer,
    /// Other
    #[dfdl(name = "O")]
    Other,
    #[dfdl(name = "?")]
    Question,
    #[dfdl(other)]
    Unlisted(String),
}

#[derive(DfdlEnum, Debug, Clone, Copy, PartialEq, Eq, Hash, Default, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(simple_type = "xs:byte")]
pub enum Status {
    /// Approved
    #[default]
    #[dfdl(rep_values = 0)]
    Approved,
    /// Don't honour
    #[dfdl(rep_values = 5)]
    DontHonour,
    /// Reserved
    #[dfdl(rep_values = 6)]
    Reserved6,
    /// Reserved
    #[dfdl(rep_values = 7)]
    Reserved7,
    #[dfdl(rep_values = "-1")]
    Minus1,
    #[dfdl(other)]
    Other(i8),
}

/// The defaults of payments.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    rename_all = "camelCase",
    representation = "binary",
    encoding_error_policy = "replace",
    alignment = 1,
    fill_byte = "%#r20;"
)]
pub struct PaymentsFormat;

/// The variables of the schema.
#[derive(DfdlFormat)]
#[dfdl(define_variable(name = "p:width", type = "xs:int", namespace = "urn:payments"))]
pub struct Variables;

#[derive(DfdlFormat)]
#[dfdl(length = 1, length_units = "bits", alignment_units = "bits")]
pub struct Bit;
