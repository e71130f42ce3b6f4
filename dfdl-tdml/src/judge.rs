//! The rules by which a case passes.

use crate::bits::Bits;
use crate::suite::{Class, Direction, Expectation, RoundTrip, Test};
use crate::tree::Element;
use crate::worker::Worker;
use crate::{Reason, compare, protocol};

/// A failure's first paragraph is its reason, and the rest is detail.
pub type Verdict = Result<(), Reason>;

/// Why a step gave no result.
#[derive(Clone, Debug)]
pub enum Stop {
    /// An error that a case may expect.
    Error(Class, String),
    /// What never passes: a crash, a time-out, a missing file, or something not supported.
    Broken(Reason),
}

impl Stop {
    fn during(self, step: &str) -> Reason {
        match self {
            Self::Error(_, message) | Self::Broken(message) => format!("{step}: {message}"),
        }
    }

    /// The verdict on a case whose `step` ended this way.
    pub fn verdict(self, expectation: Expectation, step: &str) -> Verdict {
        match (&self, expectation) {
            (&Self::Error(found, _), Expectation::Error(Some(due))) if due != found => Err(self
                .during(&format!(
                    "expected {}, but {step} gave {}",
                    due.name(),
                    found.name()
                ))),
            (Self::Error(..), Expectation::Error(_)) => Ok(()),
            _ => Err(self.during(step)),
        }
    }
}

/// The verdict on a case whose import succeeded, where nothing is run.
pub fn imported(expectation: Expectation) -> Verdict {
    match expectation {
        Expectation::Error(Some(Class::SchemaDefinition)) => {
            Err("expected a schema definition error, but import succeeded".into())
        }
        _ => Ok(()),
    }
}

/// One case, and the program that holds its module.
pub struct Trial<'t, 'p> {
    pub test: &'t Test,
    pub module: &'t str,
    pub worker: &'t mut Worker<'p>,
}

impl Trial<'_, '_> {
    pub fn verdict(mut self) -> Verdict {
        let document = self
            .test
            .document
            .as_ref()
            .ok_or("the case has no <document>");
        let infoset = self
            .test
            .infoset
            .as_ref()
            .ok_or("the case has no <infoset>");
        match (self.test.direction, self.test.expectation) {
            (
                Direction::Parse,
                Expectation::Success {
                    round_trip,
                    findings,
                },
            ) => self.parser_case(document?, infoset?, round_trip, findings),
            (
                Direction::Unparse,
                Expectation::Success {
                    round_trip,
                    findings,
                },
            ) => self.unparser_case(document?, infoset?, round_trip, findings),
            (Direction::Parse, expectation @ Expectation::Error(class)) => {
                match self.parse(document?) {
                    Ok(_) => Err(format!(
                        "{}\n\n{}",
                        no_error(class, "parse"),
                        self.xml().unwrap_or_default()
                    )),
                    Err(stop) => stop.verdict(expectation, "parse"),
                }
            }
            (Direction::Unparse, expectation @ Expectation::Error(class)) => {
                match self.read(infoset?).and_then(|()| self.unparse()) {
                    Ok((data, _)) => Err(format!(
                        "{}: \"{}\"",
                        no_error(class, "unparse"),
                        data.bytes.escape_ascii()
                    )),
                    Err(stop) => stop.verdict(expectation, "unparse"),
                }
            }
        }
    }

    fn parser_case(
        &mut self,
        document: &Bits,
        infoset: &Element,
        round_trip: RoundTrip,
        due: Option<bool>,
    ) -> Verdict {
        let mut findings = self.parse(document).map_err(|stop| stop.during("parse"))?;
        let mut due_data = document.clone();
        if matches!(round_trip, RoundTrip::TwoPass | RoundTrip::ThreePass) {
            (due_data, _) = self
                .unparse()
                .map_err(|stop| stop.during("round trip unparse"))?;
            findings = self
                .parse(&due_data)
                .map_err(|stop| stop.during("round trip parse"))?;
        }
        self.check_infoset(infoset, "infoset")?;
        check_findings(due, &findings)?;
        if matches!(round_trip, RoundTrip::OnePass | RoundTrip::ThreePass) {
            let (data, _) = self
                .unparse()
                .map_err(|stop| stop.during("round trip unparse"))?;
            compare::data(&due_data, &data)
                .map_err(|reason| format!("round trip data differs {reason}"))?;
        }
        Ok(())
    }

