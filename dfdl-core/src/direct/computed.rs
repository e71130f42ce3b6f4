//! The delimiters that expressions give.

use super::Mark;
use super::{Step, Variables, known};
use dfdl_model::literal::{self, Role};
use dfdl_model::mark::Style;
use std::sync::OnceLock;

/// How many values of one computed delimiter are kept, and how long each may be.
const SPELLINGS: usize = 16;
const LONGEST_SPELLING: usize = 128;

/// A delimiter that an expression gives. Its first few values are prepared once, and kept for good.
pub struct Computed {
    style: Style<'static>,
    role: Role,
    first: OnceLock<Box<Prepared>>,
}

struct Prepared {
    list: Box<str>,
    mark: Mark,
    next: OnceLock<Box<Prepared>>,
}

impl Computed {
    pub const fn new(style: Style<'static>, role: Role) -> Self {
        Self {
            style,
            role,
            first: OnceLock::new(),
        }
    }

    #[inline(never)]
    pub fn of_variable(&'static self, variables: &Variables<'_>, key: u64) -> Step<&'static Mark> {
        self.of(variables.text(key)?)
    }

    #[inline]
    pub fn of(&'static self, list: &str) -> Step<&'static Mark> {
        let mut place = &self.first;
        for _ in 0..SPELLINGS {
            let prepared = match place.get() {
                Some(prepared) => prepared,
                None => known(self.prepare(list, place))?,
            };
            let is_same = match (list.as_bytes(), prepared.list.as_bytes()) {
                ([one], [other]) => one == other,
                (one, other) => one == other,
            };
            if is_same {
                return Ok(&prepared.mark);
            }
            place = &prepared.next;
        }
        super::defer()
    }

    #[cold]
    fn prepare(
        &self,
        list: &str,
        place: &'static OnceLock<Box<Prepared>>,
    ) -> Option<&'static Prepared> {
        if list.len() > LONGEST_SPELLING {
            return None;
        }
        let literals = literal::parse_list(list).ok()?;
        literal::check_delimiter(&literals, self.role).ok()?;
        let spelled = self.style.spell(&literals)?;
        if self.role == Role::Separator && spelled.matches_nothing() {
            return None;
        }
        Some(place.get_or_init(|| {
            let each = spelled.alternatives.into_iter().map(|atoms| &*atoms.leak());
            let (alternatives, output) = (each.collect::<Vec<_>>().leak(), spelled.output.leak());
            Box::new(Prepared {
                list: list.into(),
                mark: Mark::new(alternatives, output, self.style.encoding),
                next: OnceLock::new(),
            })
        }))
    }
}
