//! Empty sequences that have no field, and an `Option` that holds an array of one occurrence at most.

use dfdl_core::Dfdl;

tiers! {
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary", ends_with(terminator = "!"))]
    #[dfdl(ends_with(assert(test = "{ fn:count(pair) eq 0 or pair[1]/high gt 0 }", message = "no high")))]
    pub struct Report {
        #[dfdl(preceded_by(initiator = "R"))]
        pub flag: u8,
        #[dfdl(preceded_by(assert = "{ flag lt 3 }"), occurs_count = "{ ../flag }", max_occurs = 4)]
        pub pair: Option<Pair>,
        pub tail: Tail,
        pub nothing: Nothing,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Pair {
        pub low: u8,
        #[dfdl(preceded_by(assert = "{ low eq dfdl:occursIndex() }"))]
        pub high: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub enum Tail {
        #[dfdl(ends_with(terminator = ";"))]
        Marked {
            #[dfdl(preceded_by(initiator = "M"))]
            value: u8,
        },
        Plain(u8),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, ends_with(initiator = "."))]
    pub struct Nothing {}
}

agree!(empty_sequences: Report, b"R\x01\x01\x07M\x09;.!", b"R\x00\x09.!");

#[test]
fn an_empty_sequence_has_its_effect_in_its_place() {
    let data = b"R\x01\x01\x07M\x09;.!";
    let report = general::Report::from_dfdl(data).unwrap();
    assert_eq!(report.pair.as_ref().map(|pair| pair.high), Some(7));
    assert!(matches!(report.tail, general::Tail::Marked { value: 9 }));
    assert_eq!(report.to_dfdl().unwrap(), data);

    let error = |data| general::Report::from_dfdl(data).unwrap_err().to_string();
    assert!(error(b"R\x03").contains("flag lt 3"));
    assert!(error(b"R\x01\x01\x00\x09.!").contains("no high"));
}

#[test]
fn an_option_refuses_a_second_occurrence() {
    assert!(general::Report::from_dfdl(b"R\x02\x01\x07\x02\x07\x09.!").is_err());
}
