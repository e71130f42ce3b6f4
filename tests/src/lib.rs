//! Tests of behaviour, by topic.

#![forbid(unsafe_code)]

pub mod formats;

/// Compiles and runs the Rust examples of the manual.
macro_rules! manual {
    ($($name:ident $page:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../", $page))]
        struct $name;
    )*};
}

manual! {
    Readme "README.md"
    Attributes "docs/attributes.md"
    Cookbook "docs/cookbook.md"
    Errors "docs/errors.md"
    Expressions "docs/expressions.md"
    Importing "docs/importing.md"
    Infoset "docs/infoset.md"
    Layers "docs/layers.md"
    Limits "docs/limits.md"
    Loading "docs/loading.md"
    Streams "docs/streams.md"
    Text "docs/text.md"
    Tutorial "docs/tutorial.md"
    Types "docs/types.md"
}
