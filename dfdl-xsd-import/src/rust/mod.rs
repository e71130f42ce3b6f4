//! The back end: from the checked model to Rust items, and from those to source.
//!
//! [`outline`] and [`draft`] decide which types there are. [`defaults`] gives the types of each
//! schema document their format, [`types`] and [`fields`] write what differs from it, and
//! [`sharing`] names what is still repeated. Last come [`names`] and [`print`](mod@print).
//!
//! Edition 2 adds [`counts`], [`markers`], [`messages`], [`initial`] and [`repeats`], and has
//! [`scopes`] settle the names. What edition 1 writes must never change its names or types.

mod boxing;
mod comment;
mod components;
mod counts;
mod defaults;
mod draft;
mod enumerations;
mod facets;
mod fields;
mod initial;
mod lints;
mod markers;
mod messages;
mod names;
mod occurrences;
mod outline;
mod print;
mod properties;
mod repeats;
mod roots;
mod scopes;
mod sharing;
mod statements;
mod syntax;
mod types;
mod values;
mod variants;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use dfdl_model::plan::Arena;
use dfdl_model::plan::Encoding;
use dfdl_model::property::Property;

use self::draft::Drafts;
use self::messages::Messages;
#[cfg(feature = "cli")]
pub(crate) use self::names::is_keyword;
use self::occurrences::Container;
use self::outline::Outline;
use self::print::Printer;
use self::syntax::{Item, ItemId, Items, Kind, Meta};
use self::values::Borrowing;
use crate::importer::Style;
use crate::schema::model::{Content, Schema};
use crate::{Error, ErrorKind, Root};

struct Generator<'s, 'p> {
    arena: &'p Arena,
    schema: &'s Schema<'p>,
    style: &'s Style,
    outline: &'s Outline<'s, 'p>,
    /// One for each element of the schema.
    containers: Vec<Container>,
    borrowing: Borrowing,
    items: Items,
    interned: HashMap<Item, ItemId>,
    unused_conversions: BTreeSet<&'s str>,
    /// The items of global definitions.
    global: HashSet<ItemId>,
    /// The name of each module, and the type of its message.
    modules: Vec<(String, ItemId)>,
    /// The index of the module whose items are being made.
    message: Option<usize>,
    /// The format that defines the variables, once something refers to it.
    variables: Option<ItemId>,
}

/// The source for a schema whose main file has the given name, and its roots.
pub(crate) fn generate<'p>(
    arena: &'p Arena,
    schema: &Schema<'p>,
    style: &Style,
    file_name: &str,
) -> Result<(String, Vec<Root>), Error> {
    let outline = Outline::new(schema, style);
    let has_layers = schema.groups.iter().any(|group| group.layer.is_some());
    let mut generator = Generator {
        arena,
        schema,
        style,
        outline: &outline,
        containers: occurrences::containers(schema, style),
        borrowing: match style.borrow {
            false => Borrowing::Never,
            // What a layer or a deserializer decodes is not in the input.
            true if has_layers || style.serde => Borrowing::Cow,
            true => Borrowing::Reference {
                whole_bytes: outline.whole_bytes(),
            },
        },
        items: Items::default(),
        interned: HashMap::new(),
        unused_conversions: style.conversions.keys().map(String::as_str).collect(),
        global: HashSet::new(),
        modules: Vec::new(),
        message: None,
        variables: None,
    };
    let roots = generator.items_of_roots();
    if let Some(name) = generator.unused_conversions.first() {
        let message = format!(
            "a Rust type is given for `{name}`, but no simple element has that name or a type of that name"
        );
        return Err(Error::new(ErrorKind::Usage, message));
    }

    generator.share_and_name(&roots);
    let mut items = generator.items;
    let mut described = Vec::new();
    for (&id, &element) in roots.iter().zip(&schema.roots) {
        let (item, name) = (&mut items[id], schema[element].name);
        let implied = Meta::text("name", &item.name);
        item.attributes.retain(|entry| *entry != implied);
        described.push(Root {
            element: name.local.to_owned(),
            namespace: name.namespace.to_owned(),
            type_name: item.name.clone(),
            borrows: item.borrows,
        });
    }

    let documentation = if style.lean { "" } else { schema.documentation };
    let needs = features(schema, style)
        .map(|feature| format!("It needs the {feature} feature of dfdl-core.\n"));
    let needs: String = needs.collect();
    let header = format!("Imported from {file_name} by dfdl-xsd-import.\n{needs}\n{documentation}");
    let mut printer = Printer::new(&items, style, &header);
    printer.items(&reading_order(&items, &roots, style), &generator.modules);
    Ok((printer.finish(), described))
}

