//! Our schema of log lines, with patterns, pattern asserts, timestamps, nils and choices by trial.

#![forbid(unsafe_code)]

use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("log");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/log";
    type Document<'a> = schema::Log;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, line)]
    }
}

fn one_of(rng: &mut Rng, words: &[&'static str]) -> &'static str {
    words[rng.usize(..words.len())]
}

fn word(rng: &mut Rng) -> String {
    (0..rng.u8(3..10)).map(|_| rng.lowercase()).collect()
}

/// The text, or one time in four the mark of a nil.
fn or_nil(text: String, rng: &mut Rng) -> String {
    if rng.u8(..4) == 0 { "-".into() } else { text }
}

fn clock(rng: &mut Rng) -> String {
    format!(
        "{:02}:{:02}:{:02}",
        rng.u8(..24),
        rng.u8(..60),
        rng.u8(..60)
    )
}

fn line(rng: &mut Rng, out: &mut Vec<u8>) {
    let ((year, month, day), clock, milliseconds) =
        (random::date(rng), clock(rng), rng.u16(..1000));
    let zone = one_of(rng, &["+00:00", "+02:00", "-05:00"]);
    let time = format!("{year}-{month:02}-{day:02}T{clock}.{milliseconds:03}{zone}");
    let level = one_of(rng, &["DEBUG", "INFO", "INFO", "INFO", "WARN", "ERROR"]);
    let mut process = one_of(rng, &["web", "auth", "job-runner"]).to_owned();
    if rng.bool() {
        process += &format!("[{}]", random::number(rng, 5));
    }
    let client = match rng.u8(..3) {
        0 => format!("{}.{}.example", word(rng), word(rng)),
        _ => format!("10.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..)),
    };
    let user = or_nil(word(rng), rng);
    let event = match rng.u8(..10) {
        0..6 => request(rng),
        6..8 => login(rng),
        _ => random::words(rng, 80),
    };
    out.extend(format!("{time} {level} {process} {client} {user} {event}\n").bytes());
}

fn request(rng: &mut Rng) -> String {
    let method = one_of(rng, &["GET", "GET", "GET", "POST", "PUT", "DELETE"]);
    let mut target: String = (0..rng.u8(1..5))
        .map(|_| format!("/{}", word(rng)))
        .collect();
    if rng.u8(..3) == 0 {
        target += &format!("?{}={}", word(rng), random::number(rng, 6));
    }
    let status = one_of(rng, &["200", "200", "200", "304", "404", "500"]);
    let bytes = or_nil(random::number(rng, 7).to_string(), rng);
    let (seconds, milliseconds, agent) = (rng.u8(..3), rng.u16(..1000), random::words(rng, 50));
    format!("{method} {target} {status} {bytes} {seconds}.{milliseconds:03} \"{agent}\"")
}

fn login(rng: &mut Rng) -> String {
    let outcome = one_of(rng, &["accepted", "refused"]);
    let ((year, _, day), month) = (
        random::date(rng),
        one_of(rng, &["Jan", "May", "Sep", "Dec"]),
    );
    let previous = or_nil(format!("{day:02}/{month}/{year}:{}", clock(rng)), rng);
    format!(
        "login={outcome} port={} previous={previous}",
        rng.u16(1024..)
    )
}

fn main() {
    imported::main::<Imported, general::Log>();
}
