//! Which elements of a document are its records.

use std::collections::VecDeque;
use std::fmt;

use dfdl_model::diagnostic::did_you_mean;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::route::{Purpose, Route};
use crate::plan::{Element, Group, Member};
use crate::state::run::root_member;

/// The way to the records. Every visible element at the end of these names is one.
#[derive(Clone)]
pub struct RecordPath<'p> {
    /// The first declaration that each name stands for, from the root element down. Never empty.
    steps: Vec<Member<'p>>,
}

impl<'p> RecordPath<'p> {
    /// The whole document, as one record.
    pub fn root(document: &'p Group<'p>) -> Self {
        let holder = root_member(document);
        let root = holder
            .element
            .map_or_else(|| children(&holder).pop(), |_| Some(holder));
        Self {
            steps: vec![root.unwrap_or(holder)],
        }
    }

    /// The array that is likeliest to be large: the last of those that may be longest, among those
    /// that can be streamed or else those nearest the root. With no array, it is the root.
    pub fn main(document: &'p Group<'p>) -> Self {
        let rank = |path: &Self| (path.element().occurs.max, path.element().simple.is_none());
        let on_routes = Route::all(document)
            .into_iter()
            .map(|route| Self::of(&route));
        on_routes.max_by_key(rank).unwrap_or_else(|| {
            let mut arrays = Self::all(document);
            arrays.retain(|path| path.element().occurs.max > 1);
            let least = arrays.first().map(|path| path.steps.len());
            arrays.retain(|path| Some(path.steps.len()) == least);
            (arrays.into_iter().max_by_key(rank)).unwrap_or_else(|| Self::root(document))
        })
    }

    /// The elements at a path such as `/file/batch/entry`. Without the first `/`, the path may
    /// start at any element whose name is clear.
    pub fn named(document: &'p Group<'p>, path: &str) -> Result<Self, String> {
        let names = path.split('/').filter(|name| !name.is_empty());
        let mut names = names.map(|name| name.rsplit(':').next().unwrap_or(name));
        let first = names.next().ok_or("the path of the records is empty")?;
        let all = match Self::root(document) {
            root if path.starts_with('/') || root.member().name.local == first => vec![root],
            _ => Self::all(document),
        };
        let mut starts = all.iter().filter(|path| path.member().name.local == first);
        let Some(start) = starts.next() else {
            return Err(missing(
                first,
                "the format",
                all.iter().map(|path| path.member().name.local),
            ));
        };
        if let Some(other) = starts.find(|other| !other.names().eq(start.names())) {
            return Err(format!(
                "`{first}` could be {start} or {other}; give its whole path"
            ));
        }
        names.try_fold(start.clone(), |path, name| {
            let children = children(path.member());
            match children.iter().find(|child| child.name.local == name) {
                Some(child) => Ok(path.with(*child)),
                None => Err(missing(
                    name,
                    &path.to_string(),
                    children.iter().map(|child| child.name.local),
                )),
            }
        })
    }

    fn of(route: &Route<'p>) -> Self {
        let holders = route.levels.iter().map(|level| level.holder);
        let steps = holders.chain([*route.array().member()]);
        Self {
            steps: steps.filter(|step| step.element.is_some()).collect(),
        }
    }

    /// The elements nearest the root first. A type is entered twice at most, which is enough to
    /// show that a name in it is not clear.
    fn all(document: &'p Group<'p>) -> Vec<Self> {
        let (mut all, mut entered) = (Vec::new(), FxHashMap::<_, u32>::default());
        let mut queue = VecDeque::from([Self::root(document)]);
        while let Some(path) = queue.pop_front() {
            let content = path.member().content.group().map(std::ptr::from_ref);
            let times = entered.entry(content).or_default();
            if *times < 2 && all.len() + queue.len() < MOST_ELEMENTS {
                *times += 1;
                queue.extend(
                    children(path.member())
                        .into_iter()
                        .map(|child| path.with(child)),
                );
            }
            all.push(path);
        }
        all
    }

