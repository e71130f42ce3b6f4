//! Which groups become Rust types: a sequence that adds nothing to its members is left out.

use std::collections::HashMap;

use dfdl_model::encoding::Scheme;
use dfdl_model::plan::{
    self, Count, FailureType, Framing, Function, GroupKind, Length, LengthUnits, Order, Prop, Test,
};
use dfdl_model::property::Property;

use crate::importer::Style;
use crate::schema::model::{Bindings, Content, Element, Group, GroupId, Member, Schema, Term};

/// The groups of a schema, without the needless ones.
pub(super) struct Outline<'s, 'p> {
    schema: &'s Schema<'p>,
    /// Whether everything starts and ends on a byte boundary.
    whole_bytes: bool,
    members: Vec<Vec<Member<'p>>>,
    /// For each choice that is one enum with the dispatch inside it, that dispatch.
    dispatches: HashMap<GroupId, GroupId>,
}

impl<'s, 'p> Outline<'s, 'p> {
    pub fn new(schema: &'s Schema<'p>, style: &Style) -> Self {
        let whole_bytes = schema.elements.iter().all(fills_bytes)
            && schema
                .groups
                .iter()
                .all(|group| separates_bytes(group.plan));
        let members = Vec::new();
        let mut outline = Self {
            schema,
            whole_bytes,
            members,
            dispatches: HashMap::new(),
        };
        let mut discriminating = Vec::new();
        for (index, group) in schema.groups.iter().enumerate() {
            let members = group.members.iter();
            let members = members
                .flat_map(|&member| outline.splice(group, member))
                .collect();
            outline.members.push(members);
            if style.has_edition_2() {
                discriminating.push(may_discriminate(schema, group, &discriminating));
                outline.join_dispatch(GroupId(index), &discriminating);
            }
        }
        outline
    }

    /// DFDL has no default branch, so schemas put a dispatch in a choice whose other branch only
    /// fails with a message. That becomes the default branch, unless a discriminator could tell.
    fn join_dispatch(&mut self, id: GroupId, discriminating: &[bool]) {
        let dispatches = |id: GroupId| match self.schema[id].plan.kind {
            GroupKind::Choice { length, dispatch } => {
                let is_plain = length.is_none() && self.adds_nothing(id);
                is_plain.then_some(dispatch.is_some())
            }
            GroupKind::Sequence { .. } => None,
        };
        if let &[first, last] = self.members(id)
            && let (Term::Group(inner), Term::Group(failing)) = (first.term, last.term)
            && (dispatches(id), dispatches(inner)) == (Some(false), Some(true))
            && self.schema[inner].definition.is_none()
            && !first.hidden
            && !discriminating[id.0]
            && self.is_marker(&last)
            && always_fails(&self.schema[failing])
        {
            self.members[id.0] = [self.members(inner), &[last]].concat();
            self.dispatches.insert(id, inner);
        }
    }

    /// The group whose properties the type of a group has.
    pub fn own(&self, id: GroupId) -> GroupId {
        self.dispatches.get(&id).copied().unwrap_or(id)
    }

    pub fn whole_bytes(&self) -> bool {
        self.whole_bytes
    }

    /// The fields or variants of a group's type.
    pub fn members(&self, id: GroupId) -> &[Member<'p>] {
        &self.members[id.0]
    }

    /// The one group inside a sequence that only wraps it.
    pub fn wrapped(&self, id: GroupId) -> Option<GroupId> {
        match self.members(id) {
            [
                Member {
                    term: Term::Group(inner),
                    hidden: false,
                    ..
                },
            ] if self.is_bare(id) => Some(*inner),
            _ => None,
        }
    }

    /// Whether a group is nothing at all, so that `()` is the type of an element around it.
    pub fn is_void(&self, id: GroupId) -> bool {
        self.members(id).is_empty() && self.is_bare(id)
    }

    /// Whether a member is a sequence with no members, which a `()` field can describe.
    pub fn is_marker(&self, member: &Member<'_>) -> bool {
        matches!(member.term, Term::Group(id) if !self.schema[id].is_choice
            && self.schema[id].layer.is_none()
            && self.members(id).is_empty())
    }

