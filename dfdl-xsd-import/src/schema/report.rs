//! Errors and warnings, and how they are shown.

use std::collections::{HashMap, HashSet};

use dfdl_model::diagnostic::{Diagnostic, Origin, Reported, Severity};

use super::Failure;
use super::read::Sources;
use crate::ErrorKind;

/// How many places are shown for one message. A missing default can be missed by every element.
const SHOWN_PER_MESSAGE: usize = 5;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 70;

/// All that has been found wrong so far.
#[derive(Debug, Default)]
pub(super) struct Report {
    findings: Vec<Finding>,
    seen: HashSet<Finding>,
    faulty: HashSet<Origin>,
    kind: Option<ErrorKind>,
    is_strict: bool,
    is_lenient: bool,
    /// The places that have been repaired, of which nothing less than an error is still said.
    repaired: HashSet<Origin>,
    /// By place, the repair that was not asked for.
    remedies: HashMap<Origin, String>,
    /// For a property in a format or a type, the first component for which it is wrong.
    first_users: HashMap<Origin, Origin>,
    /// By component, the faults that are errors once a root is found to reach it.
    latent: HashMap<Origin, Vec<(Origin, String)>>,
}

/// A mistake with only one possible meaning.
#[derive(Debug)]
pub(super) struct Repair {
    pub fault: String,
    /// What a lenient import makes of it, as in "it is taken as …".
    pub remedy: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Finding {
    severity: Severity,
    origin: Option<Origin>,
    /// The lines after the first are notes.
    message: String,
}

impl Report {
    pub fn new(is_strict: bool, is_lenient: bool) -> Self {
        Self {
            is_strict,
            is_lenient: is_lenient && !is_strict,
            ..Self::default()
        }
    }

    /// Records a schema definition error.
    pub fn error(&mut self, origin: Origin, message: impl Into<String>) -> Reported {
        self.fail(ErrorKind::SchemaDefinition, Some(origin), message)
    }

    /// Records a schema definition error, unless the place is already known to be wrong.
    pub fn first_error(&mut self, origin: Origin, message: String) -> Reported {
        match self.faulty.contains(&origin) {
            true => Reported,
            false => self.error(origin, message),
        }
    }

    /// Records an error of any class. A schema definition error outweighs the others.
    pub fn fail(
        &mut self,
        kind: ErrorKind,
        origin: Option<Origin>,
        message: impl Into<String>,
    ) -> Reported {
        if self.kind.is_none() || kind == ErrorKind::SchemaDefinition {
            self.kind = Some(kind);
        }
        self.faulty.extend(origin);
        self.add(Severity::Error, origin, message.into());
        Reported
    }

    pub fn warn(&mut self, origin: Origin, message: impl Into<String>) {
        self.add(Severity::Warning, Some(origin), message.into());
    }

    /// Says whether a mistake with only one possible meaning is to be repaired, and warns if so.
    /// If not, the error that follows at `origin` names the option that would.
    pub fn repair(&mut self, origin: Origin, repair: Repair) -> bool {
        let Repair { fault, remedy } = repair;
        if self.is_lenient {
            self.repaired.insert(origin);
            let fault = fault.lines().next().unwrap_or_default();
            self.warn(origin, format!("{fault}\n{remedy}"));
        } else {
            self.remedies.entry(origin).or_insert(remedy);
        }
        self.is_lenient
    }

    pub fn is_lenient(&self) -> bool {
        self.is_lenient
    }

    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Records a fault that is only a warning while no root reaches `component` (section 8.2.2).
    pub fn error_if_reached(&mut self, component: Origin, origin: Origin, message: String) {
        self.warn(origin, message.clone());
        self.latent
            .entry(component)
            .or_default()
            .push((origin, message));
    }

    /// Notes that a root reaches a component.
    pub fn reach(&mut self, component: Origin) {
        for (origin, message) in self.latent.remove(&component).unwrap_or_default() {
            self.error(origin, message);
        }
    }

    /// Records what the planner found, but for places that are already known to be wrong.
    /// `user` names the component, for a place that it may share with others.
    pub fn absorb(
        &mut self,
        diagnostics: Vec<Diagnostic>,
        user: impl Fn(Origin) -> Option<Origin>,
    ) {
        for Diagnostic {
            severity,
            origin,
            message,
        } in diagnostics
        {
            let is_repaired = severity != Severity::Error && self.repaired.contains(&origin);
            if is_repaired || self.faulty.contains(&origin) {
                continue;
            }
            if let Some(user) = user(origin) {
                self.first_users.entry(origin).or_insert(user);
            }
            let severity = self.weigh(severity);
            if severity == Severity::Error {
                self.kind = Some(ErrorKind::SchemaDefinition);
            }
            self.add(severity, Some(origin), message);
        }
    }

