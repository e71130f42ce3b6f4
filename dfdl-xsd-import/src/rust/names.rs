//! Rust names for the schema's.

use std::collections::{HashMap, HashSet};

use dfdl_model::naming::Convention;
use dfdl_model::property::keywords::Keyword;
use heck::{ToSnakeCase, ToUpperCamelCase};

use super::syntax::{ItemId, Items, Kind, Meta};

/// What is in scope in the source, or has a meaning to the derive.
const TAKEN_TYPES: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce BigDecimal BigInt Box Clone \
    Copy Cow Date DateTime Debug Decimal Default Deserialize Dfdl DfdlEnum DfdlFormat DfdlParse \
    DfdlUnparse DoubleEndedIterator Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From \
    FromIterator Future Hash Hidden Into IntoFuture IntoIterator Iterator NaiveDate NaiveDateTime \
    NaiveTime Nillable None Ok Option Ord PartialEq PartialOrd Result Self Send Serialize Sized Some \
    String Sync Time ToOwned ToString TryFrom TryInto Unpin Vec";

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The longest name, so that every line has a layout.
pub(super) const MAX_LENGTH: usize = 64;

/// Each name that is taken, with the last number that was added to it.
pub(super) type Taken = HashMap<String, usize>;

/// The names that no type can have.
pub(super) fn reserved() -> Taken {
    let names = TAKEN_TYPES.split(' ');
    names.map(|name| (name.to_owned(), 1)).collect()
}

pub(crate) fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// The words of `name` that an identifier can hold, after `lead` if they cannot start one.
fn words(name: &str, lead: &str) -> String {
    let allowed = |c: char| c.is_alphanumeric() && unicode_ident::is_xid_continue(c);
    let spaced = name.chars().map(|c| if allowed(c) { c } else { ' ' });
    let mut letters: Vec<_> = spaced.skip_while(|&c| c == ' ').take(MAX_LENGTH).collect();
    join_acronyms(&mut letters);
    let words = String::from_iter(letters);
    if words.starts_with(unicode_ident::is_xid_start) {
        words
    } else {
        format!("{lead} {words}")
    }
}

/// Makes one word of an acronym and a lone small letter after it: `IPv4` is not `I` and `Pv4`.
fn join_acronyms(letters: &mut [char]) {
    for at in 2..letters.len() {
        let is_lone = !letters.get(at + 1).is_some_and(|next| next.is_alphabetic());
        let start = letters[..at]
            .iter()
            .rposition(|c| !c.is_ascii_uppercase())
            .map_or(0, |before| before + 1);
        if letters[at].is_ascii_lowercase() && is_lone && at - start > 1 {
            letters[start + 1..at]
                .iter_mut()
                .for_each(char::make_ascii_lowercase);
        }
    }
}

/// The name of a type or a variant.
pub(super) fn upper(name: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut camel = String::new();
    for word in words(name, "Value").split(' ') {
        // `ISO8583_1987` keeps its two numbers apart.
        if camel.ends_with(is_digit) && word.starts_with(is_digit) {
            camel.push('_');
        }
        camel += &word.to_upper_camel_case();
    }
    // Words of one letter would otherwise make an acronym, which clippy dislikes.
    if camel.len() > 2 && camel.chars().all(|c| c.is_ascii_uppercase()) {
        camel[1..].make_ascii_lowercase();
    }
    camel
}

