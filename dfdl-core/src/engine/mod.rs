//! The engine, direct code, and the interfaces through which both reach values.

mod capacity;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod direct;
pub(crate) mod parse;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod reflect;
pub(crate) mod route;
pub(crate) mod unparse;
