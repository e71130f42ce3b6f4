//! Which elements hold which, through any groups.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use dfdl_model::expression::{ElementType, Place};

use crate::schema::model::{ElementId, GroupId, Term};
use crate::schema::resolve::Graph;

/// Answers are worked out when they are first asked for, as most elements are on no path.
pub(super) struct Family<'g, 'p> {
    pub graph: &'g Graph<'p>,
    /// The groups that have each term as a member, and the elements whose content each group is.
    holders: HashMap<Term, Vec<Term>>,
    parents: Vec<OnceCell<Vec<Place>>>,
    children: Vec<OnceCell<Option<Vec<usize>>>>,
    ambiguous: OnceCell<HashSet<&'p str>>,
}

impl<'g, 'p> Family<'g, 'p> {
    pub fn new(graph: &'g Graph<'p>) -> Self {
        let mut holders = HashMap::<Term, Vec<Term>>::new();
        for &holder in &graph.order {
            let mut add = |held| holders.entry(held).or_default().push(holder);
            match holder {
                Term::Element(id) => graph[id].group.map(Term::Group).into_iter().for_each(add),
                Term::Group(id) => graph[id]
                    .members
                    .iter()
                    .flat_map(|edge| edge.term)
                    .for_each(&mut add),
            }
        }
        Self {
            graph,
            holders,
            parents: vec![OnceCell::new(); graph.groups.len()],
            children: vec![OnceCell::new(); graph.groups.len()],
            ambiguous: OnceCell::new(),
        }
    }

    /// The nearest elements around a term, or the document around a root.
    pub fn parents(&self, term: Term) -> Vec<Place> {
        let Some(holders) = self.holders.get(&term) else {
            let is_root = matches!(term, Term::Element(id) if self.graph.roots.contains(&id));
            return vec![if is_root {
                Place::Document
            } else {
                Place::Unknown
            }];
        };
        let mut places = Vec::new();
        for &holder in holders {
            match holder {
                Term::Element(id) => places.push(Place::Element(id.0)),
                Term::Group(id) => {
                    places.extend(self.parents[id.0].get_or_init(|| self.parents(holder)))
                }
            }
        }
        places.sort();
        places.dedup();
        places
    }

    /// The elements in an element, unless an error hides some.
    pub fn children(&self, id: ElementId) -> Option<&[usize]> {
        match (self.graph[id].ty, self.graph[id].group) {
            (ElementType::Simple(_), _) => Some(&[]),
            (_, group) => self.members(group?),
        }
    }

    fn members(&self, id: GroupId) -> Option<&[usize]> {
        let gather = || {
            let mut elements = Vec::new();
            for edge in self.graph[id].members.iter() {
                match edge.term.ok()? {
                    Term::Element(element) => elements.push(element.0),
                    Term::Group(group) => elements.extend(self.members(group)?),
                }
            }
            let mut seen = HashSet::new();
            elements.retain(|&element| seen.insert(element));
            Some(elements)
        };
        self.children[id.0].get_or_init(gather).as_deref()
    }

    /// The roots whose documents can hold a term.
    pub fn roots_above(&self, term: Term) -> Vec<usize> {
        if let [only] = self.graph.roots[..] {
            return vec![only.0];
        }
        let (mut seen, mut pending, mut roots) = (HashSet::new(), vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            match (self.holders.get(&term), term) {
                (Some(holders), _) => {
                    pending.extend(holders.iter().filter(|&&holder| seen.insert(holder)))
                }
                (None, Term::Element(root)) => roots.push(root.0),
                (None, Term::Group(_)) => {}
            }
        }
        roots
    }

    /// Whether some element has children with this local name in two namespaces.
    pub fn is_ambiguous(&self, local: &str) -> bool {
        let gather = || {
            let mut ambiguous = HashSet::new();
            let contents: HashSet<_> = self.graph.elements.iter().filter_map(|e| e.group).collect();
            for children in contents.into_iter().filter_map(|group| self.members(group)) {
                let mut namespaces = HashMap::new();
                for name in children
                    .iter()
                    .map(|&child| self.graph.elements[child].name)
                {
                    if *namespaces.entry(name.local).or_insert(name.namespace) != name.namespace {
                        ambiguous.insert(name.local);
                    }
                }
            }
            ambiguous
        };
        self.ambiguous.get_or_init(gather).contains(local)
    }
}
