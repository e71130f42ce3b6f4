//! Finding an encoding by name, alias or CCSID.

use std::sync::LazyLock;

use super::plan::Encoding;
use crate::plan::name_key;

/// No name is longer.
const LONGEST: usize = 48;

/// What may stand before a CCSID.
const PREFIXES: [&str; 5] = ["csibm", "ibm", "xibm", "ccsid", "cp"];

/// What may follow the name of an EBCDIC encoding to exchange LF and NEL: ICU's option, and the
/// endings of its aliases.
const SWAPPING_SUFFIXES: [&str; 3] = [",swaplfnl", "-s390", "_lf"];

/// The keys of all spellings, in order.
static INDEX: LazyLock<Vec<(u64, Encoding)>> = LazyLock::new(|| {
    let mut index = Vec::new();
    for &encoding in Encoding::ALL {
        if encoding == encoding.unswapped() {
            let aliases = encoding.aliases().split_whitespace();
            index.extend(aliases.map(|alias| (name_key(alias), encoding)));
            index.extend(keys(encoding.name()).map(|[_, key]| (key, encoding)));
        }
    }
    index.sort_unstable_by_key(|entry| entry.0);
    index
});

/// The key of a name's letters and digits, and that of just the CCSID if it is one. The first
/// decides, since `cp932` is Microsoft's code page and not IBM's 932.
fn keys(name: &str) -> Option<[u64; 2]> {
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
    let is_ccsid = bare.bytes().all(|byte| byte.is_ascii_digit());
    let short = if is_ccsid {
        bare.trim_start_matches('0')
    } else {
        folded
    };
    Some([folded, short].map(name_key))
}

fn find(name: &str) -> Option<Encoding> {
    let found = keys(name)?
        .iter()
        .find_map(|key| INDEX.binary_search_by_key(key, |entry| entry.0).ok())?;
    Some(INDEX[found].1)
}

impl Encoding {
    /// The encoding with this IANA name, alias or CCSID, whatever its case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        find(name).or_else(|| {
            let name = name.to_ascii_lowercase();
            let mut suffixes = SWAPPING_SUFFIXES.iter();
            find(suffixes.find_map(|suffix| name.strip_suffix(suffix))?)?.swapped()
        })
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
        for (name, encoding) in [
            ("IBM-1047,SWAPLFNL", Encoding::Ibm1047Swapped),
            ("ibm-37-s390", Encoding::Ibm037Swapped),
            ("x-IBM939", Encoding::Ibm939),
            ("5026", Encoding::Ibm930),
            ("cp932", Encoding::Windows31j),
            ("IBM-932", Encoding::Ibm932),
        ] {
            assert_eq!(Encoding::from_name(name), Some(encoding), "{name}");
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
            "UTF-8,swaplfnl",
            "UTF-8é",
            &"x".repeat(100),
        ] {
            assert_eq!(Encoding::from_name(name), None, "{name}");
        }
    }
}
