//! Properties that are one variable, such as `encoding="{ $dfdl:encoding }"`.
//!
//! Many published schemas are written so, and hardly any run changes a predefined variable. A table is
//! therefore prepared for the default, and used while the default holds.

use std::borrow::Cow;
use std::cell::Cell;

use dfdl_model::expression::PREDEFINED_VARIABLES;

use super::Run;
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{BitOrder, ByteOrder, Charset, Encoding, Expression, Keyword, Prop, Term};
use crate::state::variables::{PREDEFINED_KEYS, predefined};
use crate::value::encoding::Codec;
use crate::value::host::Host;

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
        let at = predefined(variable_of(expression)?)?;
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

    pub fn new_line<'p>(&mut self, property: Prop<'p, &'p str>) -> Option<&'p str> {
        match property {
            Prop::Const(new_line) => Some(new_line),
            Prop::Computed(expression) => self.assume(expression),
        }
    }
}

/// A property that is one character of ASCII, or a variable that may hold one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AsciiCharacter {
    Constant(u8),
    Variable(u64),
}

impl AsciiCharacter {
    pub fn of(property: Prop<char>) -> Option<Self> {
        match property {
            Prop::Const(character) => character
                .is_ascii()
                .then_some(Self::Constant(character as u8)),
            Prop::Computed(expression) => variable_of(expression).map(Self::Variable),
        }
    }
}

/// The character of a computed property, if it is one of ASCII that stands for itself.
pub(super) fn plain_ascii(text: &str) -> Option<u8> {
    match *text.as_bytes() {
        [byte] if byte.is_ascii_graphic() && byte != b'%' => Some(byte),
        _ => None,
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
pub(crate) struct KnownDefaults {
    defaults: Cell<Known>,
    byte_order: Cell<Remembered<ByteOrder>>,
    character: Cell<Remembered<u8>>,
}

/// What a variable gave for a property, by the version of the variables and its key.
type Remembered<T> = Option<((u64, u64), T)>;

/// The host of a conversion that has no frame. It evaluates only a variable that holds a string.
pub(crate) struct VariablesOnly<'r>(pub &'r Run);

impl Host for VariablesOnly<'_> {
    fn limits(&self) -> &Limits {
        &self.0.options.limits
    }

    fn computed<'h>(&'h self, expression: &'h Expression) -> Result<Cow<'h, str>, Fault> {
        let text = variable_of(expression).and_then(|key| self.0.variables.read_text(key));
        text.map(Cow::Borrowed)
            .ok_or(Fault::processing("the expression needs a frame"))
    }
}

#[inline(always)]
fn variable_of(expression: &Expression) -> Option<u64> {
    match expression.term {
        Term::Variable(_, key) => Some(key),
        _ => None,
    }
}

impl Run {
    /// A byte order that is a constant or a variable, and is allowed with the bit order.
    #[inline(always)]
    pub fn known_byte_order(
        &self,
        property: Prop<ByteOrder>,
        order: BitOrder,
    ) -> Option<ByteOrder> {
        match property {
            Prop::Const(byte_order) => Some(byte_order),
            Prop::Computed(expression) => self
                .remembered(
                    &self.known_defaults.byte_order,
                    variable_of(expression)?,
                    ByteOrder::from_word,
                )
                .filter(|&own| {
                    own == ByteOrder::LittleEndian || order == BitOrder::MostSignificantBitFirst
                }),
        }
    }

    /// The character, unless it is in a variable that holds anything but one of ASCII.
    #[inline(always)]
    pub fn known_ascii(&self, character: AsciiCharacter) -> Option<u8> {
        match character {
            AsciiCharacter::Constant(byte) => Some(byte),
            AsciiCharacter::Variable(key) => {
                self.remembered(&self.known_defaults.character, key, plain_ascii)
            }
        }
    }

    #[inline(always)]
    fn remembered<T: Copy>(
        &self,
        last: &Cell<Remembered<T>>,
        key: u64,
        parse: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let wanted = (self.variables.version(), key);
        match last.get() {
            Some((known, value)) if known == wanted => Some(value),
            _ => self.remember(last, wanted, parse),
        }
    }

    #[inline(never)]
    fn remember<T: Copy>(
        &self,
        last: &Cell<Remembered<T>>,
        wanted: (u64, u64),
        parse: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let value = parse(self.variables.read_text(wanted.1)?)?;
        last.set(Some((wanted, value)));
        Some(value)
    }

    /// Whether the variables have their defaults. If so they count as read (section 7.7.3).
    #[inline(always)]
    pub fn reads_defaults(&self, assumed: Defaults) -> bool {
        let known = self.known_defaults.defaults.get();
        assumed.0 == 0
            || known.version == self.variables.version() && assumed.0 & !known.read == 0
            || self.check_defaults(assumed, true)
    }

    /// The same for a look ahead, which reads nothing.
    #[inline(always)]
    pub fn has_defaults(&self, assumed: Defaults) -> bool {
        let known = self.known_defaults.defaults.get();
        assumed.0 == 0
            || known.version == self.variables.version() && assumed.0 & !known.holding == 0
            || self.check_defaults(assumed, false)
    }

    #[inline(never)]
    fn check_defaults(&self, assumed: Defaults, reads: bool) -> bool {
        let (mut known, version) = (self.known_defaults.defaults.get(), self.variables.version());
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
        self.known_defaults.defaults.set(known);
        true
    }
}
