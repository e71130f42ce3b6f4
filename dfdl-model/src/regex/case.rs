//! Java's rules for `(?i)`, which compare a character's upper case, and the lower case of that.

use super::{CharSet, sets};

fn upper(character: char) -> char {
    let mut upper = character.to_uppercase();
    match (upper.next(), upper.next()) {
        (Some(only), None) => only,
        _ => character,
    }
}

fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

/// Whether two characters match each other where case is ignored.
pub fn same_but_for_case(one: char, other: char) -> bool {
    lower(upper(one)) == lower(upper(other))
}

/// The characters that match one character, or a range, where case is ignored.
pub(super) fn in_any_case(mut set: CharSet) -> CharSet {
    let &[range] = set.ranges() else {
        return set;
    };
    // So `ß`, which has no upper case of its own, does not match `ẞ`.
    if range.start() == range.end() && upper(range.start()) == lower(upper(range.start())) {
        return set;
    }
    let written = range.start()..=range.end();
    let matches = |&other: &char| match range.start() == range.end() {
        true => same_but_for_case(range.start(), other),
        false => written.contains(&upper(other)) || written.contains(&lower(upper(other))),
    };
    let mut candidates = set.clone();
    candidates.case_fold_simple();
    // Unicode's folding keeps the Turkish letters apart from these.
    candidates.union(&sets::of(&['i', 'I', 'İ', 'ı']));
    candidates.difference(&set);
    let others = candidates
        .iter()
        .flat_map(|range| range.start()..=range.end());
    set.union(&sets::of(&Vec::from_iter(others.filter(matches))));
    set
}
