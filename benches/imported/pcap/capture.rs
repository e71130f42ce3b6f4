//! A little-endian capture of TCP, UDP and ICMP over IPv4 and IPv6, with packets of 300 bytes on average.

use dfdl_benches::random::{self, Rng};

pub fn generate(bytes: usize) -> Vec<u8> {
    let header = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, 1u32]
        .map(u32::to_le_bytes)
        .concat();
    random::fill(header, bytes, |rng, out| {
        let mut frame = frame(rng);
        frame.resize(frame.len().max(60), 0);
        let len = frame.len() as u32;
        out.extend(
            [rng.u32(..), rng.u32(..1_000_000), len, len]
                .map(u32::to_le_bytes)
                .concat(),
        );
        out.extend(frame);
    })
}

/// The checksum of an IPv4 header, leaving out the place where it is stored.
#[inline]
pub fn checksum(header: &[u8; 20]) -> u16 {
    let word = |index: usize| {
        u32::from(u16::from_be_bytes([
            header[2 * index],
            header[2 * index + 1],
        ]))
    };
    let sum = (0..10).map(word).sum::<u32>() - word(5);
    let sum = (sum & 0xffff) + (sum >> 16);
    !((sum + (sum >> 16)) as u16)
}

fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    rng.fill(&mut bytes);
    bytes
}

fn frame(rng: &mut Rng) -> Vec<u8> {
    let (protocol, is_v4) = match rng.u8(..20) {
        0 => (1, true),
        1..5 => (17, rng.u8(..8) > 0),
        _ => (6, rng.u8(..8) > 0),
    };
    let segment = segment(rng, protocol);
    let mut frame = noise(rng, 12);
    if is_v4 {
        let mut header = [0; 20];
        rng.fill(&mut header);
        (header[0], header[9]) = (0x45, protocol);
        header[2..4].copy_from_slice(&(20 + segment.len() as u16).to_be_bytes());
        let sum = checksum(&header);
        header[10..12].copy_from_slice(&sum.to_be_bytes());
        frame.extend([0x08, 0x00].into_iter().chain(header));
    } else {
        let mut header = noise(rng, 40);
        (header[0], header[6]) = (0x60, protocol);
        header[4..6].copy_from_slice(&(segment.len() as u16).to_be_bytes());
        frame.extend([0x86, 0xdd].into_iter().chain(header));
    }
    frame.extend(segment);
    frame
}

fn segment(rng: &mut Rng, protocol: u8) -> Vec<u8> {
    let payload = match rng.u8(..10) {
        0..4 if protocol == 6 => 0,
        9 => 1400,
        _ => rng.usize(8..300),
    };
    let header = if protocol == 6 {
        20 + 12 * rng.usize(..2)
    } else {
        8
    };
    let mut segment = noise(rng, header + payload);
    match protocol {
        1 => segment[..2].copy_from_slice(&[8 * rng.u8(..2), 0]),
        6 => segment[12] = (header as u8 / 4) << 4,
        _ => segment[4..6].copy_from_slice(&((header + payload) as u16).to_be_bytes()),
    }
    segment
}
