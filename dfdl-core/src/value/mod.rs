//! Values and their representations. Nothing here knows of a run.

pub(crate) mod boolean;
pub(crate) mod budget;
pub(crate) mod byte_order;
pub(crate) mod calendar;
pub(crate) mod checksum;
pub(crate) mod delimiter;
pub(crate) mod encoding;
pub(crate) mod facets;
pub(crate) mod host;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod native;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod number;
pub(crate) mod padding;
pub(crate) mod regex;
pub(crate) mod span;
pub(crate) mod trim;
pub(crate) mod types;
