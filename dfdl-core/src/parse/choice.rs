//! Choices, by speculation and by direct dispatch (section 15.1).

use dfdl_model::value::Value;

use super::filling::Members;
use super::framing::Initiated;
use super::sequence::Separators;
use super::{Attempt, Parser};
use crate::error::{Error, quote};
use crate::fault::{Fault, Res};
use crate::plan::{BitOrder, Count, Delimiter, Dispatch, Group, Member, Prop};
use crate::reflect::{Frame, Target};
use crate::run::Site;

/// How many branches' failures an error lists.
const LISTED_BRANCHES: usize = 24;

impl<'a> Parser<'a, '_> {
    pub(super) fn choice(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        dispatch: Option<&Dispatch>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        if let Some(dispatch) = dispatch {
            let branch = self.dispatch(frame, dispatch)?;
            return self.branch(frame, group, branch, target, Initiated::default());
        }
        let mark = self.mark();
        let mut failures = Vec::new();
        for (branch, member) in group.members.iter().enumerate() {
            if !self.explaining && self.is_ruled_out(frame, member) {
                continue;
            }
            match self.attempt(frame, |parser| {
                parser.branch(
                    frame,
                    group,
                    branch,
                    target,
                    Initiated::member_of(group).uncertain(),
                )
            })? {
                Attempt::Exists(()) => {
                    failures
                        .into_iter()
                        .for_each(|(_, failure)| self.keep_farthest(failure));
                    return Ok(());
                }
                Attempt::Missing => failures.extend(
                    self.failure
                        .take()
                        .map(|failure| (member.name.local, failure)),
                ),
            }
            target.clear();
            self.reset(mark);
        }
        let halt = self.fail(frame, None, || {
            "expected one of the branches of a choice".to_owned()
        });
        if let Some(error) = &mut self.failure {
            list_branches(error, failures);
        }
        Err(halt)
    }

    fn branch(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        branch: usize,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        target.set_content(branch, &mut |slots| {
            let mut members = Members {
                group,
                frame,
                first: branch,
                slots,
            };
            let uncertain = self.uncertain;
            let mut outcome = self.member(&mut members, branch, &mut Separators::none(), initiated);
            let member = &group.members[branch];
            if outcome.is_ok()
                && group.is_missing_when_empty(member)
                && self.uncertain == uncertain
                && members.slot(branch).count() == 0
            {
                outcome = Err(self.fail(frame, None, || {
                    format!("expected an occurrence of `{}`", member.name.local)
                }));
            }
            self.examine(&members, outcome)
        })
    }

    /// Whether the next byte alone shows that a branch's initiator is not there.
    #[inline]
    fn is_ruled_out(&self, frame: &Frame<'_>, member: &Member) -> bool {
        let Some((initiator, order)) = leading_initiator(member) else {
            return false;
        };
        if !self.pos.is_multiple_of(8) || self.pos + 8 > self.end {
            return false;
        }
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        let byte = self.data[(self.pos / 8) as usize];
        site.literals(initiator, order, None)
            .is_ok_and(|literals| !literals.matches_nothing && !literals.first.contains(byte))
    }

    fn dispatch(&mut self, frame: &Frame<'_>, dispatch: &Dispatch) -> Res<usize> {
        let explaining = self.explaining;
        let branch = self.at(frame, |site| {
            let key = site.dispatch_key(dispatch.key)?;
            let branch = match &key {
                Value::Int(number) => {
                    find_branch(dispatch, itoa::Buffer::new().format(*number), Some(*number))
                }
                Value::Str(text) if text.is_empty() => {
                    return Err(Fault::schema("the `choiceDispatchKey` is empty"));
                }
                Value::Str(text) => find_branch(dispatch, text, text.parse().ok()),
                _ => None,
            };
            Ok(branch.ok_or_else(|| {
                if explaining {
                    key.to_string()
                } else {
                    String::new()
                }
            }))
        })?;
        branch.map_err(|key| {
            self.fail(frame, None, || {
                format!(
                    "expected the key of a branch from `{}`, found {}",
                    dispatch.key.text,
                    quote(&key)
                )
            })
        })
    }
}

fn find_branch(dispatch: &Dispatch, key: &str, number: Option<i128>) -> Option<usize> {
    if let Ok(at) = dispatch
        .branches
        .binary_search_by_key(&key, |&(key, _)| key)
    {
        return Some(dispatch.branches[at].1);
    }
    let number = number?;
    dispatch
        .ranges
        .iter()
        .find(|&&((low, high), _)| (low..=high).contains(&number))
        .map(|&(_, branch)| branch)
}

/// The constant initiator that a branch must begin with, where nothing can happen before it.
fn leading_initiator<'p>(member: &Member<'p>) -> Option<(&'p Delimiter<'p>, BitOrder)> {
    let (framing, statements) = match member.element {
        Some(element) => {
            let has_other_form = !element.empty_delimiters.has_initiator()
                || element
                    .nil
                    .is_some_and(|nil| !nil.delimiters.has_initiator());
            (!has_other_form && matches!(element.occurs.count, Count::Once))
                .then_some((element.framing, element.statements))?
        }
        None => member
            .content
            .group()
            .map(|group| (group.framing, group.statements))?,
    };
    let initiator = framing.leading(statements)?;
    let is_constant = matches!(
        (initiator.literals, initiator.charset.encoding),
        (Prop::Const(_), Prop::Const(_))
    );
    is_constant.then_some((initiator, framing.bit_order))
}

/// Lists why each branch failed. Only the one that got farthest keeps the failures behind its own.
fn list_branches(error: &mut Error, failures: Vec<(&str, Error)>) {
    let farthest = (0..failures.len())
        .rev()
        .max_by_key(|&at| failures[at].1.reach());
    for (at, (name, mut failure)) in failures.into_iter().enumerate() {
        if Some(at) != farthest {
            failure.drop_causes();
        }
        if at < LISTED_BRANCHES || Some(at) == farthest {
            error.add_cause(format!("branch `{name}` failed"), failure);
        }
    }
}
