//! Parsing a sequence from what its layer decodes.

use std::borrow::Cow;

use super::Parser;
use super::group::Entered;
use crate::base::error::{Error, ErrorKind, size};
use crate::base::fault::{FaultKind, Res};
use crate::engine::reflect::Target;
use crate::plan::LayerUse;
use crate::state::layer::{self, Decoded};
use crate::state::options::DEFAULT;
use crate::state::run::Run;
use crate::value::delimiter::InScope;

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn layered(
        &mut self,
        entered: &Entered<'_>,
        layer: &LayerUse,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let (frame, group) = (entered.frame, entered.group);
        let entered = &Entered {
            scope: InScope::NONE,
            ..*entered
        };
        self.align(frame, 8)?;
        let (data, start) = (self.data, (self.pos / 8) as usize);
        let input = &data[start..(self.end / 8) as usize];
        let decoded = layer::decode(layer, input, &mut self.run);
        // A layer cannot tell wrong data from too little.
        if self.open
            && decoded.as_ref().map_or_else(
                |fault| fault.kind == FaultKind::Processing,
                |decoded| decoded.hit_end,
            )
        {
            return Err(self.incomplete());
        }
        let Decoded {
            content, consumed, ..
        } = self.settle(frame, decoded)?;
        let mut consumed = consumed.unwrap_or(input.len());
        if matches!(content, Cow::Borrowed(content) if content.as_ptr() == input.as_ptr() && content.len() <= input.len())
        {
            // The layer only bounds or checks the data, so values can still borrow from it.
            let outer = std::mem::replace(&mut self.origin, self.pos.wrapping_neg());
            let outcome = self.fill_box(
                frame,
                (group.framing, Some(group)),
                self.pos + 8 * content.len() as u64,
                &mut |parser| parser.group_content(entered, target),
            );
            self.origin = outer;
            outcome?;
        } else {
            let used = self.parse_decoded(entered, &content, target)?;
            if used < content.len() {
                let left = size(8 * (content.len() - used) as u64);
                let source = layer::source_length(layer, input, used);
                consumed = source.ok_or_else(|| {
                    self.fail(frame, None, || {
                        format!("left-over data: {left} of what the layer decoded remain")
                    })
                })?;
            }
        }
        self.pos = 8 * (start + consumed) as u64;
        Ok(())
    }

    /// Gives how many bytes of `content` the sequence took.
    fn parse_decoded(
        &mut self,
        entered: &Entered<'_>,
        content: &[u8],
        target: &mut dyn Target<'a>,
    ) -> Res<usize> {
        let (stand_in, budget) = (Run::new(&DEFAULT, false), self.run.budget.clone());
        let mut inner = Parser::new(content, None, std::mem::replace(&mut self.run, stand_in));
        (inner.uncertain, inner.explaining) = (self.uncertain, self.explaining);
        inner.run.budget = budget.extended(content.len(), &inner.run.options.limits);
        inner.empties = self.empties;
        let outcome = inner.boxed(inner.end, |parser| parser.group_content(entered, target));
        if outcome.is_err() && inner.failure.is_some() {
            let cause = inner.take_error();
            let (kind, path) = (cause.kind(), cause.path().to_owned());
            let message = if kind == ErrorKind::Parse {
                "expected a layer whose content matches"
            } else {
                cause.message()
            };
            let mut error = Error::new(kind, message).at(path, Some(self.pos));
            error.add_note(format!("in the decoded data: {cause}"));
            self.failure = Some(error);
        }
        (self.uncertain, self.empties) = (inner.uncertain, inner.empties);
        self.has_refusals |= inner.has_refusals;
        budget.lower_to(&inner.run.budget);
        self.run = inner.run;
        self.run.budget = budget;
        outcome.map(|()| inner.pos.div_ceil(8) as usize)
    }
}
