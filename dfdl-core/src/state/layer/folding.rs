//! Line folding: a CRLF before a space or a tab does not end the line.

use super::{Decoded, Layer, LayerContext, LayerError};

/// RFC 5322, section 2.2.3: lines fold before white space that is part of the text.
pub(super) struct Imf;

/// RFC 5545, section 3.1: lines fold anywhere, and the white space is not part of the text.
pub(super) struct ICalendar;

const IMF_LINE: usize = 78;
const ICALENDAR_LINE: usize = 75;

/// The bytes of the text, each with the position after it in the input.
fn unfolded(input: &[u8], keeps_space: bool) -> impl Iterator<Item = (u8, usize)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let [b'\r', b'\n', b' ' | b'\t', ..] = input[at..] {
            at += if keeps_space { 2 } else { 3 };
        }
        let byte = *input.get(at)?;
        at += 1;
        Some((byte, at))
    })
}

pub(super) fn source_length(input: &[u8], used: usize, keeps_space: bool) -> usize {
    unfolded(input, keeps_space)
        .take(used)
        .last()
        .map_or(0, |(_, after)| after)
}

fn unfold(input: &[u8], keeps_space: bool) -> Decoded<'_> {
    Decoded::rest(
        unfolded(input, keeps_space)
            .map(|(byte, _)| byte)
            .collect::<Vec<u8>>(),
    )
}

/// Writes each line, folding it with `fold` at each place that `place` finds in what is left.
fn fold(
    content: &[u8],
    out: &mut Vec<u8>,
    fold: &[u8],
    place: impl Fn(&[u8], bool) -> Option<usize>,
) -> Result<(), LayerError> {
    let ends = memchr::memmem::find_iter(content, b"\r\n").chain([content.len()]);
    let mut start = 0;
    for end in ends {
        let (mut line, mut is_continued) = (&content[start..end], false);
        if start > 0 && matches!(line, [b' ' | b'\t', ..]) {
            return Err(LayerError::wrong(
                "a line begins with white space, and would be read as part of the one before",
            ));
        }
        while let Some(at) = place(line, is_continued) {
            out.extend_from_slice(&line[..at]);
            out.extend_from_slice(fold);
            (line, is_continued) = (&line[at..], true);
        }
        start = content.len().min(end + 2);
        out.extend_from_slice(line);
        out.extend_from_slice(&content[end..start]);
    }
    Ok(())
}

impl Layer for Imf {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        context.work = input.len();
        Ok(unfold(input, true))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        _: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        fold(content, out, b"\r\n", |line, _| {
            let (head, tail) = line.split_at_checked(IMF_LINE + 1)?;
            let within = memchr::memrchr2(b' ', b'\t', head).filter(|&at| at > 0);
            within.or_else(|| memchr::memchr2(b' ', b'\t', tail).map(|at| head.len() + at))
        })
    }
}

impl Layer for ICalendar {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        context.work = input.len();
        Ok(unfold(input, false))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        _: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        fold(content, out, b"\r\n ", |line, is_continued| {
            let most = ICALENDAR_LINE - usize::from(is_continued);
            let starts_character = |&at: &usize| line[at] & 0xc0 != 0x80;
            (line.len() > most).then(|| {
                (most - 3..=most)
                    .rev()
                    .find(starts_character)
                    .unwrap_or(most)
            })
        })
    }
}
