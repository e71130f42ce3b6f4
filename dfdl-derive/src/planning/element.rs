//! The planner's input for one element.

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::{Keyword, Occurs};
use dfdl_model::planner::{self, ElementInput, EscapeSchemeInput, SimpleInput};
use dfdl_model::property::{Applies, Properties, Property, PropertySet, Shape, resolve};
use dfdl_model::value::SimpleType;

use crate::attribute::{Attributes, Key, Reader, Referent};
use crate::model::{Group, Member, Repetition};

/// What a binary integer written as a Rust primitive takes from its field.
const SHARED_WITH_INTEGERS: [Property; 3] =
    [Property::ByteOrder, Property::BitOrder, Property::FillByte];

pub fn simple_content<'p>(ty: SimpleType, attributes: &Attributes<'p>) -> planner::Content<'p> {
    let valued = attributes.chain().find(|layer| {
        layer
            .own_text(Key::Default)
            .or(layer.own_text(Key::Fixed))
            .is_some()
    });
    planner::Content::Simple(SimpleInput {
        ty,
        restrictions: attributes.restrictions(),
        default: valued.and_then(|layer| layer.own_text(Key::Default)),
        fixed: valued.and_then(|layer| layer.own_text(Key::Fixed)),
    })
}

/// An element with the formats that its properties refer to. `own` is what its own attributes say.
pub fn input<'p>(
    origin: Origin,
    properties: Properties<'p>,
    content: planner::Content<'p>,
    own: &Attributes<'p>,
    reader: &mut Reader<'p>,
) -> ElementInput<'p> {
    let is_prefixed = properties
        .get(Property::LengthKind)
        .is_some_and(|kind| kind.value == "prefixed");
    let mut input = ElementInput::new(origin, properties, content);
    input.statements = own.statements();
    if let Some(setting) = input.properties.get(Property::EscapeSchemeRef)
        && let Some(Referent::Format(scheme)) = reader.referent(setting)
    {
        let properties = over_base(&scheme, Shape::default(), setting.origin, reader);
        input.escape_scheme = Some(EscapeSchemeInput {
            origin: setting.origin,
            properties,
        });
    }
    if is_prefixed {
        input.prefix = integer_type(
            Property::PrefixLengthType,
            &input.properties,
            &Attributes::default(),
            reader,
        );
    }
    input.rep = integer_type(Property::RepType, &input.properties, own, reader);
    input
}

fn over_base<'p>(
    attributes: &Attributes<'p>,
    shape: Shape,
    origin: Origin,
    reader: &Reader<'p>,
) -> Properties<'p> {
    let layers: Vec<_> = attributes.chain().map(|layer| &layer.properties).collect();
    resolve(&layers, shape, origin, reader.arena)
}

/// The type that `property` refers to. A Rust primitive is further described by `refinement`.
fn integer_type<'p>(
    property: Property,
    field: &Properties<'p>,
    refinement: &Attributes<'p>,
    reader: &mut Reader<'p>,
) -> Option<Box<ElementInput<'p>>> {
    let setting = field.get(property)?;
    let (origin, shape) = (setting.origin, |ty| Shape {
        simple: Some(ty),
        ..Shape::default()
    });
    Some(Box::new(match reader.referent(setting)? {
        Referent::Format(format) => {
            let Some(written) = format.text(Key::SimpleType) else {
                reader.report.error(
                    origin,
                    format!(
                        "a format needs a `simple_type` to serve as `{}`",
                        property.key()
                    ),
                );
                return None;
            };
            let ty = reader.simple_type(written)?;
            let properties = over_base(&format, shape(ty), origin, reader);
            input(
                origin,
                properties,
                simple_content(ty, &format),
                &format,
                reader,
            )
        }
        referent @ (Referent::Integer(ty) | Referent::Special(ty, _)) => {
            let mut binary = Properties::new();
            if let Referent::Special(_, rep) = referent {
                binary.set(Property::BinaryNumberRep, rep.word(), origin);
            }
            binary.set(Property::Representation, "binary", origin);
            let units = (property == Property::RepType).then_some(Property::LengthUnits);
            for shared in SHARED_WITH_INTEGERS.into_iter().chain(units) {
                let value = field.get(shared)?;
                binary.set(shared, value.value, value.origin);
            }
            let layers: Vec<_> = refinement
                .chain()
                .map(|layer| &layer.properties)
                .chain([&binary])
                .collect();
            let mut properties = resolve(&layers, shape(ty), origin, reader.arena);
            for local in [
                Property::RepType,
                Property::InputValueCalc,
                Property::OutputValueCalc,
            ] {
                properties.remove(local);
            }
            input(
                origin,
                properties,
                planner::Content::Simple(SimpleInput::new(ty)),
                &Attributes::default(),
                reader,
            )
        }
    }))
}

