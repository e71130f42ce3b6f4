//! 2 GB of records from a `Read`, beside the same records from a slice.

#![forbid(unsafe_code)]

use std::hint::black_box;
use std::io::{self, Read, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

use dfdl_benches::formats::{fixed, mainframe};
use dfdl_benches::growth::peak_memory;
use dfdl_benches::race::time;
use dfdl_benches::selection::Selection;
use dfdl_benches::table::{self, Table};
use dfdl_benches::{Workload, consume, parse_each};
use dfdl_core::infoset::{Format, Writer};
use dfdl_core::stream::{Items, Messages};
use dfdl_core::{Dfdl, DfdlParse, Error};

/// The stream is this many copies of a block of records.
const BLOCKS: usize = 1000;
const BLOCK: usize = 2_000_000;
/// The slice is parsed once for this many blocks of the stream.
const TURN: usize = 8;

const MOST_MEMORY: u64 = 32_000_000;
const LEAST_SPEED: f64 = 0.8;

/// Copies from memory, as reading a cached file does.
struct Repeated<'b> {
    block: &'b [u8],
    rest: &'b [u8],
    blocks: usize,
}

impl<'b> Repeated<'b> {
    fn new(block: &'b [u8]) -> Self {
        Self {
            block,
            rest: &[],
            blocks: BLOCKS,
        }
    }
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.blocks > 0 {
            (self.rest, self.blocks) = (self.block, self.blocks - 1);
        }
        self.rest.read(buffer)
    }
}

/// The times for all of the stream, and for as many bytes from a slice.
struct Outcome {
    stream: Duration,
    slice: Duration,
    memory: Option<u64>,
}

/// Takes turns between the stream and the slice.
fn compare<T>(
    block: &[u8],
    mut stream: impl Iterator<Item = Result<T, Error>>,
    take: impl Fn(T),
) -> Outcome
where
    T: for<'a> DfdlParse<'a> + Dfdl + PartialEq,
{
    let (mut count, mut outcome) = (
        0,
        Outcome {
            stream: Duration::ZERO,
            slice: Duration::ZERO,
            memory: None,
        },
    );
    parse_each::<T>(block, |_| count += 1);
    for turn in 0..BLOCKS / TURN {
        let mut blocks = TURN;
        outcome.stream += time(|| {
            if turn == 0 {
                parse_each::<T>(block, |record| {
                    assert!(stream.next().and_then(Result::ok) == Some(record))
                });
                blocks -= 1;
            }
            for _ in 0..blocks * count {
                take(stream.next().expect("a record").expect("a good record"));
            }
        });
        outcome.slice += TURN as u32 * time(|| parse_each(black_box(block), &take));
    }
    assert!(stream.next().is_none());
    Outcome {
        memory: peak_memory(),
        ..outcome
    }
}

fn json() -> Writer {
    Writer::new(Format::Json).indented(false)
}

fn to_json<T: Dfdl>(value: T) {
    json().write(&value, io::sink()).expect("JSON");
}

fn messages<T: for<'a> DfdlParse<'a> + Dfdl + PartialEq>(
    block: &[u8],
    take: impl Fn(T),
) -> Outcome {
    compare(block, Messages::new(Repeated::new(block)), take)
}

fn items<W: DfdlParse<'static>, T: for<'a> DfdlParse<'a> + Dfdl + PartialEq>(
    block: &[u8],
    take: impl Fn(T),
) -> Outcome {
    compare(
        block,
        Items::<W, T, _>::new(Repeated::new(block)).expect("a header"),
        take,
    )
}

/// Pipes the stream through this program as a converter, beside whole documents from a slice.
fn converter(block: &[u8]) -> Outcome {
    let mut command = Command::new(std::env::current_exe().expect("the program's path"));
    command
        .args(["parse", "-I", "json", "--compact", "--jobs=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let mut child = command.spawn().expect("a child process");
    let (mut pipe, mut slice) = (child.stdin.take().expect("a pipe"), Duration::ZERO);
    for _ in 0..BLOCKS / TURN {
        (0..TURN).for_each(|_| pipe.write_all(block).expect("the converter reads"));
        slice += TURN as u32 * time(|| to_json(mainframe::File::parse(black_box(block))));
    }
    drop(pipe);
    let output = child.wait_with_output().expect("the converter ends");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    let mut figures = report
        .split_whitespace()
        .map(|figure| figure.parse().expect("a number"));
    Outcome {
        stream: Duration::from_nanos(figures.next().expect("a time")),
        slice,
        memory: figures.next(),
    }
}

fn be_converter() -> ExitCode {
    let mut status = ExitCode::FAILURE;
    let spent = time(|| status = dfdl_core::converter::run::<mainframe::File>());
    eprintln!(
        "{} {}",
        spent.as_nanos(),
        peak_memory()
            .map(|bytes| bytes.to_string())
            .unwrap_or_default()
    );
    status
}

fn main() -> ExitCode {
    if std::env::args().skip(1).take(2).eq(["parse", "-I"]) {
        return be_converter();
    }
    let selection = Selection::from_arguments();
    let mut table = Table::new(
        "Streams of 2 GB",
        &["MB/s", "Of the speed from a slice", "Memory, MB", "Target"],
    );
    let mut row = |name, block: &[u8], run: fn(&[u8]) -> Outcome| {
        if !selection.has(name) {
            return;
        }
        let Outcome {
            stream,
            slice,
            memory,
        } = run(block);
        let share = slice.div_duration_f64(stream);
        let cells = [
            table::speed(BLOCKS * block.len(), stream),
            format!("{:.0}%", 100.0 * share),
            memory.map_or("unknown".into(), |bytes| {
                format!("{:.1}", bytes as f64 / 1e6)
            }),
            format!(
                "{:.0}%, {} MB",
                100.0 * LEAST_SPEED,
                MOST_MEMORY / 1_000_000
            ),
        ];
        table.row(
            name,
            &cells,
            Some(share >= LEAST_SPEED && memory.is_none_or(|bytes| bytes < MOST_MEMORY)),
        );
    };

    let block = &fixed::File::documents(BLOCK).concat();
    row("stream/fixed/messages", block, |block| {
        messages::<fixed::Record>(block, consume)
    });
    row("stream/fixed/items", block, |block| {
        items::<fixed::File, fixed::Record>(block, consume)
    });
    let block = &mainframe::File::documents(BLOCK).concat();
    row("stream/mainframe/messages", block, |block| {
        messages::<mainframe::Account>(block, consume)
    });
    row("stream/mainframe/items", block, |block| {
        items::<mainframe::File, mainframe::Account>(block, consume)
    });
    row("stream/json/messages", block, |block| {
        messages::<mainframe::Account>(block, to_json)
    });
    row("stream/json/items", block, |block| {
        items::<mainframe::File, mainframe::Account>(block, to_json)
    });
    row("stream/json/converter", block, converter);
    ExitCode::SUCCESS
}