impl Generator<'_, '_> {
    /// Makes every item. Returns that of each root.
    fn items_of_roots(&mut self) -> Vec<ItemId> {
        let schema = self.schema;
        let mut drafts = Drafts::default();
        let mut contents = Vec::new();
        for &root in &schema.roots {
            contents.push(match schema[root].content {
                Content::Complex { group, definition } => Some(self.draft(
                    &mut drafts,
                    group,
                    definition,
                    names::upper(schema[root].name.local),
                )),
                Content::Simple(_) => None,
            });
        }
        let (defaults, by_document) = self.defaults(&drafts.list);
        let defaults_of = |index: usize| &defaults[by_document[&drafts.list[index].document]];
        let named = schema.roots.iter().zip(&contents);
        let named = named.filter_map(|(&root, &content)| Some((schema[root].name.local, content?)));
        let messages = match self.style.has_edition_2() {
            true => Messages::find(schema, &drafts.list, named.collect()),
            false => Messages::default(),
        };
        let mut built = Vec::new();
        for (index, draft) in drafts.list.iter().enumerate() {
            self.message = messages.home(index);
            built.push(self.group_item(draft, defaults_of(index), &built));
        }
        self.message = None;
        let modules = messages.modules.into_iter();
        self.modules = modules.map(|(name, index)| (name, built[index])).collect();

        let nested: HashSet<_> = self.items.0.iter().flat_map(Item::references).collect();
        let mut uses: HashMap<_, usize> = HashMap::new();
        for &index in contents.iter().flatten() {
            *uses.entry(built[index]).or_default() += 1;
        }
        let attributes = self.root_attributes();
        let mut roots = Vec::new();
        for (&root, content) in schema.roots.iter().zip(contents) {
            let id = match content {
                Some(index)
                    if uses[&built[index]] == 1 && self.outline.is_plain_root(&schema[root]) =>
                {
                    let id = built[index];
                    self.crown(id, root, defaults_of(index).namespace, nested.contains(&id));
                    id
                }
                _ => {
                    let component = self.element_component(root);
                    self.document(root, &component, content.map(|index| built[index]))
                }
            };
            self.items[id].attributes.extend(attributes.iter().cloned());
            roots.push(id);
        }
        roots
    }

    /// Moves what is repeated into named formats, and gives every item its name.
    fn share_and_name(&mut self, roots: &[ItemId]) {
        let (items, style) = (&mut self.items, self.style);
        if !style.has_edition_2() {
            sharing::share(items, style);
            let claims = nearest_first(items, roots);
            return names::settle(items, &claims);
        }
        let claims = scopes::Claims {
            roots,
            global: &self.global,
            messages: &Vec::from_iter(self.modules.iter().map(|&(_, message)| message)),
        };
        let used = |items: &Items| reading_order(items, roots, style);
        scopes::name_types(items, &used(items), &claims);
        let mut candidates = used(items);
        repeats::share_with_enumerations(items, &candidates);
        // The formats so far are defaults, escape schemes and the like, which no field has as its `ref`.
        candidates.retain(|&id| items[id].is_group() || items[id].is_open());
        let first_shared = items.0.len();
        sharing::share(items, style);
        candidates.extend((first_shared..items.0.len()).map(ItemId));
        repeats::share_repeated(items, candidates);
        scopes::name_formats(items, &used(items));
    }

    /// Adds an item, unless there is one with the same name and meaning.
    fn intern(&mut self, item: Item) -> ItemId {
        let known = self.interned.entry(item);
        *known.or_insert_with_key(|item| self.items.push(item.clone()))
    }
}

/// The features of `dfdl-core` that the source is known to need.
fn features(schema: &Schema<'_>, style: &Style) -> impl Iterator<Item = &'static str> {
    let mut layers = schema.groups.iter().flat_map(|group| &group.layer);
    let is_optional = |name: &str| matches!(name.rsplit(':').next(), Some("gzip" | "base64_MIME"));
    let mut zones = schema
        .elements
        .iter()
        .filter_map(|element| element.properties.get(Property::CalendarTimeZone));
    let elements = schema.elements.iter().map(|element| &element.properties);
    let mut encodings = elements
        .chain(schema.groups.iter().map(|group| &group.properties))
        .filter_map(|properties| Encoding::from_name(properties.get(Property::Encoding)?));
    let features = [
        ("code-pages", encodings.any(Encoding::needs_code_pages)),
        (
            "layers",
            layers.any(|layer| layer.item.is_none() && is_optional(layer.name)),
        ),
        ("serde", style.serde),
        ("time-zones", zones.any(|zone| zone.contains('/'))),
    ];
    features
        .into_iter()
        .filter_map(|(name, is_needed)| is_needed.then_some(name))
}

/// The items in use, each with the first that refers to it: types before formats, and by distance
/// from the roots.
fn nearest_first(items: &Items, roots: &[ItemId]) -> Vec<(ItemId, Option<ItemId>)> {
    let mut seen: HashSet<_> = roots.iter().copied().collect();
    let mut queue: VecDeque<_> = roots.iter().map(|&root| (root, None)).collect();
    let mut order = Vec::new();
    while let Some((id, parent)) = queue.pop_front() {
        order.push((id, parent));
        let new = items[id]
            .references()
            .into_iter()
            .filter(|&next| seen.insert(next));
        queue.extend(new.map(|next| (next, Some(id))));
    }
    order.sort_by_key(|&(id, _)| items[id].kind == Kind::Format);
    order
}

/// The items in use: each type before those that it holds, and then the formats. From edition 2
/// on, the enumerations come between, since a list of codes can be long.
fn reading_order(items: &Items, roots: &[ItemId], style: &Style) -> Vec<ItemId> {
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    let mut stack: Vec<_> = roots.iter().rev().copied().collect();
    while let Some(id) = stack.pop() {
        if seen.insert(id) {
            order.push(id);
            stack.extend(items[id].references().into_iter().rev());
        }
    }
    let is_list = |id| style.has_edition_2() && items[id].kind == Kind::Enumeration;
    order.sort_by_key(|&id| (items[id].kind == Kind::Format, is_list(id)));
    order
}

/// The value that occurs most often; of several, the greatest.
fn commonest<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut counts: BTreeMap<T, usize> = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_default() += 1;
    }
    Some(counts.into_iter().max_by_key(|&(_, count)| count)?.0)
}
