//! Both dialects and both engines.

use super::*;
use crate::base::bits::BitBuffer;
use crate::base::fault::FaultKind;
use crate::plan::{BitOrder, Cache, Encoding, EncodingErrorPolicy, RegexDialect, Utf16Width};

fn regex(text: &str, dialect: RegexDialect) -> &'static Regex<'static> {
    let cache = Box::leak(Box::new(Cache::new()));
    Box::leak(Box::new(Regex {
        text: text.to_owned().leak(),
        dialect,
        cache,
    }))
}

fn codec(encoding: Encoding, errors: EncodingErrorPolicy) -> Codec {
    Codec::new(
        encoding,
        errors,
        Utf16Width::Variable,
        BitOrder::LeastSignificantBitFirst,
    )
}

fn run(pattern: &str, codec: Codec, data: &[u8]) -> Result<Matched, Fault> {
    match_length(
        regex(pattern, RegexDialect::Java),
        codec,
        data,
        0,
        data.len() as u64 * 8,
        &Limits::DEFAULT,
    )
}

fn on_text(pattern: &str, text: &str) -> Matched {
    run(
        pattern,
        codec(Encoding::Utf8, EncodingErrorPolicy::Error),
        text.as_bytes(),
    )
    .unwrap()
}

#[test]
fn javas_constructs() {
    for (pattern, text, expected) in [
        ("a|ab", "ab", Some("a")),
        ("b", "ab", None),
        ("", "a", Some("")),
        ("a{2,3}?", "aaaa", Some("aa")),
        ("a*+a", "aaa", None),
        ("(?>a|ab)c", "abc", None),
        (".*", "a\u{85}b", Some("a")),
        ("(?s).*", "a\nb", Some("a\nb")),
        ("(?i:é)x", "Éx", Some("Éx")),
        ("(?i:a)x", "AX", None),
        ("(?i)[^a]", "A", None),
        ("(?x) a + # letters\n [b c]", "aac", Some("aac")),
        (r"\Q.*\E+", ".**a", Some(".**")),
        (r"[\Qa-c\E]+", "a-cb", Some("a-c")),
        ("[a-z&&[^aeiou]]+", "xyza", Some("xyz")),
        ("[^a[b]]", "b", None),
        ("[]a-]+", "]-ab", Some("]-a")),
        (
            r"\x41\x{1F600}\uD83D\uDE00\0101\cA\e",
            "A😀😀A\x01\x1b",
            Some("A😀😀A\x01\x1b"),
        ),
        (r"[\u0000-\uDFFF]+", "a\u{d7ff}\u{e000}", Some("a\u{d7ff}")),
        (r"\d\w\s\h\v", "٣é\u{2003}\t\n", Some("٣é\u{2003}\t\n")),
        (
            r"\p{Lu}\PL\p{IsGreek}\p{InCyrillic}\p{Alpha}\p{Punct}\p{XDigit}",
            "A1λЖé!f",
            Some("A1λЖé!f"),
        ),
        (
            r"\p{Lower}\p{Upper}\p{ASCII}\p{Digit}\p{Cntrl}\p{Space}\p{javaWhitespace}",
            "aA~1\0  ",
            Some("aA~1\0  "),
        ),
        (r"\R\R", "\r\n\n", Some("\r\n\n")),
        (r".*?[^\\](?=,|$)", r"a\,b,c", Some(r"a\,b")),
        (r".*?(?<!\\)(?=,)", r"a\,b,c", Some(r"a\,b")),
        (r"a+(?<=aaa)", "aa", None),
        (r#"(['"]).*?\1"#, r#""it's" x"#, Some(r#""it's""#)),
        (r"(?i)(?<word>\w+) \k<word>", "No no", Some("No no")),
        (r"(a)?\1b", "b", None),
        (r"(a*)*b(?=c)", "aabc", Some("aab")),
        (r"(?:ab){2,3}(?!a)", "abababa", None),
        (r".+?\b", "é1 b", Some("é1")),
        ("^a$", "a\r\n", Some("a")),
        ("a$", "a\nb", None),
        (r"(?m)a$\n^b\z", "a\nb", Some("a\nb")),
        ("(?:[0-9]*|,)+", "1,2", Some("1")),
        ("(?:a|ab){2}+", "aba", None),
        (r"\R{2}", "\r\n", None),
        (r"(?i)\p{InBasicLatin}", "\u{212a}", None),
        ("[a-z]{0,2000000000}", "ab1", Some("ab")),
    ] {
        let found = on_text(pattern, text)
            .bits
            .map(|bits| &text[..bits as usize / 8]);
        assert_eq!(found, expected, "{pattern}");
    }
}

#[test]
fn facets_match_whole_values() {
    for (pattern, text, expected) in [
        ("a|ab", "ab", true),
        ("a", "ab", false),
        ("^a$", "^a$", true),
        ("[a-z-[aeiou]]+", "xyz", true),
        ("[a-z-[aeiou]]+", "xyza", false),
        (r"\i\c*", "_a-1", true),
        (r"\w", "_", false),
        (r"\s", "\u{a0}", false),
        (r"\p{IsBasicLatin}\P{IsLatin-1Supplement}", "aЖ", true),
        ("[\u{e000}-\u{e008}]+", "\0\x08", true),
        (r"\p{IsCJKUnifiedIdeographsExtensionB}", "𠀀", true),
        (r"\p{IsPrivateUse}+", "\u{f000}\u{f0000}\u{10fffd}", true),
        (r"\p{L}{1,100000}", "abc", true),
    ] {
        let matches =
            matches_whole(regex(pattern, RegexDialect::Xsd), text, &Limits::DEFAULT).unwrap();
        assert_eq!(matches, expected, "{pattern}");
    }
}

#[test]
fn the_end_matters_only_where_more_data_could_change_the_outcome() {
    for (pattern, text, hit_end) in [
        ("abc", "ab", true),
        ("abc", "abc", false),
        ("abc", "abcd", false),
        ("abc", "ax", false),
        ("a+", "aa", true),
        ("[^\n]*\n", "a\n", false),
        (r"a\z", "a", true),
        ("a(?=b)", "a", true),
        ("a(?=b)", "ab", false),
    ] {
        assert_eq!(
            on_text(pattern, text).hit_end,
            hit_end,
            "{pattern} on {text}"
        );
    }
}

#[test]
fn lengths_are_in_the_bits_of_the_encoding() {
    for (encoding, bits) in [
        (Encoding::Ibm037, 24),
        (Encoding::Utf16Le, 48),
        (Encoding::Ascii7Bit, 21),
    ] {
        let (codec, mut out) = (
            codec(encoding, EncodingErrorPolicy::Error),
            BitBuffer::new(),
        );
        codec.encode("ABC;D", &mut out).unwrap();
        for pattern in ["[A-Z]+", ".*?(?=;)"] {
            assert_eq!(
                run(pattern, codec, out.as_bytes()).unwrap().bits,
                Some(bits)
            );
        }
    }
}

#[test]
fn seven_bit_text_is_matched_at_any_length() {
    for order in [
        BitOrder::LeastSignificantBitFirst,
        BitOrder::MostSignificantBitFirst,
    ] {
        let codec = Codec::new(
            Encoding::Ascii7Bit,
            EncodingErrorPolicy::Error,
            Utf16Width::Fixed,
            order,
        );
        for length in 0..30 {
            let mut out = BitBuffer::new();
            codec
                .encode(&format!("{}\x7fxyz", "a".repeat(length)), &mut out)
                .unwrap();
            let found = run(r"[^\x7F]{0,19}(?=\x7F)|.{20}", codec, out.as_bytes()).unwrap();
            assert_eq!(found.bits, Some(7 * length.min(20) as u64));
        }
    }
}

#[test]
fn malformed_data_is_an_error_only_where_it_is_needed() {
    let [strict, replacing] = [EncodingErrorPolicy::Error, EncodingErrorPolicy::Replace]
        .map(|errors| codec(Encoding::Utf8, errors));
    for look in ["", "(?=)"] {
        assert_eq!(
            run(&format!("ab{look}"), strict, b"ab\xff").unwrap().bits,
            Some(16)
        );
        assert!(run(&format!(".+{look}"), strict, b"ab\xff").is_err());
        assert_eq!(
            run(&format!(".+{look}"), replacing, b"ab\xff")
                .unwrap()
                .bits,
            Some(24)
        );
    }
}

#[test]
fn only_runaway_backtracking_meets_the_limit() {
    let utf8 = codec(Encoding::Utf8, EncodingErrorPolicy::Error);
    let letters = "a".repeat(300_000) + ";";
    assert_eq!(on_text("(a+)+b", &letters).bits, None);
    let accents = "é".repeat(100_000) + ";";
    for pattern in ["[^;]*", ".*?(?=;)"] {
        assert_eq!(on_text(pattern, &accents).bits, Some(1_600_000));
    }
    assert_eq!(on_text("(a*|,)+b", &letters).bits, None);
    assert_eq!(on_text("(a+)+b|a*", &letters).bits, Some(2_400_000));
    assert_eq!(on_text("(a|b)*?(?=;)", &letters).bits, Some(2_400_000));
    assert_eq!(
        run("(a+)+(?=b)", utf8, &letters.as_bytes()[299_900..])
            .unwrap_err()
            .kind,
        FaultKind::Limit
    );
}

#[test]
fn every_engine_gives_javas_answer() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/java/matches.tsv");
    let codecs = [
        Encoding::Utf8,
        Encoding::Utf16Le,
        Encoding::Latin1,
        Encoding::Ibm037,
        Encoding::Ascii7Bit,
    ]
    .map(|encoding| codec(encoding, EncodingErrorPolicy::Error));
    let mut wrong = Vec::new();
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let cells: Vec<_> = line.split('\t').collect();
        let regex = regex(cells[0], RegexDialect::Java);
        let program = Program::new(&tree(regex).unwrap());
        let automaton = Automaton::new(&tree(regex).unwrap(), regex.dialect);
        for case in cells[1..].chunks(2) {
            let text = case[0].replace('n', "\n").replace('r', "\r");
            let matched = (case[1].parse().ok()).map(|count| text.chars().take(count).collect());
            for codec in codecs {
                let encoded = |text: &String| {
                    let mut out = BitBuffer::new();
                    codec.encode(text, &mut out).ok().map(|()| out)
                };
                let Some(data) = encoded(&text) else { continue };
                let expected = matched.as_ref().and_then(encoded).map(|data| data.len());
                let (data, at, end) = (data.as_bytes(), 0, data.len());
                let on = |end| match_length(regex, codec, data, at, end, &Limits::DEFAULT).unwrap();
                let is_settled_wrongly = |early: Matched| !early.hit_end && early.bits != expected;
                if on(end).bits != expected || (0..end).step_by(8).map(on).any(is_settled_wrongly) {
                    wrong.push(format!("{} on {case:?}", cells[0]));
                }
                let bytes = Bytes::new(data, true);
                if codec.encoding() == Encoding::Latin1
                    && backtrack::run(&program, bytes, usize::MAX).map(|found| found.bits)
                        != Ok(expected)
                {
                    wrong.push(format!("the program of {} on {case:?}", cells[0]));
                }
                let Some(automaton) = &automaton else {
                    continue;
                };
                let found = automaton
                    .run(Input {
                        codec,
                        data,
                        at,
                        end,
                    })
                    .unwrap()
                    .bits;
                if found != expected && (found.is_none() || automaton.keeps_order) {
                    wrong.push(format!("the automaton of {} on {case:?}", cells[0]));
                }
            }
        }
    }
    wrong.dedup();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
