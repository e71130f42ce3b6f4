//! The names of elements.

use dfdl_model::property::Setting;
use heck::{ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use syn::ext::IdentExt;

use crate::attribute::Reader;
use crate::report::suggestion;

type Respell = fn(&str) -> String;

const CASES: [(&str, Respell); 8] = [
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("camelCase", str::to_lower_camel_case),
    ("PascalCase", str::to_upper_camel_case),
    ("snake_case", str::to_snake_case),
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("kebab-case", str::to_kebab_case),
    ("SCREAMING-KEBAB-CASE", str::to_shouty_kebab_case),
];

/// What `rename_all` asks for.
#[derive(Clone, Copy, Default)]
pub struct Renaming(Option<Respell>);

impl Renaming {
    pub fn read(written: Option<Setting<'_>>, reader: &mut Reader<'_>) -> Self {
        let Some(Setting { value, origin }) = written else { return Self(None) };
        let case = CASES.iter().find(|case| case.0 == value);
        if case.is_none() {
            let hint = suggestion(value, &CASES.map(|case| case.0));
            reader.report.error(origin, format!("`{value}` is not a value of `rename_all`; {hint}"));
        }
        Self(case.map(|case| case.1))
    }

    pub fn apply(self, name: String) -> String {
        match self.0 {
            Some(respell) => respell(&name),
            None => name,
        }
    }
}

pub fn rust_name(ident: &syn::Ident) -> String {
    ident.unraw().to_string()
}

/// The value of `name`, which paths and XML must be able to spell.
pub fn checked_name<'p>(Setting { value, origin }: Setting<'p>, reader: &mut Reader<'_>) -> &'p str {
    let is_start = |character: char| character.is_ascii_alphabetic() || character == '_' || !character.is_ascii();
    let is_part = |character: char| is_start(character) || matches!(character, '0'..='9' | '-' | '.');
    if !value.starts_with(is_start) || !value.chars().all(is_part) {
        reader.report.error(origin, format!("`{value}` is not an XML name without a prefix, as an element's name must be"));
    }
    value
}
