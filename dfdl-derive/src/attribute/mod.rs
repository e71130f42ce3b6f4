//! The first stage: what the attributes of one item say.

mod advice;
pub mod entry;
mod item;
mod keys;
mod parts;
mod property;
mod reader;
mod statement;

use std::rc::Rc;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::BinaryNumberRep;
use dfdl_model::planner::{Restriction, Statement, VariableInput};
use dfdl_model::property::{Properties, Setting};
use dfdl_model::value::SimpleType;
use proc_macro2::TokenStream;

pub use item::{Field, Item, Variant};
pub use keys::{Key, Placement};
pub use property::is_built_in_type;
pub use reader::{Reader, format_key};
pub use statement::ChecksumInput;

/// The attributes of one type, field, variant or format.
#[derive(Default)]
pub struct Attributes<'p> {
    /// What `ref` names.
    pub base: Option<Rc<Attributes<'p>>>,
    pub properties: Properties<'p>,
    /// Every other key that is written here, with its origin.
    keys: Vec<(Key, Origin, Given<'p>)>,
    restrictions: Vec<Restriction<'p>>,
    statements: Vec<Statement<'p>>,
    pub variables: Vec<VariableInput<'p>>,
    /// What each `preceded_by` and `ends_with` says of its empty sequence.
    pub empty_sequences: Vec<(Key, Origin, Rc<Attributes<'p>>)>,
    /// The name of each function, and its index among the reader's user items.
    pub functions: Vec<(&'p str, usize)>,
    pub checksum: Option<ChecksumInput<'p>>,
}

enum Given<'p> {
    Nothing,
    Text(Setting<'p>),
    Code(TokenStream),
    Attributes(Rc<Attributes<'p>>),
}

/// What `escape_scheme_ref`, `prefix_length_type` or `rep_type` refers to.
#[derive(Clone)]
pub enum Referent<'p> {
    Format(Rc<Attributes<'p>>),
    /// A binary integer, written as a Rust primitive.
    Integer(SimpleType),
    /// A binary integer with this `binaryNumberRep`, written as that word.
    Special(SimpleType, BinaryNumberRep),
}

impl<'p> Attributes<'p> {
    /// These attributes, then those of their `ref`, and so on.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |attributes| attributes.base.as_deref())
    }

    fn own(&self, key: Key) -> Option<&(Key, Origin, Given<'p>)> {
        self.keys.iter().find(|written| written.0 == key)
    }

    fn nearest(&self, key: Key) -> Option<&(Key, Origin, Given<'p>)> {
        self.own(key).or_else(|| self.base.as_ref()?.nearest(key))
    }

    /// Where a key is written, here or in a format.
    pub fn origin(&self, key: Key) -> Option<Origin> {
        self.nearest(key).map(|written| written.1)
    }

    pub fn has(&self, key: Key) -> bool {
        self.nearest(key).is_some()
    }

    /// The keys that are written here, not in a format.
    pub fn own_keys(&self) -> impl Iterator<Item = (Key, Origin)> {
        self.keys.iter().map(|written| (written.0, written.1))
    }

    pub fn own_text(&self, key: Key) -> Option<Setting<'p>> {
        match self.own(key)?.2 {
            Given::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn text(&self, key: Key) -> Option<Setting<'p>> {
        self.own_text(key).or_else(|| self.base.as_ref()?.text(key))
    }

    pub fn code(&self, key: Key) -> Option<&TokenStream> {
        match &self.nearest(key)?.2 {
            Given::Code(code) => Some(code),
            _ => None,
        }
    }

    pub fn nested(&self, key: Key) -> Option<&Self> {
        match &self.own(key)?.2 {
            Given::Attributes(attributes) => Some(attributes),
            _ => None,
        }
    }

    /// These attributes with their formats, then `format(...)` with its formats.
    pub fn scope(&self) -> impl Iterator<Item = &Self> {
        self.chain()
            .chain(self.nested(Key::Format).into_iter().flat_map(Self::chain))
    }

    /// A key that holds for a whole type.
    pub fn scope_text(&self, key: Key) -> Option<Setting<'p>> {
        self.text(key)
            .or_else(|| self.nested(Key::Format)?.text(key))
    }

    /// The steps of derivation, those of the formats first.
    pub fn restrictions(&self) -> Vec<Restriction<'p>> {
        let mut all = self
            .base
            .as_ref()
            .map_or_else(Vec::new, |base| base.restrictions());
        all.extend_from_slice(&self.restrictions);
        all
    }

    /// The statements, those of the formats first.
    pub fn statements(&self) -> Vec<Statement<'p>> {
        let mut all = self
            .base
            .as_ref()
            .map_or_else(Vec::new, |base| base.statements());
        all.extend_from_slice(&self.statements);
        all
    }
}