    fn unparser_case(
        &mut self,
        document: &Bits,
        infoset: &Element,
        round_trip: RoundTrip,
        due: Option<bool>,
    ) -> Verdict {
        self.read(infoset)
            .map_err(|stop| stop.during("reading the infoset"))?;
        let (data, findings) = self.unparse().map_err(|stop| stop.during("unparse"))?;
        compare::data(document, &data).map_err(|reason| format!("data differs {reason}"))?;
        check_findings(due, &findings)?;
        if round_trip == RoundTrip::OnePass {
            self.parse(&data)
                .map_err(|stop| stop.during("round trip parse"))?;
            self.check_infoset(infoset, "round trip infoset")?;
        }
        Ok(())
    }

    fn check_infoset(&mut self, expected: &Element, what: &str) -> Verdict {
        let xml = self
            .xml()
            .map_err(|stop| stop.during("writing the infoset"))?;
        let actual = Element::parse(xml.as_bytes())
            .map_err(|reason| format!("the infoset is not XML: {reason}"))?;
        compare::infosets(expected, &actual)
            .map_err(|reason| format!("{what} differs {reason}\n\n{xml}"))
    }

    fn ask_with_options(&mut self, request: &[&[u8]]) -> Result<Vec<Vec<u8>>, Stop> {
        let mut request = request.to_vec();
        request.push(if self.test.validate {
            protocol::VALIDATE
        } else {
            b""
        });
        request.extend(
            self.test
                .variables
                .iter()
                .flat_map(|(name, value)| [name.as_bytes(), value.as_bytes()]),
        );
        self.worker.ask(&request)
    }

    /// Gives the findings.
    fn parse(&mut self, data: &Bits) -> Result<Vec<Vec<u8>>, Stop> {
        self.ask_with_options(&[
            protocol::PARSE,
            self.module.as_bytes(),
            &data.bytes,
            &data.len.to_le_bytes(),
        ])
    }

    /// Gives the data and the findings.
    fn unparse(&mut self) -> Result<(Bits, Vec<Vec<u8>>), Stop> {
        let mut fields = self.ask_with_options(&[protocol::UNPARSE])?.into_iter();
        let bytes = fields.next().unwrap_or_default();
        let len = protocol::number(&fields.next().unwrap_or_default());
        Ok((Bits { bytes, len }, fields.collect()))
    }

    fn read(&mut self, infoset: &Element) -> Result<(), Stop> {
        let mut xml = String::new();
        infoset.write(&mut xml);
        self.worker
            .ask(&[protocol::READ, self.module.as_bytes(), xml.as_bytes()])
            .map(drop)
    }

    fn xml(&mut self) -> Result<String, Stop> {
        Ok(String::from_utf8_lossy(&self.worker.ask(&[protocol::WRITE])?.concat()).into_owned())
    }
}

fn no_error(class: Option<Class>, step: &str) -> Reason {
    format!(
        "expected {}, but {step} succeeded",
        class.map_or("an error", Class::name)
    )
}

/// A recoverable error counts too, because TDML lists it among the validation errors.
fn check_findings(due: Option<bool>, findings: &[Vec<u8>]) -> Verdict {
    match (due, findings.first()) {
        (Some(true), None) => Err("expected validation errors, found none".into()),
        (Some(false), Some(first)) => Err(format!(
            "expected no validation errors, found: {}",
            String::from_utf8_lossy(first)
        )),
        _ => Ok(()),
    }
}
