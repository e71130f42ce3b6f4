//! `explain`.

use crate::{Desk, PEOPLE};

#[test]
fn every_byte_stands_beside_its_element() {
    let listing = Desk::new(PEOPLE)
        .run("explain", "Annabella,31,Oslo\n")
        .quiet();
    let expected = r#"    offset   length  bytes                    text      element
         0       18                                     people
         0       17                                       person[1]
         0        9  41 6e 6e 61 62 65 6c 6c  Annabell      name = "Annabella"
                     61                       a
         9        1  2c                       ,
        10        2  33 31                    31            age = 31
        12        1  2c                       ,
        13        4                                         home
        13        4  4f 73 6c 6f              Oslo            city = "Oslo"
        17        1  0a                       .
"#;
    assert_eq!(listing, expected);
}

#[test]
fn bad_data_is_shown_up_to_the_fault() {
    let run = Desk::new(PEOPLE).run("explain", "A,1,B\n\x1b[2J,x,C\nD,2,E\n");
    let listing = run.says(1, "in /people/person[2]/age");
    let last: Vec<_> = listing.lines().rev().skip(1).take(4).collect();
    assert!(
        last[0].starts_with("        11 ") && last[0].contains("<-- expected a number"),
        "{listing}"
    );
    assert!(
        last[1].ends_with(" age") && last[3].ends_with(r#"name = "\u{1b}[2J""#),
        "{listing}"
    );
    assert!(
        listing.contains("city = \"B\"") && !listing.contains('\x1b'),
        "{listing}"
    );
}

#[test]
fn what_the_parser_backtracked_over_is_left_out() {
    let desk = Desk::new(
        r#"<xs:element name="pick"><xs:complexType><xs:choice>
          <xs:sequence dfdl:separator=",">
            <xs:element name="tried" type="xs:string"/><xs:element name="number" type="xs:int"/>
          </xs:sequence>
          <xs:element name="kept" type="xs:string"/>
        </xs:choice></xs:complexType></xs:element>"#,
    );
    let listing = desk.run("explain", "a,b").quiet();
    assert!(
        listing.contains("kept = \"a,b\"") && !listing.contains("tried"),
        "{listing}"
    );
}

#[test]
fn a_long_file_is_shown_in_part_and_in_colour_on_request() {
    let (desk, data) = (Desk::new(PEOPLE), "A,1,B\n".repeat(100));
    let listing = desk
        .run("explain --from 60 --length 6", &data)
        .says(0, "bytes 60 to 66 of 600");
    assert!(
        listing.contains("person[11]") && listing.matches("person[").count() == 1,
        "{listing}"
    );
    let listing = desk
        .run("explain --length 12", data.clone() + "A,x\n")
        .says(1, "person[101]");
    assert!(
        listing.contains("person[100]") && !listing.contains("person[1]"),
        "{listing}"
    );
    assert!(
        desk.run("explain --color always", &data)
            .quiet()
            .contains("\x1b[36m\"A\"\x1b[0m")
    );
}
