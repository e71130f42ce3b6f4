//! Converting the parts of an input side by side.
//!
//! A cut is found without parsing, so it is only a guess. A thread's work counts if the part before
//! has ended at its first cut, and it has itself ended at its second with no error but skipped
//! records. Any other part is given back to the input and parsed in the usual way. So neither the
//! output nor any error depends on the number of threads.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;

use super::cutter::{Cutter, Part, Rewindable};
use super::streaming::{Streaming, part_end};
use super::{Conversion, Converted, ItemSink, Notice, Sink};
use crate::base::error::Error;
use crate::engine::route::Route;
use crate::io::stream::RawItems;

/// That of a main thread, which `Limits::depth` is made for.
pub const STACK_SIZE: usize = 8 << 20;
/// How many parts may wait, beyond one for each thread.
const MOST_WAITING: usize = 4;
/// The one thread that reads the input cannot keep more busy.
const MOST_THREADS: usize = 64;

/// How an input is divided.
#[derive(Clone, Copy)]
pub(crate) struct Division<'d> {
    pub part_size: u64,
    pub threads: usize,
    pub lend_sink: LendSink<'d>,
}

/// Lends a sink like the conversion's own, but with no destination.
pub(crate) type LendSink<'d> = &'d (dyn Fn(&mut dyn FnMut(&mut dyn Sink)) + Sync);

/// A part, with all that came of it if it ended as it should.
type Done = (Part, Option<(Vec<Notice>, Converted)>);
type Job = (Part, Sender<Done>);
type Queue = Arc<Mutex<Receiver<Job>>>;

/// Starts as many of the wanted threads as it can, and gives the way to their queue and their number.
/// Only they hold the queue, so no job waits in it once they have all ended.
fn start_threads<'s>(
    scope: &'s thread::Scope<'s, '_>,
    wanted: usize,
    serve: &'s (dyn Fn(Queue) + Sync),
) -> (Sender<Job>, usize) {
    let (jobs, queue) = mpsc::channel();
    let queue = Arc::new(Mutex::new(queue));
    let start = |_| {
        let (builder, queue) = (thread::Builder::new().stack_size(STACK_SIZE), queue.clone());
        builder.spawn_scoped(scope, move || serve(queue)).ok()
    };
    (jobs, (0..wanted.min(MOST_THREADS)).map_while(start).count())
}

