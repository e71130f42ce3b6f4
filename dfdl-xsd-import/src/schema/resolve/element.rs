//! Elements, with their types and all that their properties refer to.

use std::rc::Rc;

use dfdl_model::diagnostic::{Checked, Origin, Reported};
use dfdl_model::expression::ElementType;
use dfdl_model::plan::{Name, Occurs};
use dfdl_model::planner::{Content, ElementInput, SimpleInput};
use dfdl_model::property::Property;

use super::annotations::Annotations;
use super::graph::{ElementNode, TypeIdentity};
use super::scope::Provenance;
use super::simple::Derivation;
use super::{ResolvedElement, Resolver};
use crate::schema::definitions::{Space, Type};
use crate::schema::model::{Definition, ElementId, Enumerator, GroupId, Listing, Term};
use crate::schema::read::Node;

/// What the model tells of an element beyond the planner's input.
#[derive(Debug)]
pub(crate) struct Details<'p> {
    pub name: Name<'p>,
    pub documentation: &'p str,
    pub definition: Option<Definition<'p>>,
    pub provenance: Provenance,
    pub enumerators: Vec<Enumerator<'p>>,
    pub listing: Option<Rc<Listing<'p>>>,
    pub escape_scheme: Option<Name<'p>>,
    pub prefix: Option<Box<Details<'p>>>,
    pub rep: Option<Box<Details<'p>>>,
}

/// An element as it stands in a group or as a root, and its declaration, which may be the same.
#[derive(Clone, Copy)]
struct Particle<'p> {
    node: &'p Node<'p>,
    declaration: &'p Node<'p>,
    is_global: bool,
    ty: Checked<(Type<'p>, Origin)>,
}

