//! The properties of one component.

use std::cell::Cell;

use super::Property;
use crate::diagnostic::Origin;

/// A value as it is written, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting<'p> {
    pub value: &'p str,
    pub origin: Origin,
}

/// A set of properties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PropertySet(u128);

const _: () = assert!(Property::ALL.len() <= u128::BITS as usize);

impl PropertySet {
    /// The set with no members.
    pub const EMPTY: Self = Self(0);

    /// This set and `property`.
    #[must_use]
    pub const fn with(self, property: Property) -> Self {
        Self(self.0 | 1 << property as u32)
    }

    /// The members of either set.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, property: Property) -> bool {
        self.0 >> property as u32 & 1 == 1
    }

    /// The members, in the order of the table.
    pub fn iter(self) -> impl Iterator<Item = Property> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let next = Property::ALL.get(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(*next)
        })
    }

    /// How many members come before `property`.
    fn rank(self, property: Property) -> usize {
        (self.0 & ((1 << property as u32) - 1)).count_ones() as usize
    }
}

/// Values by property, with a record of those that planning has asked for.
#[derive(Clone, Debug, Default)]
pub struct Properties<'p> {
    present: PropertySet,
    /// One for each member of `present`, in order.
    settings: Vec<Setting<'p>>,
    read: Cell<PropertySet>,
}

impl<'p> Properties<'p> {
    pub fn new() -> Self {
        Self::default()
    }

    /// The values that `setting` gives, which must be normalized.
    pub(super) fn from_fn(mut setting: impl FnMut(Property) -> Option<Setting<'p>>) -> Self {
        let mut properties = Self::new();
        properties.settings.reserve(Property::ALL.len());
        for &property in Property::ALL {
            if let Some(setting) = setting(property) {
                properties.present = properties.present.with(property);
                properties.settings.push(setting);
            }
        }
        properties
    }

    /// The properties that have a value.
    pub(super) fn present(&self) -> PropertySet {
        self.present
    }

    /// Gives a property its [normalized](Property::normalize) value, and returns the earlier one.
    pub fn set(
        &mut self,
        property: Property,
        value: &'p str,
        origin: Origin,
    ) -> Option<Setting<'p>> {
        let value = property.normalize(value);
        let (setting, at) = (Setting { value, origin }, self.present.rank(property));
        if self.present.contains(property) {
            return Some(std::mem::replace(&mut self.settings[at], setting));
        }
        self.present = self.present.with(property);
        self.settings.insert(at, setting);
        None
    }

    /// Takes a property's value away.
    pub fn remove(&mut self, property: Property) -> Option<Setting<'p>> {
        self.get(property)?;
        self.present.0 &= !(1 << property as u32);
        Some(self.settings.remove(self.present.rank(property)))
    }

    /// Takes from `defaults` each property that has no value here.
    pub fn fill_from(&mut self, defaults: &Self) {
        let present = self.present.union(defaults.present);
        let nearest = |property| self.get(property).or_else(|| defaults.get(property));
        self.settings = present.iter().filter_map(nearest).collect();
        self.present = present;
    }

    /// A property's value. This does not count as reading it.
    pub fn get(&self, property: Property) -> Option<Setting<'p>> {
        let present = self.present.contains(property);
        present.then(|| self.settings[self.present.rank(property)])
    }

    /// Every value, in the order of the table.
    pub fn iter(&self) -> impl Iterator<Item = (Property, Setting<'p>)> {
        self.present.iter().zip(self.settings.iter().copied())
    }

    /// The properties that planning has asked for, some of which may have no value. No other
    /// property has any effect on the plan.
    pub fn read(&self) -> PropertySet {
        self.read.get()
    }

    pub(crate) fn mark_read(&self, property: Property) {
        self.read.set(self.read.get().with(property));
    }
}
