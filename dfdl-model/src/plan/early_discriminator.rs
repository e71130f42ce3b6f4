//! Which discriminators can be evaluated before their component is parsed (section 9.5.1).

use super::*;

/// How far into a component's required content a discriminator is looked for.
const DEEPEST: usize = 6;

impl<'p> Statements<'p> {
    pub fn discriminator(&self) -> Option<&'p Assert<'p>> {
        self.asserts.iter().find(|assert| assert.discriminates)
    }

    /// The test of the discriminator, if there is one and it is an expression.
    fn deciding_test(&self) -> Option<&'p Expression<'p>> {
        self.asserts.iter().find_map(|assert| match assert.test {
            Test::Expression(test) if assert.discriminates => Some(test),
            _ => None,
        })
    }
}

impl Expression<'_> {
    /// Whether it reads nothing but the elements on paths that `is_earlier` accepts.
    fn reads_only(&self, is_earlier: impl Fn(PathStart, &[Step<'_>]) -> bool) -> bool {
        let mut only = true;
        self.term.walk(&mut |term| {
            only &= match *term {
                Term::Path(start, steps) => is_earlier(start, steps),
                Term::Call(Function::True | Function::False, _) => true,
                Term::Call(function, arguments) => {
                    !arguments.is_empty()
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
        only
    }
}

impl<'p> Member<'p> {
    /// The discriminator of a complex element, if it reads nothing but elements outside it.
    pub fn early_discriminator(&self) -> Option<&'p Expression<'p>> {
        let element = self.element.filter(|element| element.simple.is_none())?;
        let is_other =
            |step: &Step<'_>| matches!(*step, Step::Child(_, key) if key != self.name.key);
        element.statements?.deciding_test().filter(|test| {
            test.reads_only(|start, steps| {
                start != PathStart::Up(0) && !steps.is_empty() && steps.iter().all(is_other)
            })
        })
    }

    /// Whether its required content may have a discriminator, which would resolve the point of
    /// uncertainty around it first.
    pub fn discriminates_inside(&self) -> bool {
        self.content.group().is_none() || self.discriminates_within(DEEPEST)
    }

    fn discriminates_within(&self, depth: usize) -> bool {
        self.content.group().is_some_and(|group| {
            has_discriminator(group.statements) || group.members_discriminate(depth)
        })
    }
}

fn has_discriminator(statements: Option<&Statements<'_>>) -> bool {
    statements.and_then(Statements::discriminator).is_some()
}

impl<'p> Group<'p> {
    /// The discriminator of a sequence of elements, if it reads nothing but their earlier siblings.
    pub fn early_discriminator(&self) -> Option<&'p Expression<'p>> {
        let is_plain = matches!(self.kind, GroupKind::Sequence { .. })
            && self.framing.initiator.is_none()
            && !self.members.is_empty();
        let is_outside = |key| {
            let is_other = |member: &Member<'_>| member.element.is_some() && member.name.key != key;
            self.members.iter().all(is_other)
        };
        let is_child = |step: &Step<'_>| matches!(step, Step::Child(..));
        self.statements?.deciding_test().filter(|test| {
            is_plain
                && test.reads_only(|start, steps| {
                    start == PathStart::Up(0)
                        && steps.iter().all(is_child)
                        && matches!(*steps, [Step::Child(_, key), ..] if is_outside(key))
                })
        })
    }

    /// [`Member::discriminates_inside`], apart from the group's own statements.
    pub fn discriminates_inside(&self) -> bool {
        self.members_discriminate(DEEPEST)
    }

    fn members_discriminate(&self, depth: usize) -> bool {
        let is_required = |member: &&Member<'_>| {
            member.element.is_none_or(|element| {
                element.occurs.min > 0 || matches!(element.occurs.count, Count::Expression(_))
            })
        };
        !matches!(self.kind, GroupKind::Choice { dispatch: None, .. })
            && self.members.iter().filter(is_required).any(|inner| {
                depth == 0
                    || has_discriminator(inner.element.and_then(|element| element.statements))
                    || inner.discriminates_within(depth - 1)
            })
    }
}
