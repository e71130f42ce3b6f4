//! The full search, which selects any elements with paths, predicates, `intersect` and `except`.

use std::ops::Range;

use dfdl_model::expression::evaluate::{Failure, Outcome, chosen_branch, index_value};
use rustc_hash::FxHashSet;

use super::Evaluation;
use super::find::Found;
use super::tree::{NameTest, Node, Occurrences, Tree};
use crate::plan::{Function, PathStart, Step, Term};

/// What each element on the way costs, against `Limits::backtracking`.
const VISIT_COST: u64 = 16;

/// Takes a node that has a frame, and how many nodes it stands for.
type Visit<'r> = &'r mut dyn FnMut(Node<'_>, usize) -> Outcome<()>;

/// Whether a visitor wants every node, or only the first of each array with their number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Each,
    Counts,
}

/// Splits off the filters of a step that has a name.
#[inline(always)]
pub(super) fn filters<'v>(
    key: u64,
    steps: &'v [Step<'v>],
) -> (NameTest<'v>, Option<&'v Term<'v>>, &'v [Step<'v>]) {
    let (namespace, steps) = match steps {
        [Step::Namespace(uri), rest @ ..] => (Some(*uri), rest),
        _ => (None, steps),
    };
    let test = NameTest { key, namespace };
    match steps {
        [Step::Index(index), rest @ ..] => (test, Some(index), rest),
        _ => (test, None, steps),
    }
}

/// Names the element that a term selects, for a message.
fn subject(nodes: &Term<'_>) -> String {
    let steps = if let Term::Path(_, steps) = nodes {
        *steps
    } else {
        &[]
    };
    let name = steps.iter().rev().find_map(|step| match step {
        Step::Child(name, _) => Some(name),
        _ => None,
    });
    name.map_or_else(|| "element".to_owned(), |name| format!("`{name}`"))
}

impl<'v> Evaluation<'v> {
    #[inline]
    pub(super) fn start(&self, start: PathStart) -> Outcome<Node<'v>> {
        let PathStart::Up(levels) = start else {
            return Ok(Node::Document);
        };
        (0..levels).try_fold(Node::at(Some(self.tree.origin)), |node, _| {
            node.parent().ok_or_else(past_root)
        })
    }

    /// The occurrences that a step keeps.
    #[inline]
    fn range(
        &self,
        occurrences: &Occurrences<'_>,
        index: Option<&'v Term<'v>>,
    ) -> Outcome<Range<usize>> {
        let Some(index) = index else {
            return Ok(0..occurrences.len());
        };
        let index = index_value(index, self)?.filter(|&index| index < occurrences.len());
        Ok(index.map_or(0..0, |index| index..index + 1))
    }

    pub(super) fn count(&self, nodes: &'v Term<'v>) -> Outcome<usize> {
        match self.find::<true>(nodes) {
            Found::Nothing => return Ok(0),
            Found::One(_) => return Ok(1),
            Found::Several(count) => return Ok(count),
            Found::Unsure => {}
        }
        let mut total = 0;
        self.select(nodes, Detail::Counts, &mut |_, count| {
            total += count;
            Ok(())
        })?;
        Ok(total)
    }

    /// Reads the element that a term selects, if there is one. More are an error (section 18.3).
    pub(super) fn at_most_one<T>(
        &self,
        nodes: &'v Term<'v>,
        read: impl Fn(Node<'_>) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if let Some(outcome) = self.tree.read_plainly(nodes, &read) {
            return outcome.map(Some);
        }
        let mut result = None;
        self.select(nodes, Detail::Counts, &mut |node, count| {
            if count > 1 || result.is_some() {
                let message = format!(
                    "the path selects more than one {}; give it an index",
                    subject(nodes)
                );
                return Err(Failure::schema(message));
            }
            result = Some(read(node)?);
            Ok(())
        })?;
        Ok(result)
    }

    pub(super) fn the_one<T>(
        &self,
        nodes: &'v Term<'v>,
        read: impl Fn(Node<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        self.at_most_one(nodes, read)?.ok_or_else(|| {
            let cause = match self.tree.augmented {
                true => "it is absent, or its index is out of range",
                false => "it is absent, comes later in the data, or its index is out of range",
            };
            self.missing(|| format!("the path leads to no {}: {cause}", subject(nodes)))
        })
    }

    fn select(&self, nodes: &'v Term<'v>, detail: Detail, visit: Visit<'_>) -> Outcome<()> {
        match *nodes {
            // Several elements can have one parent.
            Term::Path(start, steps) if steps.iter().any(|step| matches!(step, Step::Parent)) => {
                let mut seen = FxHashSet::<Vec<_>>::default();
                self.walk(
                    self.start(start)?,
                    steps,
                    Detail::Each,
                    &mut |node, count| {
                        if seen.insert(node.identity().collect()) {
                            visit(node, count)
                        } else {
                            Ok(())
                        }
                    },
                )
            }
            Term::Path(start, steps) => self.walk(self.start(start)?, steps, detail, visit),
            Term::Call(Function::If, parts) => {
                self.select(chosen_branch(parts, self)?, detail, visit)
            }
            Term::Call(function @ (Function::Intersect | Function::Except), [left, right]) => {
                let mut others = FxHashSet::<Vec<_>>::default();
                self.select(right, Detail::Each, &mut |node, _| {
                    others.insert(node.identity().collect());
                    Ok(())
                })?;
                self.select(left, Detail::Each, &mut |node, count| {
                    let shared = others.contains(&node.identity().collect::<Vec<_>>());
                    if shared == (function == Function::Intersect) {
                        visit(node, count)
                    } else {
                        Ok(())
                    }
                })
            }
            Term::Call(Function::Filter, [all, index]) => {
                let (wanted, mut position) = (index_value(index, self)?, 0);
                self.select(all, Detail::Each, &mut |node, count| {
                    position += 1;
                    if wanted == Some(position - 1) {
                        visit(node, count)
                    } else {
                        Ok(())
                    }
                })
            }
            Term::Call(Function::ExactlyOne, [all]) => {
                let mut total = 0;
                self.select(all, detail, &mut |node, count| {
                    total += count;
                    if total == 1 {
                        visit(node, count)
                    } else {
                        Ok(())
                    }
                })?;
                let wrong =
                    || Failure::schema(format!("`fn:exactly-one` is given {total} elements"));
                (total == 1).then_some(()).ok_or_else(wrong)
            }
            _ => Err(Failure::schema("expected a path")),
        }
    }

    /// Follows steps from a node that has a frame, and gives each child on the way one too.
    fn walk(
        &self,
        node: Node<'_>,
        steps: &'v [Step<'v>],
        detail: Detail,
        visit: Visit<'_>,
    ) -> Outcome<()> {
        let Some((step, rest)) = steps.split_first() else {
            return visit(node, 1);
        };
        let member = node.occurrence().map(|(member, _)| member);
        let next = match *step {
            Step::Child(_, key) => return self.descend(node, key, rest, detail, visit),
            Step::Parent => Some(node.parent().ok_or_else(past_root)?),
            Step::Current => Some(node),
            Step::Named(_, key) => member.filter(|member| member.name.key == key).map(|_| node),
            Step::Namespace(uri) => member
                .filter(|member| member.name.namespace == uri)
                .map(|_| node),
            Step::Index(index) => (index_value(index, self)? == Some(0)).then_some(node),
        };
        next.map_or(Ok(()), |next| self.walk(next, rest, detail, visit))
    }

    fn descend(
        &self,
        parent: Node<'_>,
        key: u64,
        after: &'v [Step<'v>],
        detail: Detail,
        visit: Visit<'_>,
    ) -> Outcome<()> {
        let (test, index, rest) = filters(key, after);
        let visit = &mut |occurrences: Occurrences<'_>| {
            let range = self.range(&occurrences, index)?;
            let count = range.len();
            for child in range.filter_map(|index| occurrences.node(index)) {
                if rest.is_empty() && detail == Detail::Counts {
                    return child.with_frame(parent, |child| visit(child, count));
                }
                self.site.run.budget.spend(VISIT_COST)?;
                child.with_frame(parent, |child| self.walk(child, rest, detail, visit))?;
            }
            Ok(())
        };
        let tree: Tree<'_> = self.tree;
        tree.children(parent, test, visit)
    }
}

#[cold]
fn past_root() -> Failure {
    Failure::schema("the path goes up past the root element")
}
