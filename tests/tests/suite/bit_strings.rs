//! `BitVec` and `BitArray`.

use dfdl_core::bitvec::prelude::*;
use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
struct Flags {
    map: BitArray<[u8; 2], Msb0>,
    low_first: BitArray<u8, Lsb0>,
    short: BitArr!(for 4, in u8, Msb0),
    count: u8,
    #[dfdl(length = "{ ../count }", length_units = "bits")]
    run: BitVec,
    #[dfdl(occurs_count = "{ xs:int(fn:substring(../map, 16, 1)) }")]
    last: Option<u8>,
}

const DATA: &[u8] = &[0x80, 0x01, 0x02, 0b1010_0000, 0b1100_1110, 0b0000_0001, 9];

#[test]
fn bits_are_numbered_in_the_order_of_the_data() {
    let flags = Flags::from_dfdl(DATA).unwrap();
    assert_eq!(
        (flags.map.data, flags.low_first.data, flags.short.data),
        ([0x80, 1], 2, [0xa0])
    );
    assert_eq!((flags.run.len(), flags.last), (12, Some(9)));
    assert_eq!(flags.run.iter_ones().collect::<Vec<_>>(), [0, 1, 2, 11]);
    assert_eq!(flags.to_dfdl().unwrap(), DATA);
}

#[test]
fn the_infoset_has_a_digit_for_each() {
    let flags = Flags::from_dfdl(DATA).unwrap();
    let xml = flags.to_xml().unwrap();
    assert!(xml.contains("<short>1010</short>"), "{xml}");
    assert_eq!(Flags::from_xml(&xml).unwrap(), flags);
    assert!(Flags::from_xml(&xml.replace(">1010<", ">1020<")).is_err());
}

#[test]
fn no_bit_is_lost_or_added() {
    let changed = |change: fn(&mut Flags)| {
        let mut flags = Flags::from_dfdl(DATA).unwrap();
        change(&mut flags);
        flags.to_dfdl()
    };
    assert!(changed(|flags| flags.short.set(4, true)).is_err());
    assert!(changed(|flags| flags.run.push(true)).is_err());
    assert!(changed(|flags| flags.run.truncate(3)).is_err());
}

#[test]
fn a_vector_takes_a_prefix_or_the_rest() {
    #[derive(Dfdl, Debug)]
    struct Both(
        #[dfdl(prefix_length_type = u8)] BitVec<u8, Msb0>,
        BitVec<u8, Lsb0>,
    );

    let both = Both::from_dfdl(&[1, 0x81, 3, 4]).unwrap();
    assert_eq!(
        (both.0.as_raw_slice(), both.1.as_raw_slice()),
        (&[0x81][..], &[3, 4][..])
    );
    assert_eq!(both.to_dfdl().unwrap(), [1, 0x81, 3, 4]);
}
