//! Writing parsed documents as XML or JSON, whole or an item at a time.

use std::io::Write;

use super::{ItemSink, PartWriter, Sink};
use crate::base::error::Error;
use crate::engine::route::{Level, Route};
use crate::io::infoset::Writer;
use crate::io::infoset::walk::Walker;
use crate::state::view::{Content, View};

/// Writes infosets, with a NUL between one and the next.
pub struct InfosetSink<'w> {
    writer: Writer,
    /// `None` where the text of a part gathers for another sink.
    output: Option<&'w mut dyn Write>,
    is_first: bool,
}

impl<'w> InfosetSink<'w> {
    pub fn new(writer: Writer, output: &'w mut dyn Write) -> Self {
        Self {
            writer,
            output: Some(output),
            is_first: true,
        }
    }

    #[cfg(feature = "converter")]
    pub(crate) fn for_parts(writer: Writer) -> Self {
        Self {
            writer,
            output: None,
            is_first: true,
        }
    }

    fn output(&mut self) -> Option<&mut dyn Write> {
        self.output.as_mut().map(|output| &mut **output as _)
    }

    fn separate(&mut self) -> Result<(), Error> {
        if let (false, Some(output)) = (std::mem::take(&mut self.is_first), &mut self.output) {
            output.write_all(b"\0")?;
        }
        Ok(())
    }
}

impl Sink for InfosetSink<'_> {
    fn document(&mut self, document: Content<'_>) -> Result<(), Error> {
        self.separate()?;
        let writer = self.writer;
        writer.run(document, self.output()).map(drop)
    }

    fn header<'s>(
        &'s mut self,
        route: &'s Route<'s>,
        header: Content<'_>,
    ) -> Result<Box<dyn ItemSink + 's>, Error> {
        self.separate()?;
        let writer = self.writer;
        let mut walker = writer.walker(self.output());
        walker.start_root(header);
        write_header(&mut walker, &route.levels, header)?;
        Ok(Box::new(Streamed {
            walker,
            route,
            is_empty: true,
        }))
    }
}

struct Streamed<'s> {
    walker: Walker<'s>,
    route: &'s Route<'s>,
    is_empty: bool,
}

impl ItemSink for Streamed<'_> {
    fn item(&mut self, item: View<'_>) -> Result<(), Error> {
        let (walker, array) = (&mut self.walker, self.route.array());
        if std::mem::take(&mut self.is_empty) {
            walker.start_array(&array.member().name);
        }
        walker.item(array.group, array.position, item)
    }

    fn trailer(&mut self, document: Content<'_>) -> Result<(), Error> {
        let walker = &mut self.walker;
        if !self.is_empty {
            walker.end_array();
        }
        write_trailer(walker, &self.route.levels, document)?;
        walker.end_root(document)
    }

    fn start_in_array(&mut self) -> Result<(), Error> {
        // Any item leaves the syntax ready for a later one.
        self.item(View::Nil)?;
        self.writer().take().map(drop)
    }

    fn writer(&mut self) -> &mut dyn PartWriter {
        self.walker.output()
    }
}

fn write_header(
    walker: &mut Walker<'_>,
    levels: &[Level],
    content: Content<'_>,
) -> Result<(), Error> {
    let (level, below) = (&levels[0], &levels[1..]);
    walker.members(content, 0..level.position)?;
    if below.is_empty() {
        return Ok(());
    }
    if level.member().element.is_some() {
        walker.start_complex(&level.member().name);
    }
    write_header(walker, below, level.inner(content))
}

fn write_trailer(
    walker: &mut Walker<'_>,
    levels: &[Level],
    content: Content<'_>,
) -> Result<(), Error> {
    let (level, below) = (&levels[0], &levels[1..]);
    if !below.is_empty() {
        write_trailer(walker, below, level.inner(content))?;
        if level.member().element.is_some() {
            walker.end_complex(&level.member().name);
        }
    }
    walker.members(content, level.position + 1..level.group.members.len())
}
