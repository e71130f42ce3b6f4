//! Each file in `cases` must fail to compile, with the messages in the file beside it.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn wrong_attributes_are_reported_where_they_are_written() {
    trybuild::TestCases::new().compile_fail("tests/cases/*.rs");
}
