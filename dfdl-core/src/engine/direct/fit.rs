//! Writing text: encoding, padding and protecting it (section 13.2).

use dfdl_model::value::Value;

use super::{Block, ByteLiterals, Delimiters, Escape, Step, Stop, Writer, defer_if, known};
use crate::plan::{Encoding, Justification, PlainNumber};
use crate::state::view::View;
use crate::value::encoding::ByteTable;
use crate::value::number::direct::{
    Numeral, write_decimal, write_f32, write_f64, write_i64, write_u64,
};
use crate::value::padding::ByteLength;

/// How text fills its content region.
pub struct Fit {
    pub encoding: Encoding,
    /// The specified length.
    pub length: Option<usize>,
    /// The length to pad to where none is specified.
    pub least: usize,
    /// Whether those lengths count characters.
    pub by_characters: bool,
    pub pad: Option<(u8, Justification)>,
    pub fill: u8,
    pub guard: Guard,
}

/// What keeps a parser from finding a delimiter in the text.
pub enum Guard {
    /// It is not scanned.
    Needless,
    /// Nothing, so strict unparsing checks it.
    Exposed,
    Block(Block),
    Escape(Escape),
}

/// Where and how one text is written.
#[derive(Clone, Copy)]
pub struct Slot<'s> {
    pub fit: &'s Fit,
    pub delimiters: &'s Delimiters<'s>,
}

impl Fit {
    #[inline(always)]
    fn is_free(&self) -> bool {
        self.length.is_none() && self.least == 0
    }
}

/// A number that may have a quick form.
pub trait Quick: Copy {
    fn numeral(self, layout: PlainNumber) -> Option<Numeral>;
}

macro_rules! quick {
    ($($ty:ty => $write:expr,)*) => {$(
        impl Quick for $ty {
            #[inline(always)]
            fn numeral(self, layout: PlainNumber) -> Option<Numeral> {
                $write(self, layout)
            }
        }
    )*};
}

quick! {
    i64 => write_i64,
    u64 => write_u64,
    f32 => write_f32,
    f64 => write_f64,
    (i64, u32) => |(unscaled, scale), layout| write_decimal(unscaled, scale, layout),
}

