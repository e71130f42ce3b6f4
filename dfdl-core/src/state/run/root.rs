//! The element around a type that is used as a whole document.

use crate::plan::{
    Cache, Charset, Element, Framing, Group, GroupKind, Link, Member, Name, Order,
    ParseUnparsePolicy, Root,
};

/// The unframed root element of a type, or a nameless group where its one member is the root.
pub(crate) fn root_member<'p>(group: &'p Group<'p>) -> Member<'p> {
    let content = Link::Loaded(group);
    match group.root.name {
        Some(name) => Member {
            name,
            content,
            ..DOCUMENT.members[0]
        },
        None => Member {
            element: None,
            content,
            ..DOCUMENT.members[0]
        },
    }
}

static CACHE: Cache = Cache::new();

/// What holds the root element, for frames that must name its owner.
pub(crate) static DOCUMENT: Group = Group {
    cache: &CACHE,
    kind: GroupKind::Sequence {
        order: Order::Ordered,
        separator: None,
    },
    members: &[Member {
        name: Name::new("", ""),
        element: Some(&Element::PLAIN),
        hidden: false,
        content: Link::None,
    }],
    framing: &Framing::NONE,
    initiated_content: false,
    statements: None,
    layer: None,
    variables: &[],
    root: Root {
        name: None,
        skip_byte_order_mark: false,
        strict_unparse: false,
        strict_parse: false,
        direction: ParseUnparsePolicy::Both,
    },
};

/// The character set of what a document starts with, if that is text.
pub(crate) fn first_charset<'p>(mut group: &'p Group<'p>) -> Option<&'p Charset<'p>> {
    // A type can start with itself, so the descent is bounded.
    for _ in 0..64 {
        let member = group.members.iter().find(|member| {
            member
                .element
                .is_none_or(|element| element.input_value().is_none())
        });
        let element = member.and_then(|member| member.element);
        if let Some(initiator) = group
            .framing
            .initiator
            .or(element.and_then(|element| element.framing.initiator))
        {
            return Some(initiator.charset);
        }
        if let Some(element) = element
            && element.simple.is_some()
        {
            return element.charset.filter(|_| element.is_text());
        }
        group = member?.content.group()?;
    }
    None
}
