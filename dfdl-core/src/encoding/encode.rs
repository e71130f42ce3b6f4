//! From characters to bits.

use dfdl_model::encoding::Scheme;

use super::{ByteTable, Codec, multi_byte};
use crate::bits::BitBuffer;
use crate::fault::Fault;
use crate::plan::Encoding;

impl Codec {
    /// Appends `text`. A failure appends nothing.
    #[inline]
    pub(crate) fn encode(self, text: &str, out: &mut BitBuffer) -> Result<(), Fault> {
        if self.encoding == Encoding::Utf8 || self.encoding.is_ascii_compatible() && text.is_ascii()
        {
            out.push_bytes(text.as_bytes(), self.order);
            return Ok(());
        }
        self.encode_any(text, out)
    }

    fn encode_any(self, text: &str, out: &mut BitBuffer) -> Result<(), Fault> {
        let start = out.len();
        let result = if let Scheme::Packed(code) = self.encoding.scheme() {
            self.each_code(text, |value| {
                out.push_bits(value.into(), code.width.into(), self.order)
            })
        } else if out.is_aligned() {
            self.encode_bytes(text, out.bytes_mut())
        } else {
            let mut bytes = Vec::new();
            self.encode_bytes(text, &mut bytes)
                .map(|()| out.push_bytes(&bytes, self.order))
        };
        result.map_err(|character| {
            out.truncate(start, self.order);
            let (name, code) = (self.encoding.name(), u32::from(character));
            Fault::processing(format!(
                "the encoding {name} has no character {character:?} (U+{code:04X})"
            ))
        })
    }

    fn encode_bytes(self, text: &str, out: &mut Vec<u8>) -> Result<(), char> {
        let (units, codes) = (text.encode_utf16(), text.chars().map(u32::from));
        match self.encoding.scheme() {
            Scheme::Utf8 => out.extend_from_slice(text.as_bytes()),
            Scheme::Utf16 { big_endian: true } => out.extend(units.flat_map(u16::to_be_bytes)),
            Scheme::Utf16 { big_endian: false } => out.extend(units.flat_map(u16::to_le_bytes)),
            Scheme::Utf32 { big_endian: true } => out.extend(codes.flat_map(u32::to_be_bytes)),
            Scheme::Utf32 { big_endian: false } => out.extend(codes.flat_map(u32::to_le_bytes)),
            Scheme::MultiByte => {
                multi_byte::encode(self.encoding, text, self.replaces_errors(), out)?
            }
            _ if ByteTable::of(self.encoding).encode(text, out) => {}
            _ => self.each_code(text, |code| out.push(code))?,
        }
        Ok(())
    }

    /// Fails with the first character that has no code, unless it is to be replaced.
    fn each_code(self, text: &str, mut write: impl FnMut(u8)) -> Result<(), char> {
        let table = ByteTable::of(self.encoding);
        for character in text.chars() {
            write(match (table.code(character), character) {
                (Some(code), _) => code,
                _ if !self.replaces_errors() => return Err(character),
                // This alphabet leaves out the two letters because they look like the digits.
                (_, 'O') if self.encoding == Encoding::FiveBit => 0,
                (_, 'I') if self.encoding == Encoding::FiveBit => 1,
                _ => table.substitute,
            });
        }
        Ok(())
    }
}
