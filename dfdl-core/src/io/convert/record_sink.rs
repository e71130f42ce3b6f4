//! Picking the records out of parsed documents.

use std::ops::Range;

use super::{ItemSink, PartWriter, RecordPath, RecordWriter, Sink};
use crate::base::error::Error;
use crate::engine::route::Route;
use crate::plan::Member;
use crate::state::run::root_member;
use crate::state::view::{Content, View};

pub(crate) struct RecordSink<'w> {
    names: Vec<&'w str>,
    writer: &'w mut dyn RecordWriter,
    /// Whether the records are those of a whole document, which has no parts to bound its columns.
    is_whole: bool,
}

impl<'w> RecordSink<'w> {
    pub fn new(path: &RecordPath<'w>, writer: &'w mut dyn RecordWriter) -> Self {
        Self {
            names: path.names().collect(),
            writer,
            is_whole: false,
        }
    }

    /// Writes the records in one occurrence, whose ancestors have matched `depth` names.
    fn occurrence(&mut self, member: &Member, view: View<'_>, depth: usize) -> Result<(), Error> {
        let depth = depth + usize::from(member.element.is_some());
        match view {
            View::Blank => Ok(()),
            record if depth == self.names.len() => self.record(member, record),
            View::Complex(content) => self.members(content, 0..content.group.members.len(), depth),
            _ => Ok(()),
        }
    }

    fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error> {
        self.writer.record(member, record)?;
        match self.is_whole
            && self
                .writer
                .columns()
                .is_some_and(|columns| columns.is_full())
        {
            true => self.writer.drain(),
            false => Ok(()),
        }
    }

    fn members(
        &mut self,
        content: Content<'_>,
        range: Range<usize>,
        depth: usize,
    ) -> Result<(), Error> {
        for position in range {
            let member = &content.group.members[position];
            if member.hidden || member.element.is_some() && member.name.local != self.names[depth] {
                continue;
            }
            for index in 0..content.count(position) {
                self.occurrence(member, content.get(position, index), depth)?;
            }
        }
        Ok(())
    }
}

/// The content of each sequence on a route, with the number of elements around it.
fn sequences<'v>(route: &Route, document: Content<'v>) -> Vec<(Content<'v>, usize)> {
    let (mut content, mut depth, mut all) = (document, 0, Vec::new());
    for level in &route.levels {
        depth += usize::from(level.holder.element.is_some());
        all.push((content, depth));
        content = level.inner(content);
    }
    all
}

impl Sink for RecordSink<'_> {
    fn document(&mut self, document: Content<'_>) -> Result<(), Error> {
        self.is_whole = true;
        self.occurrence(&root_member(document.group), View::Complex(document), 0)?;
        // In a series of documents, each may have only one row.
        match self.has_columns() {
            true => Ok(()),
            false => self.writer.drain(),
        }
    }

    fn has_columns(&mut self) -> bool {
        self.writer.columns().is_some()
    }

    fn header<'s>(
        &'s mut self,
        route: &'s Route<'s>,
        header: Content<'_>,
    ) -> Result<Box<dyn ItemSink + 's>, Error> {
        self.is_whole = false;
        let mut innermost = 0;
        for (level, (content, depth)) in route.levels.iter().zip(sequences(route, header)) {
            self.members(content, 0..level.position, depth)?;
            innermost = depth;
        }
        Ok(Box::new(Streamed {
            sink: self,
            route,
            depth: innermost,
        }))
    }
}

struct Streamed<'s, 'w> {
    sink: &'s mut RecordSink<'w>,
    route: &'s Route<'s>,
    /// The number of elements around the array.
    depth: usize,
}

impl ItemSink for Streamed<'_, '_> {
    fn item(&mut self, item: View<'_>) -> Result<(), Error> {
        (self.sink).occurrence(self.route.array().member(), item, self.depth)
    }

    fn trailer(&mut self, document: Content<'_>) -> Result<(), Error> {
        let levels = self
            .route
            .levels
            .iter()
            .zip(sequences(self.route, document));
        for (level, (content, depth)) in levels.rev() {
            (self.sink).members(
                content,
                level.position + 1..level.group.members.len(),
                depth,
            )?;
        }
        self.sink.writer.drain()
    }

    fn writer(&mut self) -> &mut dyn PartWriter {
        self.sink.writer
    }
}
