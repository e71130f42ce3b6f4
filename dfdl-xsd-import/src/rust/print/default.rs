//! The impl of `Default` for a type that cannot derive it.

use super::{INDENT, Printer, width};
use crate::rust::syntax::{Field, Initial, Item, Kind};

/// rustfmt's `struct_lit_width`.
const LITERAL_WIDTH: usize = 18;
/// rustfmt's `chain_width` and `fn_call_width`.
const CHAIN_WIDTH: usize = 60;

impl Printer<'_> {
    pub(super) fn default_impl(&mut self, item: &Item) {
        let value = |field: &Field| match &field.initial {
            None => "Default::default()".to_owned(),
            Some(Initial::Code(code)) => code.clone(),
            Some(Initial::Variant(name)) => format!("{}::{name}", self.ty(&field.ty)),
        };
        let entry = |field: &Field| format!("{}: {}", field.name, value(field));
        let entries: Vec<_> = item.fields.iter().map(entry).collect();
        let lines = match entries.join(", ") {
            _ if item.kind == Kind::Choice => {
                let first = &item.fields[0];
                vec![format!("Self::{}({})", first.name, value(first))]
            }
            flat if width(&flat) <= LITERAL_WIDTH => vec![format!("Self {{ {flat} }}")],
            _ => {
                let fields = entries.iter().map(|entry| format!("    {entry},"));
                let lines = ["Self {".to_owned()].into_iter().chain(fields);
                lines.chain(["}".to_owned()]).collect()
            }
        };
        // Beyond these widths, rustfmt would break a line or a chain of calls.
        let is_wide = |line: &String| 2 * INDENT + width(line) > self.line_width();
        let mut values = item.fields.iter().map(value);
        let would_break = lines.iter().any(is_wide) || values.any(|it| width(&it) > CHAIN_WIDTH);
        self.out.push('\n');
        if would_break {
            self.line(0, "#[rustfmt::skip]");
        }
        let lifetime = if item.borrows { "<'_>" } else { "" };
        self.line(0, &format!("impl Default for {}{lifetime} {{", item.name));
        self.line(INDENT, "fn default() -> Self {");
        lines.iter().for_each(|line| self.line(2 * INDENT, line));
        self.line(INDENT, "}");
        self.line(0, "}");
    }
}
