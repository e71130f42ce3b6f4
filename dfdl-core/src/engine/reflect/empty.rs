//! `()`, the content of an element that has none.

use super::{DfdlParse, DfdlUnparse, FillSlots, Outline};
use crate::base::fault::Res;
use crate::engine::direct::{Delimiters, Direct, Link, Reader, Scope, Step, Writer};
use crate::plan::{Cache, Framing, Group, GroupKind, Order, ParseUnparsePolicy, Root};
use crate::state::view::{Fields, View};

static CACHE: Cache = Cache::new();

static EMPTY: Group = Group {
    cache: &CACHE,
    kind: GroupKind::Sequence {
        order: Order::Ordered,
        separator: None,
    },
    members: &[],
    framing: &Framing::NONE,
    initiated_content: false,
    statements: None,
    layer: None,
    variables: &[],
    root: Root {
        name: Some(crate::plan::Name::new("empty", "")),
        skip_byte_order_mark: false,
        strict_unparse: true,
        strict_parse: false,
        direction: ParseUnparsePolicy::Both,
    },
};

pub static EMPTY_OUTLINE: Outline = Outline {
    id: 0,
    group: &EMPTY,
    contents: &[],
    paths: &[],
};

impl Fields for () {
    fn count(&self, _member: usize) -> usize {
        0
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        View::Blank
    }
}

impl DfdlUnparse for () {
    fn plan() -> &'static Group<'static> {
        &EMPTY
    }

    const DIRECT: Direct = Direct {
        is_bitwise: true,
        defers: false,
        ..Direct::NONE
    };

    #[inline]
    fn write_direct<L: Link>(
        _: Option<&Self>,
        _: &mut Writer<'_>,
        _: &Scope<'_, L>,
        _: &Delimiters<'_>,
    ) -> Step<()> {
        Ok(())
    }
}

impl<'a> DfdlParse<'a> for () {
    fn build(_branch: usize, fill: FillSlots<'_, 'a>) -> Res<Self> {
        fill(&mut [])
    }

    #[inline]
    fn read_direct<L: Link>(
        _: &mut Reader<'a, '_>,
        _: &Scope<'_, L>,
        _: &Delimiters<'_>,
    ) -> Step<Self> {
        Ok(())
    }
}
