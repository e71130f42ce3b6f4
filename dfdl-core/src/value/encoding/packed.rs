//! Text in a packed encoding, eight characters at a time. Other than ASCII takes the general way.

use super::ByteTable;
use crate::base::bits::{BitBuffer, read_bits};
use crate::plan::BitOrder::{self, MostSignificantBitFirst};

/// Calls a function with the width as a constant, so that its shifts are constants too.
macro_rules! with_width {
    ($width:expr, $function:ident $arguments:tt) => {
        match $width {
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            3 => $function::<3> $arguments,
            4 => $function::<4> $arguments,
            5 => $function::<5> $arguments,
            6 => $function::<6> $arguments,
            7 => $function::<7> $arguments,
            _ => $function::<8> $arguments,
        }
    };
}

/// The text of all whole codes between two positions in `data`, if it is ASCII.
pub(super) fn decode(
    table: &ByteTable,
    width: u8,
    order: BitOrder,
    data: &[u8],
    (at, end): (u64, u64),
) -> Option<String> {
    let ascii = with_width!(width, unpack(table, order, data, at, end));
    String::from_utf8(ascii).ok()
}

fn unpack<const WIDTH: u32>(
    table: &ByteTable,
    order: BitOrder,
    data: &[u8],
    mut at: u64,
    end: u64,
) -> Vec<u8> {
    let count = (end.saturating_sub(at) / u64::from(WIDTH)) as usize;
    let mut ascii = Vec::with_capacity(count.next_multiple_of(8));
    for _ in 0..count.div_ceil(8) {
        let word = read_bits(data, at, 8 * WIDTH, order);
        let mut eight = 0;
        for place in 0..8 {
            let code = word >> (place * WIDTH) & ((1 << WIDTH) - 1);
            eight |= u64::from(table.to_ascii[code as usize]) << (place * 8);
        }
        if order == MostSignificantBitFirst {
            eight = eight.swap_bytes();
        }
        ascii.extend_from_slice(&eight.to_le_bytes());
        at += u64::from(8 * WIDTH);
    }
    ascii.truncate(count);
    ascii
}

/// Appends `text` if it is ASCII and all in the alphabet. Otherwise what was appended is not valid.
pub(super) fn encode(
    table: &ByteTable,
    width: u8,
    order: BitOrder,
    text: &str,
    out: &mut BitBuffer,
) -> bool {
    with_width!(width, pack(table, order, text.as_bytes(), out))
}

fn pack<const WIDTH: u32>(
    table: &ByteTable,
    order: BitOrder,
    text: &[u8],
    out: &mut BitBuffer,
) -> bool {
    let mut seen = 0;
    let mut push = |chunk: &[u8]| {
        let add = |word: u64, &byte: &u8| {
            let code = table.from_utf8[usize::from(byte)];
            seen |= code;
            word << WIDTH | u64::from(code)
        };
        let word = if order == MostSignificantBitFirst {
            chunk.iter().fold(0, add)
        } else {
            chunk.iter().rfold(0, add)
        };
        out.push_bits(word, chunk.len() as u32 * WIDTH, order);
    };
    let (chunks, rest) = text.as_chunks::<8>();
    chunks.iter().for_each(|chunk| push(chunk));
    push(rest);
    seen <= u8::MAX.into()
}
