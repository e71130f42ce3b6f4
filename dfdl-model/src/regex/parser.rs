//! Alternatives, groups, quantifiers and flags.

use super::plan::RegexDialect;
use super::{Anchor, CharSet, LINE_TERMINATORS, Node, Times, sets};

/// How deeply groups and classes may nest, which bounds every walk over the tree.
const DEEPEST: usize = 100;

pub(super) type Parsed<T> = Result<T, String>;

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) ignore_case: bool,
    multiline: bool,
    dot_all: bool,
    comments: bool,
}

pub(super) struct Parser<'t> {
    text: &'t str,
    pub(super) rest: &'t str,
    pub(super) java: bool,
    pub(super) flags: Flags,
    /// Between `\Q` and `\E`.
    pub(super) quoting: bool,
    depth: usize,
    /// The capturing groups so far, with an empty name for those that have none.
    pub(super) groups: Vec<&'t str>,
    pub(super) has_word_class: bool,
}

impl<'t> Parser<'t> {
    pub(super) fn new(text: &'t str, dialect: RegexDialect) -> Self {
        Self {
            text,
            rest: text,
            java: dialect == RegexDialect::Java,
            flags: Flags::default(),
            quoting: false,
            depth: 0,
            groups: Vec::new(),
            has_word_class: false,
        }
    }

    pub(super) fn whole(&mut self) -> Parsed<Node> {
        let node = self.alternatives()?;
        if self.eat(")") {
            return self.fail("`)` closes no group");
        }
        Ok(if self.java {
            node
        } else {
            Node::Sequence(vec![node, Node::Anchor(Anchor::End)])
        })
    }

    pub(super) fn fail<T>(&self, cause: &str) -> Parsed<T> {
        let position = self.text[..self.text.len() - self.rest.len()]
            .chars()
            .count();
        Err(format!("{cause} (at character {position})"))
    }

    pub(super) fn not_portable<T>(&self, construct: &str) -> Parsed<T> {
        self.fail(&format!("section 19 of DFDL does not allow `{construct}`"))
    }

    /// Passes over the bounds of quotations, and over white space and comments under the flag `x`.
    fn skip(&mut self) {
        while self.java {
            if let Some(rest) = self
                .rest
                .strip_prefix(if self.quoting { r"\E" } else { r"\Q" })
            {
                self.rest = rest;
                self.quoting = !self.quoting;
            } else if self.quoting || !self.flags.comments {
                break;
            } else if self.rest.starts_with('#') {
                self.rest = self
                    .rest
                    .trim_start_matches(|next| !LINE_TERMINATORS.contains(&next));
            } else if let Some(rest) = self
                .rest
                .strip_prefix([' ', '\t', '\n', '\x0b', '\x0c', '\r'])
            {
                self.rest = rest;
            } else {
                break;
            }
        }
    }

    /// Whether `syntax` comes next, with its special meaning.
    pub(super) fn sees(&mut self, syntax: &str) -> bool {
        self.skip();
        !self.quoting && self.rest.starts_with(syntax)
    }

    pub(super) fn eat(&mut self, syntax: &str) -> bool {
        let seen = self.sees(syntax);
        if seen {
            self.rest = &self.rest[syntax.len()..];
        }
        seen
    }

