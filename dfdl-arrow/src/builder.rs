//! Gathering records in columns, from their values or from a block of fixed records.

use arrow_array::{RecordBatch, make_array};
use arrow_data::ArrayData;
use arrow_schema::{ArrowError, DataType};
use dfdl_core::__private::tables::{
    Block, ColumnWriter, FixedContent, FixedMember, unconverted, unfit,
};
use dfdl_core::__private::{Content, View};
use dfdl_core::Error;
use dfdl_model::plan::{GroupKind, Member};
use dfdl_model::value::Value;

use crate::column::Column;
use crate::layout::{BATCH_BYTES, Layout, Node, content_address};

pub(crate) struct Builder<'l> {
    layout: &'l Layout,
    /// One for each of the layout's. A column may be short of its last nulls.
    columns: Vec<Column>,
    rows: usize,
    /// About the bytes of the text and the lists that came from values.
    varying_bytes: u64,
}

impl<'l> Builder<'l> {
    pub fn new(layout: &'l Layout) -> Self {
        let columns = layout.columns.iter();
        Self {
            layout,
            columns: columns.map(|plan| Column::new(&plan.data_type)).collect(),
            rows: 0,
            varying_bytes: 0,
        }
    }

    pub fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error> {
        if content_address(member) != self.layout.content {
            let name = member.name.local;
            return Err(unfit(format!(
                "the format has records `{name}` of different types, which one table cannot hold"
            )));
        }
        self.occurrence(&self.layout.record, self.rows, &record)?;
        self.rows += 1;
        Ok(())
    }

    /// Puts one occurrence at an index of its column.
    #[inline(always)]
    fn occurrence(&mut self, node: &Node, at: usize, view: &View<'_>) -> Result<(), Error> {
        match (node, view) {
            (&Node::Element { column, .. }, View::Simple(value)) => {
                self.varying_bytes += match value {
                    Value::Str(text) => text.len() as u64,
                    Value::Bytes(bytes) => bytes.len() as u64,
                    _ => 0,
                };
                self.columns[column].pad(at);
                match self.columns[column].add_value(value) {
                    true => Ok(()),
                    false => Err(self.refusal(column, value)),
                }
            }
            (Node::Group(members), View::Complex(content)) => self.content(members, at, content),
            (
                Node::Element {
                    column, members, ..
                },
                View::Complex(content),
            ) => {
                self.columns[*column].pad(at);
                self.columns[*column].add_complex(1);
                self.content(members, at, content)
            }
            (_, View::Invalid(fault)) => Err(unconverted(fault.clone())),
            _ => Ok(()),
        }
    }

    fn content(&mut self, nodes: &[Node], at: usize, content: &Content<'_>) -> Result<(), Error> {
        let (first, count) = match (content.group.kind, content.fields) {
            (GroupKind::Choice { .. }, Some(fields)) => (fields.branch(), 1),
            _ => (0, nodes.len()),
        };
        for (position, node) in nodes.iter().enumerate().skip(first).take(count) {
            match *node {
                Node::Hidden => {}
                Node::Element {
                    list: Some(list), ..
                } => {
                    self.columns[list].pad(at);
                    let (start, count) =
                        (self.columns[list].end_after(at), content.count(position));
                    for index in 0..count {
                        self.occurrence(node, start + index, &content.get(position, index))?;
                    }
                    self.varying_bytes += 16 * count as u64;
                    if !self.columns[list].add_end(start + count) {
                        return Err(self.refusal(list, &Value::Str("too long".into())));
                    }
                }
                Node::Element {
                    is_required: false, ..
                } if content.count(position) == 0 => {}
                _ => self.occurrence(node, at, &content.get(position, 0))?,
            }
        }
        Ok(())
    }

    #[cold]
    fn refusal(&self, column: usize, value: &Value<'_>) -> Error {
        let (plan, value) = (&self.layout.columns[column], value.to_string());
        let (path, data_type) = (&plan.path, &plan.data_type);
        let hint = match data_type {
            DataType::Decimal128(..) => "; the facets `totalDigits` and `fractionDigits` size it",
            _ => "",
        };
        unfit(format!(
            "`{path}` is {value:.60}, which its column of {data_type} cannot hold exactly{hint}"
        ))
    }

    /// Reads a member that has so many occurrences of its group before the block, and in each record.
    fn fixed_member<'a>(
        &mut self,
        block: &mut Block<'_, 'a, '_>,
        (node, member): (&Node, &FixedMember<'a>),
        (mut at, mut per_row): (usize, usize),
    ) {
        let members = match node {
            Node::Hidden => return block.check(member),
            Node::Group(members) => members,
            Node::Element {
                list,
                column,
                members,
                ..
            } => {
                if let Some(list) = list.map(|list| &mut self.columns[list]) {
                    list.pad(at);
                    at = list.end_after(at);
                    for index in 1..=block.rows() * per_row {
                        // The size of a part keeps the offsets small.
                        list.add_end(at + index * member.count);
                    }
                    per_row *= member.count;
                }
                let column = &mut self.columns[*column];
                column.pad(at);
                match &member.content {
                    FixedContent::Field(field) => block.read(field, column),
                    FixedContent::Members(_) => column.add_complex(block.rows() * per_row),
                }
                members
            }
        };
        if let FixedContent::Members(fixed) = &member.content {
            for pair in members.iter().zip(fixed) {
                self.fixed_member(block, pair, (at, per_row));
            }
        }
    }

    /// How many values the columns in a column have, when it has so many.
    fn inner_len(&self, column: usize, len: usize) -> usize {
        match self.layout.columns[column].data_type {
            DataType::List(_) => self.columns[column].end_after(len),
            _ => len,
        }
    }

    fn truncate_column(&mut self, column: usize, len: usize) {
        self.columns[column].truncate(len);
        let inner = self.inner_len(column, len);
        for &child in &self.layout.columns[column].children {
            self.truncate_column(child, inner);
        }
    }

    fn finish_column(&mut self, column: usize, len: usize) -> Result<ArrayData, ArrowError> {
        self.columns[column].pad(len);
        let (plan, inner) = (&self.layout.columns[column], self.inner_len(column, len));
        let children = (plan.children.iter()).map(|&child| self.finish_column(child, inner));
        let children = children.collect::<Result<_, _>>()?;
        self.columns[column].finish(&plan.data_type, children)
    }

    /// Gives the records that have gathered, if there are any, and starts again.
    pub fn finish(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        let (layout, rows) = (self.layout, std::mem::take(&mut self.rows));
        if rows == 0 {
            return Ok(None);
        }
        self.varying_bytes = 0;
        let arrays = (layout.top.iter()).map(|&top| self.finish_column(top, rows).map(make_array));
        RecordBatch::try_new(layout.schema.clone(), arrays.collect::<Result<_, _>>()?).map(Some)
    }
}

impl ColumnWriter for Builder<'_> {
    fn rows(&self) -> usize {
        self.rows
    }

    fn truncate(&mut self, rows: usize) {
        self.rows = rows;
        for &column in &self.layout.top {
            self.truncate_column(column, rows);
        }
    }

    fn is_full(&self) -> bool {
        self.rows as u64 * self.layout.row_width + self.varying_bytes >= BATCH_BYTES
    }

    fn block<'a>(&mut self, block: &mut Block<'_, 'a, '_>) {
        let (offered, record) = (block.rows(), block.record());
        self.fixed_member(block, (&self.layout.record, record), (self.rows, 1));
        self.rows += block.rows();
        if block.rows() < offered {
            self.truncate(self.rows);
        }
    }
}
