//! What the components around a component need to know of it.

/// A summary of a planned element or group, for the checks of those around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts {}