impl<'p> Resolver<'_, 'p> {
    /// Adds an element inside `depth` groups, and all that it holds.
    pub(super) fn element(&mut self, node: &'p Node<'p>, depth: usize) -> Checked<ElementId> {
        let particle = self.particle(node, depth == 0)?;
        let group = match particle.ty {
            Ok((Type::Defined(ty), origin)) if ty.is("complexType") => {
                Some(self.complex_content(ty, origin, depth))
            }
            _ => None,
        };
        self.add_element(particle, group)
    }

    fn particle(&mut self, node: &'p Node<'p>, is_root: bool) -> Checked<Particle<'p>> {
        let global = node
            .attribute("ref")
            .map(|name| self.find(Space::Element, name));
        let declaration = global.transpose()?.unwrap_or(node);
        let ty = self.type_of(declaration, "type").and_then(|ty| {
            let message = "an element needs a `type`, an `xs:simpleType` or an `xs:complexType`";
            ty.ok_or_else(|| self.report.error(declaration.origin, message))
        });
        Ok(Particle {
            node,
            declaration,
            is_global: is_root || global.is_some(),
            ty,
        })
    }

    fn add_element(
        &mut self,
        particle: Particle<'p>,
        group: Option<Checked<GroupId>>,
    ) -> Checked<ElementId> {
        let name = self.element_name(particle)?;
        let count = |name| match particle.node.token(name) {
            Some("unbounded") => Occurs::UNBOUNDED,
            text => text.and_then(|text| text.parse().ok()).unwrap_or(1),
        };
        let (min_occurs, max_occurs) = (count("minOccurs"), count("maxOccurs"));
        let mut resolved = self.resolve_element(particle, name, group.is_some());
        if let Ok(ResolvedElement { input, .. }) = &mut resolved {
            (input.min_occurs, input.max_occurs) = (min_occurs, max_occurs);
            input.nillable = particle.declaration.flag("nillable");
        }
        let ty = match (
            group,
            resolved.as_ref().map(|resolved| &resolved.input.content),
        ) {
            (Some(_), _) => ElementType::Complex,
            (None, Ok(Content::Simple(simple))) => ElementType::Simple(simple.ty),
            (None, _) => ElementType::Unknown,
        };
        let value = |property| {
            Some(
                resolved
                    .as_ref()
                    .ok()?
                    .input
                    .properties
                    .get(property)?
                    .value,
            )
        };
        let is_calculated = value(Property::InputValueCalc).is_some();
        let can_exceed_bounds =
            !matches!(value(Property::OccursCountKind), Some("fixed" | "implicit"));
        let id = ElementId(self.resolved.elements.len());
        self.resolved.elements.push(resolved);
        self.resolved.graph.order.push(Term::Element(id));
        self.resolved.graph.elements.push(ElementNode {
            name,
            origin: particle.node.origin,
            min_occurs,
            max_occurs,
            ty,
            identity: match particle.ty {
                Ok((Type::BuiltIn(ty), _)) => TypeIdentity::BuiltIn(ty),
                Ok((Type::Defined(node), _)) => TypeIdentity::Defined(node.origin),
                _ => TypeIdentity::Other,
            },
            is_calculated,
            can_exceed_bounds,
            group: group.and_then(Result::ok),
        });
        Ok(id)
    }

    fn element_name(&self, particle: Particle<'p>) -> Checked<Name<'p>> {
        let declaration = particle.declaration;
        let document = self.definitions.sources.document(declaration.origin);
        let default_form = || document.root?.token("elementFormDefault");
        let form = declaration.token("form").or_else(default_form);
        let is_qualified = particle.is_global || form == Some("qualified");
        let namespace = if is_qualified { document.namespace } else { "" };
        Ok(Name::new(
            declaration.token("name").ok_or(Reported)?,
            namespace,
        ))
    }

    fn resolve_element(
        &mut self,
        particle: Particle<'p>,
        name: Name<'p>,
        is_complex: bool,
    ) -> Checked<ResolvedElement<'p>> {
        let Particle {
            node, declaration, ..
        } = particle;
        let (ty, origin) = particle.ty?;
        let derivation = (!is_complex)
            .then(|| self.derive(ty, origin, 0))
            .transpose()?;
        let mut own = vec![declaration];
        own.extend((node.origin != declaration.origin).then_some(node));
        if particle.is_global {
            self.check_global(declaration);
        }
        let mut resolved = self.assemble(name, node.origin, derivation.as_deref(), &own, 0)?;
        let (default, fixed) = (
            declaration.attribute("default"),
            declaration.attribute("fixed"),
        );
        match (&mut resolved.input.content, default.or(fixed)) {
            (Content::Simple(simple), _) => (simple.default, simple.fixed) = (default, fixed),
            (Content::Complex(_), Some(value)) => {
                let message = "a complex element cannot have a `default` or `fixed` value";
                self.report.error(value.origin, message);
            }
            (Content::Complex(_), None) => {}
        }
        if let (Type::Defined(ty), true) = (ty, is_complex) {
            resolved.details.definition = self.definition(ty);
        }
        let own_type = declaration.child(&["simpleType", "complexType"]);
        let mut texts = own
            .into_iter()
            .rev()
            .chain(own_type)
            .map(Node::documentation);
        resolved.details.documentation = texts.find(|text| !text.is_empty()).unwrap_or("");
        Ok(resolved)
    }

    fn check_global(&mut self, declaration: &Node<'p>) {
        let written = Annotations::of_component(declaration, self.report).properties;
        for (property, section) in [
            (Property::ChoiceBranchKey, 15),
            (Property::ChoiceBranchKeyRanges, 15),
            (Property::InputValueCalc, 17),
            (Property::OutputValueCalc, 17),
        ] {
            if let Some(setting) = written.get(property) {
                let message = format!(
                    "`{}` is not allowed on a global element (section {section})",
                    property.name()
                );
                self.report.tolerate(setting.origin, message);
            }
        }
    }

    /// A required element with the annotations of its simple type, if it has one, and of `own`.
    pub(super) fn assemble(
        &mut self,
        name: Name<'p>,
        origin: Origin,
        derivation: Option<&Derivation<'p>>,
        own: &[&'p Node<'p>],
        depth: usize,
    ) -> Checked<ResolvedElement<'p>> {
        let steps = derivation.map_or(&[][..], |derivation| &derivation.steps);
        self.expand(origin, derivation.map_or(0, |derivation| derivation.facets))?;
        let scope = self.scope(&[steps, own].concat())?;
        let content = derivation.map_or(Content::Complex(None), |derivation| {
            Content::Simple(SimpleInput {
                restrictions: derivation.restrictions.clone(),
                ..SimpleInput::new(derivation.ty)
            })
        });
        let mut input = ElementInput::new(origin, scope.properties, content);
        input.statements = scope.statements;
        let details = Details {
            name,
            documentation: "",
            definition: steps.iter().rev().find_map(|step| self.definition(step)),
            provenance: scope.provenance,
            enumerators: Vec::new(),
            listing: derivation.and_then(|derivation| derivation.listing.clone()),
            escape_scheme: None,
            prefix: None,
            rep: None,
        };
        let mut resolved = ResolvedElement { input, details };
        if resolved
            .input
            .properties
            .get(Property::InputValueCalc)
            .is_none()
        {
            self.attach(&mut resolved, derivation, depth)?;
        }
        Ok(resolved)
    }
}
