//! The verdicts, for people and for programs.

use std::io::{self, Write};

use crate::judge::Verdict;
use crate::suite::Case;

/// How many characters of a reason fit on its line.
const WIDTH: usize = 500;

pub fn print(cases: &[Case], verdicts: &[Verdict], verbose: bool) {
    let write = |out: &mut dyn Write| {
        for (case, verdict) in cases.iter().zip(verdicts) {
            let (file, name) = (case.file.display(), &case.name);
            match verdict {
                Ok(()) if verbose => writeln!(out, "pass {file} {name}")?,
                Ok(()) => {}
                Err(reason) if verbose => writeln!(out, "FAIL {file} {name}: {reason}\n")?,
                Err(reason) => writeln!(out, "FAIL {file} {name}: {}", one_line(reason))?,
            }
        }
        let passed = verdicts.iter().filter(|verdict| verdict.is_ok()).count();
        writeln!(out, "{passed} passed, {} failed", verdicts.len() - passed)
    };
    // A closed pipe must not cost the report file or the exit status.
    let _: io::Result<()> = write(&mut io::stdout().lock());
}

pub fn table(cases: &[Case], verdicts: &[Verdict]) -> String {
    let line = |(case, verdict): (&Case, &Verdict)| {
        let (file, name) = (case.file.display(), &case.name);
        match verdict {
            Ok(()) => format!("{file}\t{name}\tpass\t\n"),
            Err(reason) => format!("{file}\t{name}\tfail\t{}\n", one_line(reason)),
        }
    };
    cases.iter().zip(verdicts).map(line).collect()
}

/// A reason's first paragraph on one line, without the source lines and carets of a diagnostic.
fn one_line(reason: &str) -> String {
    let is_excerpt = |line: &&str| {
        line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())
            .starts_with('|')
    };
    let lines = reason
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| !is_excerpt(line));
    let line = lines.map(str::trim).collect::<Vec<_>>().join(" ");
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    line.chars().take(WIDTH).map(printable).collect()
}

#[cfg(test)]
mod tests {
    use super::one_line;

    #[test]
    fn a_reason_becomes_one_line_without_tabs() {
        let reason = "error: no\tlength\n --> a.xsd:3:1\n  |\n3 | <x/>\n  | ^\n\nmore detail";
        assert_eq!(one_line(reason), "error: no length --> a.xsd:3:1");
    }
}
