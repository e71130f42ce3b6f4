//! Finds the elements of a format whose order means nothing, such as the keys of a JSON object.
//!
//! Where the content can have a name twice, only the order tells which element is meant, so such a
//! name is looked for only where it is required.

use rustc_hash::FxHashMap;

use super::Builder;
use crate::Limits;
use crate::base::fault::Res;
use crate::io::infoset::content_model::{self, Need};
use crate::io::infoset::source::{Reach, Tag};
use crate::plan::{Element, Group, Member};

/// How far an element that may be absent is looked for, while an array is streamed.
const STREAMING_REACH: usize = 8 << 20;

pub(super) struct Reordering {
    /// How many bytes may be held to look for an element that may be absent.
    optional_reach: usize,
    /// For the address of each content, whether a name can come twice.
    repeats: FxHashMap<usize, FxHashMap<String, bool>>,
}

impl Reordering {
    pub fn new(limits: &Limits) -> Self {
        Self {
            optional_reach: limits.stream_buffer,
            repeats: FxHashMap::default(),
        }
    }

    /// Without this, an optional element that is absent would have the array after it held whole.
    pub fn save_memory(&mut self) {
        self.optional_reach = self.optional_reach.min(STREAMING_REACH);
    }
}

impl Builder<'_, '_> {
    /// Makes the member's element the next child, if the source has it further on.
    #[inline(always)]
    pub(super) fn bring_forward(&mut self, member: &Member, element: &Element) -> Res<()> {
        match self.reordering {
            Some(_) => self.search_for(member, element),
            None => Ok(()),
        }
    }

    fn search_for(&mut self, member: &Member, element: &Element) -> Res<()> {
        if !self.has_child()? || self.tag.is(&member.name) {
            return Ok(());
        }
        let name = member.name.local;
        let is_required = content_model::bounds(element).0 > 0
            && content_model::occurrence_need(member) == Need::Elements;
        self.look_ahead(Some(name), is_required)?;
        let source = self.source.unordered();
        if source.is_some_and(|source| source.has_later(name))
            && (is_required || !self.repeats(name))
            && let Some(source) = self.source.unordered()
        {
            let brought = source.bring_forward(name, &mut self.tag);
            self.read(brought)?;
        }
        Ok(())
    }

    /// The branch that has the most of the remaining children.
    pub(super) fn branch_in_any_order(&mut self, choice: &Group) -> Res<Option<usize>> {
        self.look_ahead(None, false)?;
        let branch = self.best_branch(choice);
        if branch.is_some() {
            return Ok(branch);
        }
        self.look_ahead(None, true)?;
        Ok(self.best_branch(choice))
    }

    fn best_branch(&mut self, choice: &Group) -> Option<usize> {
        let in_order = content_model::branch(choice, Some(&self.tag));
        let mut names = self.source.unordered()?.later_names();
        if names.is_empty() {
            return in_order;
        }
        names.push(self.tag.local());
        names.sort_unstable();
        names.dedup();
        let held = |name: &&str| {
            let mut branches = choice.members.iter();
            branches.any(|branch| content_model::holds(branch, name))
        };
        let names: Vec<_> = names.into_iter().filter(held).map(str::to_owned).collect();

        let mut counts = vec![0; choice.members.len()];
        for name in &names {
            if !self.repeats(name) {
                for (count, branch) in counts.iter_mut().zip(choice.members) {
                    *count += usize::from(content_model::holds(branch, name));
                }
            }
        }
        let most = counts.iter().copied().max()?;
        // Among equals, a branch that can begin with one of the children comes first.
        let beginning_with = |name: &String| {
            let mut tag = Tag::default();
            tag.set_local(name.as_bytes());
            content_model::branch(choice, Some(&tag))
        };
        let others = names.iter().filter_map(beginning_with);
        (in_order.into_iter().chain(others))
            .find(|&branch| counts[branch] == most)
            .or_else(|| counts.iter().position(|&count| count == most && most > 0))
    }

    fn look_ahead(&mut self, until: Option<&str>, is_required: bool) -> Res<()> {
        let (Some(reordering), Some(source)) = (&self.reordering, self.source.unordered()) else {
            return Ok(());
        };
        let reach = Reach {
            bytes: match is_required {
                true => self.limits.stream_buffer,
                false => reordering.optional_reach,
            },
            bytes_in_all: self.limits.stream_buffer,
            is_required,
        };
        let looked = source.look_ahead(until, reach, &mut self.tag);
        self.read(looked.map_err(|mut problem| {
            if let Some(name) = until {
                problem.message += &format!(", while looking for the key `{name}`");
            }
            problem
        }))
    }

    /// Whether the open element can have two children of this name.
    fn repeats(&mut self, name: &str) -> bool {
        let (Some(reordering), Some(&content)) = (&mut self.reordering, self.contents.last())
        else {
            return false;
        };
        let known = reordering
            .repeats
            .entry(std::ptr::from_ref(content).addr())
            .or_default();
        known.get(name).copied().unwrap_or_else(|| {
            let repeats = content_model::repeats(content, name);
            known.insert(name.to_owned(), repeats);
            repeats
        })
    }
}
