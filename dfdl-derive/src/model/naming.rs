//! The names of elements.

use dfdl_model::naming::Convention;
use dfdl_model::property::Setting;
use syn::ext::IdentExt;

use crate::attribute::Reader;

/// What `rename_all` asks for.
#[derive(Clone, Copy, Default)]
pub struct Renaming(Option<Convention>);

impl Renaming {
    pub fn read(written: Option<Setting<'_>>, reader: &mut Reader<'_>) -> Self {
        Self(written.and_then(|word| reader.keyword(word, "a value of `rename_all`")))
    }

    pub fn apply(self, name: String) -> String {
        match self.0 {
            Some(convention) => convention.apply(&name),
            None => name,
        }
    }
}

pub fn rust_name(ident: &syn::Ident) -> String {
    ident.unraw().to_string()
}

/// The value of `name`, which paths and XML must be able to spell.
pub fn checked_name<'p>(
    Setting { value, origin }: Setting<'p>,
    reader: &mut Reader<'_>,
) -> &'p str {
    let is_start = |character: char| {
        character.is_ascii_alphabetic() || character == '_' || !character.is_ascii()
    };
    let is_part =
        |character: char| is_start(character) || matches!(character, '0'..='9' | '-' | '.');
    if !value.starts_with(is_start) || !value.chars().all(is_part) {
        reader.report.error(
            origin,
            format!("`{value}` is not an XML name without a prefix, as an element's name must be"),
        );
    }
    value
}
