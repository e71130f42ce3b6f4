//! Choices, by speculation and by direct dispatch (section 15.1).

use dfdl_model::value::Value;

use super::framing::Initiated;
use super::group::Entered;
use super::lead::is_required;
use super::members::Members;
use super::{Attempt, Parser};
use crate::base::error::{Error, quote};
use crate::base::fault::{Fault, Res};
use crate::engine::reflect::Target;
use crate::plan::Dispatch;

/// How many branches' failures an error lists.
const LISTED_BRANCHES: usize = 24;

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn choice(
        &mut self,
        entered: &Entered<'_>,
        dispatch: Option<&Dispatch>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        if let Some(dispatch) = dispatch {
            let branch = self.dispatch(entered, dispatch)?;
            return self.branch(entered, branch, target, Initiated::default());
        }
        let (
            &Entered {
                frame,
                group,
                table,
                ..
            },
            checkpoint,
        ) = (entered, self.checkpoint());
        let (initiated, mut failures) = (Initiated::member_of(group).uncertain(), Vec::new());
        for (branch, (step, member)) in table.steps.iter().zip(group.members).enumerate() {
            if self.rules_out(&step.lead) && is_required(member) {
                continue;
            }
            match self.attempt(frame, |parser| {
                parser.branch(entered, branch, target, initiated)
            })? {
                Attempt::Exists(()) => {
                    if self.explaining {
                        failures
                            .into_iter()
                            .for_each(|(_, failure)| self.keep_farthest(failure));
                    }
                    return Ok(());
                }
                Attempt::Missing => failures.extend(
                    self.failure
                        .take()
                        .map(|failure| (member.name.local, failure)),
                ),
            }
            self.reset(checkpoint);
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
        entered: &Entered<'_>,
        branch: usize,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        target.set_content(branch, &mut |slots| {
            let (members, uncertain) = (&mut Members::new(entered, branch, slots), self.uncertain);
            let mut outcome = self.member(members, branch, initiated);
            let member = &entered.group.members[branch];
            if outcome.is_ok()
                && entered.group.is_missing_when_empty(member)
                && self.uncertain == uncertain
                && members.slot(branch).count() == 0
            {
                outcome = Err(self.fail(entered.frame, None, || {
                    format!("expected an occurrence of `{}`", member.name.local)
                }));
            }
            self.examine(members, outcome)
        })
    }

    fn dispatch(&mut self, entered: &Entered<'_>, dispatch: &Dispatch) -> Res<usize> {
        let (frame, integer_keys, explaining) =
            (entered.frame, &entered.table.integer_keys, self.explaining);
        let branch = self.at(frame, |site| {
            let key = site.dispatch_key(dispatch.key)?;
            let branch = match &key {
                Value::Str(text) if text.is_empty() && dispatch.other.is_none() => {
                    return Err(Fault::schema("the `choiceDispatchKey` is empty"));
                }
                Value::Int(number) => {
                    match integer_keys.binary_search_by_key(number, |&(key, _)| key) {
                        Ok(at) => Some(integer_keys[at].1),
                        Err(_) => dispatch.branch_of(&key),
                    }
                }
                _ => dispatch.branch_of(&key),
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
