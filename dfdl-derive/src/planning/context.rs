//! What one type can tell the expression compiler.

use dfdl_model::expression::{
    Context, Declaration, ElementType, FunctionUse, Place, QName, VariableUse,
};
use dfdl_model::planner::VariableInput;

use crate::attribute::Key;
use crate::model::{Container, Content, Member, Repetition};

struct Node<'p> {
    declaration: Declaration<'p>,
    parent: Place,
    /// `None` where another type has some of them.
    children: Option<Vec<usize>>,
    /// Whether an expression needs its value, although its type is not known.
    is_read: bool,
}

/// The elements that a type declares, below the one around it, whose name it does not know.
pub struct Elements<'p> {
    nodes: Vec<Node<'p>>,
    /// For each group, the element that holds it, then the element that each member is or lies in.
    places: Vec<(usize, Vec<usize>)>,
    current: usize,
    pub variables: Vec<VariableInput<'p>>,
    functions: Vec<(&'p str, usize)>,
}

impl<'p> Elements<'p> {
    pub fn new(container: &Container<'p>) -> Self {
        let attributes = &container.groups[0].attributes;
        let around = Node {
            declaration: Declaration {
                name: "",
                namespace: "",
                ty: ElementType::Complex,
                array: false,
                optional: false,
            },
            parent: Place::Unknown,
            children: (!attributes.has(Key::Group)).then(Vec::new),
            is_read: false,
        };
        let mut variables: Vec<_> = attributes
            .scope()
            .map(|layer| &layer.variables[..])
            .collect();
        variables.reverse();
        let mut elements = Self {
            nodes: vec![around],
            places: vec![Default::default(); container.groups.len()],
            current: 0,
            variables: variables.concat(),
            functions: attributes
                .scope()
                .flat_map(|layer| layer.functions.iter().copied())
                .collect(),
        };
        elements.add(container, 0, 0);
        elements
    }

    fn add(&mut self, container: &Container<'p>, group: usize, parent: usize) {
        self.places[group].0 = parent;
        for member in &container.groups[group].members {
            let place = if member.is_group {
                parent
            } else {
                self.nodes.len()
            };
            self.places[group].1.push(place);
            if !member.is_group {
                let repetition = member
                    .storage()
                    .map_or(Repetition::Once, |storage| storage.repetition);
                let array = match member.attributes.text(Key::MaxOccurs) {
                    Some(max) => max.value != "1",
                    None => matches!(repetition, Repetition::Vec | Repetition::Array(_)),
                };
                let declaration = Declaration {
                    name: member.name.local,
                    namespace: member.name.namespace,
                    ty: match member.storage().map(|storage| &storage.content) {
                        Some(Content::Simple(ty, _)) => ElementType::Simple(*ty),
                        Some(Content::Unknown) => ElementType::Unknown,
                        // It may be an enum that stands for an integer.
                        _ if member.is_plain_field => ElementType::Unknown,
                        _ => ElementType::Complex,
                    },
                    array,
                    optional: matches!(repetition, Repetition::Option | Repetition::Vec) && !array,
                };
                self.nodes.push(Node {
                    declaration,
                    parent: Place::Element(parent),
                    children: Some(Vec::new()),
                    is_read: false,
                });
                if let Some(siblings) = &mut self.nodes[parent].children {
                    siblings.push(place);
                }
            }
            match (member.inline, member.storage()) {
                (Some(inline), _) => self.add(container, inline, place),
                (None, Some(storage))
                    if storage.is_unit() || matches!(storage.content, Content::Simple(..)) => {}
                (None, _) => self.nodes[place].children = None,
            }
        }
    }

    /// The members of a derived type whose values are read, which must thus be integer enums.
    pub fn read_as_numbers<'c>(&self, container: &'c Container<'p>) -> Vec<&'c Member<'p>> {
        (container.groups.iter().zip(&self.places))
            .flat_map(|(group, (_, places))| group.members.iter().zip(places))
            .filter(|&(member, &place)| member.is_plain_field && self.nodes[place].is_read)
            .map(|(member, _)| member)
            .collect()
    }

    /// Makes `.` one of a group's members, or with `None` the element that holds the group.
    pub fn at(&mut self, group: usize, member: Option<usize>) -> &mut Self {
        let (holder, members) = &self.places[group];
        self.current = member.map_or(*holder, |member| members[member]);
        self
    }
}

impl Context for Elements<'_> {
    /// A variable that this type does not define may belong to any type around it.
    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String> {
        let name = name.to_string();
        let defined = self
            .variables
            .iter()
            .find(|variable| variable.name.value == name);
        Ok(VariableUse {
            ty: defined.map(|variable| variable.ty),
            name,
        })
    }

    fn function(&mut self, name: QName<'_>) -> Result<FunctionUse, String> {
        let name = name.to_string();
        match self.functions.iter().find(|function| function.0 == name) {
            Some((_, item)) => Ok(FunctionUse {
                name,
                item: item.to_string(),
                closure: None,
            }),
            None => Err(format!(
                "there is no function `{name}`; declare one of your own on the type, with `function(name = \"{name}\", with = path)`"
            )),
        }
    }

    fn current(&self) -> Vec<Place> {
        vec![Place::Element(self.current)]
    }

    fn parents(&self, element: usize) -> Vec<Place> {
        vec![self.nodes[element].parent]
    }

    fn children(&self, place: Place) -> Option<Vec<usize>> {
        match place {
            Place::Element(element) => self.nodes[element].children.clone(),
            Place::Document | Place::Unknown => None,
        }
    }

    fn declaration(&self, element: usize) -> Declaration<'_> {
        self.nodes[element].declaration
    }

    fn needs_value(&mut self, element: usize) {
        self.nodes[element].is_read = true;
    }
}
