use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::SimpleType::*;
use dfdl_model::plan::{CharOrByte, Count, Fill, Length, LengthUnits, NilValue, Prop, SimpleForm};
use dfdl_model::planner::FacetKind;
use dfdl_model::property::Property;

use crate::fixture::*;

#[track_caller]
fn constant_length(input: &Input) -> (u64, LengthUnits) {
    match input.plan().length {
        Length::Specified {
            length: Prop::Const(length),
            units,
        } => (length, units),
        other => panic!("{other:?}"),
    }
}

fn prefixed(input: Input, prefix: Input) -> Input {
    Input {
        prefix: Some(Box::new(prefix)),
        ..input
    }
}

#[test]
fn independent_errors_are_all_reported_where_they_are_written() {
    let outcome = string("initiator=%|length=-1|leadingSkip=x|floating=maybe").outcome();
    let mut origins: Vec<_> = outcome
        .diagnostics
        .iter()
        .map(|found| found.origin)
        .collect();
    origins.sort();
    assert_eq!(origins, [1, 2, 3, 4].map(Origin));
}

#[test]
fn a_missing_property_is_reported_once_and_only_where_needed() {
    let mut input = string("initiator=(|terminator=)");
    input.properties.remove(Property::ByteOrder);
    input.plan();
    input.properties.remove(Property::Encoding);
    input.refused("`encoding` is needed");
}

#[test]
fn only_the_properties_that_matter_count_as_read() {
    let input = simple(Int, "representation=binary");
    input.plan();
    let read = input.properties.read();
    assert!(read.contains(Property::ByteOrder));
    assert!(!read.contains(Property::Encoding) && !read.contains(Property::TextNumberPattern));
}

#[test]
fn constant_expressions_and_doubled_braces_are_constants() {
    assert_eq!(
        constant_length(&string("length={ 5 }")),
        (5, LengthUnits::Bytes)
    );
    let initiator = string("initiator={{a").plan().framing.initiator.unwrap();
    assert!(matches!(initiator.literals, Prop::Const("{a")));
    string("terminator={ '' }").refused("empty delimiter");
}

#[test]
fn framing_is_checked() {
    string("alignment=0").refused("at least 1");
    string("alignment=4|alignmentUnits=bits").refused("multiple of 8");
    string("alignment=4|alignmentUnits=bits|alignmentKind=manual").plan();
    simple(
        Int,
        "representation=binary|binaryNumberRep=packed|alignment=2|alignmentUnits=bits",
    )
    .refused("multiple of 4");
    string("leadingSkip=18446744073709551615").refused("too large");
    string("trailingSkip=1").refused("needs a `terminator`");
    string("terminator=; %ES;").refused("cannot be `%ES;`");
    string("terminator=%NL;|outputNewLine=x").refused("`outputNewLine`");
    string("encoding=KLINGON").refused("not a supported encoding");
    string("textBidi=yes").refused("withdrawn");
    simple(
        Int,
        "representation=binary|bitOrder=leastSignificantBitFirst|byteOrder=bigEndian",
    )
    .refused("`littleEndian`");
}

#[test]
fn the_fill_byte_is_one_byte() {
    let fill = string("fillByte=%SP;|encoding=IBM037").plan().framing.fill;
    assert!(matches!(fill, Fill::Byte(0x40)));
    assert!(matches!(
        string("fillByte=é").plan().framing.fill,
        Fill::Char('é', _)
    ));
    string("fillByte=é|length=2").tolerated("not one byte in UTF-8");
    string("fillByte=ab").refused("exactly one");
}

#[test]
fn implicit_lengths_follow_table_19() {
    assert_eq!(
        constant_length(&simple(Short, "representation=binary")),
        (2, LengthUnits::Bytes)
    );
    let padded = "lengthKind=implicit|textPadKind=padChar|textTrimKind=padChar";
    assert_eq!(
        constant_length(&simple(Boolean, padded)),
        (5, LengthUnits::Characters)
    );
    let three = |pairs| restricted(string(pairs), &[(FacetKind::Length, "3")]);
    assert_eq!(
        constant_length(&three("lengthKind=implicit|encoding=ASCII")).0,
        3
    );
    restricted(
        simple(HexBinary, "lengthKind=implicit"),
        &[(FacetKind::MaxLength, "3")],
    )
    .refused("same value");
    simple(Int, "lengthKind=implicit").refused("no implicit length");
    simple(Decimal, "representation=binary").refused("no implicit length");
}

#[test]
fn binary_values_need_a_length_that_suits_them() {
    simple(Int, "representation=binary|lengthKind=delimited").refused("cannot be `delimited`");
    simple(Int, "representation=binary|length=1|lengthUnits=characters")
        .refused("`bytes` or `bits`");
    simple(
        Float,
        "representation=binary|length={ $n }|lengthUnits=bits",
    )
    .refused("in bytes");
    simple(Boolean, "representation=binary|length=5").refused("from 1 to 32 bits");
    simple(DateTime, "representation=binary|length=8").refused("must be 32 bits");
    simple(Boolean, "representation=binary|binaryBooleanTrueRep=256").refused("of 8 bits");
}

#[test]
fn text_booleans_are_checked() {
    simple(Boolean, "length=5").refused("same length");
    simple(Boolean, "textBooleanTrueRep=").refused("cannot be empty");
    simple(Boolean, "textBooleanTrueRep=%#r01;").refused("byte entity");
}

