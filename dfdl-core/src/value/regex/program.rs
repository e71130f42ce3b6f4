//! A regular expression as instructions for the backtracking engine.
//!
//! Each part is compiled with its *follow set*: the characters with which the rest of the match can
//! start. A way that the next character rules out is then neither tried nor remembered, so that most
//! patterns never backtrack.

use dfdl_model::regex::{Anchor, CharSet, Node, Times, any_character};

use super::set::Set;

/// Each capturing group has three registers: where it was last entered, and its last match.
const GROUP_REGISTERS: usize = 3;

#[repr(u8)]
pub(super) enum Instruction {
    One(Set),
    /// As many characters of a set as there are. It `gives_back` some if what follows may need them.
    Greedy {
        set: Set,
        min: usize,
        max: usize,
        gives_back: bool,
    },
    /// As few as will do. `passed` are the members with which what follows cannot start.
    Lazy {
        set: Set,
        min: usize,
        max: usize,
        passed: Set,
    },
    /// Goes to the first way, and to the second if that fails.
    Fork([Way; 2]),
    Jump(usize),
    /// Notes the position in a register.
    Mark(usize),
    /// Ends the capturing group whose registers start here.
    Capture(usize),
    BackReference {
        registers: usize,
        ignore_case: bool,
    },
    Anchor(Anchor),
    /// The next character must be in the set, and is not consumed.
    Peek(Set),
    /// The instructions up to `after` must match, or must not. `behind` is their greatest length.
    Look {
        behind: Option<usize>,
        negated: bool,
        after: usize,
    },
    Atomic {
        after: usize,
    },
    /// Resets a loop, which has two registers: its count, and where its last round began.
    Enter(usize),
    /// Chooses between another round and `after`.
    Loop {
        registers: usize,
        times: Times,
        after: usize,
    },
    Round(usize),
    Accept,
}

pub(super) struct Way {
    pub(super) start: usize,
    /// The way fails if there is a next character and it is not among these.
    pub(super) first: Option<Set>,
}

impl Way {
    fn new(start: usize, first: &CharSet) -> Self {
        let first = (*first != any_character()).then(|| Set::new(first.clone()));
        Self { start, first }
    }
}

pub(super) struct Program {
    pub(super) instructions: Vec<Instruction>,
    pub(super) registers: usize,
    /// The groups up to this one are captured, because a back-reference may want them.
    captured: usize,
    looks_behind: bool,
}

impl Program {
    pub(super) fn new(node: &Node) -> Self {
        let captured = node.last_reference();
        let mut program = Self {
            instructions: Vec::new(),
            registers: captured * GROUP_REGISTERS,
            captured,
            looks_behind: false,
        };
        program.add(node, &any_character());
        program.push(Instruction::Accept);
        // `Accept` can fail only in a look-behind, which must end at one place.
        for index in 1..program.instructions.len() {
            if !program.looks_behind
                && let [Instruction::Greedy { gives_back, .. }, Instruction::Accept] =
                    &mut program.instructions[index - 1..=index]
            {
                *gives_back = false;
            }
        }
        program
    }

    /// The index of the next instruction to be added.
    fn next(&self) -> usize {
        self.instructions.len()
    }

