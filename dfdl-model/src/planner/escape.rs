//! Escape schemes (section 13.2.1).

use super::EscapeSchemeInput;
use crate::diagnostic::Checked;
use crate::literal;
use crate::plan::*;
use crate::property::{Lookup, Property, is_expression};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    scheme: Option<&EscapeSchemeInput<'p>>,
) -> Checked<Option<&'p Escape<'p>>> {
    lookup.optional(Property::EscapeSchemeRef);
    let Some(scheme) = scheme else {
        return Ok(None);
    };
    let inner = &mut lookup.nested(&scheme.properties, scheme.origin);
    let mut kind = form(inner);
    let escape_escape = escape_escape(inner);
    let extra = extra(inner);
    if let Ok(EscapeForm::Block {
        generate: GenerateEscapeBlock::WhenNeeded,
        encloses_end,
        ..
    }) = &mut kind
    {
        *encloses_end = lookup.follows_daffodil()?;
    }
    let (extra, computed_extra) = match extra? {
        Prop::Const(characters) => (characters, None),
        Prop::Computed(expression) => (Vec::new(), Some(expression)),
    };
    Ok(Some(lookup.alloc(Escape {
        kind: kind?,
        escape_escape: escape_escape?,
        extra: lookup.arena().alloc_slice_copy(&extra),
        computed_extra,
    })))
}

fn form<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<EscapeForm<'p>> {
    match lookup.keyword(Property::EscapeKind)? {
        EscapeKind::EscapeCharacter => {
            let escape = lookup.computable(
                Property::EscapeCharacter,
                SimpleType::String,
                literal::parse_char,
            );
            let policy =
                lookup.keyword_or(Property::EscapeCharacterPolicy, EscapeCharacterPolicy::All);
            Ok(EscapeForm::Character {
                escape: escape?,
                policy: policy?,
            })
        }
        EscapeKind::EscapeBlock => {
            let start = block_mark(lookup, Property::EscapeBlockStart);
            let end = block_mark(lookup, Property::EscapeBlockEnd);
            let generate = lookup.keyword(Property::GenerateEscapeBlock);
            Ok(EscapeForm::Block {
                start: start?,
                end: end?,
                generate: generate?,
                encloses_end: false,
            })
        }
    }
}

/// As in Daffodil, an expression may give the characters. A list such as `{ }` is not one.
fn extra<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<Prop<'p, Vec<char>>> {
    const PROPERTY: Property = Property::ExtraEscapedCharacters;
    let text = lookup.text(PROPERTY)?;
    if let Ok(characters) = literal::parse_char_list(text) {
        return Ok(Prop::Const(characters));
    }
    if is_expression(text) {
        let message = "in DFDL 1.0, `extraEscapedCharacters` cannot be computed by an expression";
        lookup.tolerate(lookup.origin_of(PROPERTY), message);
    }
    lookup.computable(PROPERTY, SimpleType::String, literal::parse_char_list)
}

fn block_mark<'p>(lookup: &mut Lookup<'_, 'p>, property: Property) -> Checked<&'p str> {
    let mark = lookup.parsed(property, literal::parse_text)?;
    if mark.is_empty() {
        return Err(lookup.invalid(property, "it cannot be empty"));
    }
    Ok(lookup.arena().alloc_str(&mark))
}

fn escape_escape<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<Option<Prop<'p, char>>> {
    let parse = |text: &str| {
        (!text.is_empty())
            .then(|| literal::parse_char(text))
            .transpose()
    };
    Ok(
        match lookup.computable(Property::EscapeEscapeCharacter, SimpleType::String, parse)? {
            Prop::Const(character) => character.map(Prop::Const),
            Prop::Computed(expression) => Some(Prop::Computed(expression)),
        },
    )
}

/// The escape and escape-escape characters that are known before any data is.
pub(super) fn constant_characters(escape: &Escape<'_>) -> impl Iterator<Item = char> + use<> {
    let character = match escape.kind {
        EscapeForm::Character { escape, .. } => Some(escape),
        EscapeForm::Block { .. } => None,
    };
    let constant = |character| match character {
        Some(Prop::Const(character)) => Some(character),
        _ => None,
    };
    [character, escape.escape_escape]
        .map(constant)
        .into_iter()
        .flatten()
}