/// The name of a choice as the start of another name.
pub(super) fn without_choice(name: &str) -> &str {
    let stem = name.strip_suffix("Choice");
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// Gives out the names of one item's fields or variants.
pub(super) struct Members {
    is_enum: bool,
    taken: Taken,
}

impl Members {
    pub fn new(is_enum: bool) -> Self {
        let taken = HashMap::new();
        Self { is_enum, taken }
    }

    pub fn name(&mut self, wanted: &str) -> String {
        let (mut stem, joint) = match self.is_enum {
            true => (upper(wanted), ""),
            false => (words(wanted, "field").to_snake_case(), "_"),
        };
        match stem.as_str() {
            // These keywords have no raw form.
            "self" | "super" | "crate" => stem += "_field",
            "Self" => stem += "Value",
            _ => {}
        }
        let name = number(&mut self.taken, &stem, joint);
        match is_keyword(&name) {
            true => format!("r#{name}"),
            false => name,
        }
    }
}

/// Takes `stem`, or else `stem` with the first free number from 2.
pub(super) fn number(taken: &mut Taken, stem: &str, joint: &str) -> String {
    let mut count = taken.get(stem).copied().unwrap_or(1);
    let mut name = stem.to_owned();
    // `Seg1` and 2 must not read as `Seg12`.
    let ends_in_digit = stem.ends_with(|c: char| c.is_ascii_digit());
    let joint = if ends_in_digit { "_" } else { joint };
    while taken.contains_key(&name) {
        count += 1;
        name = format!("{stem}{joint}{count}");
    }
    taken.insert(name.clone(), 1);
    taken.insert(stem.to_owned(), count);
    name
}

/// The element's name that the derive gives a field or variant with no `name`.
pub(super) fn implied(rust_name: &str, convention: Option<Convention>) -> String {
    let name = rust_name.trim_start_matches("r#");
    convention.map_or_else(|| name.to_owned(), |convention| convention.apply(name))
}

/// The `rename_all` that leaves the fewest of these pairs, each a Rust name and an element's name,
/// in need of a `name`. It must save at least two over `inherited`.
pub(super) fn convention(
    pairs: &[(&str, &str)],
    inherited: Option<Convention>,
) -> Option<Convention> {
    let matches = |convention| {
        let fits = |(rust, name): &&(&str, &str)| implied(rust, convention) == *name;
        pairs.iter().filter(fits).count()
    };
    let mut best = (matches(inherited) + 1, inherited);
    for word in Convention::WORDS {
        if best.0 >= pairs.len() {
            break;
        }
        let candidate = Convention::from_word(word);
        let count = matches(candidate);
        if count > best.0 {
            best = (count, candidate);
        }
    }
    best.1
}

pub(super) fn rename_all(convention: Convention) -> Meta {
    Meta::text("rename_all", convention.word())
}

/// Makes the name of each item in `order` unique, in edition 1. Each comes with the item that first refers to
/// it, and the earlier has the better claim.
pub(super) fn settle(items: &mut Items, order: &[(ItemId, Option<ItemId>)]) {
    let mut taken = reserved();
    let wanted: Vec<_> = items.0.iter().map(|item| item.name.clone()).collect();
    let reserved: HashSet<_> = wanted.iter().collect();
    for &(id, parent) in order {
        let name = &wanted[id.0];
        let other = match parent.map(|parent| &wanted[parent.0]) {
            _ if items[id].kind == Kind::Format && !name.ends_with("Format") => {
                format!("{name}Format")
            }
            _ if items[id].kind == Kind::Format => name.clone(),
            Some(parent)
                if !name.starts_with(parent) && parent.len() + name.len() <= MAX_LENGTH =>
            {
                format!("{parent}{name}")
            }
            _ => format!("{name}Type"),
        };
        let is_other = taken.contains_key(name) && !reserved.contains(&other);
        items[id].name = number(&mut taken, if is_other { &other } else { name }, "");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(is_enum: bool, wanted: &str) -> Vec<String> {
        let mut members = Members::new(is_enum);
        wanted.split(' ').map(|name| members.name(name)).collect()
    }

    #[test]
    fn fields_avoid_keywords_and_each_other() {
        let expected = [
            "r#type",
            "type_2",
            "self_field",
            "ip_src",
            "ip_src_2",
            "field_1",
            "field",
        ];
        assert_eq!(names(false, "type Type self IPSrc ip-src _1 _"), expected);
    }

    #[test]
    fn an_acronym_keeps_its_small_letter() {
        assert_eq!(
            names(false, "IPv4Header userIDs XMLIsOn"),
            ["ipv4_header", "user_ids", "xml_is_on"]
        );
    }

    #[test]
    fn variants_start_with_a_letter() {
        let expected = ["SelfValue", "Value10Km", "Value", "Value2", "Abc", "Größe"];
        assert_eq!(names(true, "self 10_km + - a.b.c größe"), expected);
    }
}
