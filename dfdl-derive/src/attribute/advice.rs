//! What to write in place of a key or a value that comes from habits with other crates.

use dfdl_model::diagnostic::did_you_mean;
use dfdl_model::property::Property;
use proc_macro2::{TokenStream, TokenTree};

use super::Key;

/// Keys of `binrw`, `deku` and `serde`, with what does their job.
#[rustfmt::skip]
const FOREIGN_KEYS: &[(&[&str], &str)] = &[
    (&["magic"], r#"write `initiator = b"..."`"#),
    (&["count"], r#"write `occurs_count = "{ ../n }"`, or for bytes and text `length = "{ ../n }"`"#),
    (&["bits"], r#"write `length = 4, length_units = "bits"`"#),
    (&["bytes"], "write `length = 4`"),
    (&["bytes_read", "bits_read"], r#"put the `Vec` in a struct, and give the field of that type `length = "{ ../n }"`"#),
    (&["little"], r#"write `byte_order = "littleEndian"`, with `representation = "binary"`"#),
    (&["big"], r#"write `byte_order = "bigEndian"`, with `representation = "binary"`"#),
    (&["endian"], r#"write `byte_order = "littleEndian"` or `"bigEndian"`, with `representation = "binary"`"#),
    (&["is_little", "is_big"], r#"write `byte_order = "{ if (../little) then 'littleEndian' else 'bigEndian' }"`"#),
    (&["calc", "try_calc"], r#"write `input_value_calc = "{ ... }"` for parsing, or `output_value_calc = "{ ... }"` for unparsing"#),
    (&["update", "temp_value"], r#"write `output_value_calc = "{ ... }"`"#),
    (&["temp"], "give the field the type `Hidden<T>`, and an `output_value_calc`"),
    (&["ignore"], "write `skip`"),
    (&["if", "cond"], r#"give an `Option` the key `occurs_count = "{ if (...) then 1 else 0 }"`"#),
    (&["map", "try_map", "parse_with", "write_with", "map_stream", "reader", "writer"], "convert the value with `via = Type` or `with = module`, or the bytes with a `layer`"),
    (&["pad_before", "pad_bytes_before"], "write `leading_skip = 4`"),
    (&["pad_after", "pad_bytes_after"], "write `trailing_skip = 4`"),
    (&["pad_bits_before"], r#"write `leading_skip = 4, alignment_units = "bits"`"#),
    (&["pad_bits_after"], r#"write `trailing_skip = 4, alignment_units = "bits"`"#),
    (&["pad_size_to"], "write `length = 4`"),
    (&["align_before"], "write `alignment = 4`"),
    (&["align_after"], "write `alignment = 4` on the next field, which may be a `()`"),
    (&["pre_assert"], r#"write `discriminator = "{ ... }"`, or give the enum a `choice_dispatch_key`"#),
    (&["assert_eq"], r#"write `assert = "{ . eq 1 }"`"#),
    (&["args", "args_raw", "import", "import_raw", "ctx", "ctx_default"], r#"a nested type needs no arguments, since a path such as `"{ ../../header/len }"` can leave it"#),
    (&["id"], r#"write `choice_dispatch_key = "{ xs:string(../kind) }"` on the enum, and `choice_branch_key = 1` on each variant"#),
    (&["id_pat"], r#"write `choice_branch_key_ranges = "1 9"`, or `other` for all the rest"#),
    (&["id_type", "repr"], "give an enum of unit variants `#[repr(u8)]`, and any other a `choice_dispatch_key`"),
    (&["until"], "write `occurs_stop_value` or a `terminator`"),
    (&["read_all"], "a `Vec` needs no key, and takes as many items as parse"),
    (&["seek_before", "seek_from_start", "seek_from_current", "seek_from_end", "seek_rewind", "restore_position", "offset"], "DFDL reads forwards only, so pass what lies between with `leading_skip`, or with a field of bytes that has a computed `length`"),
    (&["flatten"], "write `group`"),
    (&["dbg"], "use `Options::trace`"),
];

pub fn foreign_key(name: &str) -> Option<&'static str> {
    let found = FOREIGN_KEYS.iter().find(|(keys, _)| keys.contains(&name));
    found.map(|(_, advice)| *advice)
}

pub fn unknown_key(name: &str) -> String {
    if let Some(advice) = foreign_key(name) {
        return format!("unknown key `{name}`; {advice}");
    }
    let properties = Property::ALL.iter().map(|property| property.key());
    let known = properties
        .chain(Key::NAMES.iter().copied())
        .chain(["escape_scheme"]);
    match (name, did_you_mean(name, known)) {
        ("nillable", _) => "a nillable element is a field of type `Nillable<T>`".to_owned(),
        ("hidden", _) => "a hidden element is a field of type `Hidden<T>`".to_owned(),
        ("rename", _) => "unknown key `rename`; did you mean `name`?".to_owned(),
        (_, Some(meant)) => format!("unknown key `{name}`; did you mean `{meant}`?"),
        (_, None) => format!("unknown key `{name}`"),
    }
}

/// The expression that means what this Rust does, if that is arithmetic on fields and integers.
pub fn expression(code: TokenStream) -> Option<String> {
    let mut text = String::new();
    let mut tokens = code.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let starts_operand = text.is_empty() || text.ends_with(' ');
        match token {
            TokenTree::Ident(name) if starts_operand && name == "self" => text.push_str(".."),
            TokenTree::Ident(name) if name == "as" => drop(tokens.next()),
            TokenTree::Ident(name) if starts_operand => text += &format!("../{name}"),
            TokenTree::Ident(name) if text.ends_with('/') => text += &name.to_string(),
            TokenTree::Literal(number) if starts_operand => text += &number.to_string(),
            TokenTree::Punct(mark) => match mark.as_char() {
                '.' if starts_operand
                    || text.ends_with(['.', '/'])
                        && mark.spacing() == proc_macro2::Spacing::Joint =>
                {
                    text.push('.')
                }
                '.' => text.push('/'),
                '/' if text.ends_with('.') => text.push('/'),
                '*' if starts_operand => {}
                operator @ ('+' | '-' | '*') => text += &format!(" {operator} "),
                _ => return None,
            },
            _ => return None,
        }
    }
    (!text.is_empty()).then(|| format!("{{ {text} }}"))
}
