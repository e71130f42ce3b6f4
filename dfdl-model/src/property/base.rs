//! The base format under every Rust type, and the values that attributes and types imply.

use super::Property::{self, *};
use super::{Properties, PropertySet, Setting};
use crate::diagnostic::Origin;
use crate::plan::{Arena, Count, Element, Occurs};
use crate::value::SimpleType;

/// The `textNumberPattern` of the base format: every digit of the value, with no grouping.
pub const PLAIN_NUMBER_PATTERN: &str = "plain";

/// What a Rust type says about its component. The default is a group or a complex element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The type of a simple element, or its `repType`.
    pub simple: Option<SimpleType>,
    /// The size in bytes of a Rust type that has one, where the simple type does not say it:
    /// `[u8; N]`, `i128` or `u128`.
    pub bytes: Option<u64>,
    /// Whether the occurrences are an array `[T; N]`.
    pub fixed_count: bool,
    /// Whether the element is a member of an unordered sequence.
    pub unordered: bool,
    /// Whether the group [is positional](is_positional).
    pub positional: bool,
}

/// Whether a sequence has optional simple elements that only their places tell from what follows,
/// and nothing that a positional sequence cannot hold (section 14.2). A nested group is `None`.
pub fn is_positional(members: &[Option<&Element<'_>>]) -> bool {
    let mut has_gap = false;
    for (index, element) in members.iter().enumerate() {
        let Some(element) = element else { continue };
        let Occurs { min, max, count } = *element.occurs;
        let is_bare = element.simple.is_some() && element.framing.initiator.is_none();
        match count {
            _ if element.floating => return false,
            Count::Parsed => return false,
            Count::Implicit if min == max || index + 1 == members.len() => {}
            Count::Implicit if max == 1 && is_bare => has_gap = true,
            Count::Implicit => return false,
            _ => {}
        }
    }
    has_gap
}

/// Writing the first property implies that the second has the given value.
const IMPLICATIONS: &[(Property, Property, &str)] = &[
    (Length, LengthKind, "explicit"),
    (LengthPattern, LengthKind, "pattern"),
    (PrefixLengthType, LengthKind, "prefixed"),
    (OccursCount, OccursCountKind, "expression"),
    (OccursStopValue, OccursCountKind, "stopValue"),
    (ChoiceLength, ChoiceLengthKind, "explicit"),
    (CalendarPattern, CalendarPatternKind, "explicit"),
    (EscapeBlockStart, EscapeKind, "escapeBlock"),
];

/// Every property that an attribute or a type can imply.
const IMPLIED: PropertySet = {
    let mut set = PropertySet::EMPTY
        .with(Length)
        .with(ByteOrder)
        .with(NilKind)
        .with(Representation)
        .with(SeparatorSuppressionPolicy)
        .with(Alignment)
        .with(AlignmentUnits);
    let mut rule = 0;
    while rule < IMPLICATIONS.len() {
        set = set.with(IMPLICATIONS[rule].1);
        rule += 1;
    }
    set
};

/// The value that `property` has on a component described by attributes.
///
/// `layers` holds what is written, nearest first: the component's own attributes (even if there
/// are none), its named format, its type's defaults, and their named format. The first layer that
/// gives or implies a value wins. Below them all lie the Rust type and the base format, whose
/// values are said to come from `origin`.
pub fn effective<'p>(
    property: Property,
    layers: &[&Properties<'p>],
    shape: Shape,
    origin: Origin,
    arena: &'p Arena,
) -> Option<Setting<'p>> {
    let scope = Scope {
        layers,
        shape,
        origin,
        arena,
    };
    scope.setting(property)
}

/// The [`effective`] value of every property.
pub fn resolve<'p>(
    layers: &[&Properties<'p>],
    shape: Shape,
    origin: Origin,
    arena: &'p Arena,
) -> Properties<'p> {
    let scope = Scope {
        layers,
        shape,
        origin,
        arena,
    };
    // The derive runs this unoptimized for every field, so most properties skip the search.
    let varying = layers
        .iter()
        .fold(IMPLIED, |all, layer| all.union(layer.present()));
    Properties::from_fn(|property| match property.info().base {
        _ if varying.contains(property) => scope.setting(property),
        Some(value) => Some(Setting { value, origin }),
        None => None,
    })
}

struct Scope<'s, 'p> {
    layers: &'s [&'s Properties<'p>],
    shape: Shape,
    origin: Origin,
    arena: &'p Arena,
}

