//! Whether a file can have the record format that is said, and which would fit it.

use std::cmp::Reverse;
use std::fmt::Write;

use dfdl_model::plan::Encoding;

use crate::{Descriptor, RecordFormat};

/// The start of a file, and what its records should be.
pub(crate) struct Sample<'s> {
    pub head: &'s [u8],
    pub file_size: u64,
    /// The greatest size of a record.
    pub record_size: u64,
    pub encoding: Encoding,
    /// Whether a record is all text. Other items can hold the bytes of a line end.
    pub is_text: bool,
}

impl Sample<'_> {
    pub fn misfit(&self, format: RecordFormat, descriptor: Descriptor) -> Option<String> {
        let (file, record) = (self.file_size, self.record_size);
        let mut message = match format {
            _ if file == 0 => return None,
            RecordFormat::Fixed if !file.is_multiple_of(record) => format!(
                "the file's {file} bytes are not a whole number of records of {record}: there are {} and {} bytes more",
                file / record,
                file % record
            ),
            RecordFormat::Variable | RecordFormat::Blocked
                if self.format_with(descriptor, u64::MAX) != Some(format) =>
            {
                "the file is not a series of such descriptor words and their records".to_owned()
            }
            RecordFormat::Lines | RecordFormat::CrlfLines
                if file > record + 2 && !self.has_line_end() =>
            {
                format!("the file has no line end after its first {record} bytes")
            }
            _ => return None,
        };
        match self.fitting() {
            Some(flags) => _ = write!(message, "; {flags} would fit"),
            None => {
                message += "; no record format fits, so the file may be cut short, or have another copybook"
            }
        }
        Some(message)
    }

    fn fitting(&self) -> Option<String> {
        // Text passes for a few words with very long records, which is all that the sample has room for.
        let longest = 2 * self.record_size;
        let described = Descriptor::all().find_map(|descriptor| {
            let format = if self.format_with(descriptor, longest)? == RecordFormat::Blocked {
                "blocked"
            } else {
                "variable"
            };
            Some(match descriptor {
                Descriptor::IBM => format!("--record-format {format}"),
                _ => format!("--record-format {format} --descriptor {descriptor}"),
            })
        });
        let lines = || self.lines().filter(|_| self.is_text);
        described.or_else(lines).or_else(|| {
            Some(match self.length(longest)? {
                length if length == self.record_size => "--record-format fixed".to_owned(),
                length => format!(
                    "if it is not cut short, --record-format fixed --record-length {length}"
                ),
            })
        })
    }

    /// A length of fixed records that divides the file. Of several, it is the one at which the bytes
    /// repeat most. There is none if they repeat more at the copybook's own, as in a file that is cut.
    fn length(&self, longest: u64) -> Option<u64> {
        let divides = |size: &u64| self.file_size.is_multiple_of(*size);
        if divides(&self.record_size) {
            return Some(self.record_size);
        }
        let likeness = |size: u64| {
            let later = self.head.get(size as usize..).unwrap_or_default();
            let same = self.head.iter().zip(later).filter(|(a, b)| a == b).count();
            (later.len() as u64 >= size).then(|| 1000 * same / later.len())
        };
        let sizes = (self.record_size..=longest).take(32_760).filter(divides);
        let best = sizes.min_by_key(|&size| Reverse(likeness(size)))?;
        (likeness(best).is_none() || likeness(best) >= likeness(self.record_size)).then_some(best)
    }

    /// The format in which the sample has such words, and records of at most `longest` bytes.
    fn format_with(&self, descriptor: Descriptor, longest: u64) -> Option<RecordFormat> {
        let is_whole = self.head.len() as u64 >= self.file_size;
        let outer = contents(self.head, descriptor, self.file_size, is_whole)?;
        let all_fit = |records: &[(&[u8], u64)]| records.iter().all(|record| record.1 <= longest);
        let holds_records = |(block, size): &(&[u8], u64)| {
            contents(block, descriptor, *size, block.len() as u64 == *size)
                .is_some_and(|records| all_fit(&records))
        };
        if outer.iter().all(holds_records) {
            return Some(RecordFormat::Blocked);
        }
        all_fit(&outer).then_some(RecordFormat::Variable)
    }

    fn has_line_end(&self) -> bool {
        let ends: &[u8] = if self.encoding.is_ebcdic() {
            b"\x15\x25\r"
        } else {
            b"\n\r"
        };
        let mut first = self.head.iter().take(self.record_size as usize + 1);
        self.head.len() as u64 <= self.record_size || first.any(|byte| ends.contains(byte))
    }

    fn lines(&self) -> Option<String> {
        // The letters and digits of EBCDIC are all above 7F.
        let is_ascii = 2 * self
            .head
            .iter()
            .filter(|byte| byte.is_ascii_alphanumeric())
            .count()
            > self.head.iter().filter(|byte| !byte.is_ascii()).count();
        let ascii = if self.encoding.is_ebcdic() {
            " --encoding ascii"
        } else {
            ""
        };
        let ends = [(b'\n', ascii), (0x15, ""), (0x25, "")];
        let (end, encoding) = ends
            .into_iter()
            .take(if ascii.is_empty() { 1 } else { 3 })
            .find(|&(end, _)| {
                let lines = self.head.split(|&byte| byte == end);
                let longest = lines
                    .map(|line| line.strip_suffix(b"\r").unwrap_or(line).len())
                    .max();
                let is_ended = (self.head.len() as u64) < self.file_size
                    || self.head.ends_with(&[end])
                    || self.head.is_ascii();
                self.head.contains(&end)
                    && (end != b'\n' || ascii.is_empty() || is_ascii)
                    && is_ended
                    && longest.unwrap_or(0) as u64 <= self.record_size
            })?;
        let crlf = if self.head.windows(2).any(|pair| pair == [b'\r', end]) {
            "crlf-"
        } else {
            ""
        };
        Some(format!("--record-format {crlf}lines{encoding}"))
    }
}

/// What follows each descriptor word as far as `data` has it, with its full size. `None` unless
/// the words lead from one to the next, within the `size` bytes that `data` is the start of.
fn contents(
    mut data: &[u8],
    descriptor: Descriptor,
    mut size: u64,
    is_whole: bool,
) -> Option<Vec<(&[u8], u64)>> {
    let (mut found, word) = (Vec::new(), descriptor.size());
    while data.len() >= word {
        let extent = descriptor
            .extent(data)
            .filter(|&extent| extent > word as u64)?;
        size = size.checked_sub(extent)?;
        let (this, rest) = data.split_at(extent.min(data.len() as u64) as usize);
        found.push((&this[word..], extent - word as u64));
        data = rest;
    }
    (!is_whole || size == 0).then_some(found)
}
