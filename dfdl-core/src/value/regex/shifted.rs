//! Matching in an encoding with shift states, whose text is decoded first.

use super::{Matched, match_length};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::Regex;
use crate::value::encoding::Codec;

/// How many bits are decoded for the first attempt. Each further attempt has four times as many.
const FIRST_WINDOW: u64 = 512;

pub(super) fn run(
    regex: &Regex,
    codec: Codec,
    data: &[u8],
    (at, end): (u64, u64),
    limits: &Limits,
) -> Result<Matched, Fault> {
    let mut window = FIRST_WINDOW;
    loop {
        let stop = end.min(at + window);
        let shifted = codec.shifted(data, at, stop);
        let shifted = shifted.ok_or_else(|| codec.malformed())?;
        let (text, is_whole) = shifted.text();
        let matched = match_length(
            regex,
            Codec::UTF_8,
            text.as_bytes(),
            0,
            8 * text.len() as u64,
            limits,
        )?;
        if matched.hit_end && !is_whole {
            return Err(codec.malformed());
        }
        let taken = matched.bits.map(|bits| &text[..(bits / 8) as usize]);
        let skipped = taken.and_then(|taken| shifted.skip(taken.chars().count() as u64));
        // The shift that closes the match's last run may be yet to come.
        let is_open = skipped.is_some_and(|(_, is_inside)| is_inside) && taken == Some(&text);
        let hit_end = matched.hit_end || is_open;
        if !hit_end || !is_whole || stop == end {
            return Ok(Matched {
                bits: skipped.map(|(bits, _)| bits),
                hit_end,
                work: matched.work + stop.saturating_sub(at) / 8,
            });
        }
        window *= 4;
    }
}
