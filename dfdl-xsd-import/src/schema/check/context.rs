//! What the expression compiler sees of a schema, and the one spelling of each name in it.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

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
use crate::schema::report::{Repair, Report};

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
    is_lenient: bool,
    /// The repairs that names have needed, which are still to be reported.
    repairs: RefCell<Vec<(Origin, Repair)>>,
    /// The local names of the path steps that have been repaired.
    repaired_steps: RefCell<HashSet<String>>,
}

impl<'c, 'p> SchemaContext<'c, 'p> {
    pub fn new(
        arena: &'p Arena,
        definitions: &'c Definitions<'c, 'p>,
        request: &'c Request<'c>,
        family: &'c Family<'c, 'p>,
        is_lenient: bool,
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
            is_lenient,
            repairs: RefCell::default(),
            repaired_steps: RefCell::default(),
        }
    }

    /// As [`Report::repair`], for the expression or name that is being read.
    fn repair(&self, repair: Repair) -> bool {
        self.repairs.borrow_mut().push((self.origin, repair));
        self.is_lenient
    }

    pub fn report_repairs(&mut self, report: &mut Report) {
        for (origin, repair) in self.repairs.take() {
            report.repair(origin, repair);
        }
    }

    /// Resolves a name that is written at the current place, whose prefix may be borrowed.
    pub fn expand<'n>(&self, written: QName<'n>) -> Result<Expanded<'n>, String>
    where
        'p: 'n,
    {
        let expanded = self.definitions.sources.expand(self.origin, written);
        expanded.or_else(|fault| {
            let namespace = self.borrow_prefix(written.prefix).ok_or(fault)?;
            Ok(Expanded {
                namespace,
                local: written.local,
            })
        })
    }

    fn borrow_prefix(&self, prefix: &str) -> Option<&'p str> {
        let namespace = self.definitions.borrowed_namespace(prefix)?;
        let repair = Repair {
            fault: format!("the prefix `{prefix}` is not declared"),
            remedy: format!("it is taken as `{namespace}`"),
        };
        self.repair(repair).then_some(namespace)
    }

    fn variable_named(&self, written: QName<'_>) -> Result<VariableUse, String> {
        let name = self.expand(written)?;
        // XPath puts a variable with no prefix in no namespace, and XSD in the default one.
        let bare = written.prefix.is_empty().then_some(Expanded {
            namespace: "",
            ..name
        });
        let found = self.variable_use(name).or_else(|| self.variable_use(bare?));
        found.ok_or_else(|| self.definitions.missing(Space::Variable, name))
    }

    fn variable_use(&self, name: Expanded<'_>) -> Option<VariableUse> {
        let &(spelling, ty) = self.variables.get(&name)?;
        let name = spelling.to_owned();
        Some(VariableUse { name, ty })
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
        match self.definitions.sources.namespace(self.origin, prefix) {
            None if !prefix.is_empty() => self.borrow_prefix(prefix),
            declared => declared,
        }
    }

    fn supplies_prefix(&self, local: &str) -> bool {
        let is_repaired = !self.family.is_ambiguous(local)
            && self.repair(Repair {
                fault: format!("the step `{local}` needs a prefix"),
                remedy: format!("it is taken as the element `{local}` that is there"),
            });
        if is_repaired {
            self.repaired_steps.borrow_mut().insert(local.to_owned());
        }
        is_repaired
    }

    fn has_supplied_prefix(&self, local: &str) -> bool {
        self.repaired_steps.borrow().contains(local)
    }

    fn step_policy(&self) -> StepPolicy {
        match self.request.path_steps.unwrap_or_default() {
            UnqualifiedPathStepPolicy::NoNamespace => StepPolicy::NoNamespace,
            UnqualifiedPathStepPolicy::DefaultNamespace => StepPolicy::DefaultNamespace,
            UnqualifiedPathStepPolicy::PreferDefaultNamespace => StepPolicy::PreferDefaultNamespace,
        }
    }

    fn variable(&mut self, written: QName<'_>) -> Result<VariableUse, String> {
        self.variable_named(written).or_else(|fault| {
            let meant = self
                .definitions
                .meant(Space::Variable, self.origin, written);
            let repaired = meant.filter(|&meant| self.repair(Repair::of_name(&fault, meant)));
            repaired
                .and_then(|name| self.variable_use(name))
                .ok_or(fault)
        })
    }

    fn function(&mut self, written: QName<'_>) -> Result<FunctionUse, String> {
        let name = self.expand(written)?;
        let Some(item) = self.mapped(self.request.functions, name) else {
            let hint = self.request.hint_at_own("function", written);
            return Err(format!("there is no function `{written}`; {hint}"));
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
