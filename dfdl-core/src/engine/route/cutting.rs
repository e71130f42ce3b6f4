//! Whether a file can be cut between its records, so that each part is parsed by itself.

use dfdl_model::constant::ToConst;
use rustc_hash::FxHashSet;

use super::{RecordBounds, Route, Size, has_own_length};
use crate::plan::{Assignment, Count, Function, LayerKind, Member, Statements, Term};

/// How the places to cut are found.
pub(crate) struct Cutting<'p> {
    pub bounds: RecordBounds<'p>,
    /// The bytes from each record to the next, where the data plays no part in that.
    pub stride: Option<u64>,
}

impl<'p> Route<'p> {
    /// How a file is cut between the items of the array, or else why it cannot be.
    ///
    /// No item reads another, since [`Route::serving`] refuses a path to the array.
    #[cfg_attr(not(any(feature = "xml", feature = "json")), expect(dead_code))]
    pub fn cutting(&self) -> Result<Cutting<'p>, &'static str> {
        const NO_END: &str = "only parsing a record shows where it ends";
        let (array, bounds) = (self.array(), self.bounds().ok_or(NO_END)?);
        let own = (array.member().content.group()).and_then(|group| group.statements);
        let mut search = Search {
            own_variables: own.map_or(&[], |own| own.new_variables),
            has_own_length: false,
            seen: FxHashSet::default(),
        };
        search.member(array.member())?;
        let ends_for_certain = bounds.size.is_some()
            || !search.has_own_length && bounds.ending.is_some_and(|ending| !ending.is_shared);
        if !ends_for_certain || matches!(array.element().occurs.count, Count::StopValue(_)) {
            return Err(NO_END);
        }
        let stride = (bounds.size.and_then(Size::whole_bytes))
            .filter(|&bytes| bytes > 0 && array.separator.is_none());
        Ok(Cutting { bounds, stride })
    }
}

/// Looks through a record for what ties it to the records before it.
struct Search<'p> {
    /// The variables that each record makes anew.
    own_variables: &'p [Assignment<'p>],
    /// Whether some content is not scanned for delimiters, and so can hold one.
    has_own_length: bool,
    /// The addresses of the groups that have been searched.
    seen: FxHashSet<usize>,
}

const SETS_VARIABLE: &str = "a record sets a variable, which later records may read";

impl Search<'_> {
    fn member(&mut self, member: &Member) -> Result<(), &'static str> {
        if let Some(element) = member.element {
            self.has_own_length |= has_own_length(element);
            self.component(element, element.statements)?;
        }
        let group = member.content.group();
        let Some(group) = group.filter(|&group| self.seen.insert(std::ptr::from_ref(group).addr()))
        else {
            let is_unknown = group.is_none() && member.element.is_none_or(|it| it.simple.is_none());
            return match is_unknown {
                true => Err("the type of a record has a type parameter"),
                false => Ok(()),
            };
        };
        if let Some(layer) = group.layer {
            self.has_own_length = true;
            // These give their results in variables.
            if matches!(layer.kind, LayerKind::Ipv4Checksum | LayerKind::User(_)) {
                return Err(SETS_VARIABLE);
            }
        }
        self.component(group, group.statements)?;
        (group.members.iter()).try_for_each(|member| self.member(member))
    }

    fn component(
        &self,
        plan: &dyn ToConst,
        statements: Option<&Statements>,
    ) -> Result<(), &'static str> {
        let is_own = |set: &Assignment| self.own_variables.iter().any(|own| own.key == set.key);
        if !statements.is_none_or(|all| all.set_variables.iter().all(is_own)) {
            return Err(SETS_VARIABLE);
        }
        let mut asks_for_index = false;
        plan.each_expression(&mut |expression| {
            expression.term.walk(&mut |term| {
                asks_for_index |= matches!(term, Term::Call(Function::OccursIndex, _));
            });
        });
        match asks_for_index {
            true => Err("a record asks for `dfdl:occursIndex`"),
            false => Ok(()),
        }
    }
}
