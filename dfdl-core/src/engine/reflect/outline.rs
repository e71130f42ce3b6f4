//! Checks, while a root type is compiled, the paths that no single derive could follow.
//!
//! Outlines are statics, which may refer to each other in cycles. An associated `const` may not, so
//! each type gives its own through an inherent `const fn`.

use super::message::Message;
use crate::plan::{Group, name_key};

/// How many members one check may visit. A type is checked once for each way to it, and there can
/// be exponentially many. What lies beyond is left to the run time.
const BUDGET: usize = 20_000;
const MAX_DEPTH: usize = 48;

/// One group, as the compiler can read it.
pub struct Outline {
    /// Tells groups apart, since their addresses cannot be compared in a constant.
    pub id: u64,
    pub group: &'static Group<'static>,
    /// The index and the content of each member whose content is known.
    pub contents: &'static [(usize, &'static Outline)],
    pub paths: &'static [OuterPath],
}

/// A path that may leave its type.
pub struct OuterPath {
    /// How far above the element that holds the group it starts. `None` is the document.
    pub up: Option<usize>,
    pub steps: &'static [&'static str],
    /// Names the expression and its field.
    pub subject: &'static str,
}

/// The groups around the one that is being checked.
struct Around<'a> {
    outline: &'static Outline,
    /// Whether the group is all the content of an element or the document.
    is_content: bool,
    outer: Option<&'a Around<'a>>,
    depth: usize,
}

/// How far a path got.
#[derive(Clone, Copy)]
enum Outcome {
    Found,
    /// The step with this index names nothing in this content, or in a simple element.
    Missing(usize, Option<&'static Outline>),
    AboveRoot,
}

impl Outline {
    /// What is wrong, if a path leads nowhere when this is the root. The expansion raises it, since
    /// a panic in here would come with a trace of these functions.
    pub const fn check_as_root(&'static self) -> Option<Message> {
        let mut budget = BUDGET;
        Around {
            outline: self,
            is_content: true,
            outer: None,
            depth: 0,
        }
        .check(self, &mut budget)
    }

    const fn content_of(&self, member: usize) -> Option<&'static Self> {
        let mut rest = self.contents;
        while let [(index, content), later @ ..] = rest {
            if *index == member {
                return Some(content);
            }
            rest = later;
        }
        None
    }

    /// Follows `steps` from the one at `at`. What depends on a type parameter counts as found.
    const fn follow(
        &'static self,
        steps: &[&str],
        at: usize,
        depth: usize,
        budget: &mut usize,
    ) -> Outcome {
        if at == steps.len() || depth == MAX_DEPTH || !spend(budget, self.group.members.len()) {
            return Outcome::Found;
        }
        let (key, mut index, mut best) = (name_key(steps[at]), 0, Outcome::Missing(at, Some(self)));
        while index < self.group.members.len() {
            let member = &self.group.members[index];
            if member.element.is_none() || member.name.key == key {
                let next = at + member.element.is_some() as usize;
                let outcome = match (self.content_of(index), member.element) {
                    (Some(content), _) => content.follow(steps, next, depth + 1, budget),
                    (None, Some(element)) if element.simple.is_some() && next < steps.len() => {
                        Outcome::Missing(next, None)
                    }
                    (None, _) => Outcome::Found,
                };
                match outcome {
                    Outcome::Missing(step, _) if step == at => {}
                    Outcome::Missing(..) => best = outcome,
                    _ => return outcome,
                }
            }
            index += 1;
        }
        best
    }
}

const fn spend(budget: &mut usize, cost: usize) -> bool {
    *budget = budget.saturating_sub(cost + 1);
    *budget > 0
}

impl Around<'_> {
    const fn check(&self, root: &'static Outline, budget: &mut usize) -> Option<Message> {
        let (mut paths, mut contents) = (self.outline.paths, self.outline.contents);
        while let [path, later @ ..] = paths {
            if let refusal @ Some(_) = refusal(path, self.resolve(path, root, budget)) {
                return refusal;
            }
            paths = later;
        }
        while let [(index, outline), later @ ..] = contents {
            let has_paths = !outline.paths.is_empty() || !outline.contents.is_empty();
            if has_paths
                && self.depth < MAX_DEPTH
                && spend(budget, self.depth)
                && !self.encloses(outline)
            {
                let is_content = self.outline.group.members[*index].element.is_some();
                let inner = Around {
                    outline,
                    is_content,
                    outer: Some(self),
                    depth: self.depth + 1,
                };
                if let refusal @ Some(_) = inner.check(root, budget) {
                    return refusal;
                }
            }
            contents = later;
        }
        None
    }

    const fn encloses(&self, outline: &Outline) -> bool {
        self.outline.id == outline.id
            || matches!(self.outer, Some(outer) if outer.encloses(outline))
    }

    const fn resolve(
        &self,
        path: &OuterPath,
        root: &'static Outline,
        budget: &mut usize,
    ) -> Outcome {
        let (mut around, mut up) = (self, path.up);
        while let Some(levels) = up {
            match (around.is_content, levels, around.outer) {
                (true, 0, _) => return around.outline.follow(path.steps, 0, 0, budget),
                (is_content, _, Some(outer)) => {
                    (around, up) = (outer, Some(levels - is_content as usize))
                }
                (_, 1, None) if root.group.root.name.is_some() => up = None,
                _ => return Outcome::AboveRoot,
            }
        }
        match (root.group.root.name, path.steps) {
            (Some(name), [first, ..]) if name.key != name_key(first) => Outcome::Missing(0, None),
            (Some(_), [_, ..]) => root.follow(path.steps, 1, 0, budget),
            _ => root.follow(path.steps, 0, 0, budget),
        }
    }
}

const fn refusal(path: &OuterPath, outcome: Outcome) -> Option<Message> {
    if matches!(outcome, Outcome::Found) {
        return None;
    }
    let mut message = Message::of(&[path.subject, " leads nowhere from this root: "]);
    match outcome {
        Outcome::Missing(step, content) => {
            message.push(&["there is no element `", path.steps[step], "` at that step"]);
            if let Some(content) = content
                && let Some(meant) = nearest(content, path.steps[step], 0)
            {
                message.push(&["; did you mean `", meant, "`?"]);
            }
        }
        _ => message.push(&["it goes above the root element"]),
    }
    Some(message)
}

/// The first element in a group whose name is `word` but for case and one slip of the hand.
const fn nearest(outline: &Outline, word: &str, depth: usize) -> Option<&'static str> {
    let mut index = 0;
    while index < outline.group.members.len() {
        let member = &outline.group.members[index];
        if member.element.is_some() && is_close(member.name.local.as_bytes(), word.as_bytes()) {
            return Some(member.name.local);
        }
        if let (None, Some(content), ..MAX_DEPTH) =
            (member.element, outline.content_of(index), depth)
            && let Some(found) = nearest(content, word, depth + 1)
        {
            return Some(found);
        }
        index += 1;
    }
    None
}

const fn is_close(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([first, left_rest @ ..], [other, right_rest @ ..]) = (left, right)
        && first.eq_ignore_ascii_case(other)
    {
        (left, right) = (left_rest, right_rest);
    }
    while let ([left_rest @ .., last], [right_rest @ .., other]) = (left, right)
        && last.eq_ignore_ascii_case(other)
    {
        (left, right) = (left_rest, right_rest);
    }
    match (left, right) {
        ([a, b], [c, d]) => *a == *d && *b == *c,
        _ => left.len() <= 1 && right.len() <= 1,
    }
}
