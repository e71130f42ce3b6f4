//! Binary numbers (sections 13.7 and 13.8).

use dfdl_model::property::Property::*;

use super::Binary;
use crate::base::fault::FaultKind::{Limit, Processing, Schema};
use crate::plan::SimpleType::{
    self, Byte, Decimal, Double, Float, Int, Integer, NonNegativeInteger, Short, UnsignedInt,
};

fn packed(ty: SimpleType, rep: &str) -> Binary {
    Binary::new(ty, &[(BinaryNumberRep, rep)])
}

#[test]
fn base_2_has_any_length_that_its_type_allows() {
    let short = Binary::new(Short, &[]);
    short.both_ways("-1", &[0x1f, 0xff], 13);
    short.both_ways("-4096", &[0x10, 0x00], 13);
    short.both_ways("4095", &[0x0f, 0xff], 13);
    short.both_ways("1", &[1], 1);
    for (value, bits) in [("4096", 13), ("-4097", 13), ("0", 0), ("0", 17)] {
        assert_eq!(short.write(value, Some(bits)), Err(Processing));
    }
    assert_eq!(short.read(&[0; 3]), Err(Processing));
    Binary::new(Integer, &[]).both_ways("-2", &[[0xff; 19].as_slice(), &[0xfe]].concat(), 160);
    Binary::new(NonNegativeInteger, &[]).both_ways(&u128::MAX.to_string(), &[0xff; 16], 128);
}

#[test]
fn an_unspecified_length_is_that_of_table_21() {
    for (number, value, bytes) in [
        (Binary::new(Int, &[]), "1", &[0, 0, 0, 1][..]),
        (Binary::new(Integer, &[]), "0", &[0]),
        (Binary::new(Integer, &[]), "128", &[0, 128]),
        (Binary::new(Integer, &[]), "-128", &[128]),
        (Binary::new(NonNegativeInteger, &[]), "128", &[128]),
        (packed(Int, "packed"), "-12", &[0x01, 0x2d]),
        (packed(UnsignedInt, "bcd"), "123", &[0x01, 0x23]),
        (packed(Int, "ibm4690Packed"), "-12", &[0xfd, 0x12]),
    ] {
        assert_eq!(number.write(value, None).as_deref(), Ok(bytes));
    }
}

#[test]
fn a_virtual_point_never_rounds() {
    for rep in ["binary", "bcd"] {
        let at = |point| {
            Binary::new(
                Decimal,
                &[(BinaryNumberRep, rep), (BinaryDecimalVirtualPoint, point)],
            )
        };
        at("2").both_ways("0.07", &[7], 8);
        at("-3").both_ways("7000", &[7], 8);
        assert_eq!(at("2").write("0.071", None), Err(Processing));
        assert_eq!(at("2").write("0.070", None), Err(Processing));
        assert_eq!(at("-3").write("7100", None), Err(Processing));
        assert_eq!(at("20000").read(&[7]), Err(Limit));
    }
}

#[test]
fn packed_signs_follow_the_codes() {
    let codes = |policy| {
        Binary::new(
            Int,
            &[
                (BinaryNumberRep, "packed"),
                (BinaryPackedSignCodes, "A B F 0"),
                (BinaryNumberCheckPolicy, policy),
            ],
        )
    };
    let (strict, lax) = (codes("strict"), codes("lax"));
    strict.both_ways("12", &[0x01, 0x2a], 16);
    strict.both_ways("-12", &[0x01, 0x2b], 12);
    strict.both_ways("0", &[0x00], 8);
    assert_eq!(strict.read(&[0x1f]).as_deref(), Ok("1"));
    assert_eq!(strict.read(&[0x1d]), Err(Processing));
    assert_eq!(lax.read(&[0x1d]).as_deref(), Ok("-1"));
    for wrong in [0x10, 0x19, 0xac] {
        assert_eq!(lax.read(&[wrong]), Err(Processing));
    }
    assert_eq!(strict.write("1000", Some(16)), Err(Processing));
    assert_eq!(strict.read_bits(&[0x1a], 7), Err(Processing));
    packed(UnsignedInt, "packed").both_ways("0", &[0x0f], 8);
    assert_eq!(packed(UnsignedInt, "packed").read(&[0x1d]), Err(Processing));
    assert_eq!(packed(Byte, "packed").read(&[0x12, 0x8c]), Err(Processing));
}

