//! Types that start and end inside a byte.

use dfdl_core::Dfdl;

tiers! {
    #[derive(DfdlFormat)]
    #[dfdl(representation = "binary", length_units = "bits", bit_order = "leastSignificantBitFirst")]
    #[dfdl(byte_order = "littleEndian", alignment = 1, alignment_units = "bits")]
    #[dfdl(encoding = "X-DFDL-US-ASCII-7-BIT-PACKED")]
    struct Least;

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, format(ref = Least), define_variable(name = "size", type = "xs:int"))]
    pub struct Reports(#[dfdl(min_occurs = 1, max_occurs = 4)] Vec<Report>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least), define_variable(name = "size", type = "xs:int"))]
    #[dfdl(new_variable_instance(name = "size"))]
    pub struct Report {
        body: Body,
        #[dfdl(group, set_variable(name = "size", value = "{ dfdl:valueLength(body, 'bytes') }"))]
        measured: (),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least))]
    pub struct Body {
        has_name: Hidden<Presence>,
        #[dfdl(length = 5, output_value_calc = "{ $size }")]
        size: u8,
        #[dfdl(max_occurs = 1, occurs_count = "{ ../has_name/bit }")]
        name: Vec<Name>,
        #[dfdl(min_occurs = 1, max_occurs = 3)]
        station: Vec<Station>,
        #[dfdl(length = 2, output_value_calc = "{ dfdl:valueLength(../key, 'bytes') }")]
        key_length: u8,
        #[dfdl(length = "{ ../key_length }", length_units = "bytes")]
        key: Vec<u8>,
        #[dfdl(group, alignment_units = "bytes")]
        end: (),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least))]
    pub struct Presence {
        #[dfdl(length = 1, output_value_calc = "{ fn:count(../../name) }")]
        bit: u8,
    }

    /// It has no direct code, and the types around it keep theirs.
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least))]
    pub struct Name {
        #[dfdl(length_pattern = "[A-Z]{0,3}")]
        value: String,
        #[dfdl(group, terminator = "{ if (fn:string-length(./value) eq 3) then '%ES;' else '%DEL;' }")]
        end: (),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least))]
    pub struct Station {
        #[dfdl(group, discriminator = "{ dfdl:occursIndex() eq 1 or ../station[dfdl:occursIndex() - 1]/more eq 1 }")]
        is_there: (),
        #[dfdl(length = 1, output_value_calc = "{ if (dfdl:occursIndex() lt fn:count(../../station)) then 1 else 0 }")]
        more: u8,
        number: Number,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Least))]
    pub struct Number(#[dfdl(length = 16, max_inclusive = 60000, assert = "{ dfdl:checkConstraints(.) }")] u16);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary", length_units = "bits")]
    pub struct Frame {
        #[dfdl(length = 3)]
        kind: u8,
        wide: Wide,
        #[dfdl(length = 3, occurs_count = "{ ../kind }")]
        levels: Vec<i8>,
        #[dfdl(length = 7, output_value_calc = "{ dfdl:valueLength(../last, 'bits') }")]
        bits: u8,
        last: Odd,
        pairs: Vec<Pair>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Wide(u64, #[dfdl(byte_order = "littleEndian")] u32);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", length_units = "bits")]
    pub struct Odd(#[dfdl(length = 11)] u16);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Pair(u8, u8);
}

/// Values with their widths, packed from the lowest bit of the first byte.
fn least_first(fields: &[(u64, usize)]) -> Vec<u8> {
    let bits = fields
        .iter()
        .flat_map(|&(value, width)| (0..width).map(move |bit| (value >> bit & 1) as u8));
    let bits: Vec<_> = bits.collect();
    bits.chunks(8)
        .map(|byte| byte.iter().rfold(0, |sum, bit| sum << 1 | bit))
        .collect()
}

/// The same from the highest bit.
fn most_first(fields: &[(u64, usize)]) -> Vec<u8> {
    let mirrored = |&(value, width): &(u64, usize)| (value.reverse_bits() >> (64 - width), width);
    let fields: Vec<_> = fields.iter().map(mirrored).collect();
    least_first(&fields)
        .into_iter()
        .map(u8::reverse_bits)
        .collect()
}

fn reports() -> Vec<u8> {
    let name = [
        (1, 1),
        (10, 5),
        (b'A'.into(), 7),
        (b'B'.into(), 7),
        (0x7f, 7),
    ];
    let rest = [
        (1, 1),
        (513, 16),
        (0, 1),
        (59_999, 16),
        (2, 2),
        (0xbeef, 16),
    ];
    let plain = [(0, 1), (4, 5), (0, 1), (7, 16), (0, 2)];
    [
        least_first(&[&name[..], &rest].concat()),
        least_first(&plain),
    ]
    .concat()
}

fn frame() -> Vec<u8> {
    let wide = [(2, 3), (0x0102_0304_0506_0708, 64), (0x0a0b_0c0d, 32)];
    most_first(
        &[
            &wide[..],
            &[(5, 3), (3, 3), (11, 7), (1234, 11), (0x1122_3344, 32)],
        ]
        .concat(),
    )
}

agree!(least_significant_bit_first: Reports, reports());
agree!(most_significant_bit_first: Frame, frame());

#[test]
fn a_frame_has_the_values_that_were_packed() {
    let value = direct::Frame::from_dfdl(&frame()).unwrap();
    assert_eq!(
        format!("{value:?}"),
        "Frame { kind: 2, wide: Wide(72623859790382856, 218893066), levels: [-3, 3], bits: 11, \
         last: Odd(1234), pairs: [Pair(17, 34), Pair(51, 68)] }"
    );
    assert_eq!(value.to_dfdl().unwrap(), frame());
}

#[test]
fn a_size_that_is_set_later_is_written() {
    let value = direct::Reports::from_dfdl(&reports()).unwrap();
    assert_eq!(value.to_dfdl().unwrap(), reports());
}
