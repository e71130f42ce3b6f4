//! Streams of generic values, which own their data.

use std::collections::VecDeque;
use std::io::Read;

use super::{DocumentPlan, no_root, wrong_path};
use crate::base::error::{Error, Finding};
use crate::engine::parse::parse_root;
use crate::engine::reflect::{GenericField, GenericGroup};
use crate::engine::route::{Level, Purpose};
use crate::io::convert::RecordPath;
use crate::io::stream::{RawItems, RawMessages};
use crate::state::options::Options;

/// What [`Items`](crate::io::stream::Items) is to derived types. Each item is a group's one member.
pub struct GenericItems<'p> {
    plan: DocumentPlan<'p>,
    array: Level<'p>,
    raw: RawItems<'p>,
    pub document: GenericGroup<'p>,
    ready: VecDeque<GenericGroup<'p>>,
}

impl<'p> GenericItems<'p> {
    /// Reads up to the array that holds the records or is them.
    pub fn start(
        plan: DocumentPlan<'p>,
        records: &RecordPath<'p>,
        reader: &mut dyn Read,
        options: Options,
    ) -> Result<Self, Error> {
        let route = (records.route(plan.group, Purpose::Parse)).map_err(wrong_path)?;
        let mut header = GenericField::new(plan.holder, 0);
        Ok(Self {
            plan,
            array: *route.array(),
            raw: RawItems::start(&route, reader, options, &mut header)?,
            document: header.into_group().ok_or_else(no_root)?,
            ready: VecDeque::new(),
        })
    }

    pub fn skip_errors(&mut self) {
        self.raw.skip_errors();
    }

    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.raw.take_findings()
    }

    pub fn next(&mut self, reader: &mut dyn Read) -> Option<Result<GenericGroup<'p>, Error>> {
        if self.ready.is_empty() && self.raw.has_more() {
            let (array, mut whole) = (self.array, GenericField::new(self.plan.holder, 0));
            let advanced = self.raw.advance(
                reader,
                self.document.content(),
                &mut |batch| {
                    let mut slot = GenericField::new(array.member(), array.position);
                    let count = batch.parse_owned(&mut slot);
                    self.ready
                        .extend(slot.into_occurrences(array.group).take(count));
                    Ok(())
                },
                &mut whole,
            );
            if let Some(document) = whole.into_group().filter(|_| self.raw.is_finished()) {
                self.document = document;
            }
            if let Err(error) = advanced {
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// What [`Messages`](crate::io::stream::Messages) is to derived types.
pub struct GenericMessages<'p> {
    plan: DocumentPlan<'p>,
    raw: RawMessages<'p>,
}

impl<'p> GenericMessages<'p> {
    pub fn new(plan: DocumentPlan<'p>, options: Options) -> Self {
        let raw = RawMessages::new(plan.group, options);
        Self { plan, raw }
    }

    pub fn skip_errors(&mut self) {
        self.raw.skip_errors();
    }

    pub fn findings(&self) -> &[Finding] {
        &self.raw.findings
    }

    pub fn offset(&self) -> u64 {
        self.raw.buffer.offset()
    }

    pub fn next(&mut self, reader: &mut dyn Read) -> Option<Result<GenericGroup<'p>, Error>> {
        let (group, mut message) = (self.plan.group, GenericField::new(self.plan.holder, 0));
        let read = self.raw.next(reader, &mut |attempt| {
            let (options, extent) = (attempt.options, attempt.extent);
            let parsed = parse_root(attempt.data, None, options, extent, group, &mut message);
            attempt.judge(parsed);
            Ok(())
        })?;
        Some(read.and_then(|()| message.into_group().ok_or_else(no_root)))
    }
}
