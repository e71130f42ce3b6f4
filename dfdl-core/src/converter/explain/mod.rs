//! `explain`: which bytes each element was read from.

mod listing;
mod recorder;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use clap::{Args, ColorChoice};
use dfdl_model::output::Destination;

use super::arguments::Settings;
use super::terminal::{Watched, say};
use super::{Defaults, Stop};
use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::DocumentType;
use crate::io::stream::read_all;
use crate::state::position::first_codec;
use crate::{Error, FindingKind, Options};
use listing::Listing;
use recorder::Recorder;

/// The arguments of `explain`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Explanation {
    /// The file to read [default: standard input]
    #[arg(value_name = "FILE")]
    pub(super) input: Option<PathBuf>,
    /// Show the elements from this byte on [default: 0, or far enough in to show a fault]
    #[arg(long, value_name = "OFFSET")]
    from: Option<u64>,
    /// Show the elements in this many bytes
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 20)]
    length: u64,
    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", alias = "colour")]
    color: ColorChoice,
    #[command(flatten)]
    settings: Settings,
}

impl Explanation {
    pub(super) fn run(mut self, root: &dyn DocumentType, defaults: &Defaults) -> Result<(), Stop> {
        let mut inputs = Vec::from_iter(self.input.take());
        let options = self.settings.options(&mut inputs, defaults)?;
        if inputs.len() > 1 {
            return Err(Stop::Usage("explain takes one file".into()));
        }
        let input = Watched::open(inputs.first().map(|path| &**path), true)?;
        let data = &read_all(input, &options.limits)?;
        let parse = |options: &Options| {
            parse_root(
                data,
                Some(data),
                options,
                Extent::Whole,
                root.plan(),
                &mut *root.place(),
            )
        };

        let size = data.len() as u64;
        let from = self.from.unwrap_or_else(|| {
            let fault = (size > self.length)
                .then(|| parse(&options).err())
                .flatten();
            fault.map_or(0, |fault| {
                (fault.reach() / 8 + 1).saturating_sub(self.length)
            })
        });
        let (from, to) = (from.min(size), from.saturating_add(self.length).min(size));
        let window = 8 * from..8 * to + u64::from(to == size);
        let recorder = Arc::new(Mutex::new(Recorder::new(data, window.clone())));
        let (shared, tracer) = (Arc::clone(&recorder), options.tracer.clone());
        let outcome = parse(&Options {
            tracer: Some(Arc::new(move |seen| {
                tracer.iter().for_each(|tracer| tracer(seen));
                shared
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .note(seen);
            })),
            ..options
        });
        let error = outcome.as_ref().err();
        let rows = (recorder.lock().unwrap_or_else(PoisonError::into_inner)).take_rows(error);

        let mut output = Destination::standard_output();
        let mut listing = Listing {
            output: &mut output,
            data,
            codec: first_codec(root.plan()),
            is_coloured: self.is_coloured(),
            shown: window.start,
        };
        listing.elements(&rows, error.map_or(u64::MAX, Error::reach).min(8 * to))?;
        error.map_or(Ok(()), |error| listing.fault(error))?;
        output.flush()?;
        if to - from < size {
            say(&format!(
                "note: bytes {from} to {to} of {size} are shown; --from and --length choose others"
            ));
        }
        let (_, findings) = outcome?;
        findings
            .iter()
            .for_each(|finding| say(&finding.to_string()));
        let invalid = findings
            .iter()
            .filter(|finding| finding.kind() == FindingKind::Validation);
        Stop::unless_valid(invalid.count() as u64, None)
    }

    fn is_coloured(&self) -> bool {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color {
            ColorChoice::Auto => io::stdout().is_terminal() && !is_refused,
            choice => choice == ColorChoice::Always,
        }
    }
}
