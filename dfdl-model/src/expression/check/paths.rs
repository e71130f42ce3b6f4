//! Following a path through the declarations that it can reach.

use super::{Checked, Checker, Types};
use crate::expression::plan::{PathStart, Step, Term};
use crate::expression::syntax::{Axis, AxisStep, Name, Span};
use crate::expression::{Context, ElementType, Mistake, Place, Purpose, StepPolicy, names};
use crate::plan::name_key;
use crate::value::SimpleType;

/// What the elements at the end of a path can be, over all contexts of use.
#[derive(Clone, Copy, Default)]
pub(super) struct Selected {
    pub array: bool,
    pub optional: bool,
    pub scalar: bool,
    /// Whether a context has the name only in declarations that are not arrays.
    pub lacks_array: bool,
    /// Whether the last step is a name with no predicate.
    pub whole: bool,
    /// The declaration, if there is only one.
    pub only: Option<usize>,
}

/// Where a path stands after some of its steps.
struct Walk<'c> {
    context: &'c dyn Context,
    here: Vec<Place>,
    /// The places that child steps have left, to which `..` returns.
    above: Vec<Vec<Place>>,
    lacks_array: bool,
}

impl Walk<'_> {
    fn elements(&self) -> impl Iterator<Item = usize> {
        self.here.iter().filter_map(|place| match place {
            Place::Element(element) => Some(*element),
            _ => None,
        })
    }

    /// Returns the places that are left.
    fn move_to(&mut self, mut places: Vec<Place>) -> Vec<Place> {
        places.sort_unstable();
        places.dedup();
        self.lacks_array = false;
        std::mem::replace(&mut self.here, places)
    }

    fn ascend(&mut self) -> Result<(), String> {
        if self.here.contains(&Place::Document) {
            return Err("the path goes up past the root element".to_owned());
        }
        let places = self.above.pop().unwrap_or_else(|| {
            let unknown = self
                .here
                .iter()
                .copied()
                .filter(|&place| place == Place::Unknown);
            let parents = self
                .elements()
                .flat_map(|element| self.context.parents(element));
            parents.chain(unknown).collect()
        });
        self.move_to(places);
        Ok(())
    }

    fn descend(&mut self, name: &Name<'_>, namespaces: &[String]) -> Result<(), String> {
        let (mut places, mut lacks_array) = (Vec::new(), false);
        for &place in &self.here {
            let children = match place {
                Place::Unknown => None,
                _ if self.is_simple(place) => Some(Vec::new()),
                _ => self.context.children(place),
            };
            let Some(children) = children else {
                places.push(Place::Unknown);
                continue;
            };
            let found = self.matching(&children, name, namespaces);
            if found.is_empty() {
                return Err(self.no_child(place, &children, name));
            }
            lacks_array |= !found
                .iter()
                .any(|&child| self.context.declaration(child).array);
            places.extend(found.into_iter().map(Place::Element));
        }
        let left = self.move_to(places);
        self.above.push(left);
        self.lacks_array = lacks_array;
        Ok(())
    }

    fn is_simple(&self, place: Place) -> bool {
        matches!(place, Place::Element(element)
            if matches!(self.context.declaration(element).ty, ElementType::Simple(_)))
    }

    fn matching(&self, elements: &[usize], name: &Name<'_>, namespaces: &[String]) -> Vec<usize> {
        let declared = |element: &usize| self.context.declaration(*element);
        let mut named = elements.to_vec();
        named.retain(|element| declared(element).name == name.written.local);
        let has = |uri: &&String| {
            named
                .iter()
                .any(|element| declared(element).namespace == *uri)
        };
        let chosen = namespaces.iter().find(has);
        let lacks_prefix = chosen.is_none()
            && !named.is_empty()
            && name.written.prefix.is_empty()
            && name.uri.is_none();
        if !(namespaces.is_empty()
            || lacks_prefix && self.context.supplies_prefix(name.written.local))
        {
            named.retain(|element| chosen.is_some_and(|uri| declared(element).namespace == uri));
        }
        named
    }

    fn no_child(&self, place: Place, children: &[usize], name: &Name<'_>) -> String {
        let holder = match place {
            Place::Element(element) => match self.context.declaration(element).name {
                "" => "this type".to_owned(),
                name => format!("`{name}`"),
            },
            _ => "the document".to_owned(),
        };
        let (written, local) = (name.written, name.written.local);
        let message = format!("{holder} has no element `{written}`");
        let declared = || {
            children
                .iter()
                .map(|&child| self.context.declaration(child))
        };
        match declared()
            .find(|child| child.name == local)
            .map(|child| child.namespace)
        {
            Some("") => format!("{message}; its `{local}` is in no namespace"),
            Some(uri) => {
                let policy_would_help = written.prefix.is_empty()
                    && self.context.step_policy() == StepPolicy::NoNamespace
                    && self.context.namespace("") == Some(uri);
                let hint = match policy_would_help {
                    true => {
                        ": give the step a prefix, or pass `--unqualified-path-steps preferDefaultNamespace`"
                    }
                    false => "",
                };
                format!("{message}; its `{local}` is in the namespace `{uri}`{hint}")
            }
            None if self.has_sibling(place, local) => {
                format!("{message}; did you mean `../{written}`?")
            }
            None => {
                match names::suggest(message.clone(), local, declared().map(|child| child.name)) {
                    plain if plain == message && holder == "this type" => {
                        format!(
                            "{message}; if it is nested as a `group` beside one, mark the type `group` too"
                        )
                    }
                    suggestion => suggestion,
                }
            }
        }
    }

    /// A missing `..` is the commonest mistake in a path.
    fn has_sibling(&self, place: Place, local: &str) -> bool {
        let (Place::Element(element), []) = (place, self.above.as_slice()) else {
            return false;
        };
        let parents = self.context.parents(element).into_iter();
        let known = parents.filter(|&parent| parent != Place::Unknown);
        let mut siblings = known
            .filter_map(|parent| self.context.children(parent))
            .flatten();
        siblings
            .any(|sibling| sibling != element && self.context.declaration(sibling).name == local)
    }

    /// The name test of `self::` and `parent::`, which must hold in some context.
    fn test_name(&self, name: &Name<'_>, namespaces: &[String]) -> Result<(), String> {
        let elements: Vec<_> = self.elements().collect();
        let unnamed = |&element: &usize| self.context.declaration(element).name.is_empty();
        let open = self.here.is_empty()
            || self.here.contains(&Place::Unknown)
            || elements.iter().any(unnamed);
        match open || !self.matching(&elements, name, namespaces).is_empty() {
            true => Ok(()),
            false => Err(format!("the element here is not `{}`", name.written)),
        }
    }

    fn step(&mut self, step: &AxisStep<'_>, namespaces: &[String]) -> Result<(), String> {
        if step.axis == Axis::Parent {
            self.ascend()?;
        }
        match (&step.name, step.axis) {
            (Some(name), Axis::Child) => self.descend(name, namespaces)?,
            (Some(name), _) => self.test_name(name, namespaces)?,
            (None, _) => {}
        }
        let indexed = step.axis == Axis::Child && step.index.is_some();
        let repeats = |element| {
            let declaration = self.context.declaration(element);
            declaration.array || (declaration.optional && self.context.can_exceed_bounds(element))
        };
        let checked = self.context.sees_whole_schema() && self.lacks_array;
        match indexed && checked && !self.elements().all(repeats) {
            true => Err("only an array can have an index".to_owned()),
            false => Ok(()),
        }
    }

    fn end(&self, whole: bool) -> (Types, Selected) {
        let mut types = Types::NONE;
        let mut selected = Selected {
            whole,
            lacks_array: self.lacks_array,
            only: match self.here[..] {
                [Place::Element(element)] => Some(element),
                _ => None,
            },
            ..Selected::default()
        };
        for place in &self.here {
            let declaration = match *place {
                Place::Element(element) => self.context.declaration(element),
                Place::Document => {
                    types = types | Types::COMPLEX;
                    continue;
                }
                Place::Unknown => {
                    types = types | Types::UNKNOWN;
                    continue;
                }
            };
            types = types | declaration.ty.into();
            selected.array |= declaration.array;
            selected.optional |= declaration.optional;
            selected.scalar |= !declaration.array && !declaration.optional;
        }
        (
            if self.here.is_empty() {
                Types::UNKNOWN
            } else {
                types
            },
            selected,
        )
    }
}

