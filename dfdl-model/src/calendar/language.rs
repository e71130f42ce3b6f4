//! The words for months, days, eras and the halves of the day in each `calendarLanguage`.

use std::sync::OnceLock;

use super::{Field, Symbol};

/// The names of the Unicode CLDR, as ICU 78 gives them.
///
/// Each language has its tags in brackets and then a line for each of the letters `M`, `E`, `G` and
/// `a`. A line has forms between semicolons: abbreviated, wide, narrow, and any others. For
/// `a`, ICU for Java writes the wide form in place of the abbreviated one.
const LANGUAGES: &str = include_str!("languages.txt");

const NARROW: usize = 2;

/// The forms of the words for one pattern letter.
#[derive(Debug)]
pub struct Words(Vec<Vec<&'static str>>);

#[derive(Debug)]
pub struct Language {
    months: Words,
    /// From Sunday.
    weekdays: Words,
    eras: Words,
    halves: Words,
}

struct Entry {
    tags: &'static str,
    lines: &'static str,
    language: OnceLock<Language>,
}

fn entries() -> &'static [Entry] {
    static ENTRIES: OnceLock<Vec<Entry>> = OnceLock::new();
    ENTRIES.get_or_init(|| {
        let blocks = LANGUAGES
            .split('[')
            .filter_map(|block| block.split_once(']'));
        blocks
            .map(|(tags, lines)| Entry {
                tags,
                lines,
                language: OnceLock::new(),
            })
            .collect()
    })
}

/// Checks the form that section 13.11 gives to `calendarLanguage`.
pub fn check_language_tag(tag: &str) -> Result<(), String> {
    let fits = |(index, subtag): (usize, &str)| {
        let allowed = if index == 0 {
            u8::is_ascii_alphabetic
        } else {
            u8::is_ascii_alphanumeric
        };
        (1..=8).contains(&subtag.len()) && subtag.as_bytes().iter().all(allowed)
    };
    if tag.split(['-', '_']).enumerate().all(fits) {
        return Ok(());
    }
    Err(format!(
        "`{tag}` is not a language tag, such as `en` or `de-AT`"
    ))
}

impl Language {
    /// The language of the longest start of `tag` that is known.
    pub fn find(tag: &str) -> Result<&'static Self, String> {
        check_language_tag(tag)?;
        let full = tag.replace('_', "-");
        let mut starts =
            std::iter::successors(Some(full.as_str()), |start| Some(start.rsplit_once('-')?.0));
        let named = |start: &str| {
            entries().iter().find(|entry| {
                entry
                    .tags
                    .split(' ')
                    .any(|tag| tag.eq_ignore_ascii_case(start))
            })
        };
        let Some(entry) = starts.find_map(named) else {
            let known: Vec<&str> = entries()
                .iter()
                .map(|entry| entry.tags)
                .filter(|tags| !tags.contains('-'))
                .collect();
            return Err(format!(
                "the language `{tag}` is not supported; these are: {}",
                known.join(" ")
            ));
        };
        Ok(entry.language.get_or_init(|| {
            let words = |letter: &str| {
                let line = entry
                    .lines
                    .lines()
                    .find_map(|line| line.strip_prefix(letter))
                    .unwrap_or_default();
                Words(
                    line.split(';')
                        .map(|form| form.split('|').collect())
                        .collect(),
                )
            };
            Self {
                months: words("M "),
                weekdays: words("E "),
                eras: words("G "),
                halves: words("a "),
            }
        }))
    }

    fn words(&self, field: Field) -> &Words {
        match field.symbol {
            Symbol::Month => &self.months,
            Symbol::Era => &self.eras,
            Symbol::HalfDay => &self.halves,
            _ => &self.weekdays,
        }
    }

    /// The word that a field writes for a value counted from 0.
    pub fn word(&self, field: Field, index: usize) -> &'static str {
        let forms = &self.words(field).0;
        let form = match (field.count, field.symbol) {
            (..=3, _) => 0,
            (5, _) => NARROW,
            (6, Symbol::Weekday | Symbol::LocalWeekday) => 3,
            _ => 1,
        };
        forms.get(form).unwrap_or(&forms[0])[index]
    }

    /// The words that a field reads, each with its value counted from 0 (section 13.11.2).
    pub fn readings(&self, field: Field) -> impl Iterator<Item = (usize, &'static str)> {
        // One letter does not tell a month, so only a pattern that asks for that form gets it.
        let takes_narrow = field.count == 5 || field.symbol != Symbol::Month;
        let forms = self.words(field).0.iter().enumerate();
        forms
            .filter(move |&(form, _)| takes_narrow || form != NARROW)
            .flat_map(|(_, words)| words.iter().copied().enumerate())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_every_word() {
        for entry in entries() {
            let language = Language::find(entry.tags.split(' ').next().unwrap()).unwrap();
            let Language {
                months,
                weekdays,
                eras,
                halves,
            } = language;
            for (words, count) in [(months, 12), (weekdays, 7), (eras, 2), (halves, 2)] {
                assert!(
                    words
                        .0
                        .iter()
                        .all(|form| form.len() == count && !form.contains(&"")),
                    "{}",
                    entry.tags
                );
            }
        }
    }

    #[test]
    fn a_tag_falls_back_on_its_language() {
        let january = |tag| {
            Language::find(tag).map(|language| {
                language.word(
                    Field {
                        symbol: Symbol::Month,
                        count: 4,
                    },
                    0,
                )
            })
        };
        assert_eq!(january("de_at"), Ok("Jänner"));
        assert_eq!(january("de-CH-1996"), Ok("Januar"));
        assert!(january("tlh").unwrap_err().contains("not supported"));
        assert!(january("en-").unwrap_err().contains("not a language tag"));
    }
}
