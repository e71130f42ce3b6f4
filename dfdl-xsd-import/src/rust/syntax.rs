//! The Rust items that an import consists of.

use std::ops::{Index, IndexMut};

/// Every item of the source. Names are given last, so items refer to each other by index.
#[derive(Debug, Default)]
pub(super) struct Items(pub Vec<Item>);

/// An index into [`Items`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ItemId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub kind: Kind,
    /// The name that it should have, until [`names`](super::names) makes that unique.
    pub name: String,
    pub documentation: String,
    pub attributes: Vec<Meta>,
    /// Fields or variants.
    pub fields: Vec<Field>,
    /// The named format of the schema that some of its attributes come from.
    pub family: Option<Family>,
    /// Whether it has a lifetime.
    pub borrows: bool,
    /// A bound on its size in memory, in bytes.
    pub size: u64,
    /// The index of the message in whose module it is.
    pub message: Option<usize>,
    /// Whether it implements `Default`.
    pub has_default: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Sequence,
    Choice,
    Enumeration,
    Format,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Field {
    pub name: String,
    pub documentation: String,
    pub attributes: Vec<Meta>,
    /// [`Type::Unit`] makes a variant a unit variant.
    pub ty: Type,
    pub discriminant: Option<i32>,
    /// The simple type or named format of the schema that some of its attributes come from.
    pub family: Option<Family>,
    /// The value that a variant of an enumeration stands for.
    pub listed_value: String,
    /// What `Default` gives it, where that is not the default of its type.
    pub initial: Option<Initial>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Initial {
    /// An expression.
    Code(String),
    /// A variant of the field's type.
    Variant(String),
}

/// A definition in the schema whose users may share a named format.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Family {
    pub name: String,
    pub namespace: String,
    pub documentation: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Type {
    #[default]
    Unit,
    /// A type with no parameters, and its size in bytes.
    Plain(&'static str, u64),
    /// A type of the user's own.
    User(String),
    Item(ItemId),
    /// `&'a T`
    Borrowed(&'static str),
    /// `Cow<'a, T>`
    Cow(&'static str),
    Wrapped(Wrapper, Box<Type>),
    Array(Box<Type>, u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wrapper {
    Hidden,
    Option,
    Vec,
    Nillable,
    Box,
}

/// One entry of a `#[dfdl(...)]` attribute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Meta {
    Flag(&'static str),
    Pair(&'static str, Value),
    List(&'static str, Vec<Meta>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Text(String),
    Texts(Vec<String>),
    Integer(u64),
    Bool(bool),
    Item(ItemId),
    /// A path to an item of the user's own.
    Path(String),
}

impl Items {
    pub fn push(&mut self, item: Item) -> ItemId {
        self.0.push(item);
        ItemId(self.0.len() - 1)
    }
}

impl Index<ItemId> for Items {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.0[id.0]
    }
}

impl IndexMut<ItemId> for Items {
    fn index_mut(&mut self, id: ItemId) -> &mut Item {
        &mut self.0[id.0]
    }
}

impl Item {
    pub fn new(kind: Kind, name: String, attributes: Vec<Meta>) -> Self {
        Self {
            kind,
            name,
            documentation: String::new(),
            attributes,
            fields: Vec::new(),
            family: None,
            borrows: false,
            size: 0,
            message: None,
            has_default: false,
        }
    }

    /// Whether it is a sequence or a choice.
    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Sequence | Kind::Choice)
    }

    /// Whether it is an enumeration with a variant for other values.
    pub fn is_open(&self) -> bool {
        self.kind == Kind::Enumeration && self.fields.last().is_some_and(|it| it.ty != Type::Unit)
    }

    /// Has each field of one type take another.
    pub fn redirect(&mut self, from: ItemId, to: ItemId) {
        for field in &mut self.fields {
            field.ty.redirect(from, to);
            let mut entries = field.attributes.iter_mut();
            if let Some(entry) = entries.find(|entry| **entry == Meta::reference(from)) {
                *entry = Meta::reference(to);
            }
        }
    }

    /// The items that it names, in the order in which it does.
    pub fn references(&self) -> Vec<ItemId> {
        let mut found = Vec::new();
        Meta::references(&self.attributes, &mut found);
        for field in &self.fields {
            Meta::references(&field.attributes, &mut found);
            found.extend(field.ty.item());
        }
        found
    }
}

impl Type {
    pub fn wrap(self, wrapper: Wrapper) -> Self {
        Self::Wrapped(wrapper, Box::new(self))
    }

    pub fn innermost(&self) -> &Self {
        match self {
            Self::Wrapped(_, inner) | Self::Array(inner, _) => inner.innermost(),
            _ => self,
        }
    }

    /// The item inside any wrappers.
    pub fn item(&self) -> Option<ItemId> {
        match self.innermost() {
            Self::Item(id) => Some(*id),
            _ => None,
        }
    }

    fn redirect(&mut self, from: ItemId, to: ItemId) {
        match self {
            Self::Wrapped(_, inner) | Self::Array(inner, _) => inner.redirect(from, to),
            Self::Item(id) if *id == from => *id = to,
            _ => {}
        }
    }

    pub fn borrows(&self, items: &Items) -> bool {
        match self.innermost() {
            Self::Item(id) => items[*id].borrows,
            inner => matches!(inner, Self::Borrowed(_) | Self::Cow(_)),
        }
    }

    /// A bound on its size in memory, in bytes.
    pub fn size(&self, items: &Items) -> u64 {
        match self {
            Self::Unit => 0,
            Self::Plain(_, size) => *size,
            Self::Item(id) => items[*id].size,
            Self::Wrapped(Wrapper::Box, _) => 8,
            Self::Borrowed(_) => 16,
            Self::User(_) | Self::Cow(_) | Self::Wrapped(Wrapper::Vec, _) => 24,
            Self::Wrapped(_, inner) => match **inner {
                // These have a spare bit pattern for the tag.
                Self::Plain("String" | "Vec<u8>", _) | Self::Borrowed(_) | Self::Cow(_) => {
                    inner.size(items)
                }
                Self::Plain("i128" | "u128", size) => 2 * size,
                // A tag is as large as the alignment, which is no larger than the value.
                _ => inner.size(items) + inner.size(items).clamp(1, 8),
            },
            Self::Array(inner, count) => inner.size(items) * count,
        }
    }
}

impl Meta {
    pub fn text(key: &'static str, text: impl Into<String>) -> Self {
        Self::Pair(key, Value::Text(text.into()))
    }

    /// An integer literal where that spells `text`, and otherwise a string.
    pub fn number(key: &'static str, text: &str) -> Self {
        match text.parse::<u64>() {
            Ok(number) if number.to_string() == text => Self::Pair(key, Value::Integer(number)),
            _ => Self::text(key, text),
        }
    }

    pub fn reference(format: ItemId) -> Self {
        Self::Pair("ref", Value::Item(format))
    }

    pub fn key(&self) -> &'static str {
        match self {
            Self::Flag(key) | Self::Pair(key, _) | Self::List(key, _) => key,
        }
    }

    fn references(list: &[Self], found: &mut Vec<ItemId>) {
        for meta in list {
            match meta {
                Self::Pair(_, Value::Item(id)) => found.push(*id),
                Self::List(_, inner) => Self::references(inner, found),
                _ => {}
            }
        }
    }
}
