//! What a hidden element or group leaves behind.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A hidden element or group (section 14.5): in the data, and visible to expressions, but no part
/// of the value.
///
/// Parsing stores what it found. Unparsing ignores that and writes the calculated or default
/// values, so [`Hidden::default`] is all that a new value needs. Any two are equal.
#[derive(Clone, Copy)]
pub struct Hidden<T>(Option<T>);

impl<T> Hidden<T> {
    /// Holds nothing.
    pub const fn new() -> Self {
        Self(None)
    }

    /// What parsing found, if this value was parsed from data.
    pub const fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    /// Takes what parsing found, if this value was parsed from data.
    pub fn into_inner(self) -> Option<T> {
        self.0
    }

    #[doc(hidden)]
    #[inline]
    pub const fn holding(found: Option<T>) -> Self {
        Self(found)
    }

    #[doc(hidden)]
    #[inline]
    pub const fn as_slice(&self) -> &[T] {
        self.0.as_slice()
    }
}

impl<T> Default for Hidden<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Hidden<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Hidden")
    }
}

impl<T> PartialEq for Hidden<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Hidden<T> {}

impl<T> PartialOrd for Hidden<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Hidden<T> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<T> Hash for Hidden<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Written as a unit. Mark the field `#[serde(skip)]` to leave it out altogether.
#[cfg(feature = "serde")]
impl<T> serde::Serialize for Hidden<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
}

#[cfg(feature = "serde")]
impl<'de, T> serde::Deserialize<'de> for Hidden<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <Option<()>>::deserialize(deserializer).map(|_| Self::new())
    }
}