/// `minOccurs` and `maxOccurs`, which the Rust type must be able to hold.
pub fn bounds(member: &Member<'_>, reader: &mut Reader<'_>) -> Option<(u64, u64)> {
    let repetition = member
        .storage()
        .map_or(Repetition::Once, |storage| storage.repetition);
    let is_counted = (member.attributes.properties.get(Property::OccursCount)).is_some();
    let mut bound = |key: Key| {
        let Some(written) = member.attributes.text(key) else {
            return Ok(None);
        };
        let number = match written.value {
            "unbounded" if key == Key::MaxOccurs => Ok(Occurs::UNBOUNDED),
            digits => digits.parse::<u64>(),
        };
        let (allowed, expected) = match repetition {
            Repetition::Once => (
                1..=1,
                "a field that may be absent or repeat must be an `Option`, a `Vec` or an array",
            ),
            // The count decides how many there are, so this bound only makes the element an array.
            Repetition::Option if key == Key::MaxOccurs && is_counted => (0..=u64::MAX, ""),
            Repetition::Option => (
                0..=1,
                "an `Option` holds one occurrence at most; use a `Vec`",
            ),
            Repetition::Array(Some(length)) => (
                length..=length,
                "an array holds exactly as many occurrences as its length; use a `Vec`",
            ),
            Repetition::Array(None) | Repetition::Vec => (0..=u64::MAX, ""),
        };
        let message = match number {
            Ok(number) if allowed.contains(&number) => return Ok(Some(number)),
            Ok(_) => expected.to_owned(),
            Err(_) if key == Key::MaxOccurs => {
                "`max_occurs` must be an integer from 0 up, or \"unbounded\"".to_owned()
            }
            Err(_) => "`min_occurs` must be an integer from 0 up".to_owned(),
        };
        reader.report.error(written.origin, message);
        Err(())
    };
    let (min, max) = (bound(Key::MinOccurs), bound(Key::MaxOccurs));
    let (min, max) = (min.ok()?, max.ok()?);
    let (least, most) = match (repetition, max) {
        (Repetition::Once, _) => (1, 1),
        (Repetition::Option, _) => (0, 1),
        (Repetition::Vec, _) => (0, Occurs::UNBOUNDED),
        (Repetition::Array(Some(length)), _) | (Repetition::Array(None), Some(length)) => {
            (length, length)
        }
        (Repetition::Array(None), None) => {
            reader.report.error(
                member.origin,
                "the array's length is not a literal, so give it as `max_occurs` too",
            );
            return None;
        }
    };
    Some((min.unwrap_or(least), max.unwrap_or(most)))
}

/// Refuses a length or a count such as `{ n }`, which names a child of the element and means its sibling.
pub fn check_paths(member: &Member<'_>, group: &Group<'_>, reader: &mut Reader<'_>) -> Option<()> {
    for property in [Property::Length, Property::OccursCount] {
        let Some(written) = member.attributes.properties.get(property) else {
            continue;
        };
        let name = written
            .value
            .trim_start_matches('{')
            .trim_end_matches('}')
            .trim();
        if group
            .members
            .iter()
            .any(|sibling| sibling.name.local == name)
        {
            let message = format!(
                "a path starts at this element, and `{name}` is beside it; write `\"{{ ../{name} }}\"`"
            );
            reader.report.error(written.origin, message);
            return None;
        }
    }
    Some(())
}

/// The properties that mattered when the element was planned.
pub fn read_by(input: &ElementInput<'_>) -> PropertySet {
    let mut read = input.properties.read();
    if let Some(rep) = &input.rep {
        read = read.union(rep.properties.read());
    }
    if input.prefix.is_some() {
        read = SHARED_WITH_INTEGERS
            .into_iter()
            .fold(read, PropertySet::with);
    }
    read
}

/// Reports each of an element's own properties that does not apply to it, or has no effect on it.
pub fn check_own<'p>(
    own: &Properties<'p>,
    input: &ElementInput<'p>,
    planned: bool,
    reader: &mut Reader<'p>,
) {
    let read = read_by(input);
    let is_simple = matches!(input.content, planner::Content::Simple(_));
    for (property, setting) in own.iter().filter(|written| !read.contains(written.0)) {
        let (key, applies) = (property.key(), property.info().applies);
        if matches!(
            property,
            Property::ChoiceBranchKey | Property::ChoiceBranchKeyRanges
        ) {
            continue;
        }
        if applies.meets(if is_simple {
            Applies::SIMPLE
        } else {
            Applies::COMPLEX
        }) {
            if planned {
                reader.report.warn(
                    setting.origin,
                    format!("`{key}` has no effect on this element"),
                );
            }
            continue;
        }
        let hint = match applies {
            Applies::ESCAPE_SCHEME => "put it in `escape_scheme(...)`",
            Applies::ENUMERATION => "put it on a variant of an enum that derives `DfdlEnum`",
            _ if is_simple => "put it on the struct or enum",
            _ => "put it on the field's type, which inherits nothing from here",
        };
        let kind = if is_simple { "simple" } else { "complex" };
        reader.report.error(
            setting.origin,
            format!("`{key}` does not apply to a {kind} element; {hint}"),
        );
    }
}
