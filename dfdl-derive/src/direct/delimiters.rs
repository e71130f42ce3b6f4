//! Delimiters, and the other items beside a type's code.

use std::cell::RefCell;

use dfdl_model::byte_literals::{Atom, Spelled, Style};
use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::literal::{self, Role};
use dfdl_model::plan::{Charset, Delimiter, Encoding, Expression, Prop, Term};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::path::Emitter;
use super::{Generator, constant};

/// The constants and statics of one type, each made once.
#[derive(Default)]
pub struct Items(RefCell<Vec<(String, TokenStream)>>);

impl Items {
    /// The name of an item, which is a `const` or a `static` as `kind` says.
    /// Those with the same value and the same `purpose` are one.
    pub fn name(
        &self,
        kind: TokenStream,
        ty: TokenStream,
        value: TokenStream,
        purpose: &str,
    ) -> TokenStream {
        let (text, mut items) = (format!("{value}{purpose}"), self.0.borrow_mut());
        let index = items.iter().position(|item| item.0 == text);
        let name = format_ident!("__PART{}", index.unwrap_or(items.len()));
        if index.is_none() {
            items.push((text, quote!(#kind #name: #ty = #value;)));
        }
        quote!(#name)
    }

    /// A reference to a constant.
    pub fn constant(&self, ty: TokenStream, value: &TokenStream) -> TokenStream {
        self.name(quote!(const), quote!(&#ty), quote!(&#value), "")
    }

    pub fn into_tokens(self) -> TokenStream {
        self.0.into_inner().into_iter().map(|item| item.1).collect()
    }

    /// A reference to the constant for a delimiter.
    pub fn delimiter(&self, spelled: &Spelled, encoding: Encoding) -> TokenStream {
        let atom = |atom: &Atom| match atom {
            Atom::Byte(byte) => quote!(__x::Atom::Byte(#byte)),
            Atom::Letter(byte) => quote!(__x::Atom::Letter(#byte)),
            Atom::Unless(byte) => quote!(__x::Atom::Unless(#byte)),
            Atom::Space => quote!(__x::Atom::Space),
            Atom::Spaces => quote!(__x::Atom::Spaces),
        };
        let alternatives = spelled.alternatives.iter().map(|atoms| {
            let atoms = atoms.iter().map(atom);
            quote!(&[#(#atoms),*])
        });
        let (output, encoding) = (Literal::byte_string(&spelled.output), constant(&encoding));
        let value = quote!(__x::ByteLiterals::new(&[#(#alternatives),*], #output, #encoding));
        self.constant(quote!(__x::ByteLiterals), &value)
    }
}

/// The default of the predefined variable `name`, if the expression is just that variable. Code that
/// relies on it starts with the generator's `assumptions`.
fn assumed(expression: &Expression<'_>, name: &str) -> Option<&'static str> {
    let found = PREDEFINED_VARIABLES
        .into_iter()
        .find(|found| found.0 == name)?;
    matches!(expression.term, Term::Variable(read, _) if read == name).then_some(found.1)
}

/// The encoding, if it is known and either UTF-8 or one byte for each character.
pub fn byte_encoding(charset: &Charset<'_>) -> Option<Encoding> {
    let encoding = match charset.encoding {
        Prop::Const(encoding) => encoding,
        Prop::Computed(name) => Encoding::from_name(assumed(name, "dfdl:encoding")?)?,
    };
    let is_narrow =
        encoding.alignment() == 8 && encoding.fixed_width(charset.utf16_width) == Some(8);
    (is_narrow || encoding == Encoding::Utf8).then_some(encoding)
}

fn style<'p>(delimiter: &Delimiter<'p>) -> Option<Style<'p>> {
    Some(Style {
        encoding: byte_encoding(delimiter.charset)?,
        ignore_case: delimiter.ignore_case,
        new_line: match delimiter.new_line {
            None => "",
            Some(Prop::Const(written)) => written,
            Some(Prop::Computed(new_line)) => assumed(new_line, "dfdl:outputNewLine")?,
        },
    })
}

/// The bytes of a constant delimiter.
pub fn spelled(delimiter: &Delimiter<'_>) -> Option<(Spelled, Encoding)> {
    let (Prop::Const(list), style) = (delimiter.literals, style(delimiter)?) else {
        return None;
    };
    Some((
        style.spell(&literal::parse_list(list).ok()?)?,
        style.encoding,
    ))
}

impl Generator<'_, '_> {
    /// The state of a member's sequence, as the core's type `name`: the sequence's own if it has a separator.
    pub fn separators(&self, name: TokenStream, is_separated: bool) -> TokenStream {
        match is_separated {
            true => quote!(__sep),
            false => quote!(({ __x::#name::NONE })),
        }
    }
}

impl Emitter<'_, '_, '_> {
    /// The `&ByteLiterals` of a constant delimiter.
    pub fn delimiter(&self, delimiter: &Delimiter<'_>, role: Role) -> Option<TokenStream> {
        let (spelled, encoding) = spelled(delimiter)?;
        (role != Role::Separator || !spelled.matches_nothing())
            .then(|| self.generator.items.delimiter(&spelled, encoding))
    }

    /// [`Self::delimiter`] for a delimiter that may be left out.
    pub fn optional_delimiter(
        &self,
        delimiter: Option<&Delimiter<'_>>,
        role: Role,
    ) -> Option<Option<TokenStream>> {
        delimiter.map_or(Some(None), |delimiter| {
            self.delimiter(delimiter, role).map(Some)
        })
    }
}
