//! A regular expression as instructions for the backtracking engine.

use dfdl_model::regex::{Anchor, CharSet, Node, Times};

/// Each capturing group has three registers: where it was last entered, and its last match.
pub(super) const GROUP_REGISTERS: usize = 3;

pub(super) struct Set {
    /// One bit for each of the first 256 characters.
    low: [u64; 4],
    all: CharSet,
}

impl Set {
    pub(super) fn new(all: CharSet) -> Self {
        let mut low = [0; 4];
        for code in all
            .iter()
            .flat_map(|range| range.start() as usize..=(range.end() as usize).min(0xff))
        {
            low[code / 64] |= 1 << (code % 64);
        }
        Self { low, all }
    }

    #[inline]
    pub(super) fn contains(&self, character: char) -> bool {
        if let Some(word) = self.low.get(character as usize / 64) {
            return word >> (character as usize % 64) & 1 == 1;
        }
        let ranges = self.all.ranges();
        let after = ranges.partition_point(|range| range.end() < character);
        ranges
            .get(after)
            .is_some_and(|range| range.start() <= character)
    }
}

pub(super) enum Instruction {
    /// A number of characters from one set.
    Run(Set, Times),
    /// Goes on, and to the given instruction if that fails.
    Fork(usize),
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

pub(super) struct Program {
    pub(super) instructions: Vec<Instruction>,
    pub(super) registers: usize,
    /// The groups up to this one are captured, because a back-reference may want them.
    captured: usize,
}

impl Program {
    pub(super) fn new(node: &Node) -> Self {
        let captured = last_reference(node);
        let mut program = Self {
            instructions: Vec::new(),
            registers: captured * GROUP_REGISTERS,
            captured,
        };
        program.add(node);
        program.push(Instruction::Accept);
        program
    }

    /// Returns the index of the instruction.
    fn push(&mut self, instruction: Instruction) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Holds a place for an instruction that refers to a later one.
    fn reserve(&mut self) -> usize {
        self.push(Instruction::Accept)
    }

    /// Fills a reserved place, given the index of the next instruction to be added.
    fn fill(&mut self, place: usize, instruction: impl FnOnce(usize) -> Instruction) {
        self.instructions[place] = instruction(self.instructions.len());
    }

    fn add(&mut self, node: &Node) {
        match node {
            Node::Set(_) => self.add_repeat(
                node,
                Times {
                    min: 1,
                    max: Some(1),
                    greedy: true,
                },
            ),
            Node::Repeat { node, times } => self.add_repeat(node, *times),
            Node::Sequence(nodes) => nodes.iter().for_each(|node| self.add(node)),
            Node::Either(nodes) => self.add_alternatives(nodes),
            Node::Group { number, node } if *number <= self.captured => {
                let registers = (number - 1) * GROUP_REGISTERS;
                self.push(Instruction::Mark(registers));
                self.add(node);
                self.push(Instruction::Capture(registers));
            }
            Node::Group { node, .. } => self.add(node),
            Node::Atomic(node) => self.add_inner(node, |after| Instruction::Atomic { after }),
            &Node::Look {
                behind,
                negated,
                ref node,
            } => {
                let behind = behind.then(|| longest(node));
                self.add_inner(node, |after| Instruction::Look {
                    behind,
                    negated,
                    after,
                });
            }
            &Node::BackReference {
                number,
                ignore_case,
            } => {
                self.push(Instruction::BackReference {
                    registers: (number - 1) * GROUP_REGISTERS,
                    ignore_case,
                });
            }
            Node::Anchor(anchor) => {
                self.push(Instruction::Anchor(*anchor));
            }
        }
    }

    /// Adds what is matched by itself, after the instruction that runs it.
    fn add_inner(&mut self, node: &Node, head: impl FnOnce(usize) -> Instruction) {
        let place = self.reserve();
        self.add(node);
        self.push(Instruction::Accept);
        self.fill(place, head);
    }

    fn add_alternatives(&mut self, nodes: &[Node]) {
        let Some((last, others)) = nodes.split_last() else {
            return;
        };
        let mut exits = Vec::new();
        for node in others {
            let fork = self.reserve();
            self.add(node);
            exits.push(self.reserve());
            self.fill(fork, Instruction::Fork);
        }
        self.add(last);
        for exit in exits {
            self.fill(exit, Instruction::Jump);
        }
    }

    fn add_repeat(&mut self, node: &Node, times: Times) {
        if let Node::Set(set) = node {
            self.push(Instruction::Run(Set::new(set.clone()), times));
            return;
        }
        let registers = self.registers;
        self.registers += 2;
        self.push(Instruction::Enter(registers));
        let head = self.reserve();
        self.push(Instruction::Round(registers));
        self.add(node);
        self.push(Instruction::Jump(head));
        self.fill(head, |after| Instruction::Loop {
            registers,
            times,
            after,
        });
    }
}

/// The greatest number of a group that is referred to.
fn last_reference(node: &Node) -> usize {
    match node {
        Node::BackReference { number, .. } => *number,
        Node::Sequence(nodes) | Node::Either(nodes) => {
            nodes.iter().map(last_reference).max().unwrap_or(0)
        }
        Node::Repeat { node, .. }
        | Node::Group { node, .. }
        | Node::Atomic(node)
        | Node::Look { node, .. } => last_reference(node),
        Node::Set(_) | Node::Anchor(_) => 0,
    }
}

/// The most characters in a match.
fn longest(node: &Node) -> usize {
    match node {
        Node::Set(_) => 1,
        Node::Sequence(nodes) => nodes.iter().map(longest).fold(0, usize::saturating_add),
        Node::Either(nodes) => nodes.iter().map(longest).max().unwrap_or(0),
        Node::Repeat { node, times } => longest(node).saturating_mul(most(*times)),
        Node::Group { node, .. } | Node::Atomic(node) => longest(node),
        Node::BackReference { .. } => usize::MAX,
        Node::Look { .. } | Node::Anchor(_) => 0,
    }
}

#[inline]
pub(super) fn most(times: Times) -> usize {
    times.max.map_or(usize::MAX, |max| max as usize)
}
