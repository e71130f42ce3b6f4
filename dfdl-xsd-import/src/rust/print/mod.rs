//! Writes items as source that rustfmt leaves alone.

mod default;

use super::syntax::{Field, Item, ItemId, Items, Kind, Meta, Type, Value};
use super::{comment, initial, lints};
use crate::importer::Style;

/// rustfmt's `max_width`.
const LINE_WIDTH: usize = 100;
/// rustfmt's `attr_fn_like_width`: the widest list of several entries that stays on one line.
const LIST_WIDTH: usize = 70;
const INDENT: usize = 4;

pub(super) struct Printer<'a> {
    items: &'a Items,
    style: &'a Style,
    out: String,
    /// What every line is indented by, which is more than 0 in a module.
    margin: usize,
}

impl<'a> Printer<'a> {
    /// Starts the source with `header` as a comment.
    pub fn new(items: &'a Items, style: &'a Style, header: &str) -> Self {
        let out = String::new();
        let mut printer = Self {
            items,
            style,
            out,
            margin: 0,
        };
        printer.comment(0, "//", header);
        printer.out += "\nuse dfdl_core::prelude::*;\n";
        if style.serde {
            printer.out += "use dfdl_core::serde::{Deserialize, Serialize};\n";
        }
        printer
    }

    pub fn finish(self) -> String {
        self.out
    }

    /// Writes the items in `order`, with the modules after the last struct or choice outside them.
    /// Each module comes with the type of its message.
    pub fn items(&mut self, order: &[ItemId], modules: &[(String, ItemId)]) {
        let items = self.items;
        let of = |module| {
            order
                .iter()
                .copied()
                .filter(move |&id| items[id].message == module)
        };
        let top: Vec<_> = of(None).collect();
        let end = top.iter().rposition(|&id| items[id].is_group());
        let (groups, others) = top.split_at(end.map_or(0, |last| last + 1));
        groups.iter().for_each(|&id| self.item(id));
        for (index, (name, message)) in modules.iter().enumerate() {
            let message = &items[*message].name;
            self.out += &format!("\npub use {name}::{message};\n\n");
            let about = format!("The types that only {message} uses.");
            self.documentation(0, &about);
            self.out += &format!("pub mod {name} {{\n    use super::*;\n");
            self.margin = INDENT;
            of(Some(index)).for_each(|id| self.item(id));
            self.margin = 0;
            self.line(0, "}");
        }
        others.iter().for_each(|&id| self.item(id));
    }

    fn item(&mut self, id: ItemId) {
        let item = &self.items[id];
        self.out.push('\n');
        self.documentation(0, &item.documentation);
        self.derives(item);
        self.attribute(0, &item.attributes);
        let is_enum = matches!(item.kind, Kind::Choice | Kind::Enumeration);
        let keyword = if is_enum { "enum" } else { "struct" };
        let head = format!("pub {keyword} {}", self.ty(&Type::Item(id)));
        if item.kind == Kind::Format {
            self.line(0, &format!("{head};"));
        } else if item.fields.is_empty() {
            self.line(0, &format!("{head} {{}}"));
        } else {
            self.line(0, &format!("{head} {{"));
            for (index, field) in item.fields.iter().enumerate() {
                let is_default = is_enum && index == 0 && initial::is_derived(item);
                self.field(field, is_enum, is_default);
            }
            self.line(0, "}");
        }
        if item.has_default && !initial::is_derived(item) {
            self.default_impl(item);
        }
    }

    fn derives(&mut self, item: &Item) {
        let is_copy = !(item.fields.iter()).any(|it| matches!(it.ty, Type::Plain("String", _)));
        let (own, usual) = match item.kind {
            Kind::Format => return self.line(0, "#[derive(DfdlFormat)]"),
            Kind::Enumeration if !is_copy => ("DfdlEnum", ", Debug, Clone, PartialEq, Eq, Hash"),
            Kind::Enumeration => ("DfdlEnum", ", Debug, Clone, Copy, PartialEq, Eq, Hash"),
            Kind::Sequence | Kind::Choice => ("Dfdl", ", Debug, Clone, PartialEq"),
        };
        let lean = self.style.lean && item.kind != Kind::Enumeration;
        let default = if initial::is_derived(item) {
            ", Default"
        } else {
            ""
        };
        let usual = format!("{}{default}", if lean { "" } else { usual });
        if self.style.serde {
            self.line(
                0,
                &format!("#[derive({own}{usual}, Serialize, Deserialize)]"),
            );
            self.line(0, "#[serde(crate = \"dfdl_core::serde\")]");
        } else {
            self.line(0, &format!("#[derive({own}{usual})]"));
        }
        if item.kind != Kind::Sequence && lints::variants_stutter(item) {
            self.line(0, "#[allow(clippy::enum_variant_names)]");
        }
    }

