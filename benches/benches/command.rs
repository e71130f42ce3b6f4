//! The `dfdl` command as a user meets it: from a cold start, and on a file far larger than memory.

#![forbid(unsafe_code)]

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use dfdl_benches::corpus;
use dfdl_benches::selection::Selection;
use dfdl_benches::table::{self, Table};
use wait4::Wait4;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const ROWS: [&str; 4] = [
    "start/csv",
    "start/edifact",
    "ledger/xml",
    "ledger/round-trip",
];
const STARTS: usize = 15;
const MOST_MEMORY: u64 = 32_000_000;

/// The sizes of the example ledger's records.
const HEADER: usize = 29;
const TRAILER: usize = 11;
const ACCOUNT: usize = 49;

/// Builds the command as `cargo install` does.
fn build() -> PathBuf {
    eprintln!("Building the dfdl command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--package=dfdl-cli"]);
    assert!(
        cargo.status().is_ok_and(|status| status.success()),
        "the build failed"
    );
    let name = format!("../release/dfdl{}", std::env::consts::EXE_SUFFIX);
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// A command with nothing in its environment, so with no compiler on its path.
fn dfdl(program: &Path, verb: &str, schema: &Path) -> Command {
    let mut command = Command::new(program);
    command.env_clear().args([verb, "--schema"]).arg(schema);
    command.stdout(Stdio::null());
    command
}

/// Waits for success, and gives the processor time and the peak of memory.
fn finish(mut child: Child) -> (Duration, u64) {
    let used = child.wait4().expect("the command ends");
    assert!(used.status.success(), "the command failed");
    (used.rusage.utime + used.rusage.stime, used.rusage.maxrss)
}

/// The median time on the clock, and the most memory, of new processes.
fn start(mut command: Command) -> (Duration, u64) {
    let run = |_| {
        let start = Instant::now();
        let (_, memory) = finish(
            command
                .stderr(Stdio::null())
                .spawn()
                .expect("the command starts"),
        );
        (start.elapsed(), memory)
    };
    let mut runs: Vec<_> = (0..STARTS).map(run).collect();
    runs.sort();
    (
        runs[STARTS / 2].0,
        runs.iter().map(|run| run.1).fold(0, u64::max),
    )
}

/// Writes the example ledger with its accounts repeated up to about so many bytes, and a right count.
fn write_ledger(bytes: usize, output: &mut dyn Write) -> io::Result<usize> {
    let example = std::fs::read(Path::new(WORKSPACE).join("examples/data/ledger.dat"))?;
    let (header, rest) = example.split_at(HEADER);
    let (accounts, trailer) = rest.split_at(rest.len() - TRAILER);
    let block = accounts.repeat(1000);
    let blocks = bytes.div_ceil(block.len());
    let count = (blocks * block.len() / ACCOUNT) as u32;
    output.write_all(header)?;
    (0..blocks).try_for_each(|_| output.write_all(&block))?;
    output.write_all(&[&trailer[..1], &count.to_be_bytes(), &trailer[5..]].concat())?;
    Ok(HEADER + blocks * block.len() + TRAILER)
}

/// Converts a ledger to XML and, if asked, back. Gives its size, and the cost of the last step.
fn ledger(program: &Path, bytes: usize, goes_back: bool) -> (usize, (Duration, u64)) {
    let schema = Path::new(WORKSPACE).join("examples/schemas/ledger.dfdl.xsd");
    let mut parse = dfdl(program, "parse", &schema);
    parse.arg("--jobs=1");
    if goes_back {
        parse.stdout(Stdio::piped());
    }
    let mut parse = parse
        .stdin(Stdio::piped())
        .spawn()
        .expect("the command starts");
    let unparse = parse.stdout.take().map(|xml| {
        let child = dfdl(program, "unparse", &schema).stdin(xml).spawn();
        child.expect("the command starts")
    });
    let size = write_ledger(bytes, &mut parse.stdin.take().expect("a pipe"));
    let parsed = finish(parse);
    (
        size.expect("the command reads"),
        unparse.map_or(parsed, finish),
    )
}

fn megabytes(bytes: u64) -> String {
    format!("{:.1}", bytes as f64 / 1e6)
}

fn main() {
    let selection = Selection::from_arguments();
    if !selection.has_any("command", &ROWS) {
        return;
    }
    let (program, examples) = (&build(), Path::new(WORKSPACE).join("examples"));

    let mut table = Table::new(
        "The dfdl command, from a cold start",
        &["Milliseconds", "Memory, MB", "Target"],
    );
    let csv = (
        examples.join("schemas/stock.dfdl.xsd"),
        "stock",
        examples.join("data/stock.csv"),
    );
    let edifact = corpus::EDIFACT.file().map(|schema| {
        let sample = schema.with_file_name("TestData/INVOIC_D.03B_Interchange_with_UNA.txt");
        (schema, corpus::EDIFACT.root, sample)
    });
    for (row, files, milliseconds) in [(ROWS[0], Some(csv), 20.0), (ROWS[1], edifact, 500.0)] {
        let name = format!("command/{row}");
        let Some((schema, root, data)) = files.filter(|_| selection.has(&name)) else {
            continue;
        };
        let mut command = dfdl(program, "parse", &schema);
        command.args(["--root", root]).arg(data);
        let (time, memory) = start(command);
        let time = 1e3 * time.as_secs_f64();
        let cells = [
            format!("{time:.1}"),
            megabytes(memory),
            format!("{milliseconds} ms, 100 MB"),
        ];
        table.row(
            &name,
            &cells,
            Some(time < milliseconds && memory < 100_000_000),
        );
    }

    let mut table = Table::new(
        "The dfdl command, on a large ledger",
        &["Data, MB", "MB/s", "Memory, MB", "Target"],
    );
    for (row, bytes, goes_back) in [
        (ROWS[2], 2_000_000_000, false),
        (ROWS[3], 300_000_000, true),
    ] {
        let name = format!("command/{row}");
        if selection.has(&name) {
            let (size, (time, memory)) = ledger(program, bytes, goes_back);
            let target = format!("{} MB", MOST_MEMORY / 1_000_000);
            let cells = [
                (size / 1_000_000).to_string(),
                table::speed(size, time),
                megabytes(memory),
                target,
            ];
            table.row(&name, &cells, Some(memory < MOST_MEMORY));
        }
    }
}
