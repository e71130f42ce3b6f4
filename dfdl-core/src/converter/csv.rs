//! Records as the rows of a CSV file (RFC 4180), with a column for each simple element.

use std::fmt::Write as _;
use std::io::Write;
use std::ops::Range;

use dfdl_model::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::{Error, ErrorKind};
use crate::io::convert::{Converted, PartWriter, RecordFormat, RecordPath, RecordWriter, text_of};
use crate::plan::{Element, GroupKind, Member, Occurs};
use crate::state::view::View;

/// As many as common spreadsheets take.
const MOST_COLUMNS: usize = 16_384;
/// How many elements and groups a record may have, and how deep, since a type may hold itself.
const MOST_PARTS: usize = 8 * MOST_COLUMNS;
const DEEPEST: usize = 200;

/// Where the values of one occurrence go.
enum Layout {
    Column(usize),
    /// For each member, the layout of each occurrence that has room. A hidden member has none.
    Group(Vec<Vec<Layout>>),
}

/// Names the columns. Nested names are joined with `.`, and an array's items are numbered from 1.
#[derive(Default)]
struct Columns {
    names: Vec<String>,
    by_name: FxHashMap<String, usize>,
    /// The columns that a record may already have filled. The branches of a choice share theirs.
    filled: FxHashSet<usize>,
    /// The elements around the one that is being laid out, for messages.
    path: String,
    parts: usize,
}

impl Columns {
    fn column(&mut self, name: &str) -> usize {
        let mut unique = name.to_owned();
        for repeat in 2.. {
            if (self.by_name.get(&unique)).is_none_or(|column| !self.filled.contains(column)) {
                break;
            }
            unique = format!("{name}_{repeat}");
        }
        let column = *self.by_name.entry(unique).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() - 1
        });
        self.filled.insert(column);
        column
    }

    fn occurrence(&mut self, member: &Member, name: &str, depth: usize) -> Result<Layout, String> {
        self.parts += 1;
        if self.names.len() >= MOST_COLUMNS || self.parts > MOST_PARTS || depth > DEEPEST {
            return Err(format!(
                "at {}, a row has over {MOST_COLUMNS} columns or nests too deeply",
                self.path
            ));
        }
        if (member.element).is_some_and(|element| element.simple.is_some()) {
            return Ok(Layout::Column(self.column(name)));
        }
        let group = member.content.group();
        let group =
            group.ok_or_else(|| format!("the type of {} has a type parameter", self.path))?;
        let is_choice = matches!(group.kind, GroupKind::Choice { .. });
        let (before, mut members) = (is_choice.then(|| self.filled.clone()), Vec::new());
        let mut in_any_branch = FxHashSet::default();
        for member in group.members {
            members.push(self.member(member, name, depth + 1)?);
            if let Some(before) = &before {
                in_any_branch.extend(std::mem::replace(&mut self.filled, before.clone()));
            }
        }
        self.filled.extend(in_any_branch);
        Ok(Layout::Group(members))
    }

    fn member(
        &mut self,
        member: &Member,
        outer: &str,
        depth: usize,
    ) -> Result<Vec<Layout>, String> {
        let Some(&Element { occurs, .. }) = member.element.filter(|_| !member.hidden) else {
            let group = (!member.hidden).then(|| self.occurrence(member, outer, depth));
            return group.into_iter().collect();
        };
        let (local, outside) = (member.name.local, self.path.len());
        self.path.extend(["/", local]);
        if occurs.max == Occurs::UNBOUNDED {
            return Err(format!(
                "{0} can occur any number of times in one record\nuse `-I ndjson`, or `--records {0}` for a row of each",
                self.path
            ));
        }
        let dot = if outer.is_empty() { "" } else { "." };
        let name = |number| match occurs.max {
            1 => format!("{outer}{dot}{local}"),
            _ => format!("{outer}{dot}{local}.{number}"),
        };
        let layouts = (1..=occurs.max).map(|number| self.occurrence(member, &name(number), depth));
        let layouts = layouts.collect::<Result<_, _>>()?;
        self.path.truncate(outside);
        Ok(layouts)
    }
}

/// The columns of some records, which are known before any is read.
pub(super) struct Table {
    names: Vec<String>,
    layout: Layout,
    /// The address of the plan of the records' content.
    content: Option<usize>,
    escapes_formulas: bool,
}

fn content_address(member: &Member) -> Option<usize> {
    (member.content.group()).map(|group| std::ptr::from_ref(group).addr())
}

impl Table {
    pub fn of(records: &RecordPath<'_>, escapes_formulas: bool) -> Result<Self, String> {
        let mut columns = Columns {
            path: records.to_string(),
            ..Columns::default()
        };
        let member = records.member();
        let name = records.element().simple.map_or("", |_| member.name.local);
        let layout = columns.occurrence(member, name, 0);
        Ok(Self {
            layout: layout
                .map_err(|why| format!("the records cannot be flattened to CSV: {why}"))?,
            names: columns.names,
            content: content_address(member),
            escapes_formulas,
        })
    }
}

