// Imported from catalog.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(name = "envelope", format(ref = CatalogFormat))]
pub enum Envelope {
    #[dfdl(initiator = "order:")]
    Order(Order),
    #[dfdl(initiator = "invoice:")]
    Invoice(Invoice),
    #[dfdl(initiator = "receipt:")]
    Receipt(Receipt),
    #[dfdl(initiator = "quote:")]
    Quote(Quote),
    #[dfdl(initiator = "refund:")]
    Refund(Refund),
    #[dfdl(initiator = "credit:")]
    Credit(Credit),
    #[dfdl(initiator = "debit:")]
    Debit(Debit),
    #[dfdl(initiator = "notice:")]
    Notice(Notice),
    #[dfdl(initiator = "claim:")]
    Claim(Claim),
    #[dfdl(initiator = "reply:")]
    Reply(Reply),
    #[dfdl(initiator = "type:")]
    Type(Type),
}

impl Default for Envelope {
    fn default() -> Self {
        Self::Order(Default::default())
    }
}

#[derive(Dfdl, Debug, Clone, PartialEq, Default)]
#[dfdl(format(ref = CatalogFormat))]
pub struct Party {
    #[dfdl(ref = CommonTerminator)]
    pub name: String,
}

pub use order::Order;

/// The types that only Order uses.
pub mod order {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Order {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use invoice::Invoice;

/// The types that only Invoice uses.
pub mod invoice {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Invoice {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use receipt::Receipt;

/// The types that only Receipt uses.
pub mod receipt {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Receipt {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use quote::Quote;

/// The types that only Quote uses.
pub mod quote {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Quote {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use refund::Refund;

/// The types that only Refund uses.
pub mod refund {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Refund {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use credit::Credit;

/// The types that only Credit uses.
pub mod credit {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Credit {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use debit::Debit;

/// The types that only Debit uses.
pub mod debit {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Debit {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use notice::Notice;

/// The types that only Notice uses.
pub mod notice {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Notice {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use claim::Claim;

/// The types that only Claim uses.
pub mod claim {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Claim {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use reply::Reply;

/// The types that only Reply uses.
pub mod reply {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Reply {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

pub use r#type::Type;

/// The types that only Type uses.
pub mod r#type {
    use super::*;

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Type {
        pub party: Party,
        pub head: Head,
        pub lines: Lines,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Head {
        pub item: HeadItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct HeadItem {
        #[dfdl(ref = CommonTerminator)]
        pub reference: String,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Lines {
        pub line: Line,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct Line {
        pub item: LineItem,
    }

    #[derive(Dfdl, Debug, Clone, PartialEq, Default)]
    #[dfdl(format(ref = CatalogFormat))]
    pub struct LineItem {
        #[dfdl(ref = CommonTerminator)]
        pub article: String,
    }
}

/// The defaults of catalog.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    rename_all = "camelCase",
    length_kind = "delimited",
    encoding_error_policy = "replace",
    alignment = 1,
    fill_byte = "%#r20;"
)]
pub struct CatalogFormat;

#[derive(DfdlFormat)]
#[dfdl(terminator = "%NL;")]
pub struct CommonTerminator;