impl Writer<'_> {
    #[inline(always)]
    pub fn text(&mut self, text: &str, Slot { fit, delimiters }: Slot<'_>) -> Step<()> {
        if fit.is_free() && fit.encoding == Encoding::Utf8 && matches!(fit.guard, Guard::Needless) {
            self.put(text.as_bytes());
            return Ok(());
        }
        self.text_apart(text, fit, delimiters)
    }

    #[inline(never)]
    fn text_apart(&mut self, text: &str, fit: &Fit, delimiters: &Delimiters<'_>) -> Step<()> {
        let bytes = text.as_bytes();
        let is_as_given = || {
            fit.encoding == Encoding::Utf8 || fit.encoding == Encoding::Ascii && bytes.is_ascii()
        };
        if fit.is_free()
            && is_as_given()
            && self.needs_nothing(bytes, fit, delimiters, || delimiters.spare(bytes))
        {
            self.put(bytes);
            return Ok(());
        }
        self.encode_and_guard(text, &Slot { fit, delimiters })
    }

    /// Writes text that is one byte for each character already.
    #[inline(always)]
    pub fn encoded(&mut self, bytes: &[u8], slot: Slot<'_>) -> Step<()> {
        self.encoded_apart(bytes, slot.fit, slot.delimiters)
    }

    #[inline(never)]
    fn encoded_apart(&mut self, bytes: &[u8], fit: &Fit, delimiters: &Delimiters<'_>) -> Step<()> {
        self.place(bytes, Slot { fit, delimiters }, || delimiters.spare(bytes))
    }

    /// Writes a number as plain digits, or tells that it has no such form.
    #[inline(always)]
    pub fn number(
        &mut self,
        number: Option<impl Quick>,
        layout: &PlainNumber,
        slot: Slot<'_>,
    ) -> Step<bool> {
        match number {
            Some(number) => self.number_apart(number, layout, &slot),
            None => Ok(false),
        }
    }

    #[inline(never)]
    fn number_apart(
        &mut self,
        number: impl Quick,
        layout: &PlainNumber,
        slot: &Slot<'_>,
    ) -> Step<bool> {
        let Some(numeral) = number.numeral(*layout) else {
            return Ok(false);
        };
        let spared = || slot.delimiters.spare_numerals();
        self.place(numeral.as_bytes(), *slot, spared).map(|()| true)
    }

    /// Writes a nil value, which no scheme protects.
    #[inline(never)]
    pub fn nil(&mut self, bytes: &[u8], fit: &Fit) -> Step<()> {
        self.padded(bytes, fit)
    }

    /// Defers if a value, whose content was written from `start` on, may read back as nil.
    /// `trim` is as in [`super::trim`].
    #[inline(never)]
    pub fn check_not_nil(
        &self,
        start: usize,
        view: &View<'_>,
        nil: &ByteLiterals,
        trim: Option<(u8, Justification, bool)>,
    ) -> Step<()> {
        let content = &self.out[start..];
        let value = trim.map_or(content, |(pad, justification, keeps_one)| {
            super::trim(content, pad, justification, keeps_one)
        });
        let unescaped = match view {
            View::Simple(Value::Str(text)) => text.as_bytes(),
            _ => value,
        };
        defer_if(nil.fills(unescaped)? || nil.fills(value)? || nil.fills(content)?)
    }

    /// Writes a length as text over the placeholder at `start`.
    #[inline(never)]
    pub fn patch_prefix(
        &mut self,
        start: usize,
        length: Option<u64>,
        (layout, fit): &(PlainNumber, Fit),
    ) -> Step<()> {
        let end = self.position();
        self.padded(known(known(length)?.numeral(*layout))?.as_bytes(), fit)?;
        self.move_back(end, start);
        Ok(())
    }

    #[inline(always)]
    fn place(
        &mut self,
        bytes: &[u8],
        slot: Slot<'_>,
        is_spared: impl FnOnce() -> bool,
    ) -> Step<()> {
        if self.needs_nothing(bytes, slot.fit, slot.delimiters, is_spared) {
            self.put(bytes);
            return Ok(());
        }
        self.pad_and_guard(bytes, &slot)
    }

    #[inline(never)]
    fn pad_and_guard(&mut self, bytes: &[u8], slot: &Slot<'_>) -> Step<()> {
        let start = self.position();
        self.padded(bytes, slot.fit)?;
        self.guard(start, *slot)
    }

    #[inline(never)]
    fn encode_and_guard(&mut self, text: &str, slot: &Slot<'_>) -> Step<()> {
        let start = self.position();
        self.encode(text, slot.fit)?;
        self.guard(start, *slot)
    }

    /// Whether the bytes can be written as they are. They are looked at before they are copied, since
    /// reading the output back would stall.
    #[inline(always)]
    fn needs_nothing(
        &self,
        bytes: &[u8],
        fit: &Fit,
        delimiters: &Delimiters<'_>,
        is_spared: impl FnOnce() -> bool,
    ) -> bool {
        let is_scanned = match &fit.guard {
            _ if !fit.is_free() => return false,
            Guard::Needless => false,
            Guard::Exposed => self.strict,
            Guard::Block(block)
                if !block.is_forced_by(bytes) && delimiters.are_in(fit.encoding) =>
            {
                true
            }
            _ => return false,
        };
        !is_scanned || is_spared()
    }

    #[inline(always)]
    fn guard(&mut self, start: usize, slot: Slot<'_>) -> Step<()> {
        match &slot.fit.guard {
            Guard::Needless => Ok(()),
            Guard::Exposed => self.check_reads_whole(start, slot.delimiters),
            Guard::Block(block) => self.quote(start, block, slot),
            Guard::Escape(scheme) => self.escape(start, scheme, slot),
        }
    }

    #[inline(always)]
    fn encode(&mut self, text: &str, fit: &Fit) -> Step<()> {
        match fit.encoding {
            Encoding::Utf8 if !fit.by_characters => self.padded(text.as_bytes(), fit),
            Encoding::Utf8 | Encoding::Ascii | Encoding::Latin1 if text.is_ascii() => {
                self.padded(text.as_bytes(), fit)
            }
            Encoding::Utf8 | Encoding::Ascii => Err(Stop::Defer.rarely()),
            _ => {
                let start = self.position();
                defer_if(!ByteTable::of(fit.encoding).encode(text, self.out))?;
                let length = self.position() - start;
                let (before, after, byte) = self.margins(length, fit)?;
                self.fill(before + after, byte)?;
                if before > 0 {
                    self.out[start..start + length + before].rotate_left(length);
                }
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn padded(&mut self, bytes: &[u8], fit: &Fit) -> Step<()> {
        let (before, after, byte) = self.margins(bytes.len(), fit)?;
        self.fill(before, byte)?;
        self.put(bytes);
        self.fill(after, byte)
    }

    #[inline(always)]
    fn margins(&self, taken: usize, fit: &Fit) -> Step<(usize, usize, u8)> {
        let length = ByteLength {
            specified: fit.length,
            least: fit.least,
            pad: fit.pad,
            fill: fit.fill,
        };
        known(length.margins(taken, self.strict))
    }
}