impl<'p> Checker<'p, '_> {
    pub(super) fn path(
        &mut self,
        absolute: bool,
        steps: &[AxisStep<'_>],
        span: &Span,
    ) -> Checked<'p> {
        if self.purpose == Purpose::DefineVariable {
            let message = "the default value of a variable cannot refer to an element";
            return self.finish(Err(Mistake::new(span.clone(), message)), span);
        }
        let (types, selected) = self.follow(absolute, steps).unwrap_or_else(|mistake| {
            self.mistakes.push(mistake);
            (Types::NONE, Selected::default())
        });
        let term = self.plan_path(absolute, steps);
        Checked {
            span: span.clone(),
            term,
            types,
            selected: Some(selected),
        }
    }

    fn follow(&self, absolute: bool, steps: &[AxisStep<'_>]) -> Result<(Types, Selected), Mistake> {
        let context = &*self.context;
        let mut here = context.current();
        if absolute && !here.is_empty() {
            here = vec![Place::Document];
        }
        let mut walk = Walk {
            context,
            here,
            above: Vec::new(),
            lacks_array: false,
        };
        for step in steps {
            let namespaces = step
                .name
                .as_ref()
                .map(|name| names::step_namespaces(name, context));
            walk.step(step, &namespaces.transpose()?.unwrap_or_default())
                .map_err(|message| Mistake::new(step.span.clone(), message))?;
        }
        Ok(walk.end(
            steps
                .last()
                .is_some_and(|last| last.axis == Axis::Child && last.index.is_none()),
        ))
    }

    fn plan_path(&mut self, absolute: bool, steps: &[AxisStep<'_>]) -> Term<'p> {
        let (mut levels, mut planned) = (0, Vec::new());
        for step in steps {
            match step.axis {
                Axis::Parent if planned.is_empty() && !absolute => levels += 1,
                Axis::Parent => planned.push(Step::Parent),
                Axis::Child | Axis::Current => {}
            }
            if let Some(name) = &step.name {
                let local = &*self.arena.alloc_str(name.written.local);
                planned.push(match step.axis {
                    Axis::Child => Step::Child(local, name_key(local)),
                    _ => Step::Named(local, name_key(local)),
                });
                if let Ok([uri]) = names::step_namespaces(name, self.context).as_deref()
                    && !self.context.has_supplied_prefix(local)
                {
                    planned.push(Step::Namespace(self.arena.alloc_str(uri)));
                }
            }
            if let Some(index) = &step.index {
                // Paths in a predicate start where the whole expression does.
                let index = self.term(index);
                self.expect(&index, "an integer as an index", SimpleType::is_numeric);
                if step.name.is_none() && step.axis == Axis::Current && !planned.is_empty() {
                    planned.push(Step::Current);
                }
                planned.push(Step::Index(self.arena.alloc(index.term)));
            }
        }
        let start = if absolute {
            PathStart::Document
        } else {
            PathStart::Up(levels)
        };
        Term::Path(start, self.arena.alloc_slice_copy(&planned))
    }
}
