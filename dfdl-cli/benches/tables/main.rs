//! From a copybook and a large file to Arrow and Parquet: beside hand-written code, on two cores, and
//! in how much memory. An argument gives the size of the file in MB, which is otherwise 1,000.
#![forbid(unsafe_code)]

mod by_hand;
mod input;
#[path = "../../../benches/src/table.rs"]
mod table;

use std::fs::File;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use dfdl_arrow::{Event, Reader, RecordBatch};
use dfdl_schema::copybook::Copybook;
use dfdl_schema::{Error, Importer, Schema};
use table::Table;
use wait4::Wait4;

const COPYBOOK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/tables/policy.cpy");
const ROUNDS: usize = 3;
const LEAST_SPEED: f64 = 150e6;
const MOST_TIMES_BY_HAND: f64 = 3.0;
const LEAST_GAIN: f64 = 1.7;
const MOST_MEMORY: u64 = 256_000_000;
/// What the peak of memory may vary by from one run to the next.
const MEMORY_NOISE: u64 = 16_000_000;

fn read(reader: &Reader, input: impl std::io::Read, mut take: impl FnMut(RecordBatch)) {
    let read = reader.for_each(input, |event| match event {
        Event::Batch(batch) => {
            take(batch);
            Ok::<_, Error>(())
        }
        other => panic!("{other:?}"),
    });
    read.expect("the records are good");
}

/// Checks that both sides fill the same arrays.
fn compare(reader: &Reader, data: &[u8]) {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    read(reader, data, |batch| ours.push(batch));
    by_hand::read(data, &ours[0].schema(), |batch| theirs.push(batch));
    assert!(ours == theirs, "the arrays differ");
}

/// The best time on the clock, since the work has threads.
fn library(reader: &Reader, file: &Path, size: usize) {
    let open = || File::open(file).expect("the file is there");
    let (schema, two) = (reader.schema().expect("a table"), reader.clone().threads(2));
    let consume = |batch| drop(black_box(batch));
    let sides: [&dyn Fn(); 3] = [
        &|| by_hand::read(open(), &schema, consume),
        &|| read(reader, open(), consume),
        &|| read(&two, open(), consume),
    ];
    let mut best = [Duration::MAX; 3];
    for _ in 0..ROUNDS {
        for (best, side) in best.iter_mut().zip(sides) {
            let start = Instant::now();
            side();
            *best = start.elapsed().min(*best);
        }
    }
    let [by_hand, one, two] = best;
    let (times, gain) = (one.div_duration_f64(by_hand), one.div_duration_f64(two));
    let is_fast = size as f64 / one.as_secs_f64() >= LEAST_SPEED && times <= MOST_TIMES_BY_HAND;
    let mut table = Table::new(
        "Fixed records to Arrow batches",
        &["MB/s", "Ratio", "Target"],
    );
    let mut row = |name, time, ratio, target, is_met| {
        table.row(name, &[table::speed(size, time), ratio, target], is_met);
    };
    row(
        "tables/by-hand",
        by_hand,
        String::new(),
        String::new(),
        None,
    );
    row(
        "tables/one-core",
        one,
        format!("{times:.2} times the time by hand"),
        format!("{} MB/s, {MOST_TIMES_BY_HAND}", LEAST_SPEED / 1e6),
        Some(is_fast),
    );
    row(
        "tables/two-cores",
        two,
        format!("{gain:.2} times the speed of one"),
        LEAST_GAIN.to_string(),
        Some(gain >= LEAST_GAIN),
    );
}

/// The time on the clock and the peak of memory of one conversion by the command.
fn convert(file: &Path, flags: &[&str], jobs: &str) -> (Duration, u64) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dfdl"));
    command.args(["parse", "--copybook", COPYBOOK, "--jobs", jobs]);
    let (start, child) = (
        Instant::now(),
        command.args(flags).arg(file).stdout(Stdio::null()).spawn(),
    );
    let used = child
        .and_then(|mut child| child.wait4())
        .expect("the command runs");
    assert!(used.status.success(), "the command failed");
    (start.elapsed(), used.rusage.maxrss)
}

fn main() -> std::io::Result<()> {
    let megabytes = std::env::args().find_map(|argument| argument.parse().ok());
    let bytes: usize = 1_000_000 * megabytes.unwrap_or(1000);
    let copybook = Copybook::read(COPYBOOK, &Default::default()).expect("a sound copybook");
    // A child's peak of memory starts at that of its parent, so little is held until they have run.
    let records = input::records(&copybook);
    let directory = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let write = |name, word: &[u8], bytes| {
        let path = directory.path().join(name);
        input::write(&path, &records, word, bytes).map(|size| (path, size))
    };
    let (large, small) = (
        write("large", &[], bytes)?,
        write("small", &[], bytes / 10)?,
    );
    let word = ((by_hand::SIZE as u32 + 4) << 16).to_be_bytes();
    let variable_file = write("variable", &word, bytes / 10)?;

    let mut table = Table::new(
        "The dfdl command",
        &[
            "Data, MB",
            "MB/s, one core",
            "Two cores",
            "Memory with two, MB",
            "With a tenth of the data",
        ],
    );
    for (name, (file, size), flags, has_target) in [
        ("tables/arrow", &large, &["-Iarrow"][..], true),
        ("tables/parquet", &large, &["-Iparquet"], true),
        ("tables/csv", &small, &["-Icsv"], false),
        (
            "tables/variable-arrow",
            &variable_file,
            &["-Iarrow", "--record-format=variable"],
            false,
        ),
    ] {
        let ((one, _), (two, memory)) = (convert(file, flags, "1"), convert(file, flags, "2"));
        let less = has_target.then(|| convert(&small.0, flags, "2").1);
        let megabytes = |bytes: u64| (bytes / 1_000_000).to_string();
        let cells = [
            megabytes(*size as u64),
            table::speed(*size, one),
            table::speed(*size, two),
            megabytes(memory),
            less.map(megabytes).unwrap_or_default(),
        ];
        table.row(
            name,
            &cells,
            less.map(|less| memory < MOST_MEMORY.min(less + MEMORY_NOISE)),
        );
    }
    let schema = Schema::load(Importer::from_copybook(copybook)).expect("a sound schema");
    let reader = Reader::new(schema);
    compare(&reader, &records[..4000 * by_hand::SIZE]);
    library(&reader, &large.0, large.1);
    Ok(())
}
