//! The checked model: the elements and groups that the chosen roots reach.
//!
//! It is a graph with no cycle. A group stands here once however many elements or references use
//! it, so its size follows the schema's text. Every expression is in its canonical spelling.

use std::ops::Index;
use std::rc::Rc;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::{self, Name, SimpleType};
use dfdl_model::planner::{Restriction, Statement, VariableInput};
use dfdl_model::property::{Property, PropertySet};

/// A schema in which no error was found.
#[derive(Debug, Default)]
pub(crate) struct Schema<'p> {
    pub roots: Vec<ElementId>,
    /// Each comes after all the elements inside it.
    pub elements: Vec<Element<'p>>,
    /// Each comes after all the groups inside it.
    pub groups: Vec<Group<'p>>,
    pub formats: Vec<Format<'p>>,
    /// Every variable that the schema defines, each after those that its default value reads.
    pub variables: Vec<VariableInput<'p>>,
    /// The plans of the variables, in the same order.
    pub planned_variables: Vec<plan::Variable<'p>>,
    /// The functions of the user's that expressions call: the canonical name and the Rust path.
    pub functions: Vec<(String, String)>,
    /// The documentation at the top of the main file.
    pub documentation: &'p str,
}

/// An index into [`Schema::elements`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ElementId(pub usize);

/// An index into [`Schema::groups`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GroupId(pub usize);

/// An index into [`Schema::formats`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FormatId(pub usize);

/// A local element, an element reference joined with its declaration, or a root.
#[derive(Debug)]
pub(crate) struct Element<'p> {
    pub name: Name<'p>,
    /// The text of `xs:documentation` as it is written, or nothing.
    pub documentation: &'p str,
    pub content: Content<'p>,
    pub min_occurs: u64,
    /// [`plan::Occurs::UNBOUNDED`] for no bound.
    pub max_occurs: u64,
    pub nillable: bool,
    pub properties: Bindings<'p>,
    pub statements: Vec<Statement<'p>>,
    /// Present where the plan uses one.
    pub escape_scheme: Option<EscapeScheme<'p>>,
    /// The `prefixLengthType`, where the plan uses one, as an element with the type's name.
    pub prefix: Option<Box<Element<'p>>>,
    /// The `repType`, as an element with the type's name.
    pub rep: Option<Box<Element<'p>>>,
    pub plan: &'p plan::Element<'p>,
}

/// What an element holds.
#[derive(Debug)]
pub(crate) enum Content<'p> {
    Simple(Simple<'p>),
    Complex {
        group: GroupId,
        /// `None` for an anonymous type.
        definition: Option<Definition<'p>>,
    },
}

/// A global type or group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Definition<'p> {
    pub name: Name<'p>,
    pub documentation: &'p str,
}

/// A simple type, with the element's value constraint.
#[derive(Clone, Debug)]
pub(crate) struct Simple<'p> {
    /// `xs:anyURI` with `objectKind="bytes"` stands as `xs:hexBinary`.
    pub ty: SimpleType,
    /// The nearest named type in the derivation that is not built in.
    pub definition: Option<Definition<'p>>,
    /// The steps of derivation, from the built-in type down.
    pub restrictions: Vec<Restriction<'p>>,
    pub default: Option<&'p str>,
    pub fixed: Option<&'p str>,
    /// The enumeration that a `repType` maps to, and otherwise nothing.
    pub enumerators: Vec<Enumerator<'p>>,
    pub listing: Option<Rc<Listing<'p>>>,
}

/// The `xs:enumeration` facets of the last step of a derivation that has any.
#[derive(Clone, Debug)]
pub(crate) struct Listing<'p> {
    /// That step, or else the first named type that is derived from it.
    pub definition: Option<Definition<'p>>,
    /// None has `values` or `ranges`.
    pub enumerators: Vec<Enumerator<'p>>,
}

