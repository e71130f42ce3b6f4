//! The backtracking engine, which tries the ways of a pattern in Java's order.

use dfdl_model::regex::same_but_for_case;
use smallvec::SmallVec;

use super::Matched;
use super::program::{Instruction, Program, Way};
use super::text::Text;
use crate::value::encoding::Decoded;

/// The steps allowed for each character read, beyond the limit, so that long data is no fault.
const STEPS_PER_CHARACTER: usize = 32;
/// A register that holds no position.
const UNSET: usize = usize::MAX;

/// Why a match has no outcome.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stopped {
    /// It needed a character that its text could not give.
    Malformed,
    /// It reached the step limit.
    Exhausted,
}

/// What to do on the way back from a failure.
#[derive(Clone, Copy)]
enum Undo {
    Restore {
        register: usize,
        value: usize,
    },
    Resume {
        next: usize,
        at: usize,
    },
    /// The run at `run` reached `at`, and may end elsewhere as far as `bound`.
    Adjust {
        run: usize,
        at: usize,
        bound: usize,
    },
}

struct Machine<'m, T> {
    instructions: &'m [Instruction],
    text: T,
    registers: SmallVec<[usize; 8]>,
    trail: SmallVec<[Undo; 16]>,
    steps: usize,
    step_limit: usize,
    /// The farthest position at which a step was counted.
    reach: usize,
}

#[inline(never)]
pub(super) fn run<T: Text>(
    program: &Program,
    text: T,
    step_limit: usize,
) -> Result<Matched, Stopped> {
    let mut machine = Machine {
        instructions: &program.instructions,
        text,
        registers: SmallVec::new(),
        trail: SmallVec::new(),
        steps: 0,
        step_limit,
        reach: 0,
    };
    if program.registers > 0 {
        machine.registers.resize(program.registers, UNSET);
    }
    let end = machine.search(0, 0, None);
    match machine.text.stop() {
        Some(Decoded::Malformed(_)) => Err(Stopped::Malformed),
        stop => Ok(Matched {
            bits: end?.map(|end| machine.text.bits_before(end)),
            hit_end: stop.is_some(),
            work: machine.steps as u64,
        }),
    }
}