impl RecordFormat for Table {
    fn part_writer(&self) -> Box<dyn RecordWriter + '_> {
        Box::new(CsvWriter::new(self, None))
    }
}

pub(super) struct CsvWriter<'w> {
    table: &'w Table,
    row: Row,
    /// Whole lines that are yet to be written.
    lines: String,
    output: Option<&'w mut dyn Write>,
}

struct Row {
    /// The cells in the order in which they were filled, which a choice can change.
    text: String,
    cells: Vec<Range<usize>>,
    escapes_formulas: bool,
}

impl<'w> CsvWriter<'w> {
    const CHUNK: usize = 64 << 10;

    pub fn new(table: &'w Table, output: Option<&'w mut dyn Write>) -> Self {
        Self {
            table,
            row: Row {
                text: String::new(),
                cells: vec![0..0; table.names.len()],
                escapes_formulas: table.escapes_formulas,
            },
            // No name needs quotes.
            lines: table.names.join(",") + "\n",
            output,
        }
    }
}

fn unflattened(why: String) -> Error {
    Error::new(
        ErrorKind::Infoset,
        format!("a record cannot be flattened to CSV: {why}"),
    )
}

impl Row {
    fn fill(&mut self, layout: &Layout, view: View<'_>) -> Result<(), Error> {
        match (layout, view) {
            (&Layout::Column(column), View::Simple(value)) => {
                let start = self.text.len();
                match value {
                    Value::Str(text) => self.push_text(&text),
                    value => write!(self.text, "{value}").expect("a string takes any text"),
                }
                self.cells[column] = start..self.text.len();
            }
            (Layout::Group(members), View::Complex(content)) => {
                for (position, (member, layouts)) in
                    content.group.members.iter().zip(members).enumerate()
                {
                    let count = if member.hidden {
                        0
                    } else {
                        content.count(position)
                    };
                    if count > layouts.len() {
                        let (name, most) = (member.name.local, layouts.len());
                        return Err(unflattened(format!(
                            "`{name}` occurs {count} times, and its `maxOccurs` gave it room for {most}"
                        )));
                    }
                    for (index, layout) in layouts[..count].iter().enumerate() {
                        self.fill(layout, content.get(position, index))?;
                    }
                }
            }
            (_, View::Invalid(fault)) => return Err(unflattened(fault.message.into_owned())),
            _ => {}
        }
        Ok(())
    }

    /// An empty string is quoted, to tell it from an element that is absent or nil.
    fn push_text(&mut self, text: &str) {
        let is_formula = self.escapes_formulas
            && (text.starts_with(['\t', '\r'])
                || text.trim_start().starts_with(['=', '+', '-', '@']));
        let is_special = |byte| matches!(byte, b'"' | b',' | b'\n' | b'\r');
        if !is_formula && !text.is_empty() && !text.bytes().any(is_special) {
            return self.text.push_str(text);
        }
        self.text.push_str(if is_formula { "\"'" } else { "\"" });
        for piece in text.split_inclusive('"') {
            self.text
                .extend([piece, if piece.ends_with('"') { "\"" } else { "" }]);
        }
        self.text.push('"');
    }
}

impl RecordWriter for CsvWriter<'_> {
    fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error> {
        if content_address(member) != self.table.content {
            let name = member.name.local;
            return Err(unflattened(format!(
                "the format has elements `{name}` of different types here"
            )));
        }
        self.row.text.clear();
        self.row.fill(&self.table.layout, record)?;
        let start = self.lines.len();
        for (column, cell) in self.row.cells.iter_mut().enumerate() {
            if column > 0 {
                self.lines.push(',');
            }
            self.lines.push_str(&self.row.text[std::mem::take(cell)]);
        }
        // Readers pass over a blank line.
        self.lines.push_str(if self.lines.len() == start {
            "\"\"\n"
        } else {
            "\n"
        });
        if self.lines.len() >= Self::CHUNK {
            self.drain()?;
        }
        Ok(())
    }
}

impl PartWriter for CsvWriter<'_> {
    fn drain(&mut self) -> Result<(), Error> {
        if let Some(output) = &mut self.output {
            output.write_all(self.lines.as_bytes())?;
            self.lines.clear();
        }
        Ok(())
    }

    fn take(&mut self) -> Result<Converted, Error> {
        Ok(Box::new(std::mem::take(&mut self.lines)))
    }

    fn append(&mut self, part: Converted) -> Result<(), Error> {
        self.lines.push_str(text_of(&part));
        self.drain()
    }
}
