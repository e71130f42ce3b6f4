//! Variables (sections 7.7 and 18.2).

use dfdl_core::{Dfdl, ErrorKind, Options};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(
    separator = "{ $list }",
    define_variable(name = "list", default_value = "{ $mark }"),
    define_variable(name = "mark", default_value = ",", external)
)]
struct List {
    item: Vec<u32>,
}

#[test]
fn a_default_reads_an_external_variable_defined_after_it() {
    assert_eq!(List::from_dfdl(b"1,2").unwrap().item, [1, 2]);
    let options = Options::default().variable("mark", "|");
    assert_eq!(
        List::from_dfdl_with(b"1|2", &options).unwrap().value.item,
        [1, 2]
    );
    assert!(List::from_dfdl_with(b"1", &Options::default().variable("makr", "|")).is_err());
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ";", define_variable(name = "width", type = "xs:int"))]
struct Records {
    record: Vec<Record>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(new_variable_instance(name = "width"))]
struct Record {
    width: Width,
    #[dfdl(length = "{ $width }")]
    text: String,
}

/// The first branch sets the variable before it fails.
#[derive(Dfdl, Debug, PartialEq)]
enum Width {
    Marked {
        #[dfdl(length = 1, set_variable(name = "width", value = "{ . * 2 }"))]
        half: u8,
        #[dfdl(initiator = "*")]
        mark: (),
    },
    #[dfdl(length = 1, set_variable(name = "width", value = "{ . }"))]
    Plain(u8),
}

#[test]
fn each_instance_is_set_once_and_backtracking_unsets_it() {
    let data = b"2ab;2*a;cd;1x";
    let records = Records::from_dfdl(data).unwrap();
    let texts: Vec<_> = records.record.iter().map(|record| &*record.text).collect();
    assert_eq!(texts, ["ab", "a;cd", "x"]);
    assert_eq!(records.to_dfdl().unwrap(), data);
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",", define_variable(name = "last", type = "xs:int"))]
struct Preview {
    #[dfdl(output_value_calc = "{ $last }")]
    first: i32,
    #[dfdl(set_variable(name = "last", value = "{ . }"))]
    later: Vec<i32>,
}

#[test]
fn a_calculated_value_waits_for_a_variable_that_is_set_once() {
    let write = |later| {
        Preview { first: 0, later }
            .to_dfdl()
            .map_err(|error| error.kind())
    };
    assert_eq!(write(vec![5]).unwrap(), b"5,5");
    assert_eq!(write(vec![5, 6]), Err(ErrorKind::SchemaDefinition));
    assert_eq!(write(vec![]), Err(ErrorKind::SchemaDefinition));
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",", define_variable(name = "unit", default_value = "m"))]
struct Summary {
    #[dfdl(output_value_calc = "{ ../detail/unit }")]
    before: String,
    detail: Detail,
    #[dfdl(output_value_calc = "{ fn:concat(../detail/unit, $unit) }")]
    after: String,
}

#[derive(Dfdl, Debug)]
#[dfdl(new_variable_instance(name = "unit", default_value = "k"))]
struct Detail {
    #[dfdl(output_value_calc = "{ $unit }")]
    unit: String,
}

#[test]
fn a_calculated_value_reads_the_instance_at_its_own_place() {
    let summary = Summary {
        before: String::new(),
        detail: Detail {
            unit: String::new(),
        },
        after: String::new(),
    };
    assert_eq!(summary.to_dfdl().unwrap(), b"k,k,km");
}
