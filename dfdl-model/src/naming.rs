//! How `rename_all` spells the element that a field or variant stands for.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};

use crate::property::keywords::keywords;

keywords! {
    Convention {
        Pascal = "PascalCase", Camel = "camelCase", Snake = "snake_case",
        ScreamingSnake = "SCREAMING_SNAKE_CASE", Kebab = "kebab-case",
        ScreamingKebab = "SCREAMING-KEBAB-CASE", Lower = "lowercase", Upper = "UPPERCASE",
    }
}

impl Convention {
    /// The element's name for a Rust name, which has no `r#`.
    pub fn apply(self, name: &str) -> String {
        match self {
            Self::Pascal => name.to_upper_camel_case(),
            Self::Camel => name.to_lower_camel_case(),
            Self::Snake => name.to_snake_case(),
            Self::ScreamingSnake => name.to_shouty_snake_case(),
            Self::Kebab => name.to_kebab_case(),
            Self::ScreamingKebab => name.to_shouty_kebab_case(),
            Self::Lower => name.to_lowercase(),
            Self::Upper => name.to_uppercase(),
        }
    }
}
