//! Random infosets for a format, and whether the standard gives each a representation of its own.

use fastrand::Rng;

use crate::format::{Element, Kind, Sequence, pick};

/// Strings are made of these, which include delimiters, parts of them, escapes, initiators and nil values.
const PIECES: [&str; 20] = [
    "x", "x", "y", "y", "z", "z", "w", "7", "7", "NIL", ",", ":", ";", "|", "~", ".", "?", "'",
    "a0=", "b1=",
];

#[derive(Default)]
pub struct Infoset {
    pub xml: String,
    /// Whether another infoset may have the same data, in a way that strict unparsing does not refuse.
    pub is_ambiguous: bool,
}

impl Infoset {
    pub fn random(rng: &mut Rng, root: &Sequence) -> Self {
        let mut infoset = Self {
            xml: r#"<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">"#.to_owned(),
            ..Self::default()
        };
        infoset.sequence(rng, root);
        infoset.xml += "</r>";
        infoset
    }

    /// Adds the members, and tells whether their data may be nothing but separators.
    fn sequence(&mut self, rng: &mut Rng, sequence: &Sequence) -> bool {
        let mut is_empty = sequence.terminator.is_empty();
        let mut follows_absent = false;
        for (at, member) in sequence.members.iter().enumerate() {
            let most = member.max.unwrap_or(4);
            let count = rng.usize(member.min..=most);
            for index in 0..count {
                let has_no_length = self.occurrence(rng, member) && !member.has_initiator;
                // An optional occurrence of zero length is the same as none (sections 9.4.2 and 14.2.3).
                self.is_ambiguous |= has_no_length && index >= member.min;
                // Under `anyEmpty`, an empty place may be that of the absent element before it (section 14.2.2).
                self.is_ambiguous |= has_no_length && follows_absent;
                follows_absent = false;
                is_empty &= has_no_length;
            }
            follows_absent |= count < most && sequence.policy == "anyEmpty";
            // An empty place is the nil representation, where that has zero length (section 9.3.2).
            self.is_ambiguous |=
                count < most && member.nil == Some("%ES;") && !member.has_initiator;
            // Published schemas need a blank line to be a record of one empty field, so the parser
            // takes an empty place before a postfix separator for a complex occurrence if it can.
            self.is_ambiguous |= matches!(member.kind, Kind::Complex(_))
                && !member.has_initiator
                && sequence.position == "postfix"
                && count < most;
            // With no place for each occurrence, an array takes what it can (section 16.1).
            self.is_ambiguous |= matches!(member.kind, Kind::Complex(_))
                && sequence.policy == "anyEmpty"
                && (1..most).contains(&count)
                && at + 1 < sequence.members.len();
        }
        is_empty
    }

    /// Adds an occurrence, and tells whether its content may have zero length.
    fn occurrence(&mut self, rng: &mut Rng, element: &Element) -> bool {
        let name = &element.name;
        if let Some(nil) = element.nil.filter(|_| rng.usize(..4) == 0) {
            self.xml += &format!(r#"<{name} xsi:nil="true"/>"#);
            return nil == "%ES;";
        }
        self.xml += &format!("<{name}>");
        let is_empty = match &element.kind {
            Kind::Complex(sequence) => self.sequence(rng, sequence),
            Kind::Integer => {
                self.xml += &rng.i32(-3..100).to_string();
                false
            }
            Kind::Text(_) => {
                let length = pick(rng, &[0, 1, 1, 1, 1, 2, 3]);
                (0..length).for_each(|_| self.xml += pick(rng, &PIECES));
                length == 0
            }
        };
        self.xml += &format!("</{name}>");
        is_empty
    }
}
