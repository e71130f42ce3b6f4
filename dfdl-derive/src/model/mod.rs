//! The second stage: a type as groups and members, each with its attributes and its Rust form.

mod bit_string;
mod naming;
mod native;
mod storage;

use std::rc::Rc;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::Name;
use syn::spanned::Spanned;

pub use bit_string::BitString;
pub use naming::{Renaming, rust_name};
pub use native::{Family, Native, sized_integer};
pub use storage::{Content, Conversion, Repetition, Storage, Wrapper};

use crate::attribute::{Attributes, Field, Item, Key, Placement, Reader, Variant};
use crate::emit::Generics;
use naming::checked_name;

/// A struct or an enum that derives `Dfdl`.
pub struct Container<'p> {
    pub item: &'p Item<'p>,
    /// `None` for a `document`.
    pub root_name: Option<Name<'p>>,
    /// The type's own group, then those that its members describe in place.
    pub groups: Vec<Group<'p>>,
}

pub struct Group<'p> {
    pub origin: Origin,
    pub is_choice: bool,
    pub attributes: Rc<Attributes<'p>>,
    pub members: Vec<Member<'p>>,
    /// The fields that are no part of the format.
    pub skipped: Vec<&'p syn::Member>,
    /// What `Fields` adds to the index of each member.
    pub base: usize,
}

pub struct Member<'p> {
    pub origin: Origin,
    pub name: Name<'p>,
    pub attributes: Rc<Attributes<'p>>,
    /// Whether it is a nested group, with no element around it.
    pub is_group: bool,
    /// The variant, for a branch of an enum.
    pub variant: Option<&'p syn::Ident>,
    /// The field that keeps it. A unit or struct variant has none, nor has the empty sequence of a
    /// `preceded_by` or an `ends_with`.
    pub field: Option<(&'p syn::Member, Storage<'p>)>,
    /// The index of the group that it describes in place.
    pub inline: Option<usize>,
    /// Whether it is an element of a derived type that no type parameter is part of. The compiler
    /// then asks that type whether it is a group or stands for an integer.
    pub is_plain_field: bool,
    /// Whether reading its attributes gave an error.
    pub is_flawed: bool,
}

impl<'p> Member<'p> {
    pub fn storage(&self) -> Option<&Storage<'p>> {
        self.field.as_ref().map(|field| &field.1)
    }

    /// `Type.field` or `Type::Variant`, for messages.
    pub fn path(&self, container: &Container<'_>) -> String {
        let ty = rust_name(&container.item.input.ident);
        match (self.variant, &self.field) {
            (Some(variant), _) => format!("{ty}::{variant}"),
            (None, Some((field, _))) => format!("{ty}.{}", quote::quote!(#field)),
            (None, None) => ty,
        }
    }

    /// The type of its content, if that derives `Dfdl`.
    pub fn derived_type(&self) -> Option<&'p syn::Type> {
        let storage = self.storage().filter(|storage| !storage.is_unit())?;
        matches!(storage.content, Content::Complex).then_some(storage.value)
    }
}

/// What a type or a struct variant says about the names of its members.
#[derive(Clone, Copy, Default)]
struct Naming<'p> {
    renaming: Renaming,
    namespace: &'p str,
}

struct Builder<'b, 'p> {
    reader: &'b mut Reader<'p>,
    generics: Generics<'p>,
    /// The groups after the type's own.
    inline: Vec<Group<'p>>,
    next_base: usize,
}

