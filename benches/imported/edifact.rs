//! The corpus's EDIFACT schema, on one interchange of invoices and orders.

#![forbid(unsafe_code)]

use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("edifact");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/edifact";
    type Document<'a> = schema::Interchange;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let header =
            b"UNA:+.?*'\nUNB+UNOC:4+4000001000005:14+4000002000004:14+20240625:0930+71'\n".to_vec();
        let mut count = 0;
        let mut interchange = random::fill(header, bytes, |rng, out| {
            count += 1;
            message(rng, out);
        });
        interchange.extend(format!("UNZ+{count}+71'").bytes());
        vec![interchange]
    }
}

fn amount(rng: &mut Rng) -> String {
    format!("{}.{:02}", random::number(rng, 5), rng.u8(..100))
}

fn message(rng: &mut Rng, out: &mut Vec<u8>) {
    let (is_invoice, reference, (year, month, day)) =
        (rng.bool(), random::number(rng, 9), random::date(rng));
    let (kind, code) = if is_invoice {
        ("INVOIC", 380)
    } else {
        ("ORDERS", 220)
    };
    let mut segments = vec![
        format!("UNH+{reference}+{kind}:D:03B:UN"),
        format!("BGM+{code}+{}+9", random::digits(rng, 8)),
        format!("DTM+137:{year}{month:02}{day:02}:102"),
        format!("RFF+ON:{}", random::digits(rng, 8)),
        format!("NAD+BY+{}::9", random::digits(rng, 13)),
        format!(
            "RFF+VA:{}{}",
            random::capitals(rng, 2),
            random::digits(rng, 9)
        ),
        format!(
            "NAD+SU+++{}+{}+{}++{}+GB",
            random::words(rng, 30),
            random::words(rng, 30),
            random::words(rng, 15),
            random::digits(rng, 5)
        ),
        "CUX+2:EUR:9".to_owned(),
    ];
    for line in 1..=rng.u8(1..=12) {
        let released = if rng.u8(..10) == 0 { "?'s" } else { "" };
        segments.extend([
            format!("LIN+{line}++{}:EN", random::digits(rng, 13)),
            format!("IMD+F++:::{}{released}", random::words(rng, 50)),
            format!("QTY+47:{}:PCE", random::number(rng, 4)),
            format!("MOA+203:{}:EUR", amount(rng)),
            format!("PRI+AAA:{}:CT::1:PCE", amount(rng)),
        ]);
    }
    segments.extend(["UNS+S".to_owned(), format!("MOA+86:{}:EUR", amount(rng))]);
    segments.push(format!("UNT+{}+{reference}", segments.len() + 1));
    for segment in segments {
        out.extend(segment.bytes().chain(*b"'\n"));
    }
}

fn main() {
    imported::main::<Imported, general::Interchange>();
}
