//! The outline of a schema's elements, for `check`.

use std::collections::HashMap;

use dfdl_core::__private::loaded::RecordPath;
use dfdl_model::plan::{Element, Group, GroupKind, Keyword, Length, Member, Occurs, Order, Prop};

/// A line for each element, and then how the records are streamed.
pub fn of(document: &Group<'_>) -> String {
    let mut outline = Outline::default();
    outline.members(document, 0);
    let widest = outline
        .lines
        .iter()
        .map(|line| line.0.chars().count())
        .max();
    let width = widest.unwrap_or(0).min(48);
    let lines = outline
        .lines
        .iter()
        .map(|(name, facts)| format!("{name:width$}  {facts}").trim_end().to_owned() + "\n");
    let records = RecordPath::main(document).describe(document);
    format!("{}\n{records}\n", lines.collect::<String>())
}

#[derive(Default)]
struct Outline {
    /// The indented name, and what is said of it.
    lines: Vec<(String, String)>,
    /// By the address of its plan, the line on which each group was first shown.
    shown: HashMap<usize, usize>,
}

impl Outline {
    fn members(&mut self, group: &Group<'_>, depth: usize) {
        let is_choice = matches!(group.kind, GroupKind::Choice { .. });
        for member in group.members {
            self.member(member, depth, is_choice);
        }
    }

    fn member(&mut self, member: &Member<'_>, depth: usize, is_branch: bool) {
        let content = member.content.group();
        let kind = content.map(|group| match group.kind {
            GroupKind::Choice { .. } => "choice",
            GroupKind::Sequence {
                order: Order::Unordered,
                ..
            } => "unordered sequence",
            GroupKind::Sequence { .. } => "sequence",
        });
        let (name, mut facts) = match member.element {
            Some(element) => (member.name.local.to_owned(), element_facts(element, kind)),
            // An empty group holds only statements or framing.
            None if !is_branch && content.is_none_or(|group| group.members.is_empty()) => return,
            None => (format!("({})", kind.unwrap_or_default()), Vec::new()),
        };
        facts.extend(member.hidden.then(|| "hidden".to_owned()));
        // A type that is used in many places is shown once, which keeps the outline as small as the schema.
        let line = self.lines.len() + 1;
        let first = content
            .filter(|group| !group.members.is_empty())
            .map(|group| {
                *self
                    .shown
                    .entry(std::ptr::from_ref(group).addr())
                    .or_insert(line)
            });
        facts.extend(
            first
                .filter(|&first| first < line)
                .map(|first| format!("as on line {first}")),
        );
        self.lines
            .push(("  ".repeat(depth) + &name, facts.join(", ")));
        if let Some(group) = content.filter(|_| first == Some(line)) {
            self.members(group, depth + 1);
        }
    }
}

fn element_facts(element: &Element<'_>, content: Option<&str>) -> Vec<String> {
    let ty = element.simple.map(|simple| simple.ty.to_string());
    let occurs = match (element.occurs.min, element.occurs.max) {
        (1, 1) => None,
        (0, 1) => Some("optional".to_owned()),
        (min, Occurs::UNBOUNDED) => Some(format!("{min} or more")),
        (min, max) if min == max => Some(format!("{max} times")),
        (min, max) => Some(format!("{min} to {max} times")),
    };
    let length = match element.length {
        _ if element.input_value().is_some() => Some("calculated".to_owned()),
        Length::Specified {
            length: Prop::Const(1),
            units,
        } => Some(format!("1 {}", units.word().trim_end_matches('s'))),
        Length::Specified {
            length: Prop::Const(length),
            units,
        } => Some(format!("{length} {}", units.word())),
        Length::Specified {
            length: Prop::Computed(length),
            units,
        } => {
            let words: Vec<_> = length.text.split_whitespace().collect();
            Some(format!("{} {}", words.join(" "), units.word()))
        }
        Length::Delimited if element.simple.is_some() => Some("delimited".to_owned()),
        Length::Prefixed { .. } => Some("with a length prefix".to_owned()),
        Length::Pattern(_) => Some("as long as its pattern".to_owned()),
        Length::EndOfParent => Some("to the end of its parent".to_owned()),
        Length::Content | Length::Delimited | Length::Varint => None,
    };
    let nillable = element.nil.map(|_| "nillable".to_owned());
    let facts = [ty.or(content.map(str::to_owned)), length, occurs, nillable];
    facts.into_iter().flatten().collect()
}