impl<'c> Conversion<'_, 'c> {
    /// Parses a document an item at a time.
    pub(super) fn parse_items(
        &mut self,
        route: &Route<'c>,
        input: &mut dyn Read,
        sink: &mut dyn Sink,
        division: Division<'_>,
    ) -> Result<(), Error> {
        let has_threads = division.threads > 1 && self.options.tracer.is_none();
        let cutting = has_threads.then(|| route.cutting().ok()).flatten();
        self.with_stream(route, input, |conversion, stream, items, input| {
            let (head, input) = (items.head(), &mut Rewindable::new(input));
            let sink = &mut *sink.header(route, stream.header)?;
            // Where cuts keep turning out wrong, ever more parts are parsed here before another try.
            let (mut converted, mut parts_here, mut due_here) = (0, 0_u64, 1);
            loop {
                let limit = part_end(items.offset(), division.part_size);
                converted += conversion.convert_part(stream, (items, input), limit, sink)?;
                if !items.has_more() {
                    return Ok(());
                }
                sink.writer().drain()?;
                parts_here += 1;
                // The first item is written differently from the others.
                let is_due = converted > 0 && parts_here >= due_here;
                let Some((cutting, at)) = cutting.as_ref().filter(|_| is_due).zip(items.here())
                else {
                    continue;
                };
                let cutter = Cutter {
                    stream,
                    cutting,
                    part_size: division.part_size,
                    longest: conversion.options.limits.stream_buffer,
                    at,
                    data: items.pending().to_vec(),
                };
                let parts =
                    conversion.side_by_side(cutter, (items, input), sink, &head, division)?;
                let has_paid = parts >= division.threads.min(MOST_THREADS);
                (parts_here, due_here) = (0, if has_paid { 1 } else { 2 * due_here });
            }
        })
    }

    /// Converts parts on other threads until one does not count, and gives how many did. The
    /// stream is left after those.
    fn side_by_side(
        &mut self,
        mut cutter: Cutter<'_, '_, 'c>,
        (items, input): (&mut RawItems<'c>, &mut Rewindable<'_>),
        sink: &mut dyn ItemSink,
        head: &[u8],
        division: Division<'_>,
    ) -> Result<usize, Error> {
        let (root, options, records) = (self.root, self.options, self.records);
        let (skips_errors, route) = (self.skips_errors, cutter.stream.route);
        let serve = |queue: Queue| {
            let mut conversion = Conversion {
                root,
                options,
                records,
                skips_errors,
                notify: &mut |_| Ok(()),
            };
            (division.lend_sink)(&mut |sink| {
                conversion.serve(route, head, sink, division.part_size, &queue);
            });
        };
        let (mut reached, mut count, mut unused) = (cutter.at, 0, Vec::new());
        thread::scope(|scope| {
            let (jobs, threads) = start_threads(scope, division.threads, &serve);
            let (mut waiting, mut spare) = (VecDeque::new(), Vec::new());
            let (mut goes_on, mut counts) = (true, true);
            loop {
                while goes_on && waiting.len() < threads + threads.min(MOST_WAITING) {
                    let Some(part) = cutter.next((items, input), std::mem::take(&mut spare)) else {
                        goes_on = false;
                        break;
                    };
                    let (done, outcome) = mpsc::channel();
                    waiting.push_back(outcome);
                    drop(jobs.send((part, done)));
                }
                let Some(outcome) = waiting.pop_front() else {
                    return Ok::<_, Error>(());
                };
                let lost = |_| io::Error::other("a thread has ended before its work was done");
                let (part, converted): Done = outcome.recv().map_err(lost)?;
                if let Some((notices, converted)) = converted.filter(|_| counts) {
                    notices.into_iter().try_for_each(&mut *self.notify)?;
                    sink.writer().append(converted)?;
                    (reached, count, spare) = (part.to, count + 1, part.data);
                } else {
                    let len = (part.to.offset - part.from.offset) as usize;
                    unused.extend_from_slice(&part.data[..len]);
                    (goes_on, counts) = (false, false);
                }
            }
        })?;
        unused.append(&mut cutter.data);
        input.give_back(unused);
        items.jump(reached);
        Ok(count)
    }

    /// Converts the parts in a queue. `head` is the start of the input, which has the header.
    fn serve(
        &mut self,
        route: &Route<'c>,
        mut head: &[u8],
        sink: &mut dyn Sink,
        part_size: u64,
        queue: &Queue,
    ) {
        let next = || queue.lock().ok()?.recv().ok();
        let _served = self.with_stream(route, &mut head, |conversion, stream, items, _| {
            let sink = &mut *sink.header(route, stream.header)?;
            sink.start_in_array()?;
            while let Some((mut part, done)) = next() {
                let converted = conversion.try_part(stream, items, &mut part, part_size, sink);
                drop(done.send((part, converted)));
            }
            Ok(())
        });
        // Only if the header could not be parsed again is anything left.
        while let Some((part, done)) = next() {
            drop(done.send((part, None)));
        }
    }

    fn try_part(
        &self,
        stream: &Streaming<'_, 'c>,
        items: &mut RawItems<'c>,
        part: &mut Part,
        part_size: u64,
        sink: &mut dyn ItemSink,
    ) -> Option<(Vec<Notice>, Converted)> {
        let mut notices = Vec::new();
        let mut conversion = Conversion {
            notify: &mut |notice| {
                notices.push(notice);
                Ok(())
            },
            ..*self
        };
        let limit = part_end(part.from.offset, part_size);
        let end = items.with_data(part.from, &mut part.data, |items| {
            let converted = conversion.convert_part(stream, (items, &mut io::empty()), limit, sink);
            converted.ok().and_then(|_| items.place())
        });
        let converted = sink.writer().take().ok()?;
        (end == Some((part.to.offset, part.to.count))).then_some((notices, converted))
    }
}
