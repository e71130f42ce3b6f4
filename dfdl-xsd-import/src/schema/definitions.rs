//! The global components and definitions of a schema, by name.

use std::cell::RefCell;
use std::collections::HashMap;

use dfdl_model::diagnostic::did_you_mean;
use dfdl_model::plan::{Name, SimpleType};
use dfdl_model::property::Setting;
use dfdl_model::property::keywords::Keyword;

use super::read::{Expanded, Node, Sources, XSD};
use super::report::Report;
use super::validity::{dfdl_annotations, is_qualified_name};

/// The types of XSD that DFDL leaves out (section 5.2).
const OTHER_XSD_TYPES: &str = "anyType anySimpleType anyURI base64Binary duration normalizedString \
    token language Name NCName QName NOTATION ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS \
    positiveInteger nonPositiveInteger negativeInteger gYear gYearMonth gMonth gMonthDay gDay";

/// How many missing names get a hint, for which every definition is looked at.
const MAX_HINTS: usize = 200;

/// A set of names within which each is defined once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Element,
    Type,
    Group,
    Format,
    EscapeScheme,
    Variable,
}

impl Space {
    fn of(node: &Node<'_>) -> Option<Self> {
        Some(match node.name {
            "element" => Self::Element,
            "simpleType" | "complexType" => Self::Type,
            "group" => Self::Group,
            "defineFormat" => Self::Format,
            "defineEscapeScheme" => Self::EscapeScheme,
            "defineVariable" => Self::Variable,
            _ => return None,
        })
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Element => "global element",
            Self::Type => "type",
            Self::Group => "group",
            Self::Format => "format",
            Self::EscapeScheme => "escape scheme",
            Self::Variable => "variable",
        }
    }
}

/// What the name of a type stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Type<'p> {
    BuiltIn(SimpleType),
    /// A type of XSD that DFDL does not have, by its local name.
    Outside(&'p str),
    /// An `xs:simpleType` or an `xs:complexType`.
    Defined(&'p Node<'p>),
}

/// All that a schema defines.
pub(super) struct Definitions<'s, 'p> {
    pub sources: &'s Sources<'p>,
    by_name: HashMap<(Space, Expanded<'p>), &'p Node<'p>>,
    /// The namespaces in which each local name is defined.
    by_local_name: HashMap<&'p str, HashMap<Space, Vec<&'p str>>>,
    in_order: Vec<(Space, Expanded<'p>, &'p Node<'p>)>,
    /// The hint for each message about a missing name.
    hints: RefCell<HashMap<String, String>>,
}

impl<'s, 'p> Definitions<'s, 'p> {
    /// Gathers the definitions, and reports each name that has two.
    pub fn gather(sources: &'s Sources<'p>, report: &mut Report) -> Self {
        let mut definitions = Self {
            sources,
            by_name: HashMap::new(),
            by_local_name: HashMap::new(),
            in_order: Vec::new(),
            hints: RefCell::default(),
        };
        for root in sources.roots() {
            let namespace = sources.document(root.origin).namespace;
            for node in dfdl_annotations(root).chain(root.content()) {
                let (Some(space), Some(local)) = (Space::of(node), node.token("name")) else {
                    continue;
                };
                let name = Expanded { namespace, local };
                let first = *definitions.by_name.entry((space, name)).or_insert(node);
                if first.origin == node.origin {
                    definitions.in_order.push((space, name, node));
                    let spaces = definitions.by_local_name.entry(local).or_default();
                    spaces.entry(space).or_default().push(namespace);
                } else {
                    let (noun, place) = (space.noun(), sources.describe(first.origin));
                    let message =
                        format!("the {noun} {name} is defined twice\nthe other is at {place}");
                    report.error(node.origin, message);
                }
            }
        }
        definitions
    }

    /// The definitions of one kind, in the order of the documents.
    pub fn all(&self, space: Space) -> impl Iterator<Item = (Expanded<'p>, &'p Node<'p>)> {
        let entries = self.in_order.iter().filter(move |entry| entry.0 == space);
        entries.map(|entry| (entry.1, entry.2))
    }

    /// The name of a global component or a definition.
    pub fn name_of(&self, node: &Node<'p>) -> Option<Name<'p>> {
        let namespace = self.sources.document(node.origin).namespace;
        Some(Name::new(node.token("name")?, namespace))
    }

    /// The namespaces that have a definition with this local name.
    pub fn namespaces_with(&self, space: Space, local: &str) -> &[&'p str] {
        let found = self
            .by_local_name
            .get(local)
            .and_then(|all| all.get(&space));
        found.map_or(&[], Vec::as_slice)
    }

    /// What an attribute names, or why it names nothing.
    pub fn find(
        &self,
        space: Space,
        written: Setting<'p>,
        report: &mut Report,
    ) -> Result<&'p Node<'p>, String> {
        self.look_up(space, written, report, |name| {
            self.by_name.get(&(space, name)).copied()
        })
    }

    /// The type that an attribute names, or why it names none.
    pub fn find_type(&self, written: Setting<'p>, report: &mut Report) -> Result<Type<'p>, String> {
        self.look_up(Space::Type, written, report, |name| {
            if name.namespace == XSD {
                if let Some(ty) = SimpleType::from_word(name.local) {
                    return Some(Type::BuiltIn(ty));
                }
                if OTHER_XSD_TYPES.split(' ').any(|other| other == name.local) {
                    return Some(Type::Outside(name.local));
                }
            }
            self.by_name
                .get(&(Space::Type, name))
                .copied()
                .map(Type::Defined)
        })
    }

    /// What `get` gives for a name as it is written, or else as it is repaired.
    fn look_up<T>(
        &self,
        space: Space,
        written: Setting<'p>,
        report: &mut Report,
        get: impl Fn(Expanded<'p>) -> Option<T>,
    ) -> Result<T, String> {
        if !is_qualified_name(written.value) {
            let (value, noun) = (written.value, space.noun());
            return Err(format!("`{value}` cannot be the name of any {noun}"));
        }
        let name = self.sources.expand_value(written);
        let found = name.and_then(|name| get(name).ok_or_else(|| self.missing(space, name)));
        found.or_else(|fault| {
            let repaired = self.repaired_name(space, written, &fault, report);
            repaired.and_then(get).ok_or(fault)
        })
    }

    /// The message for a name with no definition, with the likeliest cause.
    pub fn missing(&self, space: Space, name: Expanded<'_>) -> String {
        let message = format!("there is no {} {name}", space.noun());
        let mut hints = self.hints.borrow_mut();
        if hints.len() < MAX_HINTS {
            hints
                .entry(message.clone())
                .or_insert_with(|| self.hint(space, name));
        }
        let hint = hints.get(&message).map_or("", String::as_str);
        message + hint
    }

    fn hint(&self, space: Space, name: Expanded<'_>) -> String {
        let built_in = SimpleType::WORDS.iter().filter(|_| space == Space::Type);
        let built_in = built_in.map(|&local| Expanded {
            namespace: XSD,
            local,
        });
        let known: Vec<_> = self
            .all(space)
            .map(|entry| entry.0)
            .chain(built_in)
            .collect();
        let neighbours = known
            .iter()
            .filter(|other| other.namespace == name.namespace);
        match known.iter().find(|other| other.local == name.local) {
            Some(other) => format!("\nthere is {other}; is the prefix wrong?"),
            None => did_you_mean(name.local, neighbours.map(|other| other.local))
                .map_or(String::new(), |meant| format!("; did you mean `{meant}`?")),
        }
    }
}
