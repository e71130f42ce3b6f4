//! What an element's representation refers to: its prefix type, its rep type and its escape scheme.

use dfdl_model::diagnostic::{Checked, Origin, Reported};
use dfdl_model::planner::{Content, EscapeSchemeInput};
use dfdl_model::property::{Properties, Property, Setting};

use super::annotations::Annotations;
use super::enumeration::enumerators;
use super::simple::Derivation;
use super::{ResolvedElement, Resolver};
use crate::ErrorKind;
use crate::schema::definitions::{Space, Type};

/// How many prefix and rep types may lie inside one another. The planner allows fewer.
const MAX_INNER_TYPES: usize = 4;

impl<'p> Resolver<'_, 'p> {
    /// Resolves the references that the representation depends on.
    pub(super) fn attach(
        &mut self,
        element: &mut ResolvedElement<'p>,
        derivation: Option<&Derivation<'p>>,
        depth: usize,
    ) -> Checked<()> {
        let ResolvedElement { input, details } = element;
        if derivation.is_none()
            && let Some(name) = input.properties.remove(Property::RepType)
        {
            self.report
                .warn(name.origin, "`repType` has no effect on a complex element");
        }
        let get = |property| input.properties.get(property);
        let kind = get(Property::LengthKind).map_or("", |kind| kind.value);
        if derivation.is_some_and(|derivation| derivation.is_object) {
            self.check_object(&input.properties, input.origin)?;
        }
        if let Some(name) = get(Property::RepType) {
            let rep = self.inner_type(Property::RepType, name, depth)?;
            if let (Some(derivation), Content::Simple(simple)) = (derivation, &rep.input.content) {
                details.enumerators = enumerators(derivation, simple.ty, name.origin, self.report)?;
            }
            (input.rep, details.rep) = (Some(rep.input.into()), Some(rep.details.into()));
        } else if let ("prefixed", Some(name)) = (kind, get(Property::PrefixLengthType)) {
            let prefix = self.inner_type(Property::PrefixLengthType, name, depth)?;
            (input.prefix, details.prefix) =
                (Some(prefix.input.into()), Some(prefix.details.into()));
        } else if let ("delimited", Some(name)) = (kind, get(Property::EscapeSchemeRef))
            && derivation.is_some()
            && !name.value.is_empty()
        {
            let definition = self.find(Space::EscapeScheme, name)?;
            let scheme = definition.children.first().ok_or(Reported)?;
            details.escape_scheme = self.definitions.name_of(definition);
            input.escape_scheme = Some(EscapeSchemeInput {
                origin: scheme.origin,
                properties: Annotations::of_format(scheme, self.report).properties,
            });
        }
        Ok(())
    }

    /// The `prefixLengthType` or the `repType`, as an element.
    fn inner_type(
        &mut self,
        property: Property,
        name: Setting<'p>,
        depth: usize,
    ) -> Checked<ResolvedElement<'p>> {
        let (ty, property) = (self.find_type(name)?, property.name());
        let Type::Defined(node) = ty else {
            let message =
                format!("`{property}` must name a global simple type, not a built-in one");
            return Err(self.report.error(name.origin, message));
        };
        if depth == MAX_INNER_TYPES {
            let message = format!("`{property}` leads back to itself, or through too many types");
            return Err(self.report.error(name.origin, message));
        }
        let derivation = self.derive(ty, name.origin, 0)?;
        let name = self.definitions.name_of(node).ok_or(Reported)?;
        self.assemble(name, node.origin, Some(&derivation), &[], depth + 1)
    }

    /// Daffodil's large objects are the one use of `xs:anyURI`.
    fn check_object(&mut self, properties: &Properties<'p>, origin: Origin) -> Checked<()> {
        let value = |property| properties.get(property).map(|setting| setting.value);
        let message = match value(Property::ObjectKind) {
            None => "an element of type `xs:anyURI` needs `dfdlx:objectKind=\"bytes\"`",
            Some("chars") => {
                let message = "`objectKind=\"chars\"` is not supported; use `bytes` or `xs:string`";
                return Err(self
                    .report
                    .fail(ErrorKind::Unsupported, Some(origin), message));
            }
            _ if value(Property::LengthKind) != Some("explicit") => {
                "`objectKind` needs `lengthKind` to be `explicit`"
            }
            _ if value(Property::LengthUnits) == Some("characters") => {
                "`objectKind` needs `lengthUnits` to be `bytes` or `bits`"
            }
            _ => return Ok(()),
        };
        Err(self.report.error(origin, message))
    }
}
