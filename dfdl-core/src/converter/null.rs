//! `-I null`.

use crate::Error;
use crate::engine::route::Route;
use crate::io::convert::{Converted, ItemSink, PartWriter, Sink};
use crate::state::view::{Content, View};

/// Drops all that it is given.
pub(super) struct NullSink;

impl Sink for NullSink {
    fn document(&mut self, _: Content<'_>) -> Result<(), Error> {
        Ok(())
    }

    fn header<'s>(
        &'s mut self,
        _: &'s Route<'s>,
        _: Content<'_>,
    ) -> Result<Box<dyn ItemSink + 's>, Error> {
        Ok(Box::new(Self))
    }
}

impl ItemSink for NullSink {
    fn item(&mut self, _: View<'_>) -> Result<(), Error> {
        Ok(())
    }

    fn trailer(&mut self, _: Content<'_>) -> Result<(), Error> {
        Ok(())
    }

    fn writer(&mut self) -> &mut dyn PartWriter {
        self
    }
}

impl PartWriter for NullSink {
    fn drain(&mut self) -> Result<(), Error> {
        Ok(())
    }

    fn take(&mut self) -> Result<Converted, Error> {
        Ok(Box::new(()))
    }

    fn append(&mut self, _: Converted) -> Result<(), Error> {
        Ok(())
    }
}
