//! What a name means where its prefix is missing or is not declared, if only one thing can be meant.

use dfdl_model::diagnostic::Origin;
use dfdl_model::expression::{QName, STANDARD_PREFIXES};
use dfdl_model::plan::SimpleType;
use dfdl_model::property::Setting;
use dfdl_model::property::keywords::Keyword;

use super::definitions::{Definitions, Space};
use super::read::{Expanded, XSD, split_name};
use super::report::{Repair, Report};

impl<'p> Definitions<'_, 'p> {
    /// The namespace that all the documents which declare a prefix give it, or else its usual one.
    pub fn borrowed_namespace(&self, prefix: &str) -> Option<&'p str> {
        let roots = self.sources.roots().map(|root| root.origin);
        let own = roots.filter(|&root| !self.sources.document(root).is_built_in);
        let mut namespaces = own.filter_map(|root| self.sources.namespace(root, prefix));
        match namespaces.next() {
            Some(first) => namespaces.all(|other| other == first).then_some(first),
            None => {
                let usual = STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix);
                usual.map(|entry| entry.1)
            }
        }
    }

    /// The one definition that a name can mean, although it names none as it is written.
    pub fn meant<'n>(
        &self,
        space: Space,
        origin: Origin,
        written: QName<'n>,
    ) -> Option<Expanded<'n>>
    where
        'p: 'n,
    {
        let QName { prefix, local } = written;
        let likeliest = match prefix {
            "" => Some(self.sources.document(origin).namespace),
            _ if self.sources.namespace(origin, prefix).is_some() => return None,
            _ => self.borrowed_namespace(prefix),
        };
        let is_built_in = space == Space::Type && SimpleType::from_word(local).is_some();
        let mut namespaces = self.namespaces_with(space, local).to_vec();
        namespaces.extend(is_built_in.then_some(XSD));
        let namespace = match (likeliest, &namespaces[..]) {
            // `string` beside a type of that name may as well be `xs:string`.
            (_, [_, _, ..]) if is_built_in && prefix.is_empty() => return None,
            (Some(namespace), all) if all.contains(&namespace) => namespace,
            (Some(_), _) if !prefix.is_empty() => return None,
            (_, &[only]) => only,
            _ => return None,
        };
        Some(Expanded { namespace, local })
    }

    /// The name that a lenient import puts in place of an attribute's value, which has this `fault`.
    pub fn repaired_name(
        &self,
        space: Space,
        written: Setting<'p>,
        fault: &str,
        report: &mut Report,
    ) -> Option<Expanded<'p>> {
        let meant = self.meant(space, written.origin, split_name(written.value))?;
        let is_repaired = report.repair(written.origin, Repair::of_name(fault, meant));
        is_repaired.then_some(meant)
    }
}

impl Repair {
    pub fn of_name(fault: &str, meant: Expanded<'_>) -> Self {
        Self {
            fault: fault.to_owned(),
            remedy: format!("it is taken as {meant}"),
        }
    }
}
