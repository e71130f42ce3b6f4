//! An element as a whole, and its calculated values (section 17).

use super::facets::{self, Constraints};
use super::facts::{Facts, Initiation, Scanning};
use super::medium::Medium;
use super::statements::{self, Bearer};
use super::{Content, ElementInput, SimpleInput};
use super::{charset, delimiter, end_of_parent, escape, framing, length, nil, occurs, simple};
use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property, Setting};

/// The parts of an element that say how it lies in the data.
#[derive(Clone, Copy)]
struct Stored<'p> {
    /// Its `simple` is not yet set.
    element: Element<'p>,
    form: Option<SimpleForm<'p>>,
    rep_type: Option<SimpleType>,
    facts: Facts,
}

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
) -> Checked<(&'p Element<'p>, Facts)> {
    let (content, bearer) = match &input.content {
        Content::Simple(content) => (Some(content), Bearer::SimpleElement),
        Content::Complex(_) => (None, Bearer::ComplexElement),
    };
    let constraints = content.map_or(Ok(Constraints::default()), |c| facets::plan(lookup, c));
    let constraints = constraints.as_ref().map_err(|&reported| reported);
    let occurs = occurs::plan(lookup, input);
    let statements = statements::plan(lookup, &input.statements, bearer);
    let direction = lookup.keyword_or(Property::ParseUnparsePolicy, ParseUnparsePolicy::Both);
    let [calculated, output] = [Property::InputValueCalc, Property::OutputValueCalc]
        .map(|property| calculation(lookup, input, content, property));
    let floating = match calculated {
        Ok(None) => lookup.optional_yes(Property::Floating),
        _ => Ok(false),
    };
    let stored = match (calculated?, input.rep.as_deref()) {
        (Some(expression), _) => unrepresented(lookup, expression),
        (None, Some(rep)) => mapped(lookup, input, rep),
        (None, None) => represented(lookup, input, constraints),
    }?;
    let (constraints, output) = (constraints?, output?);
    let simple = content.zip(stored.form).map(|(content, form)| {
        lookup.alloc(Simple {
            ty: content.ty,
            rep_type: stored.rep_type,
            rep_map: None,
            form,
            default: constraints.default,
            output,
            checksum: None,
            facets: constraints.facets,
        })
    });
    let occurs = occurs?;
    let is_optional = match occurs.count {
        Count::Implicit => occurs.min < occurs.max,
        count => matches!(count, Count::Parsed),
    };
    let keeps_empty = simple.is_none() && is_optional && lookup.follows_daffodil()?;
    let element = lookup.alloc(Element {
        occurs,
        keeps_empty,
        simple,
        floating: floating?,
        statements: statements?,
        ..stored.element
    });
    let direction = Some(direction?);
    Ok((
        element,
        Facts {
            direction,
            ..stored.facts
        },
    ))
}

/// `inputValueCalc` or `outputValueCalc`, if the element has it.
fn calculation<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    content: Option<&SimpleInput<'p>>,
    property: Property,
) -> Checked<Option<&'p Expression<'p>>> {
    if lookup.optional(property).is_none() {
        return Ok(None);
    }
    let obstacle = match content {
        None => "a complex element",
        Some(_) if !occurs::is_once(input) => "an optional element or an array",
        Some(content) => {
            if let Some(Setting { origin, .. }) = content.default.or(content.fixed) {
                let name = property.name();
                let message =
                    format!("an element with `{name}` cannot have a `default` or `fixed` value");
                lookup.tolerate(origin, message);
            }
            return lookup.expression(property, content.ty).map(Some);
        }
    };
    let message = format!("`{}` is not allowed on {obstacle}", property.name());
    Err(lookup.error(property, message))
}

fn unrepresented<'p>(
    lookup: &mut Lookup<'_, 'p>,
    expression: &'p Expression<'p>,
) -> Checked<Stored<'p>> {
    if lookup.peek(Property::OutputValueCalc).is_some() {
        let message = "an element cannot have both `inputValueCalc` and `outputValueCalc`";
        return Err(lookup.error(Property::OutputValueCalc, message));
    }
    Ok(Stored {
        element: Element::PLAIN,
        form: Some(SimpleForm::Calculated(expression)),
        rep_type: None,
        facts: Facts::default(),
    })
}

