//! Keeps the table in `docs/attributes.md` the same as the table of properties.

use std::fmt::Write;

use dfdl_model::property::{Applies, Class, Info, Property, ValueKind};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/attributes.md");
const MARK: &str = "<!-- Generated from here on. Update with UPDATE_DOCS=1 cargo test -p dfdl-model --test planner -->\n";

/// The first property under each heading.
const HEADINGS: [(Property, &str); 12] = [
    (Property::ByteOrder, "Encoding and order"),
    (Property::Alignment, "Alignment and delimiters"),
    (Property::LengthKind, "Length"),
    (Property::Representation, "Text, padding and escapes"),
    (Property::DecimalSigned, "Numbers"),
    (Property::TextBooleanTrueRep, "Booleans"),
    (Property::CalendarPattern, "Dates and times"),
    (Property::NilKind, "Nil"),
    (Property::SequenceKind, "Sequences and choices"),
    (
        Property::OccursCountKind,
        "Occurrences and calculated values",
    ),
    (Property::AlignmentKind, "Extensions from Apache Daffodil"),
    (Property::SkipByteOrderMark, "Additions for attributes"),
];

fn values(info: &Info) -> String {
    let constant = match info.kind {
        ValueKind::Expression => return "expression".to_owned(),
        ValueKind::Words(words) => &format!("`{}`", words.join("`, `")),
        ValueKind::Count => "count",
        ValueKind::CountOrImplicit => "count, `implicit`",
        ValueKind::CountOrEmpty => "count, `\"\"`",
        ValueKind::Integer => "integer",
        ValueKind::Integers => "integers",
        ValueKind::Literal => "literal",
        ValueKind::Literals => "literals",
        ValueKind::Encoding => "encoding name",
        ValueKind::Regex => "regular expression",
        ValueKind::Reference => "name",
        ValueKind::Text => "text",
    };
    format!(
        "{constant}{}",
        if info.computable { ", expression" } else { "" }
    )
}

fn place(info: &Info) -> String {
    let place = match info.applies {
        Applies::ALL => "any",
        Applies::ELEMENT => "element",
        Applies::SIMPLE => "simple",
        Applies::GROUP => "group",
        Applies::SEQUENCE => "sequence",
        Applies::CHOICE => "choice",
        Applies::ESCAPE_SCHEME => return "escape scheme".to_owned(),
        _ => "variant",
    };
    format!(
        "{place}{}",
        if info.class == Class::Content {
            " ↓"
        } else {
            ""
        }
    )
}

fn tables() -> Result<String, std::fmt::Error> {
    let mut out = String::new();
    for &property in Property::ALL {
        if let Some((_, heading)) = HEADINGS.iter().find(|entry| entry.0 == property) {
            writeln!(
                out,
                "\n### {heading}\n\n| Key | Values | Base | On | Meaning |"
            )?;
            writeln!(out, "| --- | --- | --- | --- | --- |")?;
        }
        let info = property.info();
        let base = match info.base {
            None => String::new(),
            Some("") => "`\"\"`".to_owned(),
            Some(base) => format!("`{base}`"),
        };
        let (key, values, place) = (info.key, values(info), place(info));
        writeln!(
            out,
            "| `{key}` | {values} | {base} | {place} | {} |",
            info.summary
        )?;
    }
    Ok(out)
}

#[test]
fn the_reference_page_is_current() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let (prose, old) = page.split_once(MARK).unwrap();
    let new = tables().unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, [prose, MARK, &new].concat()).unwrap();
    } else {
        assert_eq!(old, new, "{MARK}");
    }
}