impl<'p> Container<'p> {
    pub fn read(item: &'p Item<'p>, reader: &mut Reader<'p>) -> Option<Self> {
        let ident = &item.input.ident;
        let origin = reader.report.origin(ident.span());
        let is_choice = match item.input.data {
            syn::Data::Struct(_) => false,
            syn::Data::Enum(_) => true,
            syn::Data::Union(_) => {
                reader.report.error(
                    origin,
                    "a union has no meaning in DFDL; for a choice, use an enum",
                );
                return None;
            }
        };
        let attributes = Rc::new(reader.read_at(
            &item.entries,
            if is_choice {
                Placement::ENUM
            } else {
                Placement::STRUCT
            },
        ));
        let name = match attributes.own_text(Key::Name) {
            Some(name) => checked_name(name, reader),
            None => reader.arena.alloc_str(&rust_name(ident)),
        };
        let namespace = attributes
            .scope_text(Key::Namespace)
            .map_or("", |namespace| namespace.value);
        let mut root_name = Some(Name::new(name, namespace));

        let mut builder = Builder {
            reader,
            generics: Generics::new(item.input),
            inline: Vec::new(),
            next_base: item.variants.len(),
        };
        let naming = builder.naming(
            &attributes,
            Naming {
                namespace,
                ..Naming::default()
            },
        );
        let mut own = builder.sequence(origin, &attributes, &item.fields, naming);
        own.is_choice = is_choice;
        for variant in &item.variants {
            own.members.push(builder.variant(variant, naming));
        }
        if let Some(origin) = attributes.origin(Key::Document) {
            match &mut own.members[..] {
                [root] if !root.is_group => root.become_root(root_name.take()?),
                _ => builder.reader.report.error(
                    origin,
                    "a `document` has exactly one field: the root element",
                ),
            }
        }
        builder.inline.insert(0, own);
        Some(Self {
            item,
            root_name,
            groups: builder.inline,
        })
    }
}

impl<'p> Member<'p> {
    /// The one field of a `document` takes from its type what it does not say itself.
    fn become_root(&mut self, of_type: Name<'p>) {
        let is_unnamed = matches!(self.field, Some((syn::Member::Unnamed(_), _)))
            && !self.attributes.has(Key::Name);
        let namespace = self
            .attributes
            .own_text(Key::Namespace)
            .map_or(of_type.namespace, |own| own.value);
        self.name = Name::new(
            if is_unnamed {
                of_type.local
            } else {
                self.name.local
            },
            namespace,
        );
    }
}

