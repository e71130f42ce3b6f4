//! The keys of fixed shape, such as `assert(...)`, whose parts `darling` matches to a struct's fields.

use darling::ast::NestedMeta;
use darling::{Error, FromMeta};
use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{Expr, ExprLit, Lit, LitStr, Meta};

use super::Reader;
use super::entry::{Entry, Text, Value};

/// A Rust path or type.
pub struct Code(pub TokenStream);

impl FromMeta for Text {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let name = meta.path().to_token_stream();
        let shown = match meta {
            Meta::NameValue(syn::MetaNameValue {
                value:
                    Expr::Lit(ExprLit {
                        lit: Lit::Str(text),
                        ..
                    }),
                ..
            }) => {
                return Ok(Self {
                    text: text.value(),
                    span: text.span(),
                    is_bytes: false,
                });
            }
            Meta::List(code) if !code.tokens.is_empty() => code.tokens.to_string(),
            _ => "...".to_owned(),
        };
        Err(Error::custom(format!("expected `{name} = \"{shown}\"`")))
    }
}

impl FromMeta for Code {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        match meta {
            Meta::List(code) if syn::parse2::<syn::Type>(code.tokens.clone()).is_ok() => {
                Ok(Self(code.tokens.clone()))
            }
            _ => Err(Error::custom(format!(
                "expected `{} = path::to::item`",
                meta.path().to_token_stream()
            ))),
        }
    }
}

/// A part as `darling` takes it: in snake case, with a literal as a string and with code in brackets,
/// since a type need not be an expression.
fn meta(part: &Entry) -> NestedMeta {
    let span = part.key.span();
    let path = match part.name.contains(char::is_uppercase) {
        true => Ident::new(&part.name.to_snake_case(), span),
        false => Ident::new(&part.name, span),
    };
    let list = |tokens| syn::MetaList {
        path: path.clone().into(),
        delimiter: syn::MacroDelimiter::Paren(syn::token::Paren(span)),
        tokens,
    };
    NestedMeta::Meta(match &part.value {
        Value::Flag => Meta::Path(path.into()),
        Value::Text(text) => Meta::NameValue(syn::MetaNameValue {
            path: path.into(),
            eq_token: syn::token::Eq(span),
            value: Expr::Lit(ExprLit {
                attrs: Vec::new(),
                lit: Lit::Str(LitStr::new(&text.text, text.span)),
            }),
        }),
        Value::Code(code) => Meta::List(list(code.clone())),
        Value::List(_) | Value::Nested(_) => Meta::List(list(TokenStream::new())),
    })
}

/// One of `darling`'s messages about the parts of `key`, in the words and the style of the others.
fn reworded(key: &str, message: &str) -> String {
    if let Some(rest) = message.strip_prefix("Unknown field: ") {
        let rest = rest.replace(". Did you mean", "; did you mean");
        format!(
            "`{key}` has no part {}",
            rest.replace(". Available values:", "; expected one of")
        )
    } else if let Some(part) = message.strip_prefix("Missing field ") {
        format!("`{key}` needs {part}")
    } else if let Some(part) = message.strip_prefix("Duplicate field ") {
        format!("{part} is given twice")
    } else {
        message.to_owned()
    }
}

impl<'p> Reader<'p> {
    /// The parts of `entry(...)`.
    pub(super) fn parts<T: FromMeta>(&mut self, entry: &'p Entry) -> Option<T> {
        let parts: Vec<_> = self.nested(entry)?.iter().map(meta).collect();
        let errors = match T::from_list(&parts) {
            Ok(parts) => return Some(parts),
            Err(errors) => errors.flatten(),
        };
        for error in errors {
            let error = syn::Error::from(error.with_span(&entry.key.span()));
            self.report
                .error_at(error.span(), reworded(&entry.name, &error.to_string()));
        }
        None
    }
}
