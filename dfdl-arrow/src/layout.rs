//! The columns of a table, and which element goes to which. All of it follows from the plan.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use arrow_schema::{DataType, Field, Schema, SchemaRef};
use dfdl_core::__private::tables::RecordPath;
use dfdl_model::plan::{Count, Element, Group, GroupKind, Length, LengthUnits, Member, Prop};

use crate::types::data_type;

/// A type may be used many times over, so a small format can have a vast number of columns.
const MOST_COLUMNS: usize = 100_000;
/// Readers of Arrow refuse types that nest more than 64 deep.
const DEEPEST: usize = 30;
/// What the values of one batch should take, apart from text and lists, which grow with the input.
pub(crate) const BATCH_BYTES: u64 = 4 << 20;

/// A column at any depth. Each comes after the columns in it.
pub(crate) struct ColumnPlan {
    pub data_type: DataType,
    /// The members of a struct, or the items of a list.
    pub children: Vec<usize>,
    /// The names from the record down, for messages.
    pub path: String,
}

/// Where the occurrences of one member go.
pub(crate) enum Node {
    Hidden,
    /// A nested group, whose elements are columns of the struct around it.
    Group(Vec<Node>),
    Element {
        /// The column that has a list of the occurrences, where there can be several.
        list: Option<usize>,
        is_required: bool,
        column: usize,
        /// One for each member of a complex element.
        members: Vec<Node>,
    },
}

pub(crate) struct Layout {
    pub schema: SchemaRef,
    pub columns: Vec<ColumnPlan>,
    /// The columns of the schema.
    pub top: Vec<usize>,
    /// A group of the record's members, or else the record as an element.
    pub record: Node,
    /// The address of the plan of the record's content.
    pub content: Option<usize>,
    /// The bytes that a row takes even if all in it is null.
    pub row_width: u64,
    /// A guess at the fewest bytes of input that a row comes from.
    pub least_input: u64,
}

pub(crate) fn content_address(member: &Member) -> Option<usize> {
    (member.content.group()).map(|group| std::ptr::from_ref(group).addr())
}

impl Layout {
    pub fn of(records: &RecordPath<'_>) -> Result<Self, String> {
        let (member, mut search) = (records.member(), Search::default());
        let mut siblings = Siblings::default();
        let refusal = |why| format!("the records {records} cannot be a table: {why}");
        let mut record = match member.content.group() {
            Some(group) => Node::Group(search.group(group, &mut siblings).map_err(refusal)?),
            None => Node::Hidden,
        };
        if siblings.columns.is_empty() {
            record = (search.element(member, false, &mut siblings)).map_err(refusal)?;
        }
        let top: Vec<_> = siblings.columns.iter().map(|column| column.1).collect();
        Ok(Self {
            schema: Arc::new(Schema::new(search.fields(&siblings))),
            row_width: top.iter().map(|&column| search.width(column)).sum(),
            least_input: least_input(member),
            columns: search.columns,
            top,
            record,
            content: content_address(member),
        })
    }
}

/// The columns of one struct so far.
#[derive(Default)]
struct Siblings {
    columns: Vec<(String, usize)>,
    by_name: HashMap<String, usize>,
    /// Those that a row may already have filled. The branches of a choice can share the others.
    filled: HashSet<usize>,
}

#[derive(Default)]
struct Search {
    columns: Vec<ColumnPlan>,
    /// The names of the elements that are being laid out, and the addresses of the groups.
    names: Vec<String>,
    groups: Vec<usize>,
    members: usize,
}

impl Search {
    fn add(&mut self, data_type: DataType, children: Vec<usize>) -> usize {
        self.columns.push(ColumnPlan {
            data_type,
            children,
            path: self.names.join("."),
        });
        self.columns.len() - 1
    }

    fn fields(&self, siblings: &Siblings) -> Vec<Field> {
        let field = |(name, column): &(String, usize)| {
            Field::new(name, self.columns[*column].data_type.clone(), true)
        };
        siblings.columns.iter().map(field).collect()
    }

    fn width(&self, column: usize) -> u64 {
        let plan = &self.columns[column];
        match plan.data_type {
            DataType::Struct(_) => plan.children.iter().map(|&child| self.width(child)).sum(),
            ref other => other.primitive_width().unwrap_or(4) as u64,
        }
    }

