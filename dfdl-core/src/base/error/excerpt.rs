//! Showing data to people.

use std::fmt::Write;

const QUOTED_CHARACTERS: usize = 32;
const COLUMNS_AROUND: usize = 36;
const BYTES_IN_ROW: usize = 16;

/// The start of a text, in quotes, with control characters escaped.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The line or the rows of bytes around an offset, with a caret under it.
pub(super) fn around(data: &[u8], offset: usize, is_text: bool) -> String {
    let offset = offset.min(data.len());
    let line = is_text.then(|| line_around(data, offset)).flatten();
    line.unwrap_or_else(|| rows_around(data, offset))
}

fn line_around(data: &[u8], offset: usize) -> Option<String> {
    let start = memchr::memrchr(b'\n', &data[..offset]).map_or(0, |at| at + 1);
    let end = memchr::memchr2(b'\r', b'\n', &data[offset..]).map_or(data.len(), |at| offset + at);
    let before = str::from_utf8(&data[start..offset]).ok()?;
    let after = String::from_utf8_lossy(&data[offset..end.min(offset + 4 * COLUMNS_AROUND)]);
    if before.contains('\0') {
        return None;
    }
    let width = before.chars().count();
    let shown = before.chars().skip(width.saturating_sub(COLUMNS_AROUND));
    let line: String = shown
        .chain(after.chars().take(COLUMNS_AROUND))
        .map(|character| {
            if character.is_control() {
                '·'
            } else {
                character
            }
        })
        .collect();
    Some(format!("{line}\n{:1$}^", "", width.min(COLUMNS_AROUND)))
}

fn rows_around(data: &[u8], offset: usize) -> String {
    let row = offset / BYTES_IN_ROW;
    let mut rows = String::new();
    for start in (row.saturating_sub(1)..=row).map(|row| row * BYTES_IN_ROW) {
        let _ = write!(rows, "{start:08x} ");
        for byte in data[start..].iter().take(BYTES_IN_ROW) {
            let _ = write!(rows, " {byte:02x}");
        }
        rows.push('\n');
    }
    format!("{rows}{:1$}^^", "", 10 + 3 * (offset % BYTES_IN_ROW))
}

/// A number of bits as people say it.
pub(crate) fn size(bits: u64) -> String {
    match bits {
        1 => "1 bit".to_owned(),
        8 => "1 byte".to_owned(),
        _ if bits.is_multiple_of(8) => format!("{} bytes", bits / 8),
        _ => format!("{bits} bits"),
    }
}