impl<T: Text> Machine<'_, T> {
    /// Where the first match ends, which must be at `goal` if there is one.
    ///
    /// Its other ways are dropped. As in Java, what it captured then stays captured.
    fn search(
        &mut self,
        mut index: usize,
        mut at: usize,
        goal: Option<usize>,
    ) -> Result<Option<usize>, Stopped> {
        let base = self.trail.len();
        loop {
            let next = index + 1;
            let following = match self.instructions[index] {
                Instruction::One(ref set) => self.text.has(at, set).then_some((next, at + 1)),
                Instruction::Peek(ref set) => self.text.has(at, set).then_some((next, at)),
                Instruction::Greedy {
                    ref set,
                    min,
                    max,
                    gives_back,
                } => {
                    let (start, bound) = (at, at.saturating_add(min));
                    at = self.text.skip(at, at.saturating_add(max), set);
                    self.steps += at - start;
                    if gives_back && at > bound {
                        let run = index;
                        self.trail.push(Undo::Adjust { run, at, bound });
                    }
                    (at >= bound).then_some((next, at))
                }
                Instruction::Lazy {
                    ref set, min, max, ..
                } => {
                    let start = at;
                    at = self.text.skip(at, at.saturating_add(min), set);
                    self.steps += at - start;
                    (at - start == min).then(|| self.extend(index, at, start.saturating_add(max)))
                }
                Instruction::Fork([ref first, ref second]) => {
                    self.count_step(at)?;
                    if !self.is_open(first, at) {
                        Some((second.start, at))
                    } else {
                        // The second way reads no character that the first has not.
                        if first.first.is_none() || self.is_open(second, at) {
                            let next = second.start;
                            self.trail.push(Undo::Resume { next, at });
                        }
                        Some((first.start, at))
                    }
                }
                Instruction::Jump(target) => Some((target, at)),
                Instruction::Anchor(anchor) => self.text.is_at(anchor, at).then_some((next, at)),
                Instruction::Accept if goal.is_some_and(|goal| goal != at) => None,
                Instruction::Accept => {
                    self.trail.truncate(base);
                    return Ok(Some(at));
                }
                _ => self.rare_step(index, at)?,
            };
            (index, at) = match following {
                Some(following) => following,
                None => {
                    self.count_step(at)?;
                    match self.back_up(base) {
                        Some(resumed) => resumed,
                        None => return Ok(None),
                    }
                }
            };
        }
    }

    /// Every way to come to an instruction again passes here.
    #[inline(always)]
    fn count_step(&mut self, at: usize) -> Result<(), Stopped> {
        self.steps += 1;
        self.reach = self.reach.max(at);
        let is_beyond = self.steps > self.step_limit
            && (self.steps - self.step_limit > self.reach.saturating_mul(STEPS_PER_CHARACTER)
                || self.trail.len() > self.step_limit);
        if is_beyond {
            Err(Stopped::Exhausted)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn is_open(&mut self, way: &Way, at: usize) -> bool {
        let Some(first) = &way.first else {
            return true;
        };
        self.text.get(at).is_none_or(|next| first.contains(next))
    }

    /// Takes the lazy run at `run` from `start` to the next place where what follows it may match.
    fn extend(&mut self, run: usize, start: usize, bound: usize) -> (usize, usize) {
        let mut at = start;
        if let Instruction::Lazy { passed, .. } = &self.instructions[run]
            && !passed.is_empty()
        {
            at = self.text.skip(at, bound, passed);
            self.steps += at - start;
        }
        if at < bound {
            self.trail.push(Undo::Adjust { run, at, bound });
        }
        (run + 1, at)
    }

    fn set(&mut self, register: usize, value: usize) {
        let value = std::mem::replace(&mut self.registers[register], value);
        self.trail.push(Undo::Restore { register, value });
    }

    /// Gives the next instruction and the position, unless the step fails.
    #[inline(never)]
    fn rare_step(&mut self, index: usize, at: usize) -> Result<Option<(usize, usize)>, Stopped> {
        self.count_step(at)?;
        let next = index + 1;
        match self.instructions[index] {
            Instruction::Mark(register) => self.set(register, at),
            Instruction::Capture(registers) => {
                self.set(registers + 1, self.registers[registers]);
                self.set(registers + 2, at);
            }
            Instruction::BackReference {
                registers,
                ignore_case,
            } => {
                let end = self.repeat_capture(registers, ignore_case, at);
                return Ok(end.map(|end| (next, end)));
            }
            Instruction::Look {
                behind,
                negated,
                after,
            } => return Ok((self.look(next, at, behind)? != negated).then_some((after, at))),
            Instruction::Atomic { after } => {
                return Ok(self.search(next, at, None)?.map(|end| (after, end)));
            }
            Instruction::Enter(registers) => self.set(registers, 0),
            Instruction::Loop {
                registers,
                times,
                after,
            } => {
                let count = self.registers[registers];
                // As in Java, a round that matched nothing is the last.
                if count == times.most() || count > 0 && self.registers[registers + 1] == at {
                    return Ok(Some((after, at)));
                }
                if count >= times.min as usize {
                    let (first, second) = if times.greedy {
                        (next, after)
                    } else {
                        (after, next)
                    };
                    self.trail.push(Undo::Resume { next: second, at });
                    return Ok(Some((first, at)));
                }
            }
            Instruction::Round(registers) => {
                self.set(registers, self.registers[registers] + 1);
                self.set(registers + 1, at);
            }
            _ => unreachable!("`search` has the other instructions"),
        }
        Ok(Some((next, at)))
    }

    fn look(&mut self, next: usize, at: usize, behind: Option<usize>) -> Result<bool, Stopped> {
        for start in (at.saturating_sub(behind.unwrap_or(0))..=at).rev() {
            if self.search(next, start, behind.map(|_| at))?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn repeat_capture(&mut self, registers: usize, ignore_case: bool, at: usize) -> Option<usize> {
        let (start, end) = (self.registers[registers + 1], self.registers[registers + 2]);
        if start == UNSET {
            return None;
        }
        (start..end).try_fold(at, |at, earlier| {
            self.steps += 1;
            let (wanted, found) = (self.text.get(earlier)?, self.text.get(at)?);
            (wanted == found || ignore_case && same_but_for_case(wanted, found)).then_some(at + 1)
        })
    }

    /// The latest way above `base` that has not been tried.
    #[inline]
    fn back_up(&mut self, base: usize) -> Option<(usize, usize)> {
        while self.trail.len() > base {
            match self.trail.pop()? {
                Undo::Restore { register, value } => self.registers[register] = value,
                Undo::Resume { next, at } => return Some((next, at)),
                Undo::Adjust { run, at, bound } if bound < at => {
                    let at = at - 1;
                    if bound < at {
                        self.trail.push(Undo::Adjust { run, at, bound });
                    }
                    return Some((run + 1, at));
                }
                Undo::Adjust { run, at, bound } => {
                    if let Instruction::Lazy { set, .. } = &self.instructions[run]
                        && self.text.has(at, set)
                    {
                        return Some(self.extend(run, at + 1, bound));
                    }
                }
            }
        }
        None
    }
}
