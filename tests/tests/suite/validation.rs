//! Validation and recoverable errors (sections 7.5 and 9.6).

use dfdl_core::{Dfdl, Finding, FindingKind, Options};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Order {
    #[dfdl(fixed = "v1")]
    version: String,
    #[dfdl(union(member(max_inclusive = 9), member(min_inclusive = 100)))]
    code: u32,
    #[dfdl(max_inclusive = 5, occurs_count_kind = "parsed", max_occurs = 2)]
    amount: Vec<u32>,
}

fn paths(findings: &[Finding]) -> Vec<&str> {
    findings.iter().map(Finding::path).collect()
}

#[test]
fn findings_come_beside_the_value_in_both_directions() {
    let (data, options) = (b"v2,50,1,7,3", Options::new().validate(true));
    let parsed = Order::from_dfdl_with(data, &options).unwrap();
    assert_eq!(
        paths(&parsed.findings),
        [
            "/Order/version",
            "/Order/code",
            "/Order/amount[2]",
            "/Order/amount"
        ]
    );
    let unparsed = parsed.value.to_dfdl_with(&options).unwrap();
    assert_eq!(paths(&unparsed.findings), paths(&parsed.findings));
    assert_eq!(unparsed.bytes, data);
    assert!(
        Order::from_dfdl_with(data, &Options::new())
            .unwrap()
            .findings
            .is_empty()
    );
    assert!(
        Order::from_dfdl_with(b"v1,100,5", &options)
            .unwrap()
            .findings
            .is_empty()
    );
}

#[test]
fn a_branch_that_fails_leaves_no_findings() {
    #[derive(Dfdl, Debug)]
    enum Either {
        #[dfdl(separator = ",")]
        Pair(#[dfdl(max_inclusive = 1)] u8, u8),
        Text(String),
    }

    assert!(
        Either::from_dfdl_with(b"5,x", &Options::new().validate(true))
            .unwrap()
            .findings
            .is_empty()
    );
}

#[test]
fn a_recoverable_error_is_a_finding_without_validation() {
    #[derive(Dfdl, Debug)]
    struct Even(
        #[dfdl(assert(
            test = "{ . mod 2 eq 0 }",
            message = "{ fn:concat('odd: ', xs:string(.)) }",
            failure_type = "recoverableError"
        ))]
        u32,
    );

    let findings = Even::from_dfdl_with(b"7", &Options::new())
        .unwrap()
        .findings;
    assert_eq!(
        (findings[0].kind(), findings[0].message()),
        (FindingKind::Recoverable, "the assert failed: odd: 7")
    );
}
