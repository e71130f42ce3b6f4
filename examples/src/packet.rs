//! The types that `build.rs` imports, and the function that their schema calls.

include!(concat!(env!("OUT_DIR"), "/packet.rs"));

/// CRC-16 with the polynomial 0x1021, starting from all ones.
pub fn ccitt(payload: &[u8]) -> u16 {
    let shift = |crc: u16, _| (crc << 1) ^ if crc & 0x8000 == 0 { 0 } else { 0x1021 };
    payload.iter().fold(0xffff, |crc, &byte| {
        (0..8).fold(crc ^ (u16::from(byte) << 8), shift)
    })
}
