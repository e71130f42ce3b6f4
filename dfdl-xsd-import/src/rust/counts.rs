//! Proves that an `occursCount` is never more than 1, from the range of each term in it.

use std::collections::{HashMap, HashSet};

use dfdl_model::plan::{
    Count, Function, Length, LengthUnits, Operator, PathStart, Prop, SimpleForm, SimpleType, Step,
    Term,
};

use crate::schema::model::{self, Content, ElementId, Schema};

/// Through how many other elements' expressions a range is followed.
const MAX_DEPTH: usize = 8;

/// The least and the greatest value, where a boolean is 0 or 1.
type Range = (i64, i64);

const BIT: Range = (0, 1);

pub(super) struct Counts<'s, 'p> {
    schema: &'s Schema<'p>,
    /// The groups that have each term as a member, and the elements whose content each group is.
    holders: HashMap<model::Term, Vec<model::Term>>,
    /// The range of each expression that has been followed, by its element and whether it is a count.
    known: HashMap<(ElementId, bool), Option<Range>>,
    depth: usize,
}

impl<'s, 'p> Counts<'s, 'p> {
    pub fn new(schema: &'s Schema<'p>) -> Self {
        let mut holders = HashMap::<_, Vec<_>>::new();
        let elements = (0..schema.elements.len()).map(|id| model::Term::Element(ElementId(id)));
        let groups = (0..schema.groups.len()).map(|id| model::Term::Group(model::GroupId(id)));
        for holder in elements.chain(groups) {
            for held in inside(schema, holder) {
                holders.entry(held).or_default().push(holder);
            }
        }
        Self {
            schema,
            holders,
            known: HashMap::new(),
            depth: 0,
        }
    }

    /// Whether no data gives an element two occurrences.
    pub fn is_at_most_one(&mut self, id: ElementId) -> bool {
        let occurs = self.schema[id].plan.occurs;
        match occurs.count {
            Count::Once | Count::Fixed | Count::Implicit => occurs.max <= 1,
            Count::Expression(count) => {
                (self.follow(id, true, &count.term)).is_some_and(|(_, most)| most <= 1)
            }
            Count::Parsed | Count::StopValue(_) => false,
        }
    }

    fn follow(&mut self, id: ElementId, is_count: bool, term: &Term<'_>) -> Option<Range> {
        if let Some(&known) = self.known.get(&(id, is_count)) {
            return known;
        }
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let range = self.range(id, term);
        self.depth -= 1;
        self.known.insert((id, is_count), range);
        range
    }

    /// The range of a term in an expression on the element `at`.
    fn range(&mut self, at: ElementId, term: &Term<'_>) -> Option<Range> {
        match *term {
            Term::Int(value) => Some((value, value)),
            Term::Bool(_) | Term::Compare(..) | Term::Cast(SimpleType::Boolean, _) => Some(BIT),
            Term::Cast(ty, operand) if ty.is_integer() => self.range(at, operand),
            Term::Variable(name, _) => (self.schema.variables.iter())
                .any(|known| known.name.value == name && known.ty == SimpleType::Boolean)
                .then_some(BIT),
            Term::Path(start, steps) => {
                let targets = self.targets(at, start, steps).into_iter();
                hull(targets.map(|id| self.value_range(id)))
            }
            Term::Arithmetic(Operator::Modulo, _, &Term::Int(divisor @ 1..)) => {
                Some((1 - divisor, divisor - 1))
            }
            Term::Arithmetic(operator, left, right) => {
                let apply = match operator {
                    Operator::Add => i64::checked_add,
                    Operator::Subtract => i64::checked_sub,
                    Operator::Multiply => i64::checked_mul,
                    _ => return None,
                };
                let ((a, b), (c, d)) = (self.range(at, left)?, self.range(at, right)?);
                let corners = [apply(a, c), apply(a, d), apply(b, c), apply(b, d)];
                hull(corners.map(|corner| corner.map(|value| (value, value))))
            }
            Term::Call(function, arguments) => self.call_range(at, function, arguments),
            _ => None,
        }
    }

