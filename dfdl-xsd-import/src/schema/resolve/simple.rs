//! The derivation of simple types.

use std::rc::Rc;

use dfdl_model::diagnostic::{Checked, Origin, Reported};
use dfdl_model::plan::SimpleType;
use dfdl_model::planner::{FacetKind, Restriction};
use dfdl_model::property::Setting;
use dfdl_model::property::keywords::Keyword;

use super::Resolver;
use super::annotations::Annotations;
use crate::ErrorKind;
use crate::schema::definitions::Type;
use crate::schema::limits::{MAX_CHAIN, MAX_UNION_MEMBERS};
use crate::schema::model::{Enumerator, Listing};
use crate::schema::read::Node;
use crate::schema::validity::outside_subset;

/// A simple type, followed down to the built-in one.
#[derive(Clone, Debug)]
pub(super) struct Derivation<'p> {
    pub ty: SimpleType,
    /// Whether the built-in type is `xs:anyURI`, for which `ty` is `xs:hexBinary`.
    pub is_object: bool,
    /// The `xs:simpleType` elements, the innermost first.
    pub steps: Vec<&'p Node<'p>>,
    pub restrictions: Vec<Restriction<'p>>,
    /// How many facets `restrictions` has.
    pub facets: usize,
    pub listing: Option<Rc<Listing<'p>>>,
    union_members: usize,
}

impl Derivation<'_> {
    fn built_in(ty: SimpleType, is_object: bool) -> Self {
        Self {
            ty,
            is_object,
            steps: Vec::new(),
            restrictions: Vec::new(),
            facets: 0,
            listing: None,
            union_members: 0,
        }
    }
}

impl<'p> Resolver<'_, 'p> {
    /// Follows a type that is named at `origin`, where `depth` others lead to it.
    pub(super) fn derive(
        &mut self,
        ty: Type<'p>,
        origin: Origin,
        depth: usize,
    ) -> Checked<Rc<Derivation<'p>>> {
        let node = match ty {
            Type::BuiltIn(ty) => return Ok(Derivation::built_in(ty, false).into()),
            Type::Outside("anyURI") => {
                return Ok(Derivation::built_in(SimpleType::HexBinary, true).into());
            }
            Type::Outside(name) => {
                return Err(self
                    .report
                    .error(origin, outside_subset(&format!("xs:{name}"))));
            }
            Type::Defined(node) if node.is("simpleType") => node,
            Type::Defined(_) => {
                return Err(self
                    .report
                    .error(origin, "this must be a simple type, not a complex one"));
            }
        };
        if let Some(known) = self.derivations.get(&node.origin) {
            let known = known.clone()?;
            self.limit(origin, (depth + known.steps.len() - 1, MAX_CHAIN), "type")?;
            return Ok(known);
        }
        self.enter(node, origin, (depth, MAX_CHAIN), "type")?;
        let derivation = match node.child(&["restriction", "union"]) {
            Some(union) if union.is("union") => self.union(union, depth + 1),
            Some(restriction) => self.restriction(restriction, depth + 1),
            None => Err(Reported),
        };
        self.open.remove(&node.origin);
        let derivation = derivation.map(|mut derivation| {
            derivation.steps.push(node);
            if let Some(listing) = &mut derivation.listing
                && listing.definition.is_none()
                && let Some(definition) = self.definition(node)
            {
                Rc::make_mut(listing).definition = Some(definition);
            }
            Rc::new(derivation)
        });
        self.derivations.insert(node.origin, derivation.clone());
        derivation
    }

    fn restriction(&mut self, restriction: &Node<'p>, depth: usize) -> Checked<Derivation<'p>> {
        let (base, origin) = self.type_of(restriction, "base")?.ok_or(Reported)?;
        let base = self.derive(base, origin, depth)?;
        self.expand(origin, base.facets)?;
        let mut derivation = Rc::unwrap_or_clone(base);
        let facet =
            |node: &Node<'p>| Some((FacetKind::from_word(node.name)?, node.attribute("value")?));
        let enumerator = |node: &&Node<'p>| {
            let written = node.attribute("value").filter(|_| node.is("enumeration"))?;
            Some(Enumerator {
                value: written.value,
                documentation: node.documentation(),
                values: "",
                ranges: "",
                origin: node.origin,
            })
        };
        let nodes = self.without_repeated_values(restriction);
        let enumerators: Vec<_> = nodes.iter().filter_map(enumerator).collect();
        if !enumerators.is_empty() {
            derivation.listing = Some(Rc::new(Listing {
                definition: None,
                enumerators,
            }));
        }
        let facets: Vec<_> = nodes.into_iter().filter_map(facet).collect();
        derivation.facets += facets.len();
        if !facets.is_empty() {
            derivation.restrictions.push(Restriction::Facets(facets));
        }
        Ok(derivation)
    }

    fn union(&mut self, union: &Node<'p>, depth: usize) -> Checked<Derivation<'p>> {
        let mut types = Vec::new();
        if let Some(Setting { value, origin }) = union.attribute("memberTypes") {
            for value in value.split_ascii_whitespace() {
                types.push((self.find_type(Setting { value, origin })?, origin));
            }
        }
        types.extend(
            union
                .all("simpleType")
                .map(|node| (Type::Defined(node), node.origin)),
        );
        let (mut whole, mut members) = (None::<Derivation<'p>>, Vec::new());
        for (ty, origin) in types {
            let member = self.derive(ty, origin, depth)?;
            let whole = whole.get_or_insert(Derivation::built_in(member.ty, member.is_object));
            self.check_member(&member, whole.ty, origin)?;
            whole.union_members += member.union_members + 1;
            if whole.union_members > MAX_UNION_MEMBERS {
                let message =
                    format!("this union exceeds the limit of {MAX_UNION_MEMBERS} members");
                return Err(self
                    .report
                    .fail(ErrorKind::Unsupported, Some(union.origin), message));
            }
            self.expand(origin, member.facets)?;
            whole.facets += member.facets + 1;
            members.push(member.restrictions.clone());
        }
        let mut whole = whole.ok_or(Reported)?;
        whole.restrictions.push(Restriction::Union(members));
        Ok(whole)
    }

    fn check_member(
        &mut self,
        member: &Derivation<'p>,
        ty: SimpleType,
        origin: Origin,
    ) -> Checked<()> {
        if member.ty != ty {
            let other = member.ty;
            let message = format!(
                "the members of a union must derive from one type, not from `{ty}` and `{other}`"
            );
            return Err(self.report.error(origin, message));
        }
        for step in &member.steps {
            let written = Annotations::of_component(step, self.report);
            let has_properties = written.properties.iter().next().is_some();
            if has_properties || written.reference.is_some() || !written.statements.is_empty() {
                let message = "in a union, the DFDL annotations of this type are not allowed, and have no effect";
                self.report.tolerate(step.origin, message);
            }
        }
        Ok(())
    }

    /// The type that an element or a restriction names in `attribute` or holds, and where it does.
    pub(super) fn type_of(
        &mut self,
        node: &Node<'p>,
        attribute: &str,
    ) -> Checked<Option<(Type<'p>, Origin)>> {
        if let Some(name) = node.attribute(attribute) {
            return Ok(Some((self.find_type(name)?, name.origin)));
        }
        let own = node.child(&["simpleType", "complexType"]);
        Ok(own.map(|own| (Type::Defined(own), own.origin)))
    }
}
