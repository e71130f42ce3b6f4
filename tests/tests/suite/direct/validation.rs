//! Validation finds the same, whether or not direct code has parsed the value first.

use dfdl_core::{Dfdl, Finding, Options};

tiers! {
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = ";")]
    pub struct Batch {
        #[dfdl(default = "v1", enumeration = ["v1"])]
        pub version: Hidden<String>,
        pub line: Vec<Line>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",")]
    pub struct Line {
        pub item: Item,
        #[dfdl(occurs_count_kind = "parsed", min_occurs = 1, max_occurs = 2)]
        pub amount: Vec<u32>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub enum Item {
        #[dfdl(max_inclusive = 99)]
        Code(u32),
        Name(String),
    }
}

agree!(facets_and_counts: Batch, b"v1;7,1,2;nut,3", b"v2;100,1,2,3;nut");

#[test]
fn each_finding_has_its_path_and_offset() {
    let findings = |data: &[u8]| {
        let parsed = direct::Batch::from_dfdl_with(data, &Options::new().validate(true));
        let place = |finding: &Finding| (finding.path().to_owned(), finding.byte_offset());
        parsed
            .unwrap()
            .findings
            .iter()
            .map(place)
            .collect::<Vec<_>>()
    };
    assert_eq!(findings(b"v1;7,1,2;nut,3"), []);
    for (data, path, offset) in [
        (&b"v2;7,1"[..], "/Batch/version", 0),
        (b"v1;7,1;100,1", "/Batch/line[2]/item/Code", 7),
        (b"v1;7,1,2,3", "/Batch/line[1]/amount", 4),
        (b"v1;7,1;nut", "/Batch/line[2]/amount", 10),
    ] {
        assert_eq!(findings(data), [(path.to_owned(), offset)]);
    }
}
