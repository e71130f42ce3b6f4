//! What the expression compiler sees of a schema, and the one spelling of each name in it.

use std::collections::{BTreeMap, HashMap};

use dfdl_model::diagnostic::Origin;
use dfdl_model::expression::{
    Context, Declaration, FunctionUse, Place, QName, STANDARD_PREFIXES, StepPolicy, VariableUse,
};
use dfdl_model::plan::{Arena, SimpleType};

use super::family::Family;
use crate::UnqualifiedPathStepPolicy;
use crate::schema::Request;
use crate::schema::definitions::{Definitions, Space};
use crate::schema::model::{ElementId, Term};
use crate::schema::read::Expanded;

pub(super) struct SchemaContext<'c, 'p> {
    arena: &'p Arena,
    pub definitions: &'c Definitions<'c, 'p>,
    pub request: &'c Request<'c>,
    pub family: &'c Family<'c, 'p>,
    /// The component being planned. `None` for the default value of a variable.
    pub term: Option<Term>,
    origin: Origin,
    prefixes: HashMap<String, &'p str>,
    /// The canonical spelling and the type of each variable.
    pub variables: HashMap<Expanded<'p>, (&'p str, Option<SimpleType>)>,
    /// The Rust path of each function of the user's that has been called.
    pub functions: BTreeMap<String, String>,
}

impl<'c, 'p> SchemaContext<'c, 'p> {
    pub fn new(
        arena: &'p Arena,
        definitions: &'c Definitions<'c, 'p>,
        request: &'c Request<'c>,
        family: &'c Family<'c, 'p>,
    ) -> Self {
        let standard = STANDARD_PREFIXES
            .iter()
            .map(|&(prefix, uri)| (uri.to_owned(), prefix));
        Self {
            arena,
            definitions,
            request,
            family,
            term: None,
            origin: Origin::default(),
            prefixes: standard.collect(),
            variables: HashMap::new(),
            functions: BTreeMap::new(),
        }
    }

    /// A name with the one prefix that its namespace has in the generated source.
    pub fn spell(&mut self, name: Expanded<'_>, origin: Origin) -> &'p str {
        let Expanded { namespace, local } = name;
        if namespace.is_empty() {
            return self.arena.alloc_str(local);
        }
        if !self.prefixes.contains_key(namespace) {
            let prefix = self.new_prefix(namespace, origin);
            self.prefixes
                .insert(namespace.to_owned(), self.arena.alloc_str(&prefix));
        }
        self.arena
            .alloc_str(&format!("{}:{local}", self.prefixes[namespace]))
    }

    /// The prefix that the schema itself uses, at `origin` if it has one there, unless that is taken.
    fn new_prefix(&self, namespace: &str, origin: Origin) -> String {
        let sources = self.definitions.sources;
        let elsewhere = sources.roots().map(|root| root.origin);
        let own = std::iter::once(origin).filter(|&origin| !sources.document(origin).is_built_in);
        let bindings = own
            .chain(elsewhere)
            .flat_map(|origin| sources.prefixes(origin));
        let written = bindings.filter(|entry| entry.1 == namespace && !entry.0.is_empty());
        let numbered =
            (self.prefixes.len() - STANDARD_PREFIXES.len() + 1..).map(|n| format!("ns{n}"));
        let mut candidates = written.map(|entry| entry.0.to_owned()).chain(numbered);
        let is_free = |prefix: &String| !self.prefixes.values().any(|taken| taken == prefix);
        candidates.find(is_free).unwrap_or_default()
    }

    /// The Rust path that an option gives for a layer or a function.
    pub fn mapped(
        &self,
        options: &'c BTreeMap<String, String>,
        name: Expanded<'_>,
    ) -> Option<&'c str> {
        let sources = self.definitions.sources;
        let matching = options
            .iter()
            .filter(|option| sources.is_spelled(name, option.0));
        let most_precise = matching.max_by_key(|option| option.0.len());
        most_precise.map(|option| option.1.as_str())
    }
}

impl Context for SchemaContext<'_, '_> {
    fn locate(&mut self, origin: Origin) {
        self.origin = origin;
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.definitions.sources.namespace(self.origin, prefix)
    }

    fn step_policy(&self) -> StepPolicy {
        match self.request.path_steps.unwrap_or_default() {
            UnqualifiedPathStepPolicy::NoNamespace => StepPolicy::NoNamespace,
            UnqualifiedPathStepPolicy::DefaultNamespace => StepPolicy::DefaultNamespace,
            UnqualifiedPathStepPolicy::PreferDefaultNamespace => StepPolicy::PreferDefaultNamespace,
        }
    }

    fn variable(&mut self, written: QName<'_>) -> Result<VariableUse, String> {
        let name = self.definitions.sources.expand(self.origin, written)?;
        // XPath puts a variable with no prefix in no namespace, and XSD in the default one.
        let bare = written.prefix.is_empty().then_some(Expanded {
            namespace: "",
            ..name
        });
        let found = self
            .variables
            .get(&name)
            .or_else(|| self.variables.get(&bare?));
        let &(spelling, ty) =
            found.ok_or_else(|| self.definitions.missing(Space::Variable, name))?;
        let name = spelling.to_owned();
        Ok(VariableUse { name, ty })
    }

    fn function(&mut self, written: QName<'_>) -> Result<FunctionUse, String> {
        let name = self.definitions.sources.expand(self.origin, written)?;
        let Some(item) = self.mapped(self.request.functions, name) else {
            return Err(format!(
                "there is no function `{written}`; name one of your own with `--function {written}=PATH`"
            ));
        };
        let (name, item) = (self.spell(name, self.origin).to_owned(), item.to_owned());
        self.functions.insert(name.clone(), item.clone());
        let closure = self
            .request
            .closures
            .and_then(|all| all.get(&item).cloned());
        Ok(FunctionUse {
            name,
            item,
            closure,
        })
    }

    fn current(&self) -> Vec<Place> {
        match self.term {
            Some(Term::Element(id)) => vec![Place::Element(id.0)],
            Some(group) => self.family.parents(group),
            None => vec![Place::Document],
        }
    }

    fn parents(&self, element: usize) -> Vec<Place> {
        self.family.parents(Term::Element(ElementId(element)))
    }

    fn children(&self, place: Place) -> Option<Vec<usize>> {
        match place {
            Place::Element(id) => self.family.children(ElementId(id)).map(<[_]>::to_vec),
            Place::Document => Some(self.family.roots_above(self.term?)),
            Place::Unknown => None,
        }
    }

    fn can_exceed_bounds(&self, element: usize) -> bool {
        self.family.graph.elements[element].can_exceed_bounds
    }

    fn declaration(&self, element: usize) -> Declaration<'_> {
        let element = &self.family.graph.elements[element];
        Declaration {
            name: element.name.local,
            namespace: element.name.namespace,
            ty: element.ty,
            array: element.max_occurs > 1,
            optional: element.min_occurs == 0 && element.max_occurs <= 1,
        }
    }
}
