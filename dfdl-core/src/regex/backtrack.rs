//! The backtracking engine, for look-around, back-references and very large counts.

use dfdl_model::regex::Times;
use smallvec::{SmallVec, smallvec};

use super::program::{Instruction, Program, Set, most};
use super::window::Window;
use super::{Input, Matched};
use crate::encoding::Decoded;
use crate::fault::Fault;
use crate::limits::Limits;

/// The steps allowed for each character read, beyond the limit, so that long data is no fault.
const STEPS_PER_CHARACTER: usize = 32;
/// A register that holds no position.
const UNSET: usize = usize::MAX;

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

/// The next instruction and the position.
type Thread = (usize, usize);

/// The step limit was reached.
struct Exhausted;

struct Machine<'m> {
    instructions: &'m [Instruction],
    window: Window<'m>,
    registers: SmallVec<[usize; 8]>,
    trail: SmallVec<[Undo; 16]>,
    steps: usize,
    step_limit: usize,
}

pub(super) fn run(program: &Program, input: Input, limits: &Limits) -> Result<Matched, Fault> {
    let mut machine = Machine {
        instructions: &program.instructions,
        window: Window::new(input),
        registers: smallvec![UNSET; program.registers],
        trail: SmallVec::new(),
        steps: 0,
        step_limit: limits.regex_steps,
    };
    let Ok(end) = machine.search((0, 0), None) else {
        let limit = limits.regex_steps;
        return Err(Fault::limit(format!(
            "a regular expression took more than {limit} steps (the limit `regex_steps`)"
        )));
    };
    match machine.window.stop {
        Some(Decoded::Malformed(_)) => Err(input.codec.malformed()),
        stop => Ok(Matched {
            bits: end.map(|end| machine.window.bits_before(end)),
            hit_end: stop.is_some(),
            work: (machine.steps + machine.window.len()) as u64,
        }),
    }
}

impl Machine<'_> {
    /// Where the first match ends, which must be at `goal` if there is one. Its other ways are dropped.
    fn search(
        &mut self,
        mut thread: Thread,
        goal: Option<usize>,
    ) -> Result<Option<usize>, Exhausted> {
        let base = self.trail.len();
        loop {
            self.steps += 1;
            if self
                .steps
                .saturating_sub(self.window.len() * STEPS_PER_CHARACTER)
                > self.step_limit
                || self.trail.len() > self.step_limit
            {
                return Err(Exhausted);
            }
            let (next, at) = thread;
            if matches!(self.instructions[next], Instruction::Accept)
                && goal.is_none_or(|goal| goal == at)
            {
                self.commit(base);
                return Ok(Some(at));
            }
            match self.step(next, at)?.or_else(|| self.back_up(base)) {
                Some(following) => thread = following,
                None => return Ok(None),
            }
        }
    }

    /// Forgets the untried ways above `base`, but not how to restore the registers.
    fn commit(&mut self, base: usize) {
        let mut kept = base;
        for index in base..self.trail.len() {
            if let undo @ Undo::Restore { .. } = self.trail[index] {
                self.trail[kept] = undo;
                kept += 1;
            }
        }
        self.trail.truncate(kept);
    }

    fn set(&mut self, register: usize, value: usize) {
        let value = std::mem::replace(&mut self.registers[register], value);
        self.trail.push(Undo::Restore { register, value });
    }

    #[inline]
    fn step(&mut self, index: usize, at: usize) -> Result<Option<Thread>, Exhausted> {
        let next = index + 1;
        match self.instructions[index] {
            Instruction::Run(ref set, times) => {
                return Ok(self.run(index, set, times, at).map(|end| (next, end)));
            }
            Instruction::Fork(other) => self.trail.push(Undo::Resume { next: other, at }),
            Instruction::Jump(target) => return Ok(Some((target, at))),
            Instruction::Mark(register) => self.set(register, at),
            Instruction::Capture(registers) => {
                self.set(registers + 1, self.registers[registers]);
                self.set(registers + 2, at);
            }
            Instruction::BackReference {
                registers,
                ignore_case,
            } => {
                return Ok(self
                    .repeat_capture(registers, ignore_case, at)
                    .map(|end| (next, end)));
            }
            Instruction::Anchor(anchor) => {
                return Ok(self.window.is_at(anchor, at).then_some((next, at)));
            }
            Instruction::Look {
                behind,
                negated,
                after,
            } => {
                return Ok((self.look(next, at, behind)? != negated).then_some((after, at)));
            }
            Instruction::Atomic { after } => {
                return Ok(self.search((next, at), None)?.map(|end| (after, end)));
            }
            Instruction::Enter(registers) => self.set(registers, 0),
            Instruction::Loop {
                registers,
                times,
                after,
            } => {
                let count = self.registers[registers];
                // A round that matched nothing would do so for ever.
                if count == most(times) || count > 0 && self.registers[registers + 1] == at {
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
            Instruction::Accept => return Ok(None),
        }
        Ok(Some((next, at)))
    }

    #[inline]
    fn run(&mut self, run: usize, set: &Set, times: Times, start: usize) -> Option<usize> {
        let (shortest, longest) = (
            start.saturating_add(times.min as usize),
            start.saturating_add(most(times)),
        );
        let (wanted, bound) = if times.greedy {
            (longest, shortest)
        } else {
            (shortest, longest)
        };
        let mut at = start;
        while at < wanted && self.window.has(at, set) {
            at += 1;
        }
        self.steps += at - start;
        if at < shortest {
            return None;
        }
        if at != bound {
            self.trail.push(Undo::Adjust { run, at, bound });
        }
        Some(at)
    }

    fn look(&mut self, next: usize, at: usize, behind: Option<usize>) -> Result<bool, Exhausted> {
        for start in (at.saturating_sub(behind.unwrap_or(0))..=at).rev() {
            if self.search((next, start), behind.map(|_| at))?.is_some() {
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
            let (wanted, found) = (self.window.get(earlier)?, self.window.get(at)?);
            (wanted == found || ignore_case && wanted.to_lowercase().eq(found.to_lowercase()))
                .then_some(at + 1)
        })
    }

    /// The latest way above `base` that has not been tried.
    #[inline]
    fn back_up(&mut self, base: usize) -> Option<Thread> {
        while self.trail.len() > base {
            match self.trail.pop()? {
                Undo::Restore { register, value } => self.registers[register] = value,
                Undo::Resume { next, at } => return Some((next, at)),
                Undo::Adjust { run, at, bound } => {
                    let at = match &self.instructions[run] {
                        _ if bound < at => at - 1,
                        Instruction::Run(set, _) if self.window.has(at, set) => at + 1,
                        _ => continue,
                    };
                    if at != bound {
                        self.trail.push(Undo::Adjust { run, at, bound });
                    }
                    return Some((run + 1, at));
                }
            }
        }
        None
    }
}
