//! Booleans as text and in binary (sections 13.9 and 13.10).

use dfdl_core::Dfdl;

use crate::attributes::both_ways;

#[test]
fn text_takes_any_listed_word_and_writes_the_first() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        separator = ",",
        text_boolean_true_rep = "yes y",
        text_boolean_false_rep = "no%SP;way",
        ignore_case = true
    )]
    struct Answers(Vec<bool>);

    both_ways(b"yes,no way", Answers(vec![true, false]));
    assert_eq!(
        Answers::from_dfdl(b"Y,NO WAY").unwrap(),
        Answers(vec![true, false])
    );
    assert!(Answers::from_dfdl(b"maybe").is_err());
}

#[test]
fn binary_true_is_one_value_or_any_but_false() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        representation = "binary",
        binary_boolean_false_rep = 0,
        format(length = 1)
    )]
    struct Flags(
        #[dfdl(binary_boolean_true_rep = 7)] bool,
        #[dfdl(binary_boolean_true_rep = "")] bool,
    );

    both_ways(&[7, 0xff], Flags(true, true));
    both_ways(&[0, 0], Flags(false, false));
    assert_eq!(Flags::from_dfdl(&[7, 2]).unwrap(), Flags(true, true));
    assert!(Flags::from_dfdl(&[2, 2]).is_err());
}
