//! Random delimited formats, and their schemas.

use fastrand::Rng;

/// Each level of nesting has delimiters of its own, so that no level can take another's.
const SEPARATORS: [&[&str]; 3] = [&[",", "::"], &[";"], &["|", "~!"]];
const TERMINATORS: [&str; 3] = [".", ")", "]"];
const POLICIES: [&str; 5] = [
    "anyEmpty",
    "anyEmpty",
    "never",
    "trailingEmpty",
    "trailingEmptyStrict",
];

pub struct Sequence {
    separator: &'static str,
    pub position: &'static str,
    pub policy: &'static str,
    pub terminator: &'static str,
    pub members: Vec<Element>,
}

pub struct Element {
    pub name: String,
    pub min: usize,
    /// `None` for no bound.
    pub max: Option<usize>,
    pub has_initiator: bool,
    pub nil: Option<&'static str>,
    pub kind: Kind,
}

pub enum Kind {
    Integer,
    /// With the name of its escape scheme, if it has one.
    Text(Option<&'static str>),
    Complex(Sequence),
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Sequence {
    pub fn random(rng: &mut Rng, depth: usize) -> Self {
        let (policy, count) = (pick(rng, &POLICIES), rng.usize(1..=4));
        Self {
            separator: pick(rng, SEPARATORS[depth]),
            position: pick(rng, &["infix", "infix", "prefix", "postfix"]),
            policy,
            terminator: pick(rng, &["", "", TERMINATORS[depth]]),
            members: (0..count)
                .map(|at| Element::random(rng, depth, at, at + 1 == count && policy != "never"))
                .collect(),
        }
    }

    /// The schema whose root `r` holds this sequence.
    pub fn schema(&self) -> String {
        format!(
            r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
<dfdl:defineEscapeScheme name="character"><dfdl:escapeScheme escapeKind="escapeCharacter"
 escapeCharacter="?" escapeEscapeCharacter="?" extraEscapedCharacters=""/></dfdl:defineEscapeScheme>
<dfdl:defineEscapeScheme name="block"><dfdl:escapeScheme escapeKind="escapeBlock" escapeBlockStart="'" escapeBlockEnd="'"
 escapeEscapeCharacter="'" extraEscapedCharacters="" generateEscapeBlock="whenNeeded"/></dfdl:defineEscapeScheme>
<dfdl:format ref="GeneralFormat" lengthKind="delimited" textNumberPattern="0" textNumberCheckPolicy="strict"
 nilKind="literalValue" nilValueDelimiterPolicy="both" useNilForDefault="no"/>
</xs:appinfo></xs:annotation>
<xs:element name="r" dfdl:lengthKind="implicit">{}</xs:element>
</xs:schema>"#,
            self.complex_type()
        )
    }

    fn complex_type(&self) -> String {
        let Self {
            separator,
            position,
            policy,
            terminator,
            ..
        } = self;
        let members: String = self.members.iter().map(Element::declaration).collect();
        format!(
            r#"<xs:complexType><xs:sequence dfdl:separator="{separator}" dfdl:separatorPosition="{position}" dfdl:separatorSuppressionPolicy="{policy}" dfdl:terminator="{terminator}">{members}
</xs:sequence></xs:complexType>"#
        )
    }
}

impl Element {
    fn random(rng: &mut Rng, depth: usize, at: usize, may_be_unbounded: bool) -> Self {
        let (min, max) = pick(
            rng,
            &[
                (1, 1),
                (1, 1),
                (1, 1),
                (0, 1),
                (0, 1),
                (0, 3),
                (1, 2),
                (2, 2),
            ],
        );
        let kind = match rng.usize(..8) {
            0 | 1 if depth + 1 < SEPARATORS.len() => {
                Kind::Complex(Sequence::random(rng, depth + 1))
            }
            0..4 => Kind::Integer,
            _ => Kind::Text(pick(rng, &[None, Some("character"), Some("block")])),
        };
        let nil = pick(rng, &[None, None, None, None, Some("NIL"), Some("%ES;")]);
        Self {
            name: format!("{}{depth}", char::from(b'a' + at as u8)),
            min,
            max: (!may_be_unbounded || max < 3).then_some(max),
            has_initiator: rng.usize(..3) == 0,
            nil: nil.filter(|_| !matches!(kind, Kind::Complex(_))),
            kind,
        }
    }

    fn declaration(&self) -> String {
        let Self { name, min, .. } = self;
        let max = self
            .max
            .map_or("unbounded".to_owned(), |max| max.to_string());
        let mut attributes = format!(r#"name="{name}" minOccurs="{min}" maxOccurs="{max}""#);
        if self.has_initiator {
            attributes += &format!(r#" dfdl:initiator="{name}=""#);
        }
        if let Some(nil) = self.nil {
            attributes += &format!(r#" nillable="true" dfdl:nilValue="{nil}""#);
        }
        let rest = match &self.kind {
            Kind::Integer => r#"type="xs:int"/>"#.to_owned(),
            Kind::Text(None) => r#"type="xs:string"/>"#.to_owned(),
            Kind::Text(Some(scheme)) => {
                format!(r#"type="xs:string" dfdl:escapeSchemeRef="{scheme}"/>"#)
            }
            Kind::Complex(sequence) => {
                format!(
                    r#"dfdl:lengthKind="implicit">{}</xs:element>"#,
                    sequence.complex_type()
                )
            }
        };
        format!("\n<xs:element {attributes} {rest}")
    }
}
