//! The syntax inside `#[dfdl(...)]`, before any key has a meaning.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lit;

use super::advice;
use crate::report::Report;

/// One `key`, `key = value` or `key(...)`.
#[derive(Clone)]
pub struct Entry {
    pub key: Ident,
    /// The key's text, without any `r#`.
    pub name: String,
    pub value: Value,
}

#[derive(Clone)]
pub enum Value {
    /// The key stands alone.
    Flag,
    Text(Text),
    /// `[a, b]`
    List(Vec<Text>),
    /// A Rust path or type.
    Code(TokenStream),
    Nested(Vec<Entry>),
}

/// A literal, as the text that it stands for.
#[derive(Clone)]
pub struct Text {
    pub text: String,
    pub span: Span,
    /// Whether it is written as bytes, for which the text has an entity each.
    pub is_bytes: bool,
}

/// The entries of all the `#[dfdl]` attributes among `attributes`.
pub fn of_attributes(attributes: &[syn::Attribute], report: &mut Report) -> Vec<Entry> {
    let mut entries = Vec::new();
    for attribute in attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("dfdl"))
    {
        match &attribute.meta {
            syn::Meta::List(list) => entries.extend(parse(list.tokens.clone(), report)),
            _ => report.error_at(
                attribute.bracket_token.span.join(),
                "expected `#[dfdl(key = value, ...)]`",
            ),
        }
    }
    entries
}

pub fn parse(tokens: TokenStream, report: &mut Report) -> Vec<Entry> {
    split(tokens)
        .iter()
        .filter_map(|tokens| entry(tokens, report))
        .collect()
}

/// Splits at the commas that are outside any `<...>`.
fn split(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut parts, mut part, mut depth) = (Vec::new(), Vec::new(), 0_usize);
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ',' && depth == 0 => {
                parts.push(std::mem::take(&mut part));
                continue;
            }
            TokenTree::Punct(punct) if punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth = depth.saturating_sub(1),
            // What `macro_rules!` puts around a `$literal` or a `$path`.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                part.extend(split(group.stream()).into_iter().flatten());
                continue;
            }
            _ => {}
        }
        part.push(token);
    }
    parts.push(part);
    parts
}

fn entry(tokens: &[TokenTree], report: &mut Report) -> Option<Entry> {
    let (TokenTree::Ident(key), rest) = tokens.split_first()? else {
        report.error_at(tokens[0].span(), "expected a key, as in `length = 4`");
        return None;
    };
    let value = match rest {
        [] => Value::Flag,
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            match advice::foreign_key(&key.to_string()) {
                Some(_) => Value::Code(group.stream()),
                None => Value::Nested(parse(group.stream(), report)),
            }
        }
        [TokenTree::Punct(equals), value @ ..] if equals.as_char() == '=' => {
            if value.is_empty() {
                report.error_at(equals.span(), format!("expected a value for `{key}`"));
                return None;
            }
            // A key from another crate takes any Rust expression, and its own error says more.
            match advice::foreign_key(&key.to_string()) {
                Some(_) => Value::Code(value.iter().cloned().collect()),
                None => assigned(value, report)?,
            }
        }
        _ => {
            report.error_at(
                rest[0].span(),
                format!("expected `=`, `(` or `,` after `{key}`"),
            );
            return None;
        }
    };
    let mut name = key.to_string();
    if name.starts_with("r#") {
        name.drain(..2);
    }
    Some(Entry {
        key: key.clone(),
        name,
        value,
    })
}

fn assigned(tokens: &[TokenTree], report: &mut Report) -> Option<Value> {
    if let Some(text) = text(tokens) {
        return Some(Value::Text(text));
    }
    match tokens {
        [TokenTree::Literal(_), next, ..] => {
            report.error_at(next.span(), "expected `,` before this");
            None
        }
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => {
            let meant =
                advice::expression(group.stream()).unwrap_or_else(|| "{ ../len }".to_owned());
            report.error_at(
                group.span(),
                format!("an expression goes in quotes, as in `\"{meant}\"`"),
            );
            None
        }
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
            let parts = split(group.stream());
            let items = parts
                .iter()
                .filter(|part| !part.is_empty())
                .map(|part| text(part));
            let list = items.collect::<Option<_>>();
            Some(list.map_or_else(|| Value::Code(group.to_token_stream()), Value::List))
        }
        _ => Some(Value::Code(tokens.iter().cloned().collect())),
    }
}

fn text(tokens: &[TokenTree]) -> Option<Text> {
    let entities = |bytes: &[u8]| bytes.iter().map(|byte| format!("%#r{byte:02X};")).collect();
    let mut is_bytes = false;
    let text = match tokens {
        [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
            Lit::Str(string) => string.value(),
            Lit::ByteStr(bytes) => {
                is_bytes = true;
                entities(&bytes.value())
            }
            Lit::Byte(byte) => {
                is_bytes = true;
                entities(&[byte.value()])
            }
            Lit::Char(character) => character.value().into(),
            Lit::Int(integer) => integer.base10_digits().into(),
            Lit::Float(float) => float.base10_digits().into(),
            _ => return None,
        },
        [TokenTree::Punct(minus), TokenTree::Literal(_)] if minus.as_char() == '-' => {
            format!("-{}", text(&tokens[1..])?.text)
        }
        [TokenTree::Ident(word)] if word == "true" || word == "false" => word.to_string(),
        _ => return None,
    };
    Some(Text {
        text,
        span: tokens[tokens.len() - 1].span(),
        is_bytes,
    })
}

impl Entry {
    /// The span of the value, or of the key if the value has several parts or none.
    pub fn value_span(&self) -> Span {
        match &self.value {
            Value::Text(text) => text.span,
            Value::Code(code) => code
                .clone()
                .into_iter()
                .last()
                .map_or(self.key.span(), |last| last.span()),
            _ => self.key.span(),
        }
    }
}

impl ToTokens for Text {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        syn::LitStr::new(&self.text, self.span).to_tokens(tokens);
    }
}

impl ToTokens for Entry {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let key = &self.key;
        tokens.extend(match &self.value {
            Value::Flag => quote!(#key,),
            Value::Text(text) => quote!(#key = #text,),
            Value::List(texts) => quote!(#key = [#(#texts),*],),
            Value::Code(code) => quote!(#key = #code,),
            Value::Nested(entries) => quote!(#key(#(#entries)*),),
        });
    }
}
