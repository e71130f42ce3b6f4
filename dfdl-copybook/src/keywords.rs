//! The words that begin a clause, and those that can be names.

use crate::entry::Usage;
use crate::source::{Token, TokenKind};

/// Usages of other compilers, and those of IBM's that have no counterpart in DFDL.
pub(crate) const UNSUPPORTED: &str = "DISPLAY-1 UTF-8 BYTE-LENGTH DYNAMIC OBJECT PROCEDURE-POINTER FUNCTION-POINTER \
    COMP-6 COMP-9 COMP-X COMP-N BINARY-CHAR BINARY-SHORT BINARY-LONG BINARY-DOUBLE FLOAT-SHORT FLOAT-LONG \
    BIT TYPEDEF TYPE LIKE SAME CONSTANT";
pub(crate) const CLAUSES: &str = "REDEFINES RENAMES PIC PICTURE USAGE GROUP-USAGE SIGN LEADING TRAILING OCCURS ASCENDING \
    DESCENDING INDEXED DEPENDING SYNC SYNCHRONIZED SYNCHRONISED JUST JUSTIFIED BLANK VALUE VALUES IS EXTERNAL GLOBAL VOLATILE";

pub(crate) fn keyword(token: &Token) -> String {
    match token.kind {
        TokenKind::Word => token
            .text
            .to_ascii_uppercase()
            .replace("COMPUTATIONAL", "COMP"),
        _ => String::new(),
    }
}

pub(crate) fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(crate) fn usage(word: &str) -> Option<Usage> {
    Some(match word {
        "DISPLAY" => Usage::Display,
        "NATIONAL" => Usage::National,
        "BINARY" | "COMP" | "COMP-0" | "COMP-4" => Usage::Binary,
        "COMP-5" => Usage::Native,
        "COMP-3" | "PACKED-DECIMAL" => Usage::Packed,
        "COMP-1" => Usage::Float,
        "COMP-2" => Usage::Double,
        "INDEX" => Usage::Index,
        "POINTER" | "POINTER-32" => Usage::Pointer,
        _ => return None,
    })
}

/// Whether a token can name an item. Reserved words can, unless they begin a clause.
pub(crate) fn is_name(token: &Token) -> bool {
    let word = keyword(token);
    word.chars()
        .all(|c| c.is_alphanumeric() || "-_#@$:".contains(c))
        && word.chars().any(|c| c.is_alphanumeric())
        && !word.chars().all(|c| c.is_ascii_digit())
        && !is_listed(CLAUSES, &word)
        && usage(&word).is_none()
}
