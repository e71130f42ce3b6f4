//! Properties that are a predefined variable, such as `encoding="{ $dfdl:encoding }"`.
//!
//! Many published schemas are written so, and hardly any run changes the variable. A table is
//! therefore prepared for the default, and used while the default holds.

use std::cell::Cell;

use dfdl_model::expression::PREDEFINED_VARIABLES;

use super::Run;
use crate::encoding::Codec;
use crate::plan::{BitOrder, ByteOrder, Charset, Encoding, Expression, Keyword, Prop, Term};
use crate::variables::{PREDEFINED_KEYS, predefined};

/// A set of predefined variables that are taken to have their default values.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Defaults(u8);

impl Defaults {
    pub const NONE: Self = Self(0);

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The default of the predefined variable that an expression is, which joins the set.
    fn assume(&mut self, expression: &Expression) -> Option<&'static str> {
        let Term::Variable(_, key) = expression.term else {
            return None;
        };
        let at = predefined(key)?;
        self.0 |= 1 << at;
        Some(PREDEFINED_VARIABLES[at].1)
    }

    pub fn codec(&mut self, charset: &Charset, order: BitOrder) -> Option<Codec> {
        let encoding = match charset.encoding {
            Prop::Const(encoding) => encoding,
            Prop::Computed(expression) => Encoding::from_name(self.assume(expression)?)?,
        };
        Some(Codec::new(
            encoding,
            charset.errors,
            charset.utf16_width,
            order,
        ))
    }

    pub fn byte_order(&mut self, property: Prop<ByteOrder>, order: BitOrder) -> Option<ByteOrder> {
        match property {
            Prop::Const(byte_order) => Some(byte_order),
            Prop::Computed(_) if order == BitOrder::LeastSignificantBitFirst => None,
            Prop::Computed(expression) => ByteOrder::from_word(self.assume(expression)?),
        }
    }

    pub fn new_line<'p>(&mut self, property: Prop<'p, &'p str>) -> Option<&'p str> {
        match property {
            Prop::Const(new_line) => Some(new_line),
            Prop::Computed(expression) => self.assume(expression),
        }
    }
}

/// What is known of the predefined variables, for one version of the variables.
#[derive(Clone, Copy, Default)]
struct Known {
    version: u64,
    /// Those that have their default values, and those of them that have been noted as read.
    holding: u8,
    read: u8,
}

#[derive(Default)]
pub(crate) struct KnownDefaults(Cell<Known>);

impl Run {
    /// Whether the variables have their defaults. If so they count as read (section 7.7.3).
    #[inline(always)]
    pub fn reads_defaults(&self, assumed: Defaults) -> bool {
        let known = self.known_defaults.0.get();
        assumed.0 == 0
            || known.version == self.variables.version() && assumed.0 & !known.read == 0
            || self.check_defaults(assumed, true)
    }

    /// The same for a look ahead, which reads nothing.
    #[inline(always)]
    pub fn has_defaults(&self, assumed: Defaults) -> bool {
        let known = self.known_defaults.0.get();
        assumed.0 == 0
            || known.version == self.variables.version() && assumed.0 & !known.holding == 0
            || self.check_defaults(assumed, false)
    }

    #[inline(never)]
    fn check_defaults(&self, assumed: Defaults, reads: bool) -> bool {
        let (mut known, version) = (self.known_defaults.0.get(), self.variables.version());
        if known.version != version {
            known = Known {
                version,
                ..Known::default()
            };
        }
        for at in (0..PREDEFINED_KEYS.len()).filter(|at| assumed.0 >> at & 1 == 1) {
            let key = PREDEFINED_KEYS[at];
            if self.variables.glance_at_text(key) != Some(PREDEFINED_VARIABLES[at].1) {
                return false;
            }
            known.holding |= 1 << at;
            if reads && self.variables.read_text(key).is_some() {
                known.read |= 1 << at;
            }
        }
        self.known_defaults.0.set(known);
        true
    }
}
