//! Files of made-up records for a copybook.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use dfdl_schema::copybook::Copybook;

use crate::by_hand::{SIZE, code_page};

/// So many records are made up, and then repeated.
const DISTINCT: usize = 50_000;

/// Records with text of all lengths, a few letters beyond ASCII, and a null in 1 of 50 decimal numbers.
pub fn records(copybook: &Copybook) -> Vec<u8> {
    let (mut random, page) = (fastrand::Rng::with_seed(1), code_page());
    let code = |letter: u8| page.iter().position(|&own| own == letter).expect("a code") as u8;
    let (letters, accented) = ((b'A'..=b'Z').map(code).collect::<Vec<_>>(), code(0xd6));
    let mut record = || {
        let mut record = Vec::new();
        for field in copybook.fields() {
            let Some(picture) = &field.picture else {
                continue;
            };
            let (size, used) = (field.size as usize, random.usize(1..=field.size as usize));
            let sign = match picture.starts_with('S') {
                true => 0xc + u8::from(random.u8(..10) == 0),
                false => 0xf,
            };
            let name = field.path.rsplit('.').next().unwrap_or_default();
            let is_binary = ["CLAIMS", "RENEWALS", "AGENT", "CHANGED"].contains(&name);
            let is_zoned = sign == 0xf || ["DISCOUNT", "BALANCE"].contains(&name);
            let start = record.len();
            if picture.starts_with('X') {
                record.extend((0..used).map(|_| match random.u16(..1000) {
                    0 => accented,
                    _ => letters[random.usize(..letters.len())],
                }));
            } else if is_binary {
                record.extend((0..size).map(|at| if at == 0 { 0 } else { random.u8(..) }));
            } else if random.u8(..50) > 0 {
                let mut digit = |at| if at + used < size { 0 } else { random.u8(..10) };
                record.extend((0..size).map(|at| match (is_zoned, at + 1 == size) {
                    (true, false) => 0xf0 | digit(at),
                    (true, true) => sign << 4 | digit(at),
                    (false, false) => digit(at) << 4 | digit(at),
                    (false, true) => digit(at) << 4 | sign,
                }));
            }
            record.resize(start + size, code(b' '));
        }
        record
    };
    (0..DISTINCT).flat_map(|_| record()).collect()
}

/// Writes a file of about so many bytes, with `word` before each record, and gives its size.
pub fn write(path: &Path, records: &[u8], word: &[u8], bytes: usize) -> io::Result<usize> {
    let (mut file, count) = (BufWriter::new(File::create(path)?), bytes.div_ceil(SIZE));
    for record in records.chunks(SIZE).cycle().take(count) {
        file.write_all(word)?;
        file.write_all(record)?;
    }
    // The system would otherwise be writing it out during the measurements.
    file.into_inner()?.sync_all()?;
    Ok(count * (word.len() + SIZE))
}
