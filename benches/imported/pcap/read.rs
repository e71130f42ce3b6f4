//! Parsing by hand, with the schema's checks, into the imported types.

use std::borrow::Cow::{Borrowed, Owned};

use crate::capture::checksum;
use crate::schema::*;

#[inline(always)]
fn be16(bytes: &[u8], at: usize) -> u32 {
    u16::from_be_bytes([bytes[at], bytes[at + 1]]).into()
}

#[inline(always)]
fn be32(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

pub fn capture(data: &[u8]) -> Option<Pcap<'_>> {
    let (header, mut data) = data.split_first_chunk::<24>()?;
    let is_little = match be32(header, 0) {
        0xa1b2_c3d4 => false,
        0xd4c3_b2a1 => true,
        _ => return None,
    };
    let word = |bytes: &[u8], at| {
        if is_little {
            be32(bytes, at).swap_bytes()
        } else {
            be32(bytes, at)
        }
    };
    let half = |at| {
        if is_little {
            be16(header, at).swap_bytes() >> 16
        } else {
            be16(header, at)
        }
    };
    let pcap_header = PcapHeader {
        magic_number: Borrowed(&header[..4]),
        version: Version {
            major: half(4),
            minor: half(6),
            check: (),
        },
        zone: word(header, 8) as i32,
        sig_figs: word(header, 12),
        snap_len: word(header, 16),
        network: word(header, 20),
    };
    if (half(4), half(6), pcap_header.network) != (2, 4, 1) || data.is_empty() {
        return None;
    }
    let mut packet = Vec::new();
    while !data.is_empty() {
        let (header, rest) = data.split_first_chunk::<16>()?;
        let [seconds, u_seconds, incl_len, orig_len] = [0, 4, 8, 12].map(|at| word(header, at));
        let (frame, rest) = rest.split_at_checked(incl_len as usize)?;
        packet.push(Packet {
            packet_header: PacketHeader {
                seconds,
                u_seconds,
                incl_len,
                orig_len,
            },
            link_layer: LinkLayer::Choice(Box::new(LinkLayerChoice::Ethernet(ethernet(frame)?))),
        });
        data = rest;
    }
    Some(Pcap {
        pcap_header,
        packet,
    })
}

#[inline(always)]
fn ethernet(frame: &[u8]) -> Option<Ethernet<'_>> {
    let (header, rest) = frame.split_first_chunk::<14>()?;
    let ethertype = be16(header, 12);
    let network_layer = match ethertype {
        0x0800 => NetworkLayer::Ipv4(ipv4(rest)?),
        0x86dd => NetworkLayer::Ipv6(ipv6(rest)?),
        _ => return None,
    };
    Some(Ethernet {
        mac_dest: Borrowed(&header[..6]),
        mac_src: Borrowed(&header[6..12]),
        ethertype,
        network_layer,
    })
}

#[inline(always)]
fn ipv4(data: &[u8]) -> Option<Ipv4<'_>> {
    let (h, rest) = data.split_first_chunk::<20>()?;
    let (length, protocol) = (be16(h, 2), h[9].into());
    let ipv4_checksum_layer = Ipv4ChecksumLayer {
        version: (h[0] >> 4).into(),
        ihl: (h[0] & 0xf).into(),
        dscp: (h[1] >> 2).into(),
        ecn: (h[1] & 3).into(),
        length,
        identification: be16(h, 4),
        flags: (h[6] >> 5).into(),
        fragment_offset: be16(h, 6) & 0x1fff,
        ttl: h[8].into(),
        protocol,
        checksum: be16(h, 10) as u16,
        ip_src: address(be32(h, 12).to_be_bytes()),
        ip_dest: address(be32(h, 16).to_be_bytes()),
    };
    let body = rest.get(..length.checked_sub(20)? as usize)?;
    let choice = match protocol {
        1 => Ipv4Choice::Icmpv4(icmp(body)?),
        _ => Ipv4Choice::TransportLayer(transport(protocol, body)?),
    };
    // A wrong checksum is a recoverable error, which leaves the value as it is.
    let ipv4_header = Ipv4Header {
        ipv4_checksum_layer,
        computed_checksum: checksum(h),
        check: (),
    };
    Some(Ipv4 {
        ipv4_header,
        protocol,
        choice,
    })
}

