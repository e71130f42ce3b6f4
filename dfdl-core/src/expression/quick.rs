//! A short cut for the commonest expressions: words, booleans and borrowed strings, from variables
//! and plain paths. It gives `None` for all else, errors included, and the general routine decides.

use std::borrow::Cow;

use dfdl_model::expression::evaluate::in_words;
use dfdl_model::value::Value;

use super::Evaluation;
use super::tree::Node;
use crate::plan::{Comparison, Function, PathStart, SimpleType, Step, Term};
use crate::reflect::{Content, Scope, View};

/// A value that needs no drop.
#[derive(Clone, Copy)]
pub(super) enum Plain<'v> {
    Bool(bool),
    Int(i64),
    Str(&'v str),
}

impl<'v> Plain<'v> {
    #[inline(always)]
    fn of(value: &Value<'v>) -> Option<Self> {
        match *value {
            Value::Bool(value) => Some(Self::Bool(value)),
            Value::Int(value) => value.try_into().ok().map(Self::Int),
            Value::Str(Cow::Borrowed(text)) => Some(Self::Str(text)),
            _ => None,
        }
    }

    #[inline]
    pub fn has_type(self, ty: SimpleType) -> bool {
        match self {
            Self::Bool(_) => ty == SimpleType::Boolean,
            Self::Int(value) => ty.is_integer() && ty.holds_int(value.into()),
            Self::Str(_) => ty == SimpleType::String,
        }
    }

    #[inline]
    pub fn value(self) -> Value<'v> {
        match self {
            Self::Bool(value) => Value::Bool(value),
            Self::Int(value) => Value::Int(value.into()),
            Self::Str(text) => Value::Str(Cow::Borrowed(text)),
        }
    }
}

/// The occurrences of one name in a group.
enum Named<'v> {
    Absent,
    Once(Content<'v>, usize),
    Unsure,
}

/// How far the short cut looks into nested groups.
const GROUP_DEPTH: u8 = 4;

