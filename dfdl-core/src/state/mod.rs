//! The state of one run, and the expressions that read it.

pub(crate) mod expression;
pub mod layer;
pub(crate) mod options;
pub(crate) mod position;
pub(crate) mod run;
pub(crate) mod variables;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod view;