/// An enumeration that lies in the data as its `repType` does.
fn mapped<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    rep: &ElementInput<'p>,
) -> Checked<Stored<'p>> {
    lookup.optional(Property::RepType);
    let fault = match (&input.content, &rep.content) {
        (Content::Complex(_), _) => "is not allowed on a complex element",
        _ if input.nillable => "is not supported on a nillable element",
        (_, Content::Simple(content)) if content.ty.is_integer() => {
            let (element, facts) = plan(&mut lookup.nested(&rep.properties, rep.origin), rep)?;
            return Ok(Stored {
                element: *element,
                form: element.simple.map(|simple| simple.form),
                rep_type: Some(content.ty),
                facts,
            });
        }
        _ => "must name an integer type",
    };
    Err(lookup.error(Property::RepType, format!("`repType` {fault}")))
}

fn represented<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<Stored<'p>> {
    let medium = match &input.content {
        Content::Simple(content) => Medium::of(lookup, content.ty),
        Content::Complex(_) => Ok(Medium::Complex),
    };
    let kind = lookup.keyword(Property::LengthKind);
    let framing = framing::plan(lookup, medium, Some(kind.unwrap_or(LengthKind::Explicit)));
    delimiter::check_new_line(lookup);
    let medium = medium?;
    let length = kind.and_then(|kind| length::plan(lookup, input, medium, kind, constraints));
    let form = simple::plan_form(lookup, input, medium, length, constraints);
    let nil = (input.nillable).then(|| nil::plan(lookup, medium, length, framing));
    let (length, nil) = (length?, nil.transpose());
    let charset = needs_charset(medium, length, nil.unwrap_or(None)).then(|| charset::plan(lookup));
    let empty_delimiters = match length {
        Length::Specified {
            length: Prop::Const(1..),
            ..
        } => Ok(DelimiterPolicy::Both),
        _ => delimiter::policy(lookup, Property::EmptyValueDelimiterPolicy, framing?),
    };
    let empty_policy = lookup.keyword_or(
        Property::EmptyElementParsePolicy,
        EmptyElementParsePolicy::TreatAsEmpty,
    );
    let element = Element {
        framing: framing?,
        length,
        charset: charset.transpose()?,
        nil: nil?,
        empty_delimiters: empty_delimiters?,
        empty_policy: empty_policy?,
        ..Element::PLAIN
    };
    let inner = match input.content {
        Content::Complex(Some(facts)) => facts,
        _ => Facts::default(),
    };
    let scanning = scanning(length, form?, inner.scanning);
    delimiter::check_own_terminator(lookup, element.framing.terminator, scanning);
    let facts = Facts {
        initiation: Initiation::of(element.framing.initiator),
        scanning,
        open_end: end_of_parent::through_element(lookup, input, &element, medium, inner.open_end),
        direction: None,
    };
    Ok(Stored {
        element,
        form: form?,
        rep_type: None,
        facts,
    })
}

fn needs_charset(medium: Medium, length: Length<'_>, nil: Option<&Nil<'_>>) -> bool {
    let is_literal =
        |nil: &Nil<'_>| matches!(nil.value, NilValue::Literal(_) | NilValue::Character(_));
    matches!(medium, Medium::Text(_))
        || matches!(length, Length::Pattern(_))
        || length::units_of(length) == Some(LengthUnits::Characters)
        || nil.is_some_and(is_literal)
}

/// Any other way of finding the length hides the delimiters in scope from the content.
fn scanning(length: Length<'_>, form: Option<SimpleForm<'_>>, inner: Scanning) -> Scanning {
    match (length, form) {
        (Length::Content | Length::Delimited, None) => inner,
        (
            Length::Delimited,
            Some(SimpleForm::Text(Text {
                escape: Some(scheme),
                ..
            })),
        ) => Scanning::with_escapes(escape::constant_characters(scheme)),
        (Length::Delimited, Some(_)) => Scanning::with_escapes(std::iter::empty()),
        _ => Scanning::default(),
    }
}