impl<'v> Evaluation<'v> {
    #[inline(always)]
    pub(super) fn quick(&self, term: &'v Term<'v>) -> Option<Plain<'v>> {
        match *term {
            Term::Bool(value) => Some(Plain::Bool(value)),
            Term::Int(value) => Some(Plain::Int(value)),
            Term::Str(text) => Some(Plain::Str(text)),
            Term::Variable(..) if self.readings.is_some() => None,
            Term::Variable(_, key) => match self.site.run.variables.peek(key)? {
                Value::Str(text) => Some(Plain::Str(text)),
                other => Plain::of(other),
            },
            Term::Path(start, steps) => self.quick_path(start, steps),
            _ => self.quick_operation(term),
        }
    }

    #[inline(always)]
    fn quick_test(&self, term: &'v Term<'v>) -> Option<bool> {
        match self.quick(term)? {
            Plain::Bool(value) => Some(value),
            _ => None,
        }
    }

    fn quick_operation(&self, term: &'v Term<'v>) -> Option<Plain<'v>> {
        match *term {
            Term::Cast(ty, operand) => self.quick(operand).filter(|value| value.has_type(ty)),
            Term::Compare(comparison, left, right) => {
                let holds = match (self.quick(left)?, self.quick(right)?) {
                    (Plain::Int(left), Plain::Int(right)) => comparison.accepts(left.cmp(&right)),
                    (Plain::Bool(left), Plain::Bool(right)) => comparison.accepts(left.cmp(&right)),
                    (Plain::Str(left), Plain::Str(right)) if comparison == Comparison::Eq => {
                        left == right
                    }
                    (Plain::Str(left), Plain::Str(right)) => comparison.accepts(left.cmp(right)),
                    _ => return None,
                };
                Some(Plain::Bool(holds))
            }
            Term::Arithmetic(operator, left, right) => {
                match (self.quick(left)?, self.quick(right)?) {
                    (Plain::Int(left), Plain::Int(right)) => {
                        in_words(operator, left, right).map(Plain::Int)
                    }
                    _ => None,
                }
            }
            Term::Call(function, arguments) => self.quick_call(function, arguments),
            _ => None,
        }
    }

    fn quick_call(&self, function: Function, mut arguments: &'v [Term<'v>]) -> Option<Plain<'v>> {
        match (function, arguments) {
            (Function::If, _) => {
                while let [test, result, rest @ ..] = arguments {
                    arguments = if self.quick_test(test)? {
                        std::slice::from_ref(result)
                    } else {
                        rest
                    };
                }
                self.quick(arguments.first()?)
            }
            (Function::And | Function::Or, _) => {
                let decisive = function == Function::Or;
                for operand in arguments {
                    if self.quick_test(operand)? == decisive {
                        return Some(Plain::Bool(decisive));
                    }
                }
                Some(Plain::Bool(!decisive))
            }
            (Function::Not, [operand]) => self.quick_test(operand).map(|value| Plain::Bool(!value)),
            (Function::Exists | Function::Empty | Function::Count, [Term::Path(..)])
            | (Function::OccursIndex, _) => Plain::of(&self.apply(function, arguments).ok()?),
            _ => None,
        }
    }

    /// The stored value at the end of a path that goes up, and then down through single elements.
    fn quick_path(&self, start: PathStart, mut steps: &'v [Step<'v>]) -> Option<Plain<'v>> {
        let levels = match (start, steps) {
            (PathStart::Up(levels), _) => levels as usize,
            (PathStart::Document, [Step::Child(_, key), rest @ ..]) => {
                let (levels, (root, _)) = Node::at(Some(self.tree.origin))
                    .lineage()
                    .enumerate()
                    .last()?;
                steps = rest;
                (root.name.key == *key).then_some(levels)?
            }
            (PathStart::Document, _) => return None,
        };
        let (mut lowest, mut left_key) = (self.tree.origin, None);
        let mut frame = Node::at(Some(lowest)).frame()?;
        for _ in 0..levels {
            left_key = Some(Node::Framed(frame).occurrence()?.0.name.key);
            lowest = frame.parent?;
            frame = Node::at(Some(lowest)).frame()?;
        }
        let (mut place, mut index) = match (frame.scope, steps) {
            (
                Scope::Member {
                    owner: Some(owner),
                    index,
                    ..
                },
                _,
            ) => (owner, index),
            // The child in progress is in no `Partial` frame.
            (_, [Step::Child(_, key), rest @ ..]) if left_key != Some(*key) => loop {
                match lowest.scope {
                    Scope::Partial(content) => match self.named(content, *key, GROUP_DEPTH) {
                        Named::Absent => {}
                        Named::Once(content, at) => {
                            steps = rest;
                            break ((content, at), 0);
                        }
                        Named::Unsure => return None,
                    },
                    Scope::Member {
                        member,
                        owner: None,
                        ..
                    } if member.element.is_none() => {}
                    Scope::Member { .. } => return None,
                }
                lowest = lowest.parent?;
            },
            _ => return None,
        };
        while let [Step::Child(_, key), rest @ ..] = steps {
            let View::Complex(content) = self.tree.get(place, index) else {
                return None;
            };
            let Named::Once(content, at) = self.named(content, *key, GROUP_DEPTH) else {
                return None;
            };
            (place, index, steps) = ((content, at), 0, rest);
        }
        let simple = place.0.group.members[place.1].element?.simple?;
        if !steps.is_empty() || (self.tree.augmented && simple.output.is_some()) {
            return None;
        }
        match &self.tree.get(place, index) {
            View::Simple(value) => Plain::of(value),
            _ => None,
        }
    }

    #[inline(always)]
    fn named(&self, content: Content<'v>, key: u64, depth: u8) -> Named<'v> {
        let mut found = None;
        for (at, member) in content.group.members.iter().enumerate() {
            if member.name.key == key && member.element.is_some() {
                match self.tree.count(content, at) {
                    0 => {}
                    1 if found.is_none() => found = Some(at),
                    _ => return Named::Unsure,
                }
            }
        }
        match found {
            Some(at) => Named::Once(content, at),
            None => self.named_in_groups(content, key, depth),
        }
    }

    #[inline(never)]
    fn named_in_groups(&self, content: Content<'v>, key: u64, depth: u8) -> Named<'v> {
        for (at, member) in content.group.members.iter().enumerate() {
            if member.element.is_some() {
                continue;
            }
            let found = match self.tree.count(content, at) {
                0 => continue,
                1 if depth > 0 => match self.tree.get((content, at), 0) {
                    View::Complex(nested) => self.named(nested, key, depth - 1),
                    _ => Named::Unsure,
                },
                _ => Named::Unsure,
            };
            if !matches!(found, Named::Absent) {
                return found;
            }
        }
        Named::Absent
    }
}