    fn call_range(
        &mut self,
        at: ElementId,
        function: Function,
        arguments: &[Term<'_>],
    ) -> Option<Range> {
        use Function::*;
        match (function, arguments) {
            (True | False | Not | And | Or | Exists | Empty | Nilled | TestBit, _)
            | (Contains | StartsWith | EndsWith | CheckConstraints, _)
            | (LookAhead, [_, Term::Int(1)])
            // It gives no value at all.
            | (Error, _) => Some(BIT),
            (If, _) => {
                let results = arguments.chunks(2).filter_map(<[_]>::last);
                hull(results.map(|result| self.range(at, result)))
            }
            (BitAnd, _) => {
                let ranges = arguments.iter().filter_map(|mask| self.range(at, mask));
                let masks = ranges.filter(|&(least, _)| least >= 0);
                masks.map(|(_, most)| (0, most)).min()
            }
            (Count, &[Term::Path(start, steps)]) => {
                let mut children = (1..=steps.len())
                    .filter(|&end| matches!(steps[end - 1], Step::Child(..)))
                    .peekable();
                children.peek()?;
                let is_single = |end: usize| match self.targets(at, start, &steps[..end])[..] {
                    [only] => self.is_at_most_one(only),
                    _ => false,
                };
                (!matches!(steps.last(), Some(Step::Parent)) && children.all(is_single))
                    .then_some(BIT)
            }
            _ => None,
        }
    }

    /// Facets prove nothing, since only validation looks at them.
    fn value_range(&mut self, id: ElementId) -> Option<Range> {
        let element = &self.schema[id];
        let simple = element.plan.simple?;
        let is_one_bit = matches!(
            element.plan.length,
            Length::Specified {
                length: Prop::Const(1),
                units: LengthUnits::Bits
            }
        );
        match simple.form {
            _ if simple.ty == SimpleType::Boolean => Some(BIT),
            _ if !simple.ty.is_integer() || element.rep.is_some() => None,
            SimpleForm::Binary { .. } if is_one_bit => Some(BIT),
            SimpleForm::Calculated(value) => self.follow(id, false, &value.term),
            _ => None,
        }
    }

    /// Every element that a path may lead to from `at`, wherever that stands.
    fn targets(&self, at: ElementId, start: PathStart, steps: &[Step<'_>]) -> Vec<ElementId> {
        let parents = |ids: &[_]| {
            nearest(ids, |term| {
                self.holders.get(&term).cloned().unwrap_or_default()
            })
        };
        // `None` is the document.
        let mut places = match start {
            PathStart::Up(levels) => Some((0..levels).fold(vec![at], |ids, _| parents(&ids))),
            PathStart::Document => None,
        };
        for step in steps {
            match step {
                Step::Child(name, _) => {
                    let mut children = match &places {
                        Some(ids) => nearest(ids, |term| inside(self.schema, term)),
                        None => self.schema.roots.clone(),
                    };
                    children.retain(|&id| self.schema[id].name.local == *name);
                    places = Some(children);
                }
                Step::Parent => places = places.map(|ids| parents(&ids)),
                // The others only leave some out.
                _ => {}
            }
        }
        places.unwrap_or_default()
    }
}

/// The group of an element, or the members of a group.
fn inside(schema: &Schema<'_>, term: model::Term) -> Vec<model::Term> {
    match term {
        model::Term::Group(id) => schema[id].members.iter().map(|it| it.term).collect(),
        model::Term::Element(id) => match schema[id].content {
            Content::Complex { group, .. } => vec![model::Term::Group(group)],
            Content::Simple(_) => Vec::new(),
        },
    }
}

/// The first elements that `next` leads to from `starts`, through any groups.
fn nearest(starts: &[ElementId], next: impl Fn(model::Term) -> Vec<model::Term>) -> Vec<ElementId> {
    let first = starts.iter().flat_map(|&id| next(model::Term::Element(id)));
    let (mut pending, mut seen, mut found) = (Vec::from_iter(first), HashSet::new(), Vec::new());
    while let Some(term) = pending.pop() {
        match term {
            _ if !seen.insert(term) => {}
            model::Term::Element(id) => found.push(id),
            model::Term::Group(_) => pending.extend(next(term)),
        }
    }
    found
}

/// The range that holds them all, if there are some and each is known.
fn hull(ranges: impl IntoIterator<Item = Option<Range>>) -> Option<Range> {
    let join = |a: Option<Range>, b: Option<Range>| Some((a?.0.min(b?.0), a?.1.max(b?.1)));
    ranges.into_iter().reduce(join)?
}