    /// The members that stand for `member` in the type of `parent`.
    fn splice(&self, parent: &Group<'p>, member: Member<'p>) -> Vec<Member<'p>> {
        let Term::Group(id) = member.term else {
            return vec![member];
        };
        let inner = self.members(id);
        // Copying the members of a global group to each use would lose its name, and could make
        // the source grow with the number of paths through the schema.
        let is_small = self.schema[id].definition.is_none() && !member.hidden || inner.len() <= 1;
        if !self.is_bare(id) || !is_small || parent.plan.initiated_content {
            return vec![member];
        }
        match inner {
            [
                only @ Member {
                    term: Term::Element(element),
                    hidden: false,
                    ..
                },
            ] if parent.is_choice
                && !member.hidden
                && is_always_there(self.schema[*element].plan) =>
            {
                vec![Member {
                    term: only.term,
                    ..member
                }]
            }
            _ if is_plain_sequence(parent.plan) => {
                let hide = |inner: &Member<'p>| Member {
                    hidden: inner.hidden || member.hidden,
                    ..*inner
                };
                inner.iter().map(hide).collect()
            }
            _ => vec![member],
        }
    }

    /// Whether a group is a sequence with no effect but to put its members in order.
    fn is_bare(&self, id: GroupId) -> bool {
        is_plain_sequence(self.schema[id].plan) && self.adds_nothing(id)
    }

    /// Whether a group has nothing around its members.
    fn adds_nothing(&self, id: GroupId) -> bool {
        let group = &self.schema[id];
        group.layer.is_none()
            && group.statements.is_empty()
            && is_unmarked(group.plan.framing)
            && self.need_not_align(id)
    }

    /// Whether a group's alignment has no effect, or one that its first member has too.
    fn need_not_align(&self, id: GroupId) -> bool {
        let group = &self.schema[id];
        let outer = group.plan.framing;
        if outer.alignment == 1 || outer.alignment == 8 && self.whole_bytes {
            return true;
        }
        let (inner, properties): (_, &Bindings<'_>) =
            match self.members(id).first().map(|first| first.term) {
                Some(Term::Group(id)) => {
                    (self.schema[id].plan.framing, &self.schema[id].properties)
                }
                Some(Term::Element(id)) if is_always_there(self.schema[id].plan) => {
                    (self.schema[id].plan.framing, &self.schema[id].properties)
                }
                _ => return false,
            };
        (inner.leading_skip, inner.alignment, inner.bit_order)
            == (0, outer.alignment, outer.bit_order)
            && properties.get(Property::FillByte) == group.properties.get(Property::FillByte)
    }

    /// Whether a complex root element needs no type of its own around that of its group.
    pub fn is_plain_root(&self, root: &Element<'_>) -> bool {
        let framing = root.plan.framing;
        is_unmarked(framing)
            // A document starts at a byte, even in a stream.
            && 8 % framing.alignment == 0
            && matches!(root.plan.length, Length::Content | Length::Delimited)
            && !root.nillable
            && root.statements.is_empty()
            && root.properties.get(Property::ParseUnparsePolicy).is_none_or(|policy| policy == "both")
    }
}

fn is_plain_sequence(group: &plan::Group<'_>) -> bool {
    let is_plain = matches!(
        group.kind,
        GroupKind::Sequence {
            order: Order::Ordered,
            separator: None
        }
    );
    is_plain && !group.initiated_content
}

fn is_unmarked(framing: &Framing<'_>) -> bool {
    (framing.leading_skip, framing.trailing_skip) == (0, 0)
        && framing.initiator.is_none()
        && framing.terminator.is_none()
}

fn is_always_there(element: &plan::Element<'_>) -> bool {
    matches!(element.occurs.count, Count::Once) && element.input_value().is_none()
}

fn fills_bytes(element: &Element<'_>) -> bool {
    let plan = element.plan;
    let whole = match plan.length {
        Length::Specified {
            length: Prop::Const(bits),
            units: LengthUnits::Bits,
        } => bits % 8 == 0,
        Length::Specified { units, .. } | Length::Prefixed { units, .. } => {
            units != LengthUnits::Bits
        }
        _ => true,
    };
    let mut parts = element.prefix.iter().chain(&element.rep);
    whole
        && frames_bytes(plan.framing)
        && plan.charset.is_none_or(encodes_bytes)
        && parts.all(|part| fills_bytes(part))
}

fn separates_bytes(group: &plan::Group<'_>) -> bool {
    let separator = match group.kind {
        GroupKind::Sequence { separator, .. } => separator,
        GroupKind::Choice { .. } => None,
    };
    frames_bytes(group.framing)
        && separator.is_none_or(|found| encodes_bytes(found.delimiter.charset))
}

fn frames_bytes(framing: &Framing<'_>) -> bool {
    let mut delimiters = framing.initiator.iter().chain(&framing.terminator);
    (framing.leading_skip | framing.trailing_skip).is_multiple_of(8)
        && (framing.alignment.is_multiple_of(8) || 8 % framing.alignment == 0)
        && delimiters.all(|delimiter| encodes_bytes(delimiter.charset))
}

fn encodes_bytes(charset: &plan::Charset<'_>) -> bool {
    matches!(charset.encoding, Prop::Const(encoding) if !matches!(encoding.scheme(), Scheme::Packed(_)))
}

/// Whether a group has an assert that no data passes, as the last branch of a choice may for its message.
pub(super) fn always_fails(group: &Group<'_>) -> bool {
    let mut asserts = group.plan.statements.iter().flat_map(|it| it.asserts);
    asserts.any(|assert| match assert.test {
        Test::Expression(test) => {
            assert.failure == FailureType::ProcessingError
                && matches!(
                    test.term,
                    plan::Term::Bool(false) | plan::Term::Call(Function::False, _)
                )
        }
        Test::Pattern(..) => false,
    })
}

/// Whether anything in a group may resolve a point of uncertainty. `inner` tells that of each earlier group.
fn may_discriminate(schema: &Schema<'_>, group: &Group<'_>, inner: &[bool]) -> bool {
    let has_one = |statements: Option<&plan::Statements<'_>>| {
        statements.is_some_and(|it| it.asserts.iter().any(|assert| assert.discriminates))
    };
    let in_member = |member: &Member<'_>| match member.term {
        Term::Group(id) => inner[id.0],
        Term::Element(id) => {
            has_one(schema[id].plan.statements)
                || matches!(schema[id].content, Content::Complex { group, .. } if inner[group.0])
        }
    };
    group.plan.initiated_content
        || has_one(group.plan.statements)
        || group.members.iter().any(in_member)
}
