//! Telling that an element is not there without parsing it.

use super::Parser;
use crate::expression;
use crate::plan::{
    Count, Expression, Function, GroupKind, Member, PathStart, Statements, Step, Term, Test,
};
use crate::reflect::Frame;
use crate::run::Site;

/// How far into an element's required content a discriminator is looked for.
const DEEPEST: usize = 6;

impl Parser<'_, '_> {
    /// Whether a complex element has a discriminator that is false whatever the element holds.
    /// Section 9.5.1 lets it be evaluated first, which spares parsing a whole message in vain.
    pub(super) fn is_discriminated_against(
        &self,
        frame: &Frame<'_>,
        member: &Member,
        statements: &'static Statements,
    ) -> bool {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        let is_false = |test| {
            looks_only_back(test, member)
                && matches!(expression::discriminates(test, frame, &site), Ok(false))
        };
        member.content.0.is_some()
            && statements.asserts.iter().any(|assert| matches!(assert.test, Test::Expression(test) if assert.discriminates && is_false(test)))
            && !discriminates_inside(member, DEEPEST)
    }
}

/// Whether an expression reads nothing but elements outside `member`.
fn looks_only_back(expression: &'static Expression, member: &Member) -> bool {
    let is_other = |step: &Step<'_>| matches!(*step, Step::Child(_, key) if key != member.name.key);
    let mut only_back = true;
    expression.term.walk(&mut |term| {
        only_back &= match *term {
            Term::Path(start, steps) => {
                !matches!(start, PathStart::Up(0))
                    && !steps.is_empty()
                    && steps.iter().all(is_other)
            }
            Term::Call(function, arguments) => {
                let is_of_context =
                    arguments.is_empty() && !matches!(function, Function::True | Function::False);
                !is_of_context
                    && !matches!(
                        function,
                        Function::LookAhead
                            | Function::CurrentPosition
                            | Function::ContentLength
                            | Function::ValueLength
                    )
            }
            Term::Variable(..) | Term::User(..) => false,
            _ => true,
        };
    });
    only_back
}

/// Whether a member's required content has a discriminator, which would resolve the point of
/// uncertainty around the member first.
fn discriminates_inside(member: &Member, depth: usize) -> bool {
    let has_one = |statements: Option<&Statements>| {
        statements
            .is_some_and(|statements| statements.asserts.iter().any(|assert| assert.discriminates))
    };
    let Some(group) = member.content.0.map(|plan| plan()) else {
        return false;
    };
    let is_required = |member: &&Member| {
        member.element.is_none_or(|element| {
            element.occurs.min > 0 || matches!(element.occurs.count, Count::Expression(_))
        })
    };
    let speculates = matches!(group.kind, GroupKind::Choice { dispatch: None, .. });
    has_one(group.statements)
        || !speculates
            && group.members.iter().filter(is_required).any(|inner| {
                depth == 0
                    || has_one(inner.element.and_then(|element| element.statements))
                    || discriminates_inside(inner, depth - 1)
            })
}
