//! Computing a checksum over the bytes of some members of a sequence.

use std::ops::Range;

use crc::{Crc, Table};
use dfdl_model::value::Value;
use smallvec::SmallVec;

use crate::base::fault::Fault;
use crate::plan::{Callee, Checksum, ChecksumAlgorithm, ChecksumMethod};
use crate::value::span::Span;

/// The CRC of some bytes. Each use has one table, which is made when the crate is compiled.
macro_rules! crc {
    ($name:ident, $word:ty, $lanes:literal, $bytes:expr) => {{
        static CRC: Crc<$word, Table<$lanes>> = Crc::<$word, Table<$lanes>>::new(&crc::$name);
        CRC.checksum($bytes).into()
    }};
}

#[inline(always)]
fn built_in(algorithm: ChecksumAlgorithm, bytes: &[u8]) -> u64 {
    use ChecksumAlgorithm::*;
    let sum = || bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();
    match algorithm {
        Crc8 => crc!(CRC_8_SMBUS, u8, 1, bytes),
        Crc8Maxim => crc!(CRC_8_MAXIM_DOW, u8, 1, bytes),
        Crc16 => crc!(CRC_16_ARC, u16, 1, bytes),
        Crc16CcittFalse => crc!(CRC_16_IBM_3740, u16, 1, bytes),
        Crc16Kermit => crc!(CRC_16_KERMIT, u16, 1, bytes),
        Crc16Modbus => crc!(CRC_16_MODBUS, u16, 1, bytes),
        Crc16X25 => crc!(CRC_16_IBM_SDLC, u16, 1, bytes),
        Crc16Xmodem => crc!(CRC_16_XMODEM, u16, 1, bytes),
        Crc32 => crc32fast::hash(bytes).into(),
        Crc32C => crc!(CRC_32_ISCSI, u32, 16, bytes),
        Crc32Bzip2 => crc!(CRC_32_BZIP2, u32, 1, bytes),
        Crc32Mpeg2 => crc!(CRC_32_MPEG_2, u32, 1, bytes),
        Crc64Ecma => crc!(CRC_64_ECMA_182, u64, 1, bytes),
        Crc64Xz => crc!(CRC_64_XZ, u64, 1, bytes),
        Xor8 => bytes.iter().fold(0, |all, byte| all ^ byte).into(),
        Sum8 => sum() & 0xff,
        Sum16 => sum() & 0xffff,
        Sum32 => sum() & 0xffff_ffff,
        Internet => internet(bytes).into(),
    }
}

/// The complement of the one's complement sum of big-endian words (RFC 1071).
#[inline]
fn internet(bytes: &[u8]) -> u16 {
    let (words, odd) = bytes.as_chunks::<2>();
    let words = words
        .iter()
        .map(|&word| u64::from(u16::from_be_bytes(word)));
    let mut sum = words.sum::<u64>() + odd.first().map_or(0, |&high| u64::from(high) << 8);
    while sum > 0xffff {
        sum = (sum & 0xffff) + (sum >> 16);
    }
    !(sum as u16)
}

/// The bytes of the data that a checksum covers.
pub struct Covered {
    /// From the first member that it names to the last.
    pub all: Range<usize>,
    /// Its own bytes if they are among those, and what each of them counts as.
    pub own: Option<(Range<usize>, u8)>,
}

impl Covered {
    /// For the checksum at `position`, given where each member of its sequence lies.
    pub(crate) fn of(
        checksum: &Checksum,
        position: usize,
        members: &[Span],
    ) -> Result<Self, Fault> {
        let bytes = |span: Span| {
            let message = "what a checksum covers must start and end on a byte";
            span.bytes().ok_or_else(|| Fault::schema(message))
        };
        // Members that are absent end before the separator that they would start after.
        let end = members[checksum.to].end;
        let start = members[checksum.from].start.min(end);
        Ok(Self {
            all: bytes(Span { start, end })?,
            own: match (checksum.from..=checksum.to).contains(&position) {
                true => Some((bytes(members[position])?, checksum.blank)),
                false => None,
            },
        })
    }

    #[inline(always)]
    fn with_bytes<T>(self, data: &[u8], compute: impl FnOnce(&[u8]) -> T) -> T {
        let (start, mut bytes) = (self.all.start, &data[self.all]);
        let mut copy: SmallVec<[u8; 64]>;
        if let Some((own, blank)) = self.own {
            copy = SmallVec::from_slice(bytes);
            copy[own.start - start..own.end - start].fill(blank);
            bytes = &copy;
        }
        compute(bytes)
    }

    /// Their checksum by a built-in algorithm.
    #[inline(always)]
    pub(crate) fn sum(self, algorithm: ChecksumAlgorithm, data: &[u8]) -> u64 {
        self.with_bytes(
            data,
            #[inline(always)]
            |bytes| built_in(algorithm, bytes),
        )
    }

    /// Their checksum by any method.
    #[inline(never)]
    pub(crate) fn value(
        self,
        method: ChecksumMethod,
        data: &[u8],
    ) -> Result<Value<'static>, Fault> {
        match method {
            ChecksumMethod::BuiltIn(algorithm) => Ok(Value::Int(self.sum(algorithm, data).into())),
            ChecksumMethod::User(Callee::Function(function)) => {
                Ok(self.with_bytes(data, |bytes| function(&[Value::Bytes(bytes.into())]))?)
            }
            ChecksumMethod::User(_) => Err(Fault::schema("a checksum's function is not linked")),
        }
    }
}
