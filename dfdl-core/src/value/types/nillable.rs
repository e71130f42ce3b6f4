//! The value of a nillable element.

/// The value of a nillable element. Nil is present in the data, unlike the `None` of an optional one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Nillable<T> {
    /// The data holds the element's `nilValue`.
    #[default]
    Nil,
    /// The data holds a value.
    Value(T),
}

impl<T> Nillable<T> {
    /// Whether this is [`Nillable::Nil`].
    pub const fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    /// The value, unless it is nil.
    pub const fn value(&self) -> Option<&T> {
        match self {
            Self::Nil => None,
            Self::Value(value) => Some(value),
        }
    }

    /// The value, to be changed in place, unless it is nil.
    pub const fn value_mut(&mut self) -> Option<&mut T> {
        match self {
            Self::Nil => None,
            Self::Value(value) => Some(value),
        }
    }

    /// Takes the value, unless it is nil.
    pub fn into_value(self) -> Option<T> {
        match self {
            Self::Nil => None,
            Self::Value(value) => Some(value),
        }
    }
}

impl<T> From<T> for Nillable<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}
