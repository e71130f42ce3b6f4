//! Finding an encoding by name, alias or CCSID.

use std::sync::LazyLock;

use super::plan::Encoding;
use crate::plan::name_key;

/// No name is longer.
const LONGEST: usize = 48;

/// What may stand before a CCSID.
const PREFIXES: [&str; 4] = ["csibm", "ibm", "ccsid", "cp"];

/// The keys of all spellings, in order.
static INDEX: LazyLock<Vec<(u64, Encoding)>> = LazyLock::new(|| {
    let mut index = Vec::new();
    for &encoding in Encoding::ALL {
        let names = encoding
            .aliases()
            .split_whitespace()
            .chain([encoding.name()]);
        index.extend(names.filter_map(key).map(|key| (key, encoding)));
    }
    index.sort_unstable_by_key(|entry| entry.0);
    index
});

/// What all spellings of one name share: its letters and digits, or just the CCSID.
fn key(name: &str) -> Option<u64> {
    let (mut folded, mut length) = ([0; LONGEST], 0);
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() {
            *folded.get_mut(length)? = byte.to_ascii_lowercase();
            length += 1;
        } else if !b"-_.:+".contains(&byte) {
            return None;
        }
    }
    let folded = str::from_utf8(&folded[..length]).ok()?;
    let bare = PREFIXES
        .iter()
        .find_map(|prefix| folded.strip_prefix(prefix))
        .unwrap_or(folded);
    Some(name_key(
        if bare.bytes().all(|byte| byte.is_ascii_digit()) {
            bare.trim_start_matches('0')
        } else {
            folded
        },
    ))
}

impl Encoding {
    /// The encoding with this IANA name, alias or CCSID, whatever its case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        let found = INDEX
            .binary_search_by_key(&key(name)?, |entry| entry.0)
            .ok()?;
        Some(INDEX[found].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_names_two_encodings() {
        for pair in INDEX.windows(2) {
            assert!(pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1, "{pair:?}");
        }
        for &encoding in Encoding::ALL {
            assert_eq!(Encoding::from_name(encoding.name()), Some(encoding));
        }
    }

    #[test]
    fn aliases_and_ccsids() {
        for name in [
            "ebcdic-cp-us",
            "IBM037",
            "ibm-37",
            "Cp037",
            "37",
            "CCSID00037",
            "csIBM037",
        ] {
            assert_eq!(Encoding::from_name(name), Some(Encoding::Ibm037), "{name}");
        }
        assert_eq!(Encoding::from_name("UTF-16"), Some(Encoding::Utf16Be));
        assert_eq!(
            Encoding::from_name("ISO_8859-1:1987"),
            Some(Encoding::Latin1)
        );
        for name in [
            "",
            "0",
            "ibm",
            "utf 8",
            "CESU-8",
            "UTF-8é",
            &"x".repeat(100),
        ] {
            assert_eq!(Encoding::from_name(name), None, "{name}");
        }
    }
}