#[test]
fn padding_takes_its_minimum_from_the_facet_or_the_property() {
    let padding = |input: Input| match input.plan().simple.unwrap().form {
        SimpleForm::Text(text) => text.padding.unwrap(),
        other => panic!("{other:?}"),
    };
    let pairs = "textPadKind=padChar|textOutputMinLength=7|textNumberPadCharacter=0";
    assert_eq!(
        padding(restricted(string(pairs), &[(FacetKind::MinLength, "3")])).min_length,
        3
    );
    let number = padding(simple(Int, pairs));
    assert_eq!((number.min_length, number.unit), (7, CharOrByte::Char('0')));
    string("textTrimKind=padChar|textStringPadCharacter=%WSP;").refused("exactly one");
}

#[test]
fn prefixes_nest_once_and_have_no_framing() {
    let with = |prefix| prefixed(string("lengthKind=prefixed"), prefix);
    let nested = |prefix| prefixed(simple(Int, "lengthKind=prefixed"), prefix);
    let digit = || simple(Int, "length=1");
    with(nested(digit())).plan();
    with(nested(nested(digit()))).refused("a prefix in turn");
    with(simple(Int, "")).refused("`delimited`");
    with(string("length=1")).refused("not an integer");
    with(simple(Int, "length={ $n }")).refused("expression");
    with(simple(Int, "length=1|initiator=#")).refused("`initiator`");
    let including =
        string("lengthKind=prefixed|prefixIncludesPrefixLength=yes|lengthUnits=characters");
    prefixed(including, digit()).refused("`lengthUnits`");
    string("lengthKind=prefixed").refused("`prefixLengthType` is needed");
}

#[test]
fn a_rep_type_gives_the_representation() {
    let with = |rep| Input {
        rep: Some(Box::new(rep)),
        ..string("")
    };
    let mapped = with(simple(UnsignedByte, "representation=binary"));
    assert_eq!(constant_length(&mapped), (1, LengthUnits::Bytes));
    let plan = mapped.plan().simple.unwrap();
    assert_eq!((plan.ty, plan.rep_type), (String, Some(UnsignedByte)));
    with(string("")).refused("integer type");
}

#[test]
fn escape_schemes_are_checked_only_for_delimited_text() {
    escaped("escapeCharacter=ab", string("")).refused("exactly one character");
    escaped("escapeCharacter=ab", string("length=1")).plan();
    escaped("escapeBlockStart=[|escapeBlockEnd=", string("")).refused("cannot be empty");
    escaped("escapeCharacter=/|extraEscapedCharacters=%NL;", string("")).refused("character class");
    escaped("escapeCharacter=/", string("terminator=//")).tolerated("cannot begin with '/'");
}

#[test]
fn nil_values_suit_their_kind() {
    let nil = nillable(simple(Int, "nilKind=logicalValue|nilValue=0 -1"))
        .plan()
        .nil
        .unwrap();
    assert!(matches!(
        nil.value,
        NilValue::Logical { values: [_, _], .. }
    ));
    nillable(simple(Int, "nilKind=logicalValue|nilValue=x")).refused("not a valid xs:int");
    nillable(string("nilValue=")).refused("cannot be empty");
    nillable(simple(Int, "representation=binary|nilValue=%NL;")).refused("binary data");
    nillable(string("nilKind=literalCharacter|nilValue=-")).refused("explicit or implicit");
    nillable(complex("nilValue=nil", &sequence("", &[]))).refused("must be `%ES;`");
}

#[test]
fn occurrences_suit_their_kind() {
    let stopped = occurring(0, 9, simple(Int, "occursStopValue=0 -1")).plan();
    assert!(matches!(stopped.occurs.count, Count::StopValue([_, _])));
    occurring(0, 9, simple(Int, "occursStopValue=end")).refused("not a valid xs:int");
    occurring(0, 9, complex("occursStopValue=0", &sequence("", &[]))).refused("simple type");
    occurring(1, 2, string("occursCountKind=fixed")).refused("to equal");
    string("occursCount={ $m }").refused("no variable `m`");
    occurring(3, 2, string("")).refused("greater than");
    occurring(0, 2, string("occursCount=2")).refused("in braces");
}

#[test]
fn only_required_simple_elements_are_calculated() {
    assert!(
        string("inputValueCalc={ 'a' }|initiator=%")
            .plan()
            .input_value()
            .is_some()
    );
    occurring(0, 1, string("outputValueCalc={ 'a' }")).refused("optional");
    complex("inputValueCalc={ 1 }", &sequence("", &[])).refused("complex");
    string("inputValueCalc={ 'a' }|outputValueCalc={ 'a' }").refused("both");
    let mut defaulted = string("outputValueCalc={ 'a' }");
    content(&mut defaulted).default = Some(at("b"));
    defaulted.tolerated("`default` or `fixed`");
}

#[test]
fn characters_that_are_not_bytes_do_not_suit_lengths_in_bytes() {
    let two = |pairs| restricted(string(pairs), &[(FacetKind::Length, "2")]);
    two("lengthKind=implicit").tolerated("implicit length in UTF-8");
    two("length=4|textPadKind=padChar").tolerated("`minLength` in UTF-8");
    string("length=4|textPadKind=padChar|encoding=UTF-16").tolerated("must be one byte");
    string("length=4|lengthUnits=characters|textTrimKind=padChar|textStringPadCharacter=%#r00;")
        .tolerated("cannot be a byte");
}

#[test]
fn a_delimiter_policy_cannot_name_only_what_is_missing() {
    string("terminator=;|emptyValueDelimiterPolicy=initiator").tolerated("has no initiator");
    nillable(string("initiator=a|nilValueDelimiterPolicy=terminator"))
        .tolerated("has no terminator");
    string("emptyValueDelimiterPolicy=initiator").plan();
    string("length=1|terminator=;|emptyValueDelimiterPolicy=initiator").plan();
}