    fn group(&mut self, group: &Group, siblings: &mut Siblings) -> Result<Vec<Node>, String> {
        let (address, path) = (std::ptr::from_ref(group).addr(), self.names.join("."));
        self.members += group.members.len();
        if self.groups.contains(&address) {
            return Err(format!("`{path}` holds itself"));
        } else if self.members > MOST_COLUMNS || self.names.len() > DEEPEST {
            return Err(format!(
                "at `{path}`, a row has over {MOST_COLUMNS} columns or nests too deeply"
            ));
        }
        self.groups.push(address);
        let is_choice = matches!(group.kind, GroupKind::Choice { .. });
        let before = is_choice.then(|| siblings.filled.clone());
        let (mut nodes, mut in_any_branch) = (Vec::new(), HashSet::new());
        for member in group.members {
            nodes.push(match member.element {
                _ if member.hidden => Node::Hidden,
                Some(element) => self.element(member, element.occurs.can_repeat(), siblings)?,
                None => Node::Group(self.group(self.content(member)?, siblings)?),
            });
            if let Some(before) = &before {
                in_any_branch.extend(std::mem::replace(&mut siblings.filled, before.clone()));
            }
        }
        siblings.filled.extend(in_any_branch);
        self.groups.pop();
        Ok(nodes)
    }

    fn content<'p>(&self, member: &Member<'p>) -> Result<&'p Group<'p>, String> {
        let unknown = || format!("the type of `{}` has a type parameter", member.name.local);
        member.content.group().ok_or_else(unknown)
    }

    fn element(
        &mut self,
        member: &Member,
        is_list: bool,
        siblings: &mut Siblings,
    ) -> Result<Node, String> {
        let (element, local) = (member.element.unwrap_or(&Element::PLAIN), member.name.local);
        let simple_type = element.simple.map(|simple| data_type(element, simple));
        let can_share = |column: usize| {
            !is_list
                && !siblings.filled.contains(&column)
                && Some(&self.columns[column].data_type) == simple_type.as_ref()
        };
        let (mut name, mut repeat) = (local.to_owned(), 1);
        while (siblings.by_name.get(&name)).is_some_and(|&column| !can_share(column)) {
            repeat += 1;
            name = format!("{local}_{repeat}");
        }
        let shared = siblings.by_name.get(&name).copied();

        self.names.push(name.clone());
        let (column, members) = match (shared, simple_type) {
            (Some(column), _) => (column, Vec::new()),
            (None, Some(data_type)) => (self.add(data_type, Vec::new()), Vec::new()),
            (None, None) => {
                let mut inner = Siblings::default();
                let members = self.group(self.content(member)?, &mut inner)?;
                // Parquet has no empty struct, so this only tells that the element is there.
                let data_type = match inner.columns.is_empty() {
                    true => DataType::Boolean,
                    false => DataType::Struct(self.fields(&inner).into()),
                };
                let children = inner.columns.iter().map(|column| column.1).collect();
                (self.add(data_type, children), members)
            }
        };
        let list = is_list.then(|| {
            let item = self.columns[column].data_type.clone();
            self.add(DataType::new_list(item, true), vec![column])
        });
        self.names.pop();

        let outer = list.unwrap_or(column);
        siblings.filled.insert(outer);
        if shared.is_none() {
            siblings.by_name.insert(name.clone(), outer);
            siblings.columns.push((name, outer));
        }
        Ok(Node::Element {
            list,
            is_required: matches!(element.occurs.count, Count::Once),
            column,
            members,
        })
    }
}

/// A guess at the bytes of the shortest occurrence. The layout has shown that this descent ends.
fn least_input(member: &Member) -> u64 {
    let length = member.element.map(|element| element.length);
    match (length, member.content.group()) {
        (
            Some(Length::Specified {
                length: Prop::Const(length),
                units,
            }),
            _,
        ) if units != LengthUnits::Bits => length,
        (_, Some(group)) if !member.hidden => {
            let each = group.members.iter().map(|inner| {
                least_input(inner).saturating_mul(inner.element.map_or(1, |it| it.occurs.min))
            });
            match group.kind {
                GroupKind::Sequence { .. } => each.fold(0, u64::saturating_add),
                GroupKind::Choice { length, .. } => length.or(each.min()).unwrap_or(0),
            }
        }
        _ => 1,
    }
}
