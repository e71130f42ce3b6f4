//! The source grows with the schema's text, not with the number of paths through it.

use dfdl_core::Dfdl;
use dfdl_xsd_import::Importer;

/// A schema in which each of `depth` types holds the next twice.
pub fn nested(depth: usize) -> String {
    let level = |level| {
        let next = level + 1;
        format!(
            r#"<xs:complexType name="Level{level}"><xs:sequence>
                 <xs:element name="left" type="Level{next}"/>
                 <xs:element name="right" type="Level{next}" dfdl:initiator="+" minOccurs="0"/>
               </xs:sequence></xs:complexType>"#
        )
    };
    let levels: String = (0..depth).map(level).collect();
    format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
             <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
             <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
               <dfdl:format ref="GeneralFormat"/>
             </xs:appinfo></xs:annotation>
             <xs:element name="tree" type="Level0"/>
             {levels}
             <xs:complexType name="Level{depth}"><xs:sequence>
               <xs:element name="leaf" type="xs:int" dfdl:lengthKind="explicit" dfdl:length="1"/>
             </xs:sequence></xs:complexType>
           </xs:schema>"#
    )
}

#[test]
fn each_type_is_written_once() {
    let import = Importer::from_text(nested(60), "nested.xsd")
        .import()
        .unwrap();
    assert_eq!(import.source.matches("#[derive(Dfdl,").count(), 61);
}

#[test]
fn a_deep_value_is_small_and_round_trips() {
    use crate::nested::Tree;

    assert!(size_of::<Tree>() <= 4096);
    let tree = Tree::from_dfdl(b"1+2+3+4").unwrap();
    assert_eq!(tree.right, None);
    assert_eq!(tree.to_dfdl().unwrap(), b"1+2+3+4");
}
