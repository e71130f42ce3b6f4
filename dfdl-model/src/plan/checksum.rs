//! Checksums: simple elements whose value follows from the bytes of members of their sequence.

use super::*;
use crate::property::keywords::keywords;

keywords! {
    ChecksumAlgorithm {
        Crc8 = "crc8", Crc8Maxim = "crc8-maxim",
        Crc16 = "crc16", Crc16CcittFalse = "crc16-ccitt-false", Crc16Kermit = "crc16-kermit",
        Crc16Modbus = "crc16-modbus", Crc16X25 = "crc16-x25", Crc16Xmodem = "crc16-xmodem",
        Crc32 = "crc32", Crc32C = "crc32c", Crc32Bzip2 = "crc32-bzip2", Crc32Mpeg2 = "crc32-mpeg2",
        Crc64Ecma = "crc64-ecma", Crc64Xz = "crc64-xz",
        Xor8 = "xor8", Sum8 = "sum8", Sum16 = "sum16", Sum32 = "sum32", Internet = "internet",
    }
}

impl ChecksumAlgorithm {
    /// The width of its result.
    pub fn bits(self) -> u32 {
        match self {
            Self::Crc8 | Self::Crc8Maxim | Self::Xor8 | Self::Sum8 => 8,
            Self::Crc16
            | Self::Crc16CcittFalse
            | Self::Crc16Kermit
            | Self::Crc16Modbus
            | Self::Crc16X25
            | Self::Crc16Xmodem
            | Self::Sum16
            | Self::Internet => 16,
            Self::Crc32 | Self::Crc32C | Self::Crc32Bzip2 | Self::Crc32Mpeg2 | Self::Sum32 => 32,
            Self::Crc64Ecma | Self::Crc64Xz => 64,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum ChecksumMethod<'p> {
    BuiltIn(ChecksumAlgorithm),
    User(&'p Callee<'p>),
}
const_enum!(ChecksumMethod<'_> { BuiltIn(algorithm), User(function) });

#[derive(Clone, Copy, Debug)]
pub struct Checksum<'p> {
    pub method: ChecksumMethod<'p>,
    /// The positions of the first and the last member that it covers.
    pub from: usize,
    pub to: usize,
    /// What each of its own bytes counts as, where it lies among those members.
    pub blank: u8,
    /// 0 if it covers no other checksum, and otherwise more than that of each one it covers.
    pub rank: usize,
}
const_struct!(Checksum<'_> { method, from, to, blank, rank });

impl<'p> Group<'p> {
    /// The members that are checksums, each with its position.
    pub fn checksums(&self) -> impl Iterator<Item = (usize, &'p Checksum<'p>)> + use<'p> {
        let members = self.members.iter().enumerate();
        members.filter_map(|(position, member)| Some((position, member.element?.simple?.checksum?)))
    }

    pub fn has_checksums(&self) -> bool {
        self.checksums().next().is_some()
    }
}
