//! Turns a schema's documentation into comments that rustdoc reads as plain prose.

/// The lines of a comment, none wider than `width` unless one word is.
///
/// Paragraphs, line breaks and flat lists are kept. Nothing else is markup, so no text becomes a
/// doctest, a link or HTML.
pub(super) fn lines(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut hang = 0;
    let mut is_break = false;
    let mut was_cut = false;
    for line in text.split(['\n', '\u{85}', '\u{2028}', '\u{2029}']) {
        let mut words = words(line);
        // A row of dashes or stars would be a rule, or would make a heading of the line above.
        if words
            .iter()
            .flat_map(|word| word.chars())
            .all(|c| "-=*_~#+".contains(c))
        {
            is_break = !lines.is_empty();
            hang = 0;
            continue;
        }
        if std::mem::take(&mut is_break) {
            was_cut = false;
            lines.push(String::new());
        }
        let starts_item = words.len() > 1 && is_list_marker(&words[0]);
        let mut marker = if starts_item {
            words.remove(0)
        } else {
            String::new()
        };
        // Only a list that starts at 1 may interrupt a paragraph.
        if starts_item && hang == 0 && lines.last().is_some_and(|last| !last.is_empty()) {
            lines.push(String::new());
        }
        if starts_item {
            hang = marker.len() + 1;
        }
        let words: Vec<_> = words.iter().map(|word| escape(word)).collect();
        // The short end of a line that had to be cut joins the next.
        let end = lines
            .pop_if(|_| was_cut && !starts_item)
            .unwrap_or_default();
        let words = end
            .split_whitespace()
            .chain(words.iter().map(String::as_str));
        // One column is kept for the escape of a line's first mark.
        let filled = fill(words, width - hang - 1);
        was_cut = filled.len() > 1;
        for line in filled {
            lines.push(format!(
                "{:hang$}{}",
                std::mem::take(&mut marker),
                escape_start(line)
            ));
        }
    }
    lines
}

/// Joins words into lines of at most `width` characters.
pub(super) fn fill<'w>(words: impl Iterator<Item = &'w str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Whether a character shows as itself: no control, no direction mark and nothing of zero width.
pub(super) fn is_visible(c: char) -> bool {
    // A combining mark escapes only at the start of a string.
    matches!(c, ' '..='~') || String::from_iter(['a', c]).escape_debug().count() == 2
}

fn words(line: &str) -> Vec<String> {
    let words = line.split_whitespace();
    let visible = words.map(|word| word.chars().filter(|&c| is_visible(c)).collect::<String>());
    visible.filter(|word| !word.is_empty()).collect()
}

fn is_list_marker(word: &str) -> bool {
    match word.strip_suffix(['.', ')']) {
        Some(number) => number.len() < 10 && number.parse::<u32>().is_ok() && !number.contains('+'),
        None => matches!(word, "-" | "*" | "+"),
    }
}

fn escape(word: &str) -> String {
    if let Some(start) = word.find("http://").or_else(|| word.find("https://")) {
        let (before, rest) = word.split_at(start);
        let address = rest.split(['<', '>', '"']).next().unwrap_or(rest);
        let address = address.trim_end_matches(['.', ',', ';', ')', ']', '\'']);
        let after = &rest[address.len()..];
        return format!("{}<{address}>{}", escape_marks(before), escape_marks(after));
    }
    escape_marks(word)
}

fn escape_marks(word: &str) -> String {
    let mut escaped = String::new();
    for c in word.chars() {
        if "\\`~[]<*".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Keeps a line from starting a heading, a quotation or a list.
fn escape_start(mut line: String) -> String {
    let first = line.split(' ').next().unwrap_or_default();
    if first.starts_with(|c: char| c.is_ascii_digit()) && is_list_marker(first) {
        line.insert(first.len() - 1, '\\');
    } else if line.starts_with(['#', '>', '-', '+', '=', '!', '|', '_']) {
        line.insert(0, '\\');
    }
    line
}

#[cfg(test)]
mod tests {
    use super::lines;

    #[test]
    fn code_is_prose() {
        let text = "Run:\n```\npanic!()\n```\n\n        indented\n~~~rust";
        let expected = [
            "Run:",
            r"\`\`\`",
            "panic!()",
            r"\`\`\`",
            "",
            "indented",
            r"\~\~\~rust",
        ];
        assert_eq!(lines(text, 80), expected);
    }

    #[test]
    fn what_cannot_be_seen_is_dropped() {
        assert_eq!(lines("a\u{202e}b\u{200b}\tc\u{7}\rd é", 80), ["ab c d é"]);
    }

    #[test]
    fn a_list_item_hangs() {
        let expected = ["Kinds:", "", "- one two", "  three x", r"- \- x"];
        assert_eq!(lines("Kinds:\n - one two three\nx\n- - x", 11), expected);
    }

    #[test]
    fn an_address_is_a_link() {
        assert_eq!(
            lines("(http://a.example/b).", 80),
            ["(<http://a.example/b>)."]
        );
    }
}