impl<'p> Builder<'_, 'p> {
    fn naming(&mut self, attributes: &Attributes<'p>, outer: Naming<'p>) -> Naming<'p> {
        Naming {
            renaming: match attributes.scope_text(Key::RenameAll) {
                None => outer.renaming,
                written => Renaming::read(written, self.reader),
            },
            namespace: attributes
                .scope_text(Key::FieldNamespace)
                .map_or(outer.namespace, |own| own.value),
        }
    }

    fn sequence(
        &mut self,
        origin: Origin,
        attributes: &Rc<Attributes<'p>>,
        fields: &'p [Field<'p>],
        naming: Naming<'p>,
    ) -> Group<'p> {
        let mut group = Group {
            origin,
            is_choice: false,
            attributes: attributes.clone(),
            members: Vec::new(),
            skipped: Vec::new(),
            base: 0,
        };
        for field in fields {
            if matches!(&field.entries[..], [only] if only.name == "skip") {
                group.skipped.push(&field.member);
                continue;
            }
            let (name, span) = match &field.member {
                syn::Member::Named(ident) => (rust_name(ident), ident.span()),
                syn::Member::Unnamed(index) => (format!("field{}", index.index), field.ty.span()),
            };
            let errors = self.reader.report.errors();
            let mut member = self.member(name, span, &field.entries, naming);
            self.store(&mut member, field);
            member.is_flawed = self.reader.report.errors() > errors;
            self.empty_sequences(&mut group, &member.attributes, Key::PrecededBy);
            group.members.push(member);
        }
        self.empty_sequences(&mut group, attributes, Key::EndsWith);
        group
    }

    /// Adds a member with no field for each time that `key` is written.
    fn empty_sequences(&mut self, group: &mut Group<'p>, written: &Attributes<'p>, key: Key) {
        for (_, origin, attributes) in written.empty_sequences.iter().filter(|it| it.0 == key) {
            let empty = self.sequence(*origin, attributes, &[], Naming::default());
            group.members.push(Member {
                origin: *origin,
                name: Name::new(key.name(), ""),
                attributes: attributes.clone(),
                is_group: true,
                variant: None,
                field: None,
                inline: Some(self.add(empty)),
                is_plain_field: false,
                is_flawed: false,
            });
        }
    }

    fn variant(&mut self, variant: &'p Variant<'p>, naming: Naming<'p>) -> Member<'p> {
        let (ident, errors) = (&variant.syntax.ident, self.reader.report.errors());
        let mut member = self.member(rust_name(ident), ident.span(), &variant.entries, naming);
        member.variant = Some(ident);
        if let Some(origin) = member.attributes.origin(Key::PrecededBy) {
            let message = "`preceded_by` goes on a field: nothing precedes a branch of a choice";
            self.reader.report.error(origin, message);
        }
        if variant.is_newtype() {
            self.store(&mut member, &variant.fields[0]);
        } else {
            let placement = if member.is_group {
                Placement::NESTED_GROUP.or(Placement::GROUP)
            } else {
                Placement::COMPLEX_ELEMENT
            };
            self.reader
                .check_keys(&member.attributes, placement.or(Placement::VARIANT));
        }
        member.is_flawed = self.reader.report.errors() > errors;
        if !variant.is_newtype() {
            let naming = self.naming(&member.attributes, naming);
            let mut group =
                self.sequence(member.origin, &member.attributes, &variant.fields, naming);
            group.base = self.next_base;
            self.next_base += group.members.len();
            member.inline = Some(self.add(group));
        }
        member
    }

    fn add(&mut self, group: Group<'p>) -> usize {
        self.inline.push(group);
        self.inline.len()
    }

    fn member(
        &mut self,
        rust_name: String,
        span: proc_macro2::Span,
        entries: &'p [crate::attribute::entry::Entry],
        naming: Naming<'p>,
    ) -> Member<'p> {
        let origin = self.reader.report.origin(span);
        let attributes = Rc::new(self.reader.read(entries));
        let local = match attributes.own_text(Key::Name) {
            Some(name) => checked_name(name, self.reader),
            None => self
                .reader
                .arena
                .alloc_str(&naming.renaming.apply(rust_name)),
        };
        let namespace = attributes
            .own_text(Key::Namespace)
            .map_or(naming.namespace, |own| own.value);
        let is_group = attributes.has(Key::Group);
        let name = Name::new(local, if is_group { "" } else { namespace });
        Member {
            origin,
            name,
            attributes,
            is_group,
            variant: None,
            field: None,
            inline: None,
            is_plain_field: false,
            is_flawed: false,
        }
    }

    /// Completes a member that a field keeps.
    fn store(&mut self, member: &mut Member<'p>, field: &'p Field<'p>) {
        let storage = Storage::read(field.ty, &member.attributes, self.reader);
        let placement = match storage.content {
            _ if member.is_group && storage.is_unit() => {
                let group =
                    self.sequence(member.origin, &member.attributes, &[], Naming::default());
                member.inline = Some(self.add(group));
                Placement::NESTED_GROUP.or(Placement::GROUP)
            }
            _ if member.is_group => Placement::NESTED_GROUP,
            Content::Complex => Placement::COMPLEX_ELEMENT,
            Content::Simple(..) => Placement::SIMPLE_ELEMENT,
            Content::Unknown => Placement::SIMPLE_ELEMENT.or(Placement::COMPLEX_ELEMENT),
        };
        self.reader.check_keys(&member.attributes, placement);
        if member.is_group {
            if storage.repetition != Repetition::Once || storage.is_nillable() {
                let message = "a `group` occurs exactly once: only an element can be optional, an array or nillable";
                self.reader.report.error_at(field.ty.span(), message);
            } else if matches!(storage.content, Content::Simple(..)) {
                self.reader.report.error_at(
                    field.ty.span(),
                    "a `group` needs a type that derives `Dfdl`, or `()`",
                );
            }
        }
        let varies = self.generics.varies(storage.value);
        member.field = Some((&field.member, storage));
        member.is_plain_field = !member.is_group && !varies && member.derived_type().is_some();
    }
}
