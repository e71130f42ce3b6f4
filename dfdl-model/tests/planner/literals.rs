use dfdl_model::literal::{Piece::*, *};

#[test]
fn entities_become_pieces() {
    let pieces = parse("a%%%NUL;%SP;%#65;%#x1F600;%#rfF;%NL;%WSP;%WSP*;%WSP+;%LS;");
    let characters = ['a', '%', '\0', ' ', 'A', '😀'].map(Char);
    let others = [
        Byte(0xff),
        NewLine,
        Space,
        SpaceStar,
        SpacePlus,
        Char('\u{2028}'),
    ];
    assert_eq!(pieces, Ok([characters, others].concat()));
}

#[test]
fn malformed_entities_are_refused() {
    let wrong = [
        "%",
        "%%%",
        "%NL",
        "%;",
        "%#;",
        "%#+5;",
        "%#xD800;",
        "%#x110000;",
        "%#r1;",
        "%#r100;",
        "a b",
    ];
    for text in wrong {
        assert!(parse(text).is_err(), "{text}");
    }
    assert!(parse("%nl;").unwrap_err().contains("did you mean `%NL;`"));
}

#[test]
fn only_xml_whitespace_separates_a_list() {
    let list = vec![vec![Char(',')], vec![Empty], vec![Char('\u{a0}')]];
    assert_eq!(parse_list(" ,\t%ES;\r\n\u{a0}"), Ok(list));
}

#[test]
fn a_new_line_is_one_of_five() {
    assert_eq!(parse_new_line("%CR;%LF;").as_deref(), Ok("\r\n"));
    for text in ["", "%NL;", "%LF;%CR;", "x"] {
        assert!(parse_new_line(text).is_err(), "{text}");
    }
}

#[test]
fn the_role_decides_whether_a_delimiter_may_be_empty() {
    let allows = |text, role| check_delimiter(&parse_list(text).unwrap(), role).is_ok();
    assert!(allows("%ES; a", Role::Initiator) && allows("%ES;", Role::Terminator));
    assert!(allows("%WSP*;", Role::Separator) && !allows(", %ES;", Role::Separator));
    for role in [Role::DiscriminatingInitiator, Role::ScannedTerminator] {
        assert!(allows("%WSP*;a", role) && !allows("a %WSP*;", role) && !allows("%ES;", role));
    }
}

#[test]
fn whitespace_that_is_meant_as_data_is_refused_in_attributes() {
    use dfdl_model::property::Property::Separator;

    for (value, entity) in [
        (" ", "%SP;"),
        (", ", "%SP;"),
        ("\r\n", "%NL;"),
        ("\t", "%HT;"),
    ] {
        assert!(
            Separator
                .check_whitespace(value)
                .unwrap_err()
                .contains(entity)
        );
    }
    for value in ["", ", ;", "{\n ../mark }"] {
        assert_eq!(Separator.check_whitespace(value), Ok(()));
    }
}
