//! The keys that are not properties, and where each may stand.

use dfdl_model::planner::FacetKind;

/// A set of places where attributes are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Placement(u16);

impl Placement {
    pub const STRUCT: Self = Self(1);
    pub const ENUM: Self = Self(1 << 1);
    pub const SIMPLE_ELEMENT: Self = Self(1 << 2);
    pub const COMPLEX_ELEMENT: Self = Self(1 << 3);
    /// A field or a variant marked `group`.
    pub const NESTED_GROUP: Self = Self(1 << 4);
    /// Where a group other than a type's own is described: `sequence(...)`, `choice(...)` or `()`.
    pub const GROUP: Self = Self(1 << 5);
    /// A unit or struct variant.
    pub const VARIANT: Self = Self(1 << 6);
    /// Inside `format(...)`.
    pub const DEFAULTS: Self = Self(1 << 7);
    /// A prefix length type, a `rep_type` or a member of a union.
    pub const SIMPLE_TYPE: Self = Self(1 << 8);
    pub const ESCAPE_SCHEME: Self = Self(1 << 9);
    pub const FORMAT: Self = Self(1 << 10);
    /// An enum that derives `DfdlEnum`.
    pub const ENUMERATION: Self = Self(1 << 11);
    /// One of its variants.
    pub const VALUE: Self = Self(1 << 12);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

const TYPE: Placement = Placement::STRUCT.or(Placement::ENUM);
const ELEMENT: Placement = Placement::SIMPLE_ELEMENT.or(Placement::COMPLEX_ELEMENT);
const MEMBER: Placement = ELEMENT.or(Placement::NESTED_GROUP);
const NAMED: Placement = Placement::FORMAT.or(Placement::ENUMERATION);
/// Where what holds for a whole type may be said.
const SCOPE: Placement = TYPE.or(Placement::DEFAULTS).or(Placement::FORMAT);
const VALUE_TYPE: Placement = Placement::SIMPLE_ELEMENT
    .or(Placement::SIMPLE_TYPE)
    .or(NAMED);
const COMPONENT: Placement = TYPE.or(ELEMENT).or(Placement::GROUP).or(NAMED);

/// The form of a key's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Flag,
    /// A flag that is kept even when it is `false`.
    Switch,
    Text,
    /// A Rust path or type.
    Code,
    /// A list of attributes, which stands at the given placement.
    Attributes(Placement),
    Facet(FacetKind),
    /// A form of its own. The key may be repeated.
    Special,
}

macro_rules! keys {
    ($($key:ident $name:literal $form:expr, $placements:expr, $place:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Key { $($key),* }

        impl Key {
            pub const NAMES: &[&str] = &[$($name),*];

            pub fn from_snake_case(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$key),)*
                    _ => None,
                }
            }

            pub fn form(self) -> Form {
                match self { $(Self::$key => $form),* }
            }

            /// Where the key may stand, and the same in words.
            pub fn placements(self) -> (Placement, &'static str) {
                match self { $(Self::$key => ($placements, $place)),* }
            }
        }
    };
}