#[test]
fn bcd_has_no_sign_and_4690_has_a_leading_one() {
    packed(UnsignedInt, "bcd").both_ways("123", &[0x01, 0x23], 12);
    assert_eq!(packed(Integer, "bcd").write("-1", None), Err(Processing));
    let number = packed(Int, "ibm4690Packed");
    number.both_ways("-123", &[0xd1, 0x23], 16);
    number.both_ways("3", &[0xff, 0xf3], 16);
    for wrong in [[0xff, 0xff], [0xff, 0xfd], [0xd1, 0xf3], [0x0d, 0x12]] {
        assert_eq!(number.read(&wrong), Err(Processing));
    }
}

#[test]
fn an_unsigned_decimal_uses_every_bit_and_is_never_negative() {
    let number = Binary::new(Decimal, &[(DecimalSigned, "no")]);
    number.both_ways("255", &[0xff], 8);
    assert_eq!(number.write("-1", Some(8)), Err(Processing));
}

#[test]
fn hexadecimal_floats_work_in_both_directions() {
    for rep in ["ibm390Hex", "{ $ibm390Hex }"] {
        let [float, double] = [Float, Double].map(|ty| Binary::new(ty, &[(BinaryFloatRep, rep)]));
        for (value, raw) in [
            ("0", 0_u32),
            ("-0", 1 << 31),
            ("1", 0x4110_0000),
            ("-118.625", 0xc276_a000),
            ("0.03125", 0x3f80_0000),
        ] {
            float.both_ways(value, &raw.to_be_bytes(), 32);
        }
        double.both_ways("0.1", &0x4019_9999_9999_999a_u64.to_be_bytes(), 64);
        assert_eq!(float.write("0.1", None), Ok(vec![0x40, 0x19, 0x99, 0x9a]));
        assert_eq!(float.read(&[0x42, 0x01, 0, 0]).as_deref(), Ok("1.0"));
        assert_eq!(float.read(&[0x7f, 0xff, 0xff, 0xff]), Err(Processing));
        for value in ["NaN", "INF", "1E76", "1E-200"] {
            assert_eq!(double.write(value, None), Err(Processing), "{value}");
        }
    }
}

#[test]
fn a_computed_float_rep_must_be_known() {
    let float = |rep| Binary::new(Float, &[(BinaryFloatRep, rep)]);
    float("{ $ieee }").both_ways("5", &[0x40, 0xa0, 0, 0], 32);
    assert_eq!(float("{ $vax }").read(&[0; 4]), Err(Schema));
}

#[test]
fn huge_fields_meet_the_limits() {
    let number = Binary::new(Integer, &[]);
    assert_eq!(number.read(&[0x55; 5000]), Err(Limit));
    assert_eq!(number.write("1", Some(1 << 50)), Err(Limit));
    assert_eq!(
        packed(Integer, "packed").write("1", Some(1 << 50)),
        Err(Limit)
    );
}

#[test]
fn wrong_properties_are_schema_errors() {
    for (ty, bits, rep, codes, cause) in [
        (Int, None, "bcd", "", "no sign"),
        (Int, None, "packed", "C D F", "four codes"),
        (Int, None, "packed", "C C F C", "negative code"),
        (Int, Some(7), "packed", "C D F C", "multiple of 4"),
        (Int, Some(33), "binary", "", "1 to 32"),
        (Float, Some(64), "binary", "", "32 bits"),
    ] {
        let error = Binary::plan(
            ty,
            bits,
            &[(BinaryNumberRep, rep), (BinaryPackedSignCodes, codes)],
        )
        .unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
