//! What edition 2 makes of a schema.

use dfdl_core::{Dfdl, Options};
use dfdl_xsd_import::{Edition, Importer};

use crate::payments::{Amount, Bitmap, Detail, Method, Name, Payment, Status};
use crate::{catalog, schema};

/// A schema of text with these components.
fn with_format(components: &str) -> String {
    format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
               xmlns:fn="http://www.w3.org/2005/xpath-functions" xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions">
             <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
             <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
               <dfdl:format ref="GeneralFormat" encoding="UTF-8" lengthKind="delimited"/>
             </xs:appinfo></xs:annotation>
             {components}
           </xs:schema>"#
    )
}

fn complex(name: &str, attributes: &str, members: &str) -> String {
    format!(
        r#"<xs:element name="{name}" {attributes}><xs:complexType><xs:sequence>{members}</xs:sequence></xs:complexType></xs:element>"#
    )
}

/// The source for a root with these members.
fn source(members: &str) -> String {
    let importer = Importer::from_text(with_format(&complex("root", "", members)), "a.xsd");
    importer.edition(Edition::Two).import().unwrap().source
}

/// A large schema: eleven messages, whose anonymous types have the same names.
pub fn catalog() -> String {
    let names = "order invoice receipt quote refund credit debit notice claim reply type";
    let text = |name: &str| {
        format!(r#"<xs:element name="{name}" type="xs:string" dfdl:terminator="%NL;"/>"#)
    };
    let part = |name, field: &str| complex(name, "", &complex("item", "", &text(field)));
    let message = |name: &str| {
        let party = r#"<xs:element name="party" type="Party"/>"#;
        let lines = complex("lines", "", &part("line", "article"));
        let members = format!("{party}{}{lines}", part("head", "reference"));
        complex(name, &format!(r#"dfdl:initiator="{name}:""#), &members)
    };
    let messages: String = names.split(' ').map(message).collect();
    let root = complex(
        "envelope",
        "",
        &format!("<xs:choice>{messages}</xs:choice>"),
    );
    let party = format!(
        r#"<xs:complexType name="Party"><xs:sequence>{}</xs:sequence></xs:complexType>"#,
        text("name")
    );
    with_format(&(root + &party))
}

#[test]
fn a_message_is_built_from_its_defaults() {
    let payment = Payment {
        bitmap: Bitmap {
            has_payee: 1,
            ..Bitmap::default()
        },
        status: Status::DontHonour,
        payee: Some(Name {
            initials: "AB".into(),
        }),
        detail: Detail::Amount(Amount { cents: 9 }),
        ..Payment::default()
    };
    assert_eq!(payment.method, Method::BankTransfer);
    let data = payment.to_dfdl().unwrap();
    assert_eq!(data, b"P\x02\x40T\x05AB\x09;");
    assert_eq!(Payment::from_dfdl(&data).unwrap(), payment);
}

#[test]
fn an_unlisted_value_is_kept_and_is_invalid() {
    let data = b"P\x02\x00Z\x63\x09;";
    let payment = Payment::from_dfdl(data).unwrap();
    assert_eq!(payment.method, Method::Unlisted("Z".into()));
    assert_eq!(payment.status, Status::Other(99));
    assert_eq!(payment.to_dfdl().unwrap(), data);
    let findings = |data| {
        let parsed = Payment::from_dfdl_with(data, &Options::new().validate(true));
        parsed.unwrap().findings.len()
    };
    assert_eq!((findings(data), findings(b"P\x02\x00C\x05\x09;")), (2, 0));
}

#[test]
fn statements_with_no_field_still_hold() {
    let error = |data| Payment::from_dfdl(data).unwrap_err().to_string();
    assert!(error(b"P\x03\x00C\x00\x09;").contains("too new"));
    assert!(error(b"P\x02\x00C\x06\x09;").contains("this status has no detail"));
}

#[test]
fn unparsing_is_strict_and_a_byte_order_mark_is_skipped() {
    let payment = Payment {
        payer: Some(Name {
            initials: "AB".into(),
        }),
        ..Payment::default()
    };
    assert!(payment.to_dfdl().is_err(), "the bit for the payer is clear");

    let data = "order:Ann\nR1\nbolt\n";
    let marked = format!("\u{feff}{data}");
    let envelope = catalog::Envelope::from_dfdl(marked.as_bytes()).unwrap();
    assert_eq!(envelope.to_dfdl().unwrap(), data.as_bytes());

    let importer = Importer::new(schema("payments")).strict_unparse(false);
    let source = importer.edition(Edition::Two).import().unwrap().source;
    assert!(source.contains("strict_unparse = false") && !source.contains("skip_byte_order_mark"));
}

#[test]
fn each_message_has_a_module() {
    use catalog::{Envelope, Party, invoice};

    let envelope = Envelope::Invoice(catalog::Invoice {
        party: Party { name: "Ann".into() },
        head: invoice::Head {
            item: invoice::HeadItem {
                reference: "R1".into(),
            },
        },
        lines: invoice::Lines::default(),
    });
    assert_eq!(envelope.to_dfdl().unwrap(), b"invoice:Ann\nR1\n\n");
    let source = include_str!("snapshots/catalog.snap.rs");
    assert_eq!(source.matches("pub mod ").count(), 11);
    assert_eq!(source.matches("%NL;").count(), 1);
}

#[test]
fn a_count_that_is_proved_to_be_0_or_1_gives_an_option() {
    let integer = |name, bits| {
        format!(
            r#"<xs:element name="{name}" type="xs:unsignedByte" dfdl:representation="binary"
                 dfdl:lengthKind="explicit" dfdl:length="{bits}" dfdl:lengthUnits="bits"/>"#
        )
    };
    // The name `n` is one bit in one place and seven in another.
    let before = complex("flags", "", &integer("n", 1))
        + &integer("n", 7)
        + r#"<xs:element name="twice" type="xs:int" dfdl:inputValueCalc="{ ../flags/n * 2 }"/>
             <xs:element name="a" type="xs:string" dfdl:initiator="a" minOccurs="0"/>
             <xs:element name="b" type="xs:string" dfdl:initiator="b" minOccurs="0" maxOccurs="2"/>"#;
    for (count, container) in [
        ("../flags/n", "Option"),
        ("/root/flags/n", "Option"),
        ("1 - ../flags/n", "Option"),
        ("../twice - 1", "Option"),
        ("../n mod 2", "Option"),
        ("dfdlx:bitAnd(../n, xs:unsignedByte(1))", "Option"),
        ("xs:int(dfdl:testBit(../n, 3))", "Option"),
        (
            "if (../n eq 1) then 1 else if (../n eq 2) then ../flags/n else 0",
            "Option",
        ),
        ("fn:count(../a)", "Option"),
        ("../n", "Vec"),
        ("../twice", "Vec"),
        ("../flags/n + 1", "Vec"),
        ("if (../n eq 1) then 1 else 2", "Vec"),
        ("fn:count(../b)", "Vec"),
    ] {
        let source = source(&format!(
            r#"{before}<xs:element name="counted" type="xs:string" minOccurs="0"
                 dfdl:occursCountKind="expression" dfdl:occursCount="{{ {count} }}"/>"#
        ));
        let expected = format!("pub counted: {container}<String>");
        assert!(source.contains(&expected), "{count}:\n{source}");
    }
}

#[test]
fn only_codes_are_named_from_their_documentation() {
    let listing = |values: &[&str]| {
        let facet = |value: &&str| {
            format!(
                r#"<xs:enumeration value="{value}"><xs:annotation>
                     <xs:documentation>The tint {value}: see the chart</xs:documentation>
                   </xs:annotation></xs:enumeration>"#
            )
        };
        let facets: String = values.iter().map(facet).collect();
        source(&format!(
            r#"<xs:element name="tint"><xs:simpleType><xs:restriction base="xs:string">{facets}</xs:restriction></xs:simpleType></xs:element>"#
        ))
    };
    assert!(listing(&["R", "GRN"]).contains("    TintGrn,\n"));
    let words = listing(&["RED", "GREEN", "YELLOW", "7"]);
    assert!(words.contains("    Red,\n") && words.contains("    Tint7,\n"));
}

#[test]
fn a_type_is_never_named_after_another_parent() {
    let item = |field| {
        complex(
            "item",
            "",
            &format!(r#"<xs:element name="{field}" type="xs:int"/>"#),
        )
    };
    let parents = [("a", "x"), ("b", "x"), ("c", "y")];
    let members = parents.map(|(parent, field)| complex(parent, "", &item(field)));
    let source = source(&members.concat());
    for name in ["AItem", "BItem", "CItem"] {
        assert!(source.contains(&format!("pub item: {name},")), "{source}");
    }
}

#[test]
fn an_enum_of_one_variant_is_not_boxed() {
    let field = |n| format!(r#"<xs:element name="f{n}" type="xs:string" dfdl:terminator=","/>"#);
    let large = complex("large", "", &(0..12).map(field).collect::<String>());
    let source = source(&format!(
        "<xs:choice><xs:choice>{large}</xs:choice>{}</xs:choice>",
        field(0)
    ));
    assert_eq!(source.matches("Box<").count(), 1);
    assert!(source.contains("Large(Box<Large>)"), "{source}");
}
