//! The derive macros behind `dfdl-core`, which re-exports and documents them.
//!
//! An expansion has four stages: `attribute` reads what is written, `model` describes the type
//! with it, `planning` has `dfdl-model` check and plan that, and `emit` writes the tokens. An item
//! that names formats first goes through their macros, as `format` explains.

#![forbid(unsafe_code)]

mod attribute;
mod direct;
mod emit;
mod enumeration;
mod format;
mod model;
mod planning;
mod report;

use dfdl_model::plan::Arena;
use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;

use attribute::{Item, Reader};
use format::{Derive, Formats};

/// Implements `DfdlParse` and `DfdlUnparse` for a struct or an enum. `dfdl_core::attributes`
/// is the reference for its `#[dfdl(...)]` attributes.
#[proc_macro_derive(Dfdl, attributes(dfdl))]
pub fn derive_dfdl(item: TokenStream) -> TokenStream {
    expand(Derive::Type, item.into(), None).into()
}

/// Declares a named format, on a unit struct.
#[proc_macro_derive(DfdlFormat, attributes(dfdl))]
pub fn derive_format(item: TokenStream) -> TokenStream {
    expand(Derive::Format, item.into(), None).into()
}

/// Makes an enum of unit variants a simple type, and a named format.
#[proc_macro_derive(DfdlEnum, attributes(dfdl))]
pub fn derive_enum(item: TokenStream) -> TokenStream {
    expand(Derive::Enumeration, item.into(), None).into()
}

/// Continues a derive with the attributes of the formats that its item names.
#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    match format::unpack(input.into()) {
        Some((derive, item, bodies)) => expand(derive, item, Some(bodies)).into(),
        None => quote::quote!(::core::compile_error!("this macro is only for derives");).into(),
    }
}

fn expand(derive: Derive, tokens: Tokens, bodies: Option<Vec<Tokens>>) -> Tokens {
    let input = match syn::parse2::<syn::DeriveInput>(tokens.clone()) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut report = report::Report::default();
    let item = Item::parse(&input, &mut report);
    let repr = enumeration::number::repr(&item).filter(|_| matches!(derive, Derive::Type));
    // The formats of an enum that is an integer are for the type that it expands to.
    let names = if repr.is_some() {
        Vec::new()
    } else {
        format::names(&item)
    };
    if bodies.is_none() && !names.is_empty() {
        return format::gather(derive, &names, &item.core_path(), tokens);
    }
    let formats = Formats::new(&names, bodies.unwrap_or_default(), &mut report);
    let arena = Arena::new();
    let mut reader = Reader::new(&arena, &formats, report);
    let mut output = match derive {
        Derive::Type => match &repr {
            Some(repr) => enumeration::number::derive(&item, repr, &mut reader),
            None => derive_type(&item, &mut reader),
        },
        Derive::Format => format::derive(&item, &mut reader),
        Derive::Enumeration => enumeration::derive(&item, &mut reader),
    };
    if reader.report.has_errors() || !item.allows_warnings() {
        output.extend(reader.report.into_tokens());
    }
    output
}

fn derive_type<'p>(item: &'p Item<'p>, reader: &mut Reader<'p>) -> Tokens {
    let Some(container) = model::Container::read(item, reader) else {
        return emit::stubs(item);
    };
    match planning::plan(&container, reader) {
        Some(planned) if !reader.report.has_errors() => emit::impls(&container, &planned, reader),
        _ => emit::stubs(item),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The length of the expansion of a type with direct code. In `member`, `$` stands for its number.
    fn length(head: &str, member: &str, members: usize) -> usize {
        let members: String = (0..members)
            .map(|number| member.replace('$', &number.to_string()))
            .collect();
        let source = format!("#[dfdl(direct = true)] {head} {{ {members} }}");
        let code = expand(Derive::Type, source.parse().unwrap(), None).to_string();
        assert!(!code.contains("compile_error"), "{head}");
        assert!(code.contains("const DIRECT"), "{head}");
        assert!(!code.contains("PLANNED"), "{head}");
        code.len()
    }

    #[test]
    fn code_grows_in_proportion_to_the_members() {
        let binary = r#"#[dfdl(representation = "binary")] struct Wide"#;
        let shapes = [
            (
                r#"#[dfdl(choice_dispatch_key = "{ ../key }")] enum Wide"#,
                r#"#[dfdl(choice_branch_key = "$")] Kind$(Inner),"#,
            ),
            ("enum Wide", r#"#[dfdl(initiator = "$:")] Kind$(Inner),"#),
            (r#"#[dfdl(separator = ",")] struct Wide"#, "field$: u32,"),
            (
                binary,
                r#"flag$: u8, #[dfdl(occurs_count = "{ ../flag$ }")] inner$: Option<Inner>,"#,
            ),
            (
                binary,
                r#"#[dfdl(output_value_calc = "{ dfdl:valueLength(../inner$, 'bytes') }")] size$: u8,
                   #[dfdl(length = "{ ../size$ }")] inner$: Inner,"#,
            ),
        ];
        for (head, member) in shapes {
            let (few, many) = (length(head, member, 10), length(head, member, 100));
            assert!(many < 11 * few, "{member}: {few} and {many}");
        }
    }
}