    fn field(&mut self, field: &Field, is_variant: bool, is_default: bool) {
        self.documentation(INDENT, &field.documentation);
        if is_default {
            self.line(INDENT, "#[default]");
        }
        self.attribute(INDENT, &field.attributes);
        let (name, ty) = (&field.name, self.ty(&field.ty));
        if self.style.serde {
            self.serde_attribute(&field.ty, &ty, is_variant);
        }
        let line = match field.discriminant {
            Some(value) => format!("{name} = {value},"),
            None if !is_variant => format!("pub {name}: {ty},"),
            None if field.ty == Type::Unit => format!("{name},"),
            None => format!("{name}({ty}),"),
        };
        if INDENT + width(&line) <= self.line_width() || field.ty == Type::Unit {
            self.line(INDENT, &line);
        } else if is_variant {
            self.line(INDENT, &format!("{name}("));
            self.line(2 * INDENT, &format!("{ty},"));
            self.line(INDENT, "),");
        } else {
            self.line(INDENT, &format!("pub {name}:"));
            self.line(2 * INDENT, &format!("{ty},"));
        }
    }

    /// `written` is `ty` as source.
    fn serde_attribute(&mut self, ty: &Type, written: &str, is_variant: bool) {
        if written.starts_with("Hidden<") && !is_variant {
            self.line(INDENT, "#[serde(skip)]");
        } else if !written.contains("Hidden<")
            && let Type::Plain("Decimal" | "BigDecimal" | "BigInt", _) = ty.innermost()
        {
            // Under `with`, serde no longer takes a missing key for `None`.
            let is_optional = written.starts_with("Option<") && !is_variant;
            let default = if is_optional { "default, " } else { "" };
            let attribute = format!("#[serde({default}with = \"dfdl_core::exact_number\")]");
            self.line(INDENT, &attribute);
        }
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Unit => "()".to_owned(),
            Type::Plain(name, _) => (*name).to_owned(),
            Type::User(path) => path.clone(),
            Type::Item(id) if self.items[*id].borrows => format!("{}<'a>", self.items[*id].name),
            Type::Item(id) => self.items[*id].name.clone(),
            Type::Borrowed(target) => format!("&'a {target}"),
            Type::Cow(target) => format!("Cow<'a, {target}>"),
            Type::Wrapped(wrapper, inner) => format!("{wrapper:?}<{}>", self.ty(inner)),
            Type::Array(inner, count) => format!("[{}; {count}]", self.ty(inner)),
        }
    }

    fn attribute(&mut self, indent: usize, entries: &[Meta]) {
        if lints::repeats_an_entry(entries) {
            self.line(indent, "#[allow(clippy::duplicated_attributes)]");
        }
        if !entries.is_empty() {
            // rustfmt keeps a column for the comma of a field, even on its attributes.
            let limit = self.line_width() - usize::from(indent > 0);
            self.list(indent, "#[dfdl(", entries, ")]", limit);
        }
    }

    /// Writes `open`, the entries and `close`: on one line if they fit in `limit` columns.
    fn list(&mut self, indent: usize, open: &str, entries: &[Meta], close: &str, limit: usize) {
        if let Some(flat) = self.flat_list(entries) {
            let line = format!("{open}{flat}{close}");
            if indent + width(&line) <= limit {
                return self.line(indent, &line);
            }
        }
        if let [Meta::List(key, inner)] = entries {
            let (open, close) = (format!("{open}{key}("), format!("){close}"));
            return self.list(indent, &open, inner, &close, limit);
        }
        self.line(indent, open);
        for (index, entry) in entries.iter().enumerate() {
            let comma = if index + 1 < entries.len() { "," } else { "" };
            self.entry(indent + INDENT, entry, comma, entries.len() == 1);
        }
        self.line(indent, close);
    }

    fn entry(&mut self, indent: usize, entry: &Meta, comma: &str, is_alone: bool) {
        let flat = self.flat(entry).unwrap_or_default();
        match entry {
            Meta::List(key, inner) => {
                let limit = self.line_width() - 1 + comma.len();
                self.list(
                    indent,
                    &format!("{key}("),
                    inner,
                    &format!("){comma}"),
                    limit,
                );
            }
            Meta::Pair(key, Value::Texts(texts)) if indent + width(&flat) >= self.line_width() => {
                self.line(indent, &format!("{key} = ["));
                let words: Vec<_> = texts.iter().map(|text| literal(text) + ",").collect();
                for line in comment::fill(
                    words.iter().map(String::as_str),
                    self.line_width() - indent - INDENT,
                ) {
                    self.line(indent + INDENT, &line);
                }
                self.line(indent, &format!("]{comma}"));
            }
            Meta::Pair(key, Value::Text(text))
                if indent + width(&flat) >= self.line_width() && !text.contains('\\') =>
            {
                let line = format!("{key} = {text:?}{comma}");
                let mut lines =
                    continued(&line, key.len() + " = ".len(), self.line_width() - indent);
                // rustfmt would pull a short first line up beside the bracket.
                if is_alone && width(&lines[0]) <= LIST_WIDTH {
                    lines = vec![line];
                }
                for line in lines {
                    self.line(indent, &line);
                }
            }
            _ => self.line(indent, &format!("{flat}{comma}")),
        }
    }

    /// The entries on one line, unless there are too many for that.
    fn flat_list(&self, entries: &[Meta]) -> Option<String> {
        let flat: Option<Vec<_>> = entries.iter().map(|entry| self.flat(entry)).collect();
        Some(flat?.join(", ")).filter(|flat| entries.len() == 1 || width(flat) <= LIST_WIDTH)
    }

    fn flat(&self, entry: &Meta) -> Option<String> {
        Some(match entry {
            Meta::Flag(key) => (*key).to_owned(),
            Meta::Pair(key, value) => format!("{key} = {}", self.value(value)),
            Meta::List(key, inner) => format!("{key}({})", self.flat_list(inner)?),
        })
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Text(text) => literal(text),
            Value::Texts(texts) => {
                let texts: Vec<_> = texts.iter().map(|text| literal(text)).collect();
                format!("[{}]", texts.join(", "))
            }
            Value::Integer(number) => number.to_string(),
            Value::Bool(flag) => flag.to_string(),
            Value::Item(id) => self.items[*id].name.clone(),
            Value::Path(path) => path.clone(),
        }
    }

    fn documentation(&mut self, indent: usize, text: &str) {
        if !self.style.lean {
            self.comment(indent, "///", text);
        }
    }

    fn comment(&mut self, indent: usize, mark: &str, text: &str) {
        for line in comment::lines(text, self.line_width() - indent - mark.len() - 1) {
            self.line(indent, format!("{mark} {line}").trim_end());
        }
    }

    fn line_width(&self) -> usize {
        LINE_WIDTH - self.margin
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.out
            .extend(std::iter::repeat_n(' ', self.margin + indent));
        self.out.extend([text, "\n"]);
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// Breaks a line into lines of at most `limit` bytes, in the string literal that starts at `start`.
fn continued(line: &str, start: usize, limit: usize) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), line);
    let (mut hang, mut skip) = (0, start);
    while hang + rest.len() > limit {
        // Rust drops the whitespace that follows a backslash and a line break.
        let breaks = rest.match_indices(' ').map(|(index, _)| index + 1);
        let breaks = breaks.filter(|&index| index > skip && !rest[index..].starts_with(' '));
        let Some(end) = breaks.take_while(|index| hang + index < limit).last() else {
            break;
        };
        lines.push(format!("{:hang$}{}\\", "", &rest[..end]));
        (rest, hang, skip) = (&rest[end..], INDENT, 0);
    }
    lines.push(format!("{:hang$}{rest}", ""));
    lines
}

/// A string literal in which every character can be seen: a raw one, if that saves escapes.
fn literal(text: &str) -> String {
    if (text.contains('\\') || text.matches('"').count() > 1)
        && !text.contains("\"#")
        && text.chars().all(comment::is_visible)
    {
        let fence = if text.contains('"') { "#" } else { "" };
        return format!("r{fence}\"{text}\"{fence}");
    }
    format!("{text:?}")
}

#[cfg(test)]
mod tests {
    use super::literal;

    #[test]
    fn a_literal_is_raw_only_where_that_is_safe() {
        assert_eq!(literal("it's"), r#""it's""#);
        assert_eq!(literal(r"\d+"), r#"r"\d+""#);
        assert_eq!(literal("\"a\""), r##"r#""a""#"##);
        assert_eq!(literal("\"#"), r##""\"#""##);
        assert_eq!(literal("\\\u{202e}\r"), r#""\\\u{202e}\r""#);
    }
}