impl<'p> Scope<'_, 'p> {
    fn setting(&self, property: Property) -> Option<Setting<'p>> {
        let here = |value| Setting {
            value,
            origin: self.origin,
        };
        let (own, defaults) = self.layers.split_at(self.layers.len().min(1));
        written(property, own)
            .or_else(|| self.fixed_by_array(property).map(here))
            .or_else(|| written(property, defaults))
            .or_else(|| self.implied_by_type(property).map(here))
            .or_else(|| property.info().base.map(here))
    }

    fn is(&self, property: Property, value: &str) -> bool {
        self.setting(property).is_some_and(|s| s.value == value)
    }

    /// The size of an array says more about one field than a default can.
    fn fixed_by_array(&self, property: Property) -> Option<&'p str> {
        let bytes = (self.shape.bytes).filter(|_| self.shape.simple == Some(SimpleType::HexBinary));
        match property {
            OccursCountKind if self.shape.fixed_count => Some("fixed"),
            LengthKind => bytes.map(|_| "explicit"),
            Length => bytes.map(|bytes| self.length_of(bytes)),
            _ => None,
        }
    }

    fn implied_by_type(&self, property: Property) -> Option<&'p str> {
        match property {
            OccursCountKind if self.shape.unordered || self.is(Floating, "yes") => Some("parsed"),
            LengthKind if self.shape.simple.is_none() => Some("implicit"),
            LengthKind if self.has_form_of_its_own() => Some("implicit"),
            Representation if self.has_form_of_its_own() => Some("binary"),
            LengthKind if self.explicit_width().is_some() => Some("explicit"),
            LengthKind if self.is_base_two() => Some("implicit"),
            Length => self.explicit_width().map(|bytes| self.length_of(bytes)),
            ByteOrder if self.is(BitOrder, "leastSignificantBitFirst") => Some("littleEndian"),
            SeparatorSuppressionPolicy if self.shape.positional => Some("trailingEmpty"),
            NilKind if self.has_numeric_nil() => Some("logicalValue"),
            Alignment if self.is_text() => Some("implicit"),
            AlignmentUnits if self.packs_bits() => Some("bits"),
            _ => None,
        }
    }

    fn length_of(&self, bytes: u64) -> &'p str {
        let per_byte = if self.is(LengthUnits, "bits") { 8 } else { 1 };
        self.arena
            .alloc_str(&bytes.saturating_mul(per_byte).to_string())
    }

    /// The width of a binary value whose implicit length in DFDL is another, or none.
    fn explicit_width(&self) -> Option<u64> {
        let bytes = match self.shape.simple? {
            SimpleType::Boolean => Some(1),
            _ => self.shape.bytes,
        };
        bytes.filter(|_| self.is_base_two())
    }

    /// Whether it is a varint or a record descriptor word.
    fn has_form_of_its_own(&self) -> bool {
        let rep = written(BinaryNumberRep, self.layers);
        self.shape.simple.is_some_and(SimpleType::is_integer)
            && rep.is_some_and(|rep| matches!(rep.value, "leb128" | "zigzag" | "rdw"))
    }

    fn is_text(&self) -> bool {
        match self.shape.simple {
            None | Some(SimpleType::HexBinary) => false,
            Some(SimpleType::String) => true,
            Some(_) => self.is(Representation, "text"),
        }
    }

    /// Whether the nil value of a binary number is written as a number. Its digits are not meant as text.
    fn has_numeric_nil(&self) -> bool {
        let is_number = |word: &str| word.parse::<f64>().is_ok();
        self.shape.simple.is_some_and(SimpleType::is_numeric)
            && !self.is_text()
            && written(NilValue, self.layers).is_some_and(|nil| nil.value.split(' ').all(is_number))
    }

    fn is_base_two(&self) -> bool {
        use SimpleType::*;
        match self.shape.simple {
            None | Some(HexBinary) => false,
            _ if self.is_text() => false,
            Some(Boolean | Float | Double) => true,
            Some(Date | Time | DateTime) => ["binarySeconds", "binaryMilliseconds"]
                .iter()
                .any(|form| self.is(BinaryCalendarRep, form)),
            Some(_) => self.is(BinaryNumberRep, "binary"),
        }
    }

    /// Whether the component may start at any bit. An alignment or a skip is in bytes, as lengths
    /// are, so writing one ends that.
    fn packs_bits(&self) -> bool {
        let may_pack = match self.shape.simple {
            None => true,
            Some(SimpleType::HexBinary) => self.is(LengthUnits, "bits"),
            Some(_) => self.is_base_two(),
        };
        may_pack
            && written(Alignment, self.layers).is_none()
            && self.is(LeadingSkip, "0")
            && self.is(TrailingSkip, "0")
    }
}

/// The value that the nearest of `layers` gives or implies.
fn written<'p>(property: Property, layers: &[&Properties<'p>]) -> Option<Setting<'p>> {
    layers.iter().find_map(|layer| {
        layer.get(property).or_else(|| {
            let mut implications = IMPLICATIONS.iter().filter(|rule| rule.1 == property);
            implications.find_map(|&(cause, _, value)| {
                let origin = layer.get(cause)?.origin;
                Some(Setting { value, origin })
            })
        })
    })
}
