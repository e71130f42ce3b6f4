//! What a front end knows of a component, in terms that suit both attributes and XSD.

use super::Facts;
use crate::diagnostic::Origin;
use crate::plan::{Element, FailureType, Name, ParseUnparsePolicy};
use crate::property::{Properties, Setting};
use crate::value::SimpleType;

/// An element, with its references and its type resolved.
#[derive(Clone, Debug)]
pub struct ElementInput<'p> {
    pub origin: Origin,
    /// Its own properties, those of its type, and the defaults in scope. The front end resolves
    /// `escapeSchemeRef`, `prefixLengthType` and `repType` into the fields below, and leaves the
    /// properties in place.
    pub properties: Properties<'p>,
    pub content: Content<'p>,
    pub min_occurs: u64,
    /// [`Occurs::UNBOUNDED`](crate::plan::Occurs::UNBOUNDED) for no bound.
    pub max_occurs: u64,
    pub nillable: bool,
    /// Those of its base types first, then of the declaration, then of the reference.
    pub statements: Vec<Statement<'p>>,
    /// Needed only if `escapeSchemeRef` is not empty.
    pub escape_scheme: Option<EscapeSchemeInput<'p>>,
    /// The `prefixLengthType`, as a required element. Needed only if `lengthKind` is `prefixed`.
    pub prefix: Option<Box<ElementInput<'p>>>,
    /// The `repType`, as a required element. It gives the element its framing, length and form.
    pub rep: Option<Box<ElementInput<'p>>>,
}

impl<'p> ElementInput<'p> {
    /// A required element that is not nillable and refers to nothing.
    pub fn new(origin: Origin, properties: Properties<'p>, content: Content<'p>) -> Self {
        Self {
            origin,
            properties,
            content,
            min_occurs: 1,
            max_occurs: 1,
            nillable: false,
            statements: Vec::new(),
            escape_scheme: None,
            prefix: None,
            rep: None,
        }
    }
}

/// What an element holds.
#[derive(Clone, Debug)]
pub enum Content<'p> {
    Simple(SimpleInput<'p>),
    /// With the facts of its group, if the front end has planned that.
    Complex(Option<Facts>),
}

/// A simple type with the element's value constraint.
#[derive(Clone, Debug)]
pub struct SimpleInput<'p> {
    pub ty: SimpleType,
    /// The steps of derivation, from the built-in type down. Each must narrow those before it.
    pub restrictions: Vec<Restriction<'p>>,
    pub default: Option<Setting<'p>>,
    pub fixed: Option<Setting<'p>>,
}

impl SimpleInput<'_> {
    /// A built-in type.
    pub fn new(ty: SimpleType) -> Self {
        Self {
            ty,
            restrictions: Vec::new(),
            default: None,
            fixed: None,
        }
    }
}