keys! {
    Ref "ref" Form::Special, COMPONENT.or(VALUE_TYPE).or(Placement::DEFAULTS).or(Placement::ESCAPE_SCHEME), "what takes properties";
    Crate "crate" Form::Code, TYPE.or(NAMED), "a type";
    Name "name" Form::Text, TYPE.or(MEMBER).or(Placement::VALUE), "a type, a field or a variant";
    Namespace "namespace" Form::Text, SCOPE.or(ELEMENT), "a type or an element";
    FieldNamespace "field_namespace" Form::Text, SCOPE.or(Placement::VARIANT), "a type";
    RenameAll "rename_all" Form::Text, SCOPE.or(Placement::VARIANT).or(Placement::ENUMERATION), "a type";
    Direct "direct" Form::Switch, SCOPE, "a type";
    Document "document" Form::Flag, Placement::STRUCT, "a struct with one field";
    Group "group" Form::Flag, TYPE.or(Placement::NESTED_GROUP), "a type, a field or a variant";
    Skip "skip" Form::Flag, Placement(0), "a field, alone";
    Complex "complex" Form::Flag, Placement::COMPLEX_ELEMENT.or(Placement::NESTED_GROUP), "a field of a derived type";
    Format "format" Form::Attributes(Placement::DEFAULTS), TYPE.or(Placement::VARIANT), "a type or a struct variant";
    Sequence "sequence" Form::Attributes(Placement::GROUP), Placement::STRUCT.or(Placement::VARIANT), "a struct or a struct variant";
    Choice "choice" Form::Attributes(Placement::GROUP), Placement::ENUM, "an enum";
    PrecededBy "preceded_by" Form::Special, MEMBER, "a field";
    EndsWith "ends_with" Form::Special, Placement::STRUCT.or(Placement::VARIANT), "a struct or a struct variant";
    MinOccurs "min_occurs" Form::Text, ELEMENT.or(Placement::FORMAT), "an element";
    MaxOccurs "max_occurs" Form::Text, ELEMENT.or(Placement::FORMAT), "an element";
    SimpleType "simple_type" Form::Text, VALUE_TYPE, "a simple element";
    Enumerated "enumerated" Form::Flag, Placement::SIMPLE_ELEMENT.or(Placement::FORMAT), "a field whose type derives `DfdlEnum`";
    Via "via" Form::Code, Placement::SIMPLE_ELEMENT.or(Placement::FORMAT), "a simple element";
    With "with" Form::Code, Placement::SIMPLE_ELEMENT.or(Placement::FORMAT), "a simple element";
    Default "default" Form::Text, Placement::SIMPLE_ELEMENT.or(NAMED), "a simple element";
    Fixed "fixed" Form::Text, Placement::SIMPLE_ELEMENT.or(NAMED), "a simple element";
    MinLength "min_length" Form::Facet(FacetKind::MinLength), VALUE_TYPE, "a simple element";
    MaxLength "max_length" Form::Facet(FacetKind::MaxLength), VALUE_TYPE, "a simple element";
    MinInclusive "min_inclusive" Form::Facet(FacetKind::MinInclusive), VALUE_TYPE, "a simple element";
    MaxInclusive "max_inclusive" Form::Facet(FacetKind::MaxInclusive), VALUE_TYPE, "a simple element";
    MinExclusive "min_exclusive" Form::Facet(FacetKind::MinExclusive), VALUE_TYPE, "a simple element";
    MaxExclusive "max_exclusive" Form::Facet(FacetKind::MaxExclusive), VALUE_TYPE, "a simple element";
    TotalDigits "total_digits" Form::Facet(FacetKind::TotalDigits), VALUE_TYPE, "a simple element";
    FractionDigits "fraction_digits" Form::Facet(FacetKind::FractionDigits), VALUE_TYPE, "a simple element";
    Enumeration "enumeration" Form::Facet(FacetKind::Enumeration), VALUE_TYPE, "a simple element";
    Pattern "pattern" Form::Special, VALUE_TYPE, "a simple element";
    Union "union" Form::Special, VALUE_TYPE, "a simple element";
    Other "other" Form::Flag, MEMBER.or(Placement::VALUE), "a variant";
    Checksum "checksum" Form::Special, Placement::SIMPLE_ELEMENT, "a simple element";
    Assert "assert" Form::Special, COMPONENT, "an element or a group";
    Discriminator "discriminator" Form::Special, COMPONENT, "an element or a group";
    SetVariable "set_variable" Form::Special, COMPONENT, "an element or a group";
    NewVariableInstance "new_variable_instance" Form::Special, COMPONENT, "a group";
    DefineVariable "define_variable" Form::Special, SCOPE, "a type";
    Function "function" Form::Special, SCOPE, "a type";
}

impl Key {
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether a format that has this key can give defaults to a whole type.
    pub fn suits_defaults(self) -> bool {
        self == Self::Crate || self.placements().0.meets(Placement::DEFAULTS)
    }
}
