//! How a conversion reaches the run that it is part of.

use std::borrow::Cow;

use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::Expression;

/// What a conversion may ask of the parser or unparser that runs it.
pub(crate) trait Host {
    fn limits(&self) -> &Limits;

    /// The string that a computed property has for the current component.
    fn computed<'h>(&'h self, expression: &'h Expression) -> Result<Cow<'h, str>, Fault>;
}
