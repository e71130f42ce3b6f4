//! Numeric-edited pictures as DFDL number patterns (section 13.6.1 of the standard).

use crate::picture::{self, Digits};

const CURRENCY: &str = "$£€¥";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Edited {
    pub digits: Digits,
    pub pattern: String,
    /// What zero looks like, where no digit of it is shown. Empty for spaces.
    pub zero: Option<String>,
}

/// The pattern that reads and writes what COBOL's editing does. `None` where there is none, as
/// for `99/99/99`.
pub(crate) fn edited(symbols: &str, is_blank_when_zero: bool) -> Option<Edited> {
    let is_affix = |symbol: char| "+-CDB/".contains(symbol) || CURRENCY.contains(symbol);
    let floating = ("+-".chars().chain(CURRENCY.chars())).find(|&c| symbols.matches(c).count() > 1);
    // The first of the floating symbols is a sign or a currency symbol, and the rest are digits.
    let start = match floating {
        Some(symbol) => symbols.find(symbol)? + symbol.len_utf8(),
        None => symbols.find(|symbol| !is_affix(symbol))?,
    };
    let (prefix, rest) = symbols.split_at(start);
    let number = rest.trim_end_matches(|symbol| is_affix(symbol) && Some(symbol) != floating);
    let suffix = &rest[number.len()..];
    let suppressor = floating.or_else(|| number.chars().find(|symbol| "Z*".contains(*symbol)));
    let is_digit = |symbol| symbol == '9' || Some(symbol) == suppressor;
    let first_nine = number.find('9').unwrap_or(number.len());
    let affixes = || prefix.chars().chain(suffix.chars());
    let signs = affixes().filter(|symbol| "+-CD".contains(*symbol)).count();
    if !number
        .chars()
        .all(|symbol| is_digit(symbol) || ",.VP".contains(symbol))
        || suppressor.is_some_and(|symbol| number[first_nine..].contains(symbol))
        || !affixes().all(is_affix)
        || signs > 1
        || number.matches(['.', 'V']).count() > 1
    {
        return None;
    }

    let plain = number
        .replace(',', "")
        .replace('.', "V")
        .replace(is_digit, "9");
    let digits = Digits {
        is_signed: signs == 1,
        ..picture::digits(&plain)?
    };
    let (whole, fraction) = number.split_at(number.find(['.', 'V']).unwrap_or(number.len()));
    let whole = whole.replace('9', "0").replace(is_digit, "#");
    let is_scaled = number.contains(['V', 'P']);
    // A pattern can pad between its prefix and its digits. Padding before both is the element's.
    let pad = match suppressor {
        Some('*') => "**",
        Some('Z') if !prefix.is_empty() => "* ",
        _ => "",
    };
    let (has_fixed_prefix, starts_with_comma) = (
        floating.is_some() && prefix.chars().count() > 1,
        whole.starts_with(','),
    );
    if fraction.contains(',')
        || !has_even_groups(&whole)
        || has_fixed_prefix
        || (starts_with_comma && floating.is_none())
        || (is_scaled && (!pad.is_empty() || number.contains([',', '.'])))
    {
        return None;
    }
    let body = match number.contains('P') && suppressor.is_none() {
        true => digits.pattern(),
        false if number.contains('P') => return None,
        false => {
            let lead = if starts_with_comma { "#" } else { "" };
            format!(
                "{lead}{whole}{}",
                fraction.trim_end_matches('V').replace(is_digit, "0")
            )
        }
    };
    let subpattern = |is_negative| {
        let (before, after) = (affix(prefix, is_negative), affix(suffix, is_negative));
        format!("{before}{pad}{body}{after}")
    };
    let pattern = match digits.is_signed {
        true => format!("{};{}", subpattern(false), subpattern(true)),
        false => subpattern(false),
    };
    let zero = match (number.contains('9'), suppressor) {
        (false, Some('*')) => Some(
            symbols
                .replace(['C', 'D'], "**")
                .replace(|symbol| symbol != '.', "*"),
        ),
        (has_nine, _) => (is_blank_when_zero || !has_nine).then(String::new),
    };
    Some(Edited {
        digits,
        pattern,
        zero,
    })
}

/// Whether all groups of digits but the first and the last have one size, which the first does not exceed.
fn has_even_groups(whole: &str) -> bool {
    match whole.split(',').map(str::len).collect::<Vec<_>>()[..] {
        [] | [_] => true,
        [first, last] => last > 1 && first <= last,
        [first, ref middle @ .., last] => {
            last > 1
                && middle[0] > 1
                && first <= middle[0]
                && middle.iter().all(|&size| size == middle[0])
        }
    }
}

/// The quoted text that the symbols before or after the digits stand for.
fn affix(symbols: &str, is_negative: bool) -> String {
    let mut text = String::new();
    for symbol in symbols.chars() {
        match (symbol, is_negative) {
            ('+' | '-', true) => text.push('-'),
            ('-', false) | ('B', _) => text.push(' '),
            ('C', true) => text += "CR",
            ('D', true) => text += "DB",
            ('C' | 'D', false) => text += "  ",
            _ => text.push(symbol),
        }
    }
    if text.is_empty() {
        text
    } else {
        format!("'{text}'")
    }
}
