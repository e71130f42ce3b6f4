//! From characters to bits.

use dfdl_model::encoding::Scheme;
use dfdl_model::encoding::multi_byte::MultiByte;

use super::{ByteTable, Codec, packed};
use crate::base::bits::BitBuffer;
use crate::base::fault::Fault;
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
        if matches!(self.encoding.scheme(), Scheme::Ebcdic(_))
            && out.is_aligned()
            && ByteTable::of(self.encoding).encode(text, out.bytes_mut())
        {
            return Ok(());
        }
        self.encode_any(text, out)
    }

    fn encode_any(self, text: &str, out: &mut BitBuffer) -> Result<(), Fault> {
        let start = out.len();
        let result = if let Scheme::Packed(code) = self.encoding.scheme() {
            let table = ByteTable::of(self.encoding);
            if packed::encode(table, code.width, self.order, text, out) {
                return Ok(());
            }
            out.truncate(start, self.order);
            self.each_code(text, |value| {
                out.push_bits(value.into(), code.width.into(), self.order)
            })
        } else if !self.encoding.is_built_in() {
            return Err(self.malformed());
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
            Scheme::Ucs2 { big_endian } => {
                for character in text.chars() {
                    let unit = match u16::try_from(character) {
                        Ok(unit) => unit,
                        Err(_) if self.replaces_errors() => 0xfffd,
                        Err(_) => return Err(character),
                    };
                    out.extend(if big_endian {
                        unit.to_be_bytes()
                    } else {
                        unit.to_le_bytes()
                    });
                }
            }
            Scheme::MultiByte(_) => match MultiByte::of(self.encoding) {
                Some(encoding) => encoding.write(text, self.replaces_errors(), out)?,
                None => return text.chars().next().map_or(Ok(()), Err),
            },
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