/// An `xs:enumeration` facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Enumerator<'p> {
    pub value: &'p str,
    pub documentation: &'p str,
    /// `repValues`: integers separated by whitespace, or nothing.
    pub values: &'p str,
    /// `repValueRanges`: pairs of integers separated by whitespace, or nothing.
    pub ranges: &'p str,
    pub origin: Origin,
}

/// A sequence or a choice, joined with the reference to it where that adds anything.
#[derive(Debug)]
pub(crate) struct Group<'p> {
    pub is_choice: bool,
    /// The global group that it is the content of.
    pub definition: Option<Definition<'p>>,
    pub documentation: &'p str,
    pub members: Vec<Member<'p>>,
    pub properties: Bindings<'p>,
    pub statements: Vec<Statement<'p>>,
    pub layer: Option<Layer<'p>>,
    pub plan: &'p plan::Group<'p>,
}

/// An element or a nested group in its group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member<'p> {
    pub term: Term,
    /// Whether `hiddenGroupRef` refers to the group.
    pub hidden: bool,
    /// `choiceBranchKey`, in a choice with a dispatch key.
    pub branch_keys: Option<&'p str>,
    /// `choiceBranchKeyRanges`, in a choice with a dispatch key.
    pub branch_ranges: Option<&'p str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Element(ElementId),
    Group(GroupId),
}

/// The layer on a sequence.
#[derive(Clone, Debug)]
pub(crate) struct Layer<'p> {
    /// `prefix:name`, with the canonical prefix.
    pub name: &'p str,
    /// The Rust path of a layer of the user's. `None` for one that is built in.
    pub item: Option<String>,
}

/// A `dfdl:defineEscapeScheme`, as one element uses it.
#[derive(Debug)]
pub(crate) struct EscapeScheme<'p> {
    pub name: Name<'p>,
    pub properties: Bindings<'p>,
}

/// A named format, or the `dfdl:format` of a schema document.
#[derive(Debug)]
pub(crate) struct Format<'p> {
    /// `None` for the format of a schema document.
    pub name: Option<Name<'p>>,
    /// The name of its file, without the directory.
    pub file_name: &'p str,
    /// What its `ref` names.
    pub base: Option<FormatId>,
}

/// The properties that matter to one component.
#[derive(Debug, Default)]
pub(crate) struct Bindings<'p> {
    /// Those that the planner asked for. One with no binding was left out, and may be.
    pub read: PropertySet,
    /// Those of `read` that have a value, in the order of the table of properties.
    pub values: Vec<Binding<'p>>,
    /// The format of the schema document that declares the component.
    pub defaults: Option<FormatId>,
}

/// The value of one property. References to types and escape schemes stay as they are written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding<'p> {
    pub property: Property,
    pub value: &'p str,
    pub source: Source,
}

/// Where a component has a property from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// It is written on the component, or on the reference to it.
    Own,
    /// It is written on the element's simple type or a base of that, or in a format that they name.
    Type,
    /// The component's `dfdl:ref` names this format, which has it or inherits it.
    Format(FormatId),
    /// This format of a schema document has it or inherits it.
    Default(FormatId),
}

impl<'p> Bindings<'p> {
    /// The value of a property that matters.
    pub fn get(&self, property: Property) -> Option<&'p str> {
        let mut values = self.values.iter();
        Some(values.find(|binding| binding.property == property)?.value)
    }
}

impl<'p> Index<ElementId> for Schema<'p> {
    type Output = Element<'p>;

    fn index(&self, id: ElementId) -> &Element<'p> {
        &self.elements[id.0]
    }
}

impl<'p> Index<GroupId> for Schema<'p> {
    type Output = Group<'p>;

    fn index(&self, id: GroupId) -> &Group<'p> {
        &self.groups[id.0]
    }
}

impl<'p> Index<FormatId> for Schema<'p> {
    type Output = Format<'p>;

    fn index(&self, id: FormatId) -> &Format<'p> {
        &self.formats[id.0]
    }
}
