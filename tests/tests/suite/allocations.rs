//! What parsing allocates.

use allocation_counter::measure;
use dfdl_core::Dfdl;

/// The allocations of a parse, once the format's tables, delimiters and patterns are prepared.
fn allocations(parse: impl Fn()) -> u64 {
    parse();
    measure(parse).count_total
}

#[test]
fn a_borrowing_type_allocates_nothing() {
    #[derive(Dfdl)]
    #[dfdl(representation = "binary")]
    struct Packet<'a> {
        len: u8,
        #[dfdl(length = "{ ../len }")]
        name: &'a str,
        #[dfdl(prefix_length_type = u8)]
        body: &'a [u8],
    }

    #[derive(Dfdl)]
    #[dfdl(separator = ",", terminator = "%NL;")]
    struct Row<'a>(&'a str, Option<i32>, f64);

    assert_eq!(
        allocations(|| assert_eq!(Packet::from_dfdl(b"\x02hi\x01!").unwrap().name, "hi")),
        0
    );
    assert_eq!(
        allocations(|| assert_eq!(Row::from_dfdl(b"hi,,1.5\r\n").unwrap().0, "hi")),
        0
    );
}

#[test]
fn a_failed_branch_allocates_nothing() {
    #[derive(Dfdl)]
    enum Token<'a> {
        #[dfdl(initiator = "wrong")]
        Initiated(&'a str),
        #[dfdl(terminator = ";")]
        Terminated(&'a str),
        Number(u32),
        #[dfdl(text_number_pattern = "#,##0.00")]
        Money(f64),
        Date(dfdl_core::Date),
        Flag(bool),
        #[dfdl(assert(test = "{ . eq 'other' }", message = "{ fn:concat('not ', .) }"))]
        Asserted(&'a str),
        #[dfdl(length = 100)]
        Long(&'a [u8]),
        Word(&'a str),
    }

    assert_eq!(
        allocations(|| assert!(matches!(Token::from_dfdl(b"word"), Ok(Token::Word("word"))))),
        0
    );
}
