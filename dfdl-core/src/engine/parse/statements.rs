//! Asserts and discriminators (sections 7.5, 7.6 and 9.5).

use super::Parser;
use crate::base::error::{Finding, FindingKind, quote};
use crate::base::fault::{Halt, Res};
use crate::plan::{Assert, BitOrder, FailureType, Statements, Test};
use crate::state::run::{Site, path_of};
use crate::state::view::{Frame, Scope, View};

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn pattern_asserts(
        &mut self,
        frame: &Frame<'_>,
        statements: &Statements,
        order: BitOrder,
    ) -> Res<()> {
        for assert in statements.asserts {
            if let Test::Pattern(pattern, charset) = assert.test {
                let start = self.pos;
                let matched = self.match_pattern(frame, pattern, charset, order);
                self.pos = start;
                self.conclude(frame, assert, matched?.is_some_and(|bits| bits > 0), start)?;
            }
        }
        Ok(())
    }

    /// Evaluates the asserts of a component that began at `start`.
    pub(super) fn expression_asserts(
        &mut self,
        frame: &Frame<'_>,
        statements: &Statements,
        start: u64,
    ) -> Res<()> {
        for assert in statements.asserts {
            if let Test::Expression(test) = assert.test {
                let holds = self.at(frame, |site| match assert.discriminates {
                    true => site.discriminates(test),
                    false => site.test(test),
                })?;
                self.conclude(frame, assert, holds, start)?;
            }
        }
        Ok(())
    }

    /// Fails if the discriminator is false. Section 9.5.1 lets it be evaluated first where the
    /// component cannot change it, which spares parsing a whole message in vain.
    pub(super) fn discriminate_early(
        &mut self,
        frame: &Frame<'_>,
        statements: &Statements,
    ) -> Res<()> {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        match statements.discriminator() {
            Some(
                own @ &Assert {
                    test: Test::Expression(test),
                    ..
                },
            ) if matches!(site.discriminates(test), Ok(false)) => {
                self.conclude(frame, own, false, self.pos)
            }
            _ => Ok(()),
        }
    }

    /// A discriminator is evaluated even when its component failed (section 9.5.2).
    #[inline(never)]
    pub(super) fn discriminate_despite_failure(
        &mut self,
        frame: &Frame<'_>,
        statements: &Statements,
    ) -> Halt {
        for assert in statements.asserts {
            if let (true, Test::Expression(test)) = (assert.discriminates, assert.test)
                && matches!(
                    Site {
                        run: &self.run,
                        frame,
                        ahead: self.ahead()
                    }
                    .discriminates(test),
                    Ok(true)
                )
            {
                self.discriminate();
            }
        }
        self.check_starved().err().unwrap_or(Halt::Failed)
    }

    #[inline(always)]
    fn conclude(&mut self, frame: &Frame<'_>, assert: &Assert, holds: bool, start: u64) -> Res<()> {
        if holds {
            if assert.discriminates {
                self.discriminate();
            }
            return Ok(());
        }
        self.reject(frame, assert, start)
    }

    #[inline(never)]
    fn reject(&mut self, frame: &Frame<'_>, assert: &Assert, start: u64) -> Res<()> {
        if assert.failure == FailureType::RecoverableError {
            let (path, message) = (path_of(frame), self.message_of(frame, assert));
            self.run.findings.push(Finding {
                kind: FindingKind::Recoverable,
                path,
                message,
                bit_offset: start,
            });
            return Ok(());
        }
        if !self.explaining {
            return Err(Halt::Failed);
        }
        let message = self.message_of(frame, assert);
        let reached = std::mem::replace(&mut self.pos, start);
        let halt = self.fail(frame, None, || message);
        self.pos = reached;
        Err(halt)
    }

    fn message_of(&self, frame: &Frame<'_>, assert: &Assert) -> String {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        let statement = if assert.discriminates {
            "discriminator"
        } else {
            "assert"
        };
        // A message that cannot be computed must not hide the failure that it is for.
        if let Some(Ok(message)) = assert.message.map(|message| site.text(message)) {
            return format!("the {statement} failed: {message}");
        }
        let own = match frame.scope {
            Scope::Member {
                index,
                owner: Some((content, position)),
                ..
            } => match content.get(position, index) {
                View::Simple(value) => format!(", found {}", quote(&value.to_string())),
                _ => String::new(),
            },
            _ => String::new(),
        };
        match assert.test {
            Test::Expression(test) => {
                format!("expected the {statement} `{}` to hold{own}", test.text)
            }
            Test::Pattern(pattern, _) => format!(
                "expected data that matches the {statement}'s pattern `{}`",
                pattern.text
            ),
        }
    }
}
