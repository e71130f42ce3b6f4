//! Unparsing the imported types by hand. As in the schema, the output is big-endian, lengths, tags
//! and the IPv4 checksum are computed, and a value that is too wide is refused.

use std::net::Ipv4Addr;

use crate::capture::checksum;
use crate::schema::*;

const FILL: u8 = b' ';

/// Packs values, each with its width in bits, into a big-endian word.
#[inline(always)]
fn word<const N: usize>(fields: [(u32, u32); N]) -> Option<[u8; 4]> {
    let (mut word, mut excess) = (0, 0);
    for (value, bits) in fields {
        word = word << bits | value;
        excess |= value >> bits;
    }
    (excess == 0).then_some(word.to_be_bytes())
}

#[inline(always)]
fn halves(high: u32, low: u32) -> Option<[u8; 4]> {
    word([(high, 16), (low, 16)])
}

#[inline(always)]
fn exactly<const N: usize>(bytes: &[u8], out: &mut Vec<u8>) -> Option<()> {
    out.extend_from_slice(<&[u8; N]>::try_from(bytes).ok()?);
    Some(())
}

pub fn capture(capture: &Pcap<'_>, out: &mut Vec<u8>) -> Option<()> {
    let h = &capture.pcap_header;
    let version = u32::from_be_bytes(halves(h.version.major, h.version.minor)?);
    let header = [
        0xa1b2_c3d4,
        version,
        h.zone as u32,
        h.sig_figs,
        h.snap_len,
        h.network,
    ];
    out.extend_from_slice(header.map(u32::to_be_bytes).as_flattened());
    for Packet {
        packet_header: h,
        link_layer,
    } in &capture.packet
    {
        let LinkLayer::Choice(link_layer) = link_layer else {
            return None;
        };
        let LinkLayerChoice::Ethernet(frame) = &**link_layer;
        out.extend_from_slice(
            [h.seconds, h.u_seconds, 0, 0]
                .map(u32::to_be_bytes)
                .as_flattened(),
        );
        let start = out.len();
        exactly::<6>(&frame.mac_dest, out)?;
        exactly::<6>(&frame.mac_src, out)?;
        match &frame.network_layer {
            NetworkLayer::Ipv4(packet) => ipv4(packet, out)?,
            NetworkLayer::Ipv6(packet) => ipv6(packet, out)?,
        }
        let len = (out.len() - start).max(60);
        out.resize(start + len, FILL);
        out[start - 8..start].copy_from_slice([(len as u32).to_be_bytes(); 2].as_flattened());
    }
    Some(())
}

#[inline(always)]
fn ipv4(packet: &Ipv4<'_>, out: &mut Vec<u8>) -> Option<()> {
    let h = &packet.ipv4_header.ipv4_checksum_layer;
    let (protocol, len) = match &packet.choice {
        Ipv4Choice::TransportLayer(layer) => protocol_and_len(layer),
        Ipv4Choice::Icmpv4(message) => (1, 8 + echo(message).3.len() as u32),
    };
    let address = |address: &IpAddress<'_>| {
        address
            .value
            .parse()
            .ok()
            .map(|address: Ipv4Addr| address.octets())
    };
    let mut header = [
        word([
            (h.version, 4),
            (h.ihl, 4),
            (h.dscp, 6),
            (h.ecn, 2),
            (20 + len, 16),
        ])?,
        word([
            (h.identification, 16),
            (h.flags, 3),
            (h.fragment_offset, 13),
        ])?,
        word([(h.ttl, 8), (protocol, 8), (0, 16)])?,
        address(&h.ip_src)?,
        address(&h.ip_dest)?,
    ];
    let sum = checksum(header.as_flattened().try_into().ok()?);
    header[2][2..].copy_from_slice(&sum.to_be_bytes());
    out.extend_from_slice(&[0x08, 0x00]);
    out.extend_from_slice(header.as_flattened());
    match &packet.choice {
        Ipv4Choice::TransportLayer(layer) => transport(layer, out),
        Ipv4Choice::Icmpv4(message) => {
            let (kind, identifier, sequence_number, payload) = echo(message);
            out.extend_from_slice(
                [
                    halves(kind << 8, message.checksum)?,
                    halves(identifier, sequence_number)?,
                ]
                .as_flattened(),
            );
            out.extend_from_slice(payload);
            Some(())
        }
    }
}

#[inline(always)]
fn echo<'m>(message: &'m Icmpv4<'_>) -> (u32, u32, u32, &'m [u8]) {
    match &message.choice {
        Icmpv4Choice::EchoRequest(echo) => {
            (8, echo.identifier, echo.sequence_number, &echo.payload)
        }
        Icmpv4Choice::EchoReply(echo) => (0, echo.identifier, echo.sequence_number, &echo.payload),
    }
}

#[inline(always)]
fn ipv6(packet: &Ipv6<'_>, out: &mut Vec<u8>) -> Option<()> {
    let (h, (protocol, len)) = (
        &packet.ipv6_header,
        protocol_and_len(&packet.transport_layer),
    );
    let header = [
        word([(h.version, 4), (h.traffic_class, 8), (h.flow_label, 20)])?,
        word([(len, 16), (protocol, 8), (h.hop_limit, 8)])?,
    ];
    out.extend_from_slice(&[0x86, 0xdd]);
    out.extend_from_slice(header.as_flattened());
    exactly::<16>(&h.ip_src.value, out)?;
    exactly::<16>(&h.ip_dest.value, out)?;
    transport(&packet.transport_layer, out)
}

#[inline(always)]
fn protocol_and_len(layer: &TransportLayer<'_>) -> (u32, u32) {
    match layer {
        TransportLayer::Tcp(tcp) => (
            6,
            (20 + tcp.tcp_header.options.len() + tcp.data.len()) as u32,
        ),
        TransportLayer::Udp(udp) => (17, 8 + udp.data.len() as u32),
    }
}

#[inline(always)]
fn transport(layer: &TransportLayer<'_>, out: &mut Vec<u8>) -> Option<()> {
    match layer {
        TransportLayer::Tcp(Tcp {
            tcp_header: h,
            data,
        }) => {
            let words = h
                .options
                .len()
                .is_multiple_of(4)
                .then_some(5 + h.options.len() as u32 / 4)?;
            let header = [
                halves(h.port_src, h.port_dest)?,
                h.seq.to_be_bytes(),
                h.ack.to_be_bytes(),
                word([
                    (words, 4),
                    (h.reserved, 3),
                    (h.flags, 9),
                    (h.window_size, 16),
                ])?,
                halves(h.checksum, h.urgent)?,
            ];
            out.extend_from_slice(header.as_flattened());
            out.extend_from_slice(&h.options);
            out.extend_from_slice(data);
        }
        TransportLayer::Udp(Udp {
            udp_header: h,
            data,
        }) => {
            let header = [
                halves(h.port_src, h.port_dest)?,
                halves(8 + data.len() as u32, h.checksum)?,
            ];
            out.extend_from_slice(header.as_flattened());
            out.extend_from_slice(data);
        }
    }
    Some(())
}