/// One step in the derivation of a simple type.
#[derive(Clone, Debug)]
pub enum Restriction<'p> {
    /// Patterns in one step are alternatives, as are enumeration values.
    Facets(Vec<(FacetKind, Setting<'p>)>),
    /// The derivation of each member from the same built-in type.
    Union(Vec<Vec<Restriction<'p>>>),
}

crate::property::keywords::keywords! {
    FacetKind {
        Length = "length", MinLength = "minLength", MaxLength = "maxLength",
        MinInclusive = "minInclusive", MaxInclusive = "maxInclusive",
        MinExclusive = "minExclusive", MaxExclusive = "maxExclusive",
        TotalDigits = "totalDigits", FractionDigits = "fractionDigits",
        Enumeration = "enumeration", Pattern = "pattern",
    }
}

/// A `dfdl:escapeScheme`.
#[derive(Clone, Debug)]
pub struct EscapeSchemeInput<'p> {
    pub origin: Origin,
    pub properties: Properties<'p>,
}

/// A statement annotation. A variable's name is as [`Context::variable`] expects to be asked.
///
/// [`Context::variable`]: crate::expression::Context::variable
#[derive(Clone, Copy, Debug)]
pub enum Statement<'p> {
    Assert(AssertInput<'p>),
    Discriminator(AssertInput<'p>),
    SetVariable {
        name: Setting<'p>,
        value: Setting<'p>,
    },
    NewVariableInstance {
        name: Setting<'p>,
        default: Option<Setting<'p>>,
    },
}

/// An assert or a discriminator.
#[derive(Clone, Copy, Debug)]
pub struct AssertInput<'p> {
    /// An expression in braces, or a regular expression if `is_pattern`.
    pub test: Setting<'p>,
    pub is_pattern: bool,
    /// Text, or an expression in braces.
    pub message: Option<Setting<'p>>,
    pub failure: FailureType,
}

/// A `dfdl:defineVariable`.
#[derive(Clone, Copy, Debug)]
pub struct VariableInput<'p> {
    /// The canonical spelling, prefix included.
    pub name: Setting<'p>,
    pub namespace: &'p str,
    pub ty: SimpleType,
    /// A value in the lexical form of the type, or an expression in braces.
    pub default: Option<Setting<'p>>,
    pub external: bool,
    pub direction: ParseUnparsePolicy,
}

/// A sequence or a choice whose members have been planned.
#[derive(Clone, Debug)]
pub struct GroupInput<'p> {
    pub origin: Origin,
    pub is_choice: bool,
    /// `layer` is spelled `prefix:name`, with the canonical prefix of the layer's variables.
    pub properties: Properties<'p>,
    pub statements: Vec<Statement<'p>>,
    pub variables: Vec<VariableInput<'p>>,
    pub members: Vec<MemberInput<'p>>,
    /// The branch that a dispatch takes when no key matches.
    pub other_branch: Option<usize>,
    /// See [`Root::name`](crate::plan::Root::name).
    pub root_name: Option<Name<'p>>,
}

impl<'p> GroupInput<'p> {
    /// A group with no members, statements or variables.
    pub fn new(origin: Origin, is_choice: bool, properties: Properties<'p>) -> Self {
        Self {
            origin,
            is_choice,
            properties,
            statements: Vec::new(),
            variables: Vec::new(),
            members: Vec::new(),
            other_branch: None,
            root_name: None,
        }
    }
}

/// An element or a nested group, as its group sees it.
#[derive(Clone, Copy, Debug)]
pub struct MemberInput<'p> {
    pub origin: Origin,
    pub name: Name<'p>,
    pub term: MemberTerm<'p>,
    /// Whether it is a hidden group, or a field of type `Hidden<T>`.
    pub hidden: bool,
    /// `choiceBranchKey`
    pub branch_keys: Option<Setting<'p>>,
    /// `choiceBranchKeyRanges`
    pub branch_ranges: Option<Setting<'p>>,
}

/// What planning a member gave.
#[derive(Clone, Copy, Debug)]
pub enum MemberTerm<'p> {
    Element(&'p Element<'p>, Facts),
    /// With its facts, if the front end has planned it.
    Group(Option<Facts>),
    /// It has errors of its own, so the checks that would need its plan are left out.
    Failed,
}

impl<'p> MemberInput<'p> {
    pub(super) fn element(&self) -> Option<&'p Element<'p>> {
        match self.term {
            MemberTerm::Element(element, _) => Some(element),
            MemberTerm::Group(_) | MemberTerm::Failed => None,
        }
    }

    pub(super) fn facts(&self) -> Option<Facts> {
        match self.term {
            MemberTerm::Element(_, facts) => Some(facts),
            MemberTerm::Group(facts) => facts,
            MemberTerm::Failed => None,
        }
    }

    /// Whether it is known to be a group, or an element without `inputValueCalc`.
    pub(super) fn is_represented(&self) -> bool {
        match self.term {
            MemberTerm::Element(element, _) => element.input_value().is_none(),
            MemberTerm::Group(_) => true,
            MemberTerm::Failed => false,
        }
    }
}