#[inline(always)]
fn address(bytes: [u8; 4]) -> IpAddress<'static> {
    let mut text = String::with_capacity(16);
    for byte in bytes {
        if byte >= 100 {
            text.push(char::from(b'0' + byte / 100));
        }
        if byte >= 10 {
            text.push(char::from(b'0' + byte / 10 % 10));
        }
        text.push(char::from(b'0' + byte % 10));
        text.push('.');
    }
    text.pop();
    let [byte1, byte2, byte3, byte4] = bytes;
    let byte3_group = Byte3Group {
        byte3,
        byte4_group: Byte4Group { byte4 },
    };
    let group = HIpAddressGroup {
        byte1,
        byte2_group: Byte2Group { byte2, byte3_group },
    };
    IpAddress {
        h_ip_address_group: dfdl_core::Hidden::holding(Some(group)),
        value: Owned(text),
    }
}

#[inline(always)]
fn ipv6(data: &[u8]) -> Option<Ipv6<'_>> {
    let (h, rest) = data.split_first_chunk::<40>()?;
    let (first, payload_length, protocol) = (be32(h, 0), be16(h, 4), h[6].into());
    let ipv6_header = Ipv6Header {
        version: first >> 28,
        traffic_class: first >> 20 & 0xff,
        flow_label: first & 0xf_ffff,
        payload_length,
        next_header: protocol,
        hop_limit: h[7].into(),
        ip_src: IpSrc {
            value: Borrowed(&h[8..24]),
        },
        ip_dest: IpDest {
            value: Borrowed(&h[24..]),
        },
    };
    Some(Ipv6 {
        ipv6_header,
        protocol,
        transport_layer: transport(protocol, rest.get(..payload_length as usize)?)?,
    })
}

#[inline(always)]
fn transport(protocol: u32, data: &[u8]) -> Option<TransportLayer<'_>> {
    match protocol {
        6 => {
            let (h, rest) = data.split_first_chunk::<20>()?;
            let data_offset = u32::from(h[12] >> 4);
            let (options, data) =
                rest.split_at_checked(4 * data_offset.checked_sub(5)? as usize)?;
            let tcp_header = TcpHeader {
                port_src: be16(h, 0),
                port_dest: be16(h, 2),
                seq: be32(h, 4),
                ack: be32(h, 8),
                data_offset,
                reserved: (h[12] >> 1 & 7).into(),
                flags: be16(h, 12) & 0x1ff,
                window_size: be16(h, 14),
                checksum: be16(h, 16),
                urgent: be16(h, 18),
                options: Borrowed(options),
            };
            Some(TransportLayer::Tcp(Tcp {
                tcp_header,
                data: Borrowed(data),
            }))
        }
        17 => {
            let (h, rest) = data.split_first_chunk::<8>()?;
            let [port_src, port_dest, length, checksum] = [0, 2, 4, 6].map(|at| be16(h, at));
            let data = Borrowed(rest.get(..length.checked_sub(8)? as usize)?);
            Some(TransportLayer::Udp(Udp {
                udp_header: UdpHeader {
                    port_src,
                    port_dest,
                    length,
                    checksum,
                },
                data,
            }))
        }
        _ => None,
    }
}

#[inline(always)]
fn icmp(data: &[u8]) -> Option<Icmpv4<'_>> {
    let (h, payload) = data.split_first_chunk::<8>()?;
    let (identifier, sequence_number, payload) = (be16(h, 4), be16(h, 6), Borrowed(payload));
    let choice = match (h[0], h[1]) {
        (8, 0) => Icmpv4Choice::EchoRequest(EchoRequest {
            identifier,
            sequence_number,
            payload,
        }),
        (0, 0) => Icmpv4Choice::EchoReply(EchoReply {
            identifier,
            sequence_number,
            payload,
        }),
        _ => return None,
    };
    Some(Icmpv4 {
        r#type: h[0].into(),
        code: 0,
        checksum: be16(h, 2),
        choice,
    })
}
