//! Schema definition errors and warnings, and where they arise.

/// A place in a schema or in Rust source. Each front end keeps its own table of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin(pub u32);

/// Whether a diagnostic stops the format from being used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// A schema definition error.
    Error,
    /// A breach of the standard that still leaves a working plan, and that schemas written for
    /// Apache Daffodil commit.
    Tolerated,
    /// Something legal that is probably not meant.
    Warning,
}

/// One finding about a format.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub origin: Origin,
    /// A sentence with no capital and no full stop, as rustc writes them.
    pub message: String,
}

/// Says that an error has been recorded, so that the caller gives up without adding another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported;

/// A value, unless an error has been recorded in its place.
pub type Checked<T> = Result<T, Reported>;

/// The candidate that `word` most probably misspells.
pub fn did_you_mean<'c>(
    word: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let plain = |text: &str| text.to_lowercase().replace(['_', '-'], "");
    let word = plain(word);
    let allowed = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .map(|name| (strsim::osa_distance(&word, &plain(name)), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}