    fn with(&self, child: Member<'p>) -> Self {
        Self {
            steps: [&self.steps[..], &[child]].concat(),
        }
    }

    /// The local names, from the root element down.
    pub fn names(&self) -> impl Iterator<Item = &'p str> {
        self.steps.iter().map(|step| step.name.local)
    }

    /// The declaration of a record.
    pub fn member(&self) -> &Member<'p> {
        &self.steps[self.steps.len() - 1]
    }

    pub fn element(&self) -> &'p Element<'p> {
        self.member().element.unwrap_or(&Element::PLAIN)
    }

    /// Whether the records are the very items of a route's array.
    pub(crate) fn is_array_of(&self, route: &Route<'p>) -> bool {
        let plans = |member: &Member<'p>| {
            let content = member.content.group().map(std::ptr::from_ref);
            (member.element.map(std::ptr::from_ref), content)
        };
        Self::of(route).names().eq(self.names())
            && plans(self.member()) == plans(route.array().member())
    }

    /// The way to the array that holds the records or is them, or else why it cannot be streamed.
    pub(crate) fn route(
        &self,
        document: &'p Group<'p>,
        purpose: Purpose,
    ) -> Result<Route<'p>, String> {
        let leads_here = |route: &Route<'p>| {
            let array = Self::of(route);
            array.names().eq(self.names().take(array.steps.len()))
        };
        let route = Route::all(document).into_iter().rfind(leads_here).ok_or_else(|| {
            format!("{self} is in no array of varying length whose sequences are required, ordered, as long as their content and outside any choice or layer")
        });
        route?.serving(purpose)
    }

    /// Says whether the records are streamed, and whether a bad one can be skipped.
    #[cfg(feature = "converter")]
    pub fn describe(&self, document: &'p Group<'p>) -> String {
        let route = match self.route(document, Purpose::Parse) {
            Ok(route) => route,
            Err(reason) => {
                return format!("The records are {self}.\nA file is held whole, because {reason}.");
            }
        };
        let unparsing = match route.clone().serving(Purpose::Unparse) {
            Ok(_) => "parsed and unparsed an item at a time".to_owned(),
            Err(reason) => {
                format!("parsed an item at a time. It is unparsed whole, because {reason}")
            }
        };
        let skipping = match route.bounds() {
            Some(bounds) => format!("Bad items can be skipped, by {}", bounds.describe()),
            None => "Bad items cannot be skipped: they have no fixed size, length or delimiter of their own".to_owned(),
        };
        let cutting = match route.cutting() {
            Ok(_) => "Parsing can use several cores".to_owned(),
            Err(reason) => format!("Parsing uses one core, because {reason}"),
        };
        format!("The records are {self}.\nA large file is {unparsing}.\n{skipping}.\n{cutting}.")
    }
}

/// How many elements are searched for a name.
const MOST_ELEMENTS: usize = 50_000;

impl fmt::Display for RecordPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names().try_for_each(|name| write!(f, "/{name}"))
    }
}

/// The visible elements in a member, through any nested groups.
fn children<'p>(member: &Member<'p>) -> Vec<Member<'p>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut open: Vec<_> = (member.content.group().iter())
        .map(|group| group.members.iter())
        .collect();
    while let Some(members) = open.last_mut() {
        match members.next() {
            None => drop(open.pop()),
            Some(member) if member.hidden => {}
            Some(member) if member.element.is_some() => found.push(*member),
            Some(member) => {
                let group = (member.content.group())
                    .filter(|&group| seen.insert(std::ptr::from_ref(group)));
                open.extend(group.map(|group| group.members.iter()));
            }
        }
    }
    found
}

fn missing<'m>(name: &str, place: &str, known: impl Iterator<Item = &'m str>) -> String {
    let meant = did_you_mean(name, known);
    let hint = meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
    format!("there is no element `{name}` in {place}{hint}")
}
