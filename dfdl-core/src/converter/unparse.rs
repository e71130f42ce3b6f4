//! `unparse`.

use std::io::{BufRead, BufReader, Read};

use super::job::InfosetType;
use super::ndjson::Envelope;
use super::session::Session;
use super::{Stop, Tally};
use crate::io::infoset::{Format, Reader};
use crate::{Error, ErrorKind, Limits};

pub(super) fn run(session: &Session<'_>, tally: &mut Tally) -> Result<(), Stop> {
    let (limits, is_xml) = (session.options.limits, session.ty == InfosetType::Xml);
    let reader = Reader::new(if is_xml { Format::Xml } else { Format::Json }).limits(limits);
    let envelope = (session.ty == InfosetType::Ndjson).then(|| Envelope::of(session.records));
    let is_one_array = session.records.element().occurs.can_repeat();
    let output = &mut session.output();
    session.each_input(tally, &mut |conversion, input| {
        let mut input = BufReader::with_capacity(64 << 10, input);
        if is_xml && input.fill_buf()?.trim_ascii_start().starts_with(b"{") {
            let message = "the infoset looks like JSON; add `-I json`";
            return Err(Error::new(ErrorKind::Infoset, message));
        }
        match &envelope {
            Some(envelope) if is_one_array => {
                let document = &mut envelope.around(input, &limits);
                let unparsed = conversion.unparse(reader, document, output);
                unparsed.map_err(|error| envelope.place(error, (0, 0)))
            }
            Some(envelope) => each_piece(&mut input, b'\n', &limits, &mut |line, before| {
                let document = &mut envelope.around(line, &limits);
                let unparsed = conversion.unparse_whole(reader, document, output);
                unparsed.map_err(|error| envelope.place(error, before))
            }),
            None if session.job.stream => {
                each_piece(&mut input, 0, &limits, &mut |mut infoset, _| {
                    conversion.unparse_whole(reader, &mut infoset, output)
                })
            }
            None => conversion.unparse(reader, &mut input, output),
        }
    })
}

/// Takes a piece of the input, with the number of pieces and of bytes before it.
type TakePiece<'t> = &'t mut dyn FnMut(&[u8], (u64, u64)) -> Result<(), Error>;

/// Cuts the input at each `end`, and passes over the pieces that are blank.
fn each_piece(
    input: &mut dyn BufRead,
    end: u8,
    limits: &Limits,
    take: TakePiece<'_>,
) -> Result<(), Error> {
    let (mut piece, mut before, limit) = (Vec::new(), (0, 0), limits.stream_buffer as u64);
    loop {
        piece.clear();
        let length = input
            .take(limit.saturating_add(1))
            .read_until(end, &mut piece)? as u64;
        if length == 0 {
            return Ok(());
        } else if length > limit {
            let message = "one infoset is larger than `Limits::stream_buffer`";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        piece.pop_if(|last| *last == end);
        if !piece.trim_ascii().is_empty() {
            take(&piece, before)?;
        }
        before = (before.0 + 1, before.1 + length);
    }
}
