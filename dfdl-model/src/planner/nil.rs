//! Nil values (section 13.16).

use super::medium::Medium;
use super::{charset, delimiter, simple};
use crate::diagnostic::Checked;
use crate::literal::Piece;
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    medium: Medium,
    length: Checked<Length<'p>>,
    framing: Checked<&Framing<'p>>,
) -> Checked<&'p Nil<'p>> {
    let kind = lookup.keyword(Property::NilKind)?;
    let value = match (medium.simple_type(), kind) {
        (None, _) => complex(lookup, kind),
        (_, NilKind::LiteralValue) => literal(lookup, medium),
        (_, NilKind::LiteralCharacter) => character(lookup, length?),
        (Some(ty), NilKind::LogicalValue) => logical(lookup, ty),
    };
    let delimiters = match kind {
        NilKind::LogicalValue => Ok(DelimiterPolicy::Both),
        _ => delimiter::policy(lookup, Property::NilValueDelimiterPolicy, framing?),
    };
    let is_default =
        medium != Medium::Complex && lookup.optional_yes(Property::UseNilForDefault)?;
    Ok(lookup.alloc(Nil {
        value: value?,
        delimiters: delimiters?,
        is_default,
    }))
}

fn complex<'p>(lookup: &mut Lookup<'_, 'p>, kind: NilKind) -> Checked<NilValue<'p>> {
    if kind != NilKind::LiteralValue {
        let message = "the `nilKind` of a complex element must be `literalValue`";
        return Err(lookup.error(Property::NilKind, message));
    }
    if lookup.text(Property::NilValue)? != "%ES;" {
        let message = "the `nilValue` of a complex element must be `%ES;`";
        return Err(lookup.error(Property::NilValue, message));
    }
    Ok(NilValue::Empty)
}

fn literal<'p>(lookup: &mut Lookup<'_, 'p>, medium: Medium) -> Checked<NilValue<'p>> {
    let list = lookup.literals(Property::NilValue)?;
    if list.is_empty() {
        return Err(lookup.invalid(Property::NilValue, "it cannot be empty; use `%ES;`"));
    }
    let is_class = |piece: &Piece| !matches!(piece, Piece::Char(_) | Piece::Byte(_) | Piece::Empty);
    if !matches!(medium, Medium::Text(_)) && list.iter().flatten().any(is_class) {
        let cause = "`%NL;` and the `%WSP;` classes are not allowed for binary data";
        return Err(lookup.invalid(Property::NilValue, cause));
    }
    let literals = Prop::Const(lookup.text(Property::NilValue)?);
    delimiter::from_literals(lookup, literals).map(NilValue::Literal)
}

fn character<'p>(lookup: &mut Lookup<'_, 'p>, length: Length<'p>) -> Checked<NilValue<'p>> {
    let Length::Specified { units, .. } = length else {
        let message = "`nilKind` `literalCharacter` needs an explicit or implicit length";
        return Err(lookup.error(Property::NilKind, message));
    };
    let charset = charset::plan(lookup)?;
    charset::repeated_unit(lookup, Property::NilValue, charset, Some(units))
        .map(NilValue::Character)
}

fn logical<'p>(lookup: &mut Lookup<'_, 'p>, ty: SimpleType) -> Checked<NilValue<'p>> {
    let values = simple::logical_values(lookup, Property::NilValue, ty);
    let ignore_case = ty == SimpleType::String && lookup.yes(Property::IgnoreCase)?;
    Ok(NilValue::Logical {
        values: values?,
        ignore_case,
    })
}