    fn push(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    /// Holds a place for an instruction that refers to a later one.
    fn reserve(&mut self) -> usize {
        self.push(Instruction::Accept);
        self.next() - 1
    }

    /// Fills a reserved place, given the index of the next instruction to be added.
    fn fill(&mut self, place: usize, instruction: impl FnOnce(usize) -> Instruction) {
        self.instructions[place] = instruction(self.next());
    }

    fn add(&mut self, node: &Node, follow: &CharSet) {
        match *node {
            Node::Set(ref set) => self.push(Instruction::One(Set::new(set.clone()))),
            Node::Repeat { ref node, times } => self.add_repeat(node, times, follow),
            Node::Sequence(ref nodes) => {
                let mut follows = vec![follow.clone()];
                for node in nodes.iter().skip(1).rev() {
                    follows.push(node.first(&follows[follows.len() - 1]));
                }
                for (node, follow) in nodes.iter().zip(follows.iter().rev()) {
                    self.add(node, follow);
                }
            }
            Node::Either(ref nodes) => self.add_alternatives(nodes, follow),
            Node::Group { number, ref node } if number <= self.captured => {
                let registers = (number - 1) * GROUP_REGISTERS;
                self.push(Instruction::Mark(registers));
                self.add(node, follow);
                self.push(Instruction::Capture(registers));
            }
            Node::Group { ref node, .. } => self.add(node, follow),
            Node::Atomic(ref node) => self.add_inner(node, |after| Instruction::Atomic { after }),
            Node::Look {
                behind,
                negated,
                ref node,
            } => {
                if let (false, false, Node::Set(set)) = (behind, negated, &**node) {
                    return self.push(Instruction::Peek(Set::new(set.clone())));
                }
                self.looks_behind |= behind;
                let behind = behind.then(|| node.longest());
                self.add_inner(node, |after| Instruction::Look {
                    behind,
                    negated,
                    after,
                });
            }
            Node::BackReference {
                number,
                ignore_case,
            } => self.push(Instruction::BackReference {
                registers: (number - 1) * GROUP_REGISTERS,
                ignore_case,
            }),
            Node::Anchor(anchor) => self.push(Instruction::Anchor(anchor)),
        }
    }

    /// Adds what is matched by itself, after the instruction that runs it.
    fn add_inner(&mut self, node: &Node, head: impl FnOnce(usize) -> Instruction) {
        let place = self.reserve();
        self.add(node, &any_character());
        self.push(Instruction::Accept);
        self.fill(place, head);
    }

    fn add_alternatives(&mut self, nodes: &[Node], follow: &CharSet) {
        let Some((last, others)) = nodes.split_last() else {
            return;
        };
        let mut forks = Vec::new();
        for node in others {
            let fork = self.reserve();
            self.add(node, follow);
            forks.push((fork, self.reserve()));
        }
        self.add(last, follow);
        let mut later = last.first(follow);
        for (node, (fork, exit)) in others.iter().zip(forks).rev() {
            let first = node.first(follow);
            let ways = [Way::new(fork + 1, &first), Way::new(exit + 1, &later)];
            self.instructions[fork] = Instruction::Fork(ways);
            self.fill(exit, Instruction::Jump);
            later.union(&first);
        }
    }

    fn add_repeat(&mut self, node: &Node, times: Times, follow: &CharSet) {
        match node {
            Node::Set(set) => return self.add_run(set, times, follow),
            Node::Group { number, node } if *number > self.captured => {
                return self.add_repeat(node, times, follow);
            }
            _ => {}
        }
        let first = node.first(follow);
        let mut after_round = follow.clone();
        if times.most() > 1 {
            after_round.union(&first);
        }
        let fork = |round: usize, after: usize| {
            let mut ways = [Way::new(round, &first), Way::new(after, follow)];
            if !times.greedy {
                ways.reverse();
            }
            Instruction::Fork(ways)
        };
        match (times.min, times.max) {
            (0, Some(1)) => {
                let head = self.reserve();
                self.add(node, follow);
                self.fill(head, |after| fork(head + 1, after));
            }
            (0 | 1, None) if !node.may_be_empty() => {
                let head = (times.min == 0).then(|| self.reserve());
                let round = self.next();
                self.add(node, &after_round);
                self.push(fork(round, self.next() + 1));
                if let Some(head) = head {
                    self.fill(head, |after| fork(round, after));
                }
            }
            _ => {
                let registers = self.registers;
                self.registers += 2;
                self.push(Instruction::Enter(registers));
                let head = self.reserve();
                self.push(Instruction::Round(registers));
                self.add(node, &after_round);
                self.push(Instruction::Jump(head));
                self.fill(head, |after| Instruction::Loop {
                    registers,
                    times,
                    after,
                });
            }
        }
    }

    fn add_run(&mut self, members: &CharSet, times: Times, follow: &CharSet) {
        let (set, min, max) = (Set::new(members.clone()), times.min as usize, times.most());
        let mut passed = members.clone();
        passed.difference(follow);
        self.push(if times.greedy || min == max {
            Instruction::Greedy {
                set,
                min,
                max,
                gives_back: min < max && passed != *members,
            }
        } else {
            Instruction::Lazy {
                set,
                min,
                max,
                passed: Set::new(passed),
            }
        });
    }
}
