use dfdl_model::plan::{Keyword, SimpleType};
use dfdl_model::property::{Property, Property::*, Shape, effective, resolve};

use crate::fixture::*;

fn value(property: Property, layers: &[&'static str], shape: Shape) -> &'static str {
    let layers: Vec<_> = layers.iter().map(|pairs| written(pairs)).collect();
    let layers: Vec<_> = layers.iter().collect();
    effective(property, &layers, shape, HERE, arena())
        .unwrap()
        .value
}

fn of(ty: SimpleType) -> Shape {
    Shape {
        simple: Some(ty),
        ..Shape::default()
    }
}

#[test]
fn every_property_is_found_by_both_names_and_has_a_valid_base() {
    for &property in Property::ALL {
        assert_eq!(Property::from_name(property.name()), Some(property));
        assert_eq!(Property::from_name(property.key()), Some(property));
        assert_eq!(
            property
                .info()
                .base
                .map_or(Ok(()), |base| property.check_value(base)),
            Ok(())
        );
    }
}

#[test]
fn near_misses_get_suggestions() {
    assert_eq!(Property::did_you_mean("lenght_units"), Some(LengthUnits));
    assert_eq!(Property::did_you_mean("colour"), None);
    assert!(
        ByteOrder
            .check_value("big_endian")
            .unwrap_err()
            .contains("did you mean `bigEndian`")
    );
    assert!(
        LengthKind
            .check_value("{ 'x' }")
            .unwrap_err()
            .contains("cannot be computed")
    );
}

#[test]
fn draft_spellings_become_current_ones() {
    let found = written("separatorPolicy=required").get(SeparatorSuppressionPolicy);
    assert_eq!(found.unwrap().value, "never");
}

#[test]
fn every_type_can_be_planned_with_no_attributes() {
    for word in SimpleType::WORDS {
        let element = simple(SimpleType::from_word(word).unwrap(), "").plan();
        assert_eq!(element.framing.alignment, 8, "{word}");
    }
}

#[test]
fn a_near_implication_beats_a_far_default() {
    let shape = of(SimpleType::String);
    assert_eq!(
        value(LengthKind, &["length=2", "lengthKind=delimited"], shape),
        "explicit"
    );
    assert_eq!(
        value(LengthKind, &["lengthKind=delimited", "length=2"], shape),
        "delimited"
    );
    assert_eq!(
        value(LengthKind, &["", "lengthPattern=a"], shape),
        "pattern"
    );
    assert_eq!(value(LengthKind, &[""], Shape::default()), "implicit");
}

#[test]
fn the_rust_type_gives_lengths_and_counts() {
    let array = Shape {
        bytes: Some(3),
        fixed_count: true,
        ..of(SimpleType::HexBinary)
    };
    let layers = ["", "length=9|lengthUnits=bits|occursCountKind=parsed"];
    assert_eq!(value(Length, &layers, array), "24");
    assert_eq!(value(OccursCountKind, &layers, array), "fixed");
    assert_eq!(
        value(Length, &["representation=binary"], of(SimpleType::Boolean)),
        "1"
    );
    assert_eq!(
        value(LengthKind, &["representation=binary"], of(SimpleType::Int)),
        "implicit"
    );
}

#[test]
fn bit_fields_pack_until_an_alignment_is_written() {
    let alignment = |pairs| simple(SimpleType::Int, pairs).plan().framing.alignment;
    assert_eq!(alignment("representation=binary"), 1);
    assert_eq!(alignment("representation=binary|alignment=2"), 16);
    assert_eq!(alignment("representation=binary|alignment=implicit"), 32);
    assert_eq!(
        alignment("representation=binary|bitOrder=leastSignificantBitFirst"),
        1
    );
    assert_eq!(alignment("encoding=X-DFDL-US-ASCII-7-BIT-PACKED"), 1);
}

#[test]
fn resolving_all_properties_agrees_with_asking_for_each() {
    let own = written("representation=binary|bitOrder=leastSignificantBitFirst|calendarPattern=y");
    let array = Shape {
        bytes: Some(16),
        fixed_count: true,
        ..of(SimpleType::Integer)
    };
    for shape in [Shape::default(), of(SimpleType::String), array] {
        let all = resolve(&[&own], shape, HERE, arena());
        for &property in Property::ALL {
            assert_eq!(
                all.get(property),
                effective(property, &[&own], shape, HERE, arena())
            );
        }
    }
}