    /// Records a breach of the standard that Apache Daffodil lets pass, and that does no harm.
    pub fn tolerate(&mut self, origin: Origin, message: impl Into<String>) {
        match self.weigh(Severity::Tolerated) {
            Severity::Error => _ = self.error(origin, message),
            _ => self.warn(origin, message),
        }
    }

    fn weigh(&self, severity: Severity) -> Severity {
        match severity {
            Severity::Tolerated if self.is_strict => Severity::Error,
            Severity::Tolerated => Severity::Warning,
            other => other,
        }
    }

    fn add(&mut self, severity: Severity, origin: Option<Origin>, message: String) {
        let finding = Finding {
            severity,
            origin,
            message,
        };
        if self.seen.insert(finding.clone()) {
            self.findings.push(finding);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.kind.is_some()
    }

    /// The errors, and then the notes, since another choice of root may avoid them.
    pub fn failure(&self, sources: &Sources<'_>, notes: &[String]) -> Failure {
        let mut parts = self.render(Severity::Error, sources);
        parts.extend(notes.iter().map(|note| format!("note: {note}")));
        Failure {
            kind: self.kind.unwrap_or(ErrorKind::SchemaDefinition),
            report: parts.join("\n\n"),
        }
    }

    /// The findings of one severity, in the order of the files and their lines.
    pub fn render(&self, severity: Severity, sources: &Sources<'_>) -> Vec<String> {
        let of = |severity| self.findings.iter().filter(move |f| f.severity == severity);
        let mut findings: Vec<_> = of(severity).collect();
        if severity == Severity::Warning {
            let errors: HashSet<_> = of(Severity::Error).map(|error| error.origin).collect();
            findings.retain(|warning| !errors.contains(&warning.origin));
        }
        findings.sort_by_key(|finding| finding.origin);
        let mut counts = HashMap::<&str, (usize, usize)>::new();
        for finding in &findings {
            counts.entry(&finding.message).or_default().0 += 1;
        }
        let label = match severity {
            Severity::Error => "error",
            Severity::Tolerated | Severity::Warning => "warning",
        };
        let mut shown = Vec::new();
        for finding in findings {
            let (total, so_far) = counts.entry(&finding.message).or_default();
            *so_far += 1;
            if *so_far > SHOWN_PER_MESSAGE {
                continue;
            }
            let mut lines = finding.message.lines().map(printable);
            let mut text = format!("{label}: {}", lines.next().unwrap_or_default());
            text.extend(finding.origin.map(|origin| excerpt(sources, origin)));
            text.extend(lines.map(|note| format!("\n  = {note}")));
            let remedy = finding.origin.and_then(|origin| self.remedies.get(&origin));
            if let Some(remedy) = remedy.filter(|_| severity == Severity::Error) {
                text += &format!("\n  = with `--lenient`, {}", printable(remedy));
            }
            if let Some(&user) = finding
                .origin
                .and_then(|origin| self.first_users.get(&origin))
            {
                text += &format!(
                    "\n  = as it applies to the component at {}",
                    sources.describe(user)
                );
            }
            if *so_far == SHOWN_PER_MESSAGE && *total > *so_far {
                text += &format!("\n  = and the same in {} more places", *total - *so_far);
            }
            shown.push(text);
        }
        shown
    }
}

/// The file, line and column, then the source line with carets under the place.
fn excerpt(sources: &Sources<'_>, origin: Origin) -> String {
    let (number, before, marked, after) = sources.line(origin);
    let gutter = " ".repeat(number.to_string().len());
    let head = match before.char_indices().rev().nth(CONTEXT) {
        Some((at, _)) => format!("...{}", printable(&before[at..])),
        None => printable(before),
    };
    let rest = marked.chars().chain(after.chars());
    let mut tail: String = rest.take(2 * CONTEXT).collect();
    if tail.len() < marked.len() + after.len() {
        tail += "...";
    }
    format!(
        "\n{gutter}--> {}\n{gutter} |\n{number} | {head}{}\n{gutter} | {}{}",
        sources.describe(origin),
        printable(&tail),
        " ".repeat(head.chars().count()),
        "^".repeat(marked.chars().count().clamp(1, 2 * CONTEXT)),
    )
}

/// Text that cannot move a terminal's cursor, with as many characters as before.
fn printable(text: &str) -> String {
    let plain = |character: char| match character {
        '\t' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(plain).collect()
}
