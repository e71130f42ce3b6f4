//! Data that may end inside a byte.

use dfdl_model::plan::BitOrder;

/// The unused bits of the last byte are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    pub bytes: Vec<u8>,
    pub len: u64,
}

impl Bits {
    /// Appends the low `width` bits of `value`, the most or the least significant first.
    pub fn push(&mut self, value: u8, width: u8, order: BitOrder) {
        for step in 0..width {
            let used = (self.len % 8) as u8;
            let (from, to) = match order {
                BitOrder::MostSignificantBitFirst => (width - 1 - step, 7 - used),
                BitOrder::LeastSignificantBitFirst => (step, used),
            };
            let bit = (value >> from & 1) << to;
            match self.bytes.last_mut() {
                Some(last) if used > 0 => *last |= bit,
                _ => self.bytes.push(bit),
            }
            self.len += 1;
        }
    }

    pub fn extend(&mut self, bytes: &[u8], order: BitOrder) {
        if self.len.is_multiple_of(8) {
            self.bytes.extend_from_slice(bytes);
            self.len += 8 * bytes.len() as u64;
        } else {
            bytes.iter().for_each(|&byte| self.push(byte, 8, order));
        }
    }
}