    /// The very next character, whatever it is.
    pub(super) fn take(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    /// The text before `close`, which is consumed too.
    pub(super) fn take_until(&mut self, close: char) -> Parsed<&'t str> {
        let Some((inside, rest)) = self.rest.split_once(close) else {
            return self.fail(&format!("a `{close}` is missing"));
        };
        self.rest = rest;
        Ok(inside)
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return self.fail(&format!("it nests more than {DEEPEST} deep"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn alternatives(&mut self) -> Parsed<Node> {
        let mut alternatives = vec![self.sequence()?];
        while self.eat("|") {
            alternatives.push(self.sequence()?);
        }
        Ok(only_or(alternatives, Node::Either))
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let mut items = Vec::new();
        while !(self.sees("|") || self.sees(")") || self.rest.is_empty()) {
            let is_line_break = self.sees(r"\R");
            if let Some(atom) = self.atom()? {
                items.push(self.quantified(atom, is_line_break)?);
            }
        }
        Ok(only_or(items, Node::Sequence))
    }

    /// `None` for a change of flags.
    fn atom(&mut self) -> Parsed<Option<Node>> {
        let multiline = self.flags.multiline;
        let Some(next) = self.take() else {
            return Ok(None);
        };
        Ok(Some(match next {
            _ if self.quoting => self.literal(next.into()),
            '(' => return self.nested(Self::group),
            '[' => Node::Set(self.nested(Self::class)?),
            '\\' => self.escaped_atom()?,
            '.' => Node::Set(self.dot()),
            '^' if self.java => Node::Anchor(if multiline {
                Anchor::LineStart
            } else {
                Anchor::Start
            }),
            '$' if self.java => Node::Anchor(if multiline {
                Anchor::LineEnd
            } else {
                Anchor::LastLineEnd
            }),
            '*' | '+' | '?' | '{' => return self.fail(&format!("`{next}` has nothing to repeat")),
            _ => self.literal(next.into()),
        }))
    }

    pub(super) fn literal(&self, code: u32) -> Node {
        Node::Set(self.range(code, code))
    }

    fn dot(&self) -> CharSet {
        let excluded: &[char] = match (self.java, self.flags.dot_all) {
            (true, true) => &[],
            (true, false) => &LINE_TERMINATORS,
            (false, _) => &['\n', '\r'],
        };
        sets::negated(sets::of(excluded))
    }

    fn quantified(&mut self, atom: Node, is_line_break: bool) -> Parsed<Node> {
        let (min, max) = if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.eat("?") {
            (0, Some(1))
        } else if self.eat("{") {
            self.counts()?
        } else {
            return Ok(atom);
        };
        let greedy = !(self.java && self.eat("?"));
        let is_possessive = self.java && greedy && self.eat("+");
        // Java never goes back into a round of a possessive count, nor of a repeated `\R`.
        let is_atomic = (is_possessive || is_line_break) && !matches!(atom, Node::Set(_));
        let round = Box::new(atom);
        let repeat = Node::Repeat {
            node: if is_atomic {
                Box::new(Node::Atomic(round))
            } else {
                round
            },
            times: Times { min, max, greedy },
        };
        Ok(if is_possessive {
            Node::Atomic(Box::new(repeat))
        } else {
            repeat
        })
    }

    fn counts(&mut self) -> Parsed<(u32, Option<u32>)> {
        let min = self.count();
        let max = match self.eat(",") {
            true if self.sees("}") => Some(None),
            true => self.count().map(Some),
            false => Some(min),
        };
        match (min, max, self.eat("}")) {
            (Some(min), Some(Some(max)), true) if max < min => {
                self.fail("the counts run backwards")
            }
            (Some(min), Some(max), true) => Ok((min, max)),
            _ => self.fail("a count must be `{n}`, `{n,}` or `{n,m}`, with no spaces"),
        }
    }

    fn count(&mut self) -> Option<u32> {
        self.skip();
        let before = self.rest;
        self.rest = before.trim_start_matches(|next: char| next.is_ascii_digit());
        before[..before.len() - self.rest.len()].parse().ok()
    }

    fn group(&mut self) -> Parsed<Option<Node>> {
        let outer = self.flags;
        let node = if !self.eat("?") {
            self.capture("")?
        } else if !self.java {
            return self.fail("a pattern facet has no groups that start with `(?`");
        } else if let Some(opening) = ["=", "!", "<=", "<!"]
            .into_iter()
            .find(|opening| self.eat(opening))
        {
            let node = Box::new(self.alternatives()?);
            Node::Look {
                behind: opening.starts_with('<'),
                negated: opening.ends_with('!'),
                node,
            }
        } else if self.eat(">") {
            Node::Atomic(Box::new(self.alternatives()?))
        } else if self.eat("<") {
            let name = self.group_name()?;
            self.capture(name)?
        } else if self.set_flags()? == ')' {
            return Ok(None);
        } else {
            self.alternatives()?
        };
        if !self.eat(")") {
            return self.fail("a `)` is missing");
        }
        self.flags = outer;
        Ok(Some(node))
    }

    fn group_name(&mut self) -> Parsed<&'t str> {
        let name = self.take_until('>')?;
        let starts_well = name.starts_with(|first: char| first.is_ascii_alphabetic());
        if !starts_well || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return self.fail("the name of a group must be a letter, then letters and digits");
        }
        if self.groups.contains(&name) {
            return self.fail(&format!("two groups have the name `{name}`"));
        }
        Ok(name)
    }

    fn capture(&mut self, name: &'t str) -> Parsed<Node> {
        self.groups.push(name);
        let number = self.groups.len();
        Ok(Node::Group {
            number,
            node: Box::new(self.alternatives()?),
        })
    }

    /// Returns the `:` or `)` that ends the flags.
    fn set_flags(&mut self) -> Parsed<char> {
        let mut on = true;
        loop {
            match self.take() {
                Some(end @ (':' | ')')) => return Ok(end),
                Some('-') if on => on = false,
                Some('i') => self.flags.ignore_case = on,
                Some('m') => self.flags.multiline = on,
                Some('s') => self.flags.dot_all = on,
                Some('x') => self.flags.comments = on,
                Some(flag @ ('#' | 'w' | 'd' | 'u' | 'U')) => {
                    return self.not_portable(&format!("(?{flag}"));
                }
                _ => return self.fail("the flags after `(?` must be among `i`, `m`, `s` and `x`"),
            }
        }
    }
}

fn only_or(nodes: Vec<Node>, several: fn(Vec<Node>) -> Node) -> Node {
    <[Node; 1]>::try_from(nodes).map_or_else(several, |[only]| only)
}
