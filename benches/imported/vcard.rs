//! The corpus's vCard 2.1 schema, on an address book whose cards list their properties in any order.

#![forbid(unsafe_code)]

use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("vcard");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/vcard";
    type Document<'a> = schema::VCards;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, card)]
    }
}

fn card(rng: &mut Rng, out: &mut Vec<u8>) {
    let [family, given, firm, title, street, city] =
        [12, 10, 24, 20, 24, 14].map(|most| random::words(rng, most));
    let ((year, month, day), hour, minute) = (random::date(rng), rng.u8(..24), rng.u8(..60));
    let [mailbox, domain] = [8, 10].map(|count| random::capitals(rng, count).to_lowercase());
    let [work, cell, code] = [10, 10, 5].map(|count| random::digits(rng, count));
    let mut lines = vec![
        format!("ORG:{firm}"),
        format!("TITLE:{title}"),
        format!("TEL;WORK;VOICE:+1 {work}"),
        format!("TEL;CELL:+1 {cell}"),
        format!(
            "ADR;HOME:{};{};{street};{city};CA;{code};USA",
            rng.u8(1..),
            rng.u8(1..)
        ),
        format!("EMAIL;PREF;INTERNET:{mailbox}@{domain}.example"),
        format!("BDAY:{}-{month:02}-{day:02}", year - 50),
        format!("REV:{year}{month:02}{day:02}T{hour:02}{minute:02}00Z"),
        format!(
            "GEO:{}.{},-{}.5",
            rng.u8(..90),
            rng.u8(1..10),
            rng.u8(..180)
        ),
        format!(
            "NOTE:{}/; {}",
            random::words(rng, 40),
            random::words(rng, 40)
        ),
        format!("X-NICKNAME:{mailbox}"),
    ];
    lines.retain(|_| rng.u8(..4) > 0);
    lines.extend([
        format!("N:{family};{given}"),
        format!("FN:{given} {family}"),
    ]);
    rng.shuffle(&mut lines);
    let lines = lines.join("\r\n");
    out.extend(format!("BEGIN:VCARD\r\nVERSION:2.1\r\n{lines}\r\nEND:VCARD\r\n").bytes());
}

fn main() {
    imported::main::<Imported, general::VCards>();
}
