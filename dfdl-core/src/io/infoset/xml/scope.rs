//! The open elements, and what gives names and references their meaning inside them.

use std::rc::Rc;

use quick_xml::errors::IllFormedError;
use quick_xml::events::BytesStart;
use quick_xml::name::{Namespace, NamespaceError, NamespaceResolver, QName, ResolveResult};

use super::XSI;
use super::entities::Entities;
use super::plain::StartTag;
use crate::io::infoset::source::{Problem, Tag, excerpt};
use crate::io::infoset::words::same_name;

/// Each is compared with the others, and each namespace slows the look-up of every name within.
const MOST_ATTRIBUTES: usize = 1024;

pub(super) struct Scope {
    namespaces: NamespaceResolver,
    /// The prefixes, with their colons, that have been looked up since the namespaces last changed.
    resolved: Vec<(Box<[u8]>, Rc<str>)>,
    pub entities: Entities,
    /// The names of the open elements as they were written, end to end.
    names: Vec<u8>,
    open: Vec<Open>,
}

struct Open {
    /// Where its name begins in `names`.
    name: usize,
    /// Whether its start tag was plain markup, which the XML parser has not seen.
    is_plain: bool,
    has_attributes: bool,
}

impl Scope {
    pub fn new() -> Self {
        let mut namespaces = NamespaceResolver::default();
        namespaces.set_max_namespace_bindings(MOST_ATTRIBUTES);
        Self {
            namespaces,
            resolved: Vec::new(),
            entities: Entities::default(),
            names: Vec::with_capacity(128),
            open: Vec::with_capacity(16),
        }
    }

    #[inline]
    pub fn is_outside_root(&self) -> bool {
        self.open.is_empty()
    }

    /// The name of the innermost open element, if its start tag was plain.
    #[inline]
    pub fn plain_name(&self) -> Option<&[u8]> {
        let open = self.open.last().filter(|open| open.is_plain)?;
        Some(&self.names[open.name..])
    }

    /// Opens an element that declares nothing. `None` leaves a mistake for [`Self::open`] to report.
    #[inline]
    pub fn open_plain(&mut self, start: &StartTag<'_>, tag: &mut Tag) -> Option<()> {
        if self.open.len() >= usize::from(u16::MAX)
            || start.is_nil && **self.resolve(b"xsi:")? != *XSI
        {
            return None;
        }
        let (prefix, local) = start.name.split_at(start.local);
        let namespace = self.resolve(prefix)?;
        if !(tag.namespace.as_ref()).is_some_and(|last| Rc::ptr_eq(last, namespace)) {
            tag.namespace = Some(Rc::clone(namespace));
        }
        tag.set_local(local);
        tag.nil = start.is_nil.then_some(true);
        self.push(start.name, true, false);
        Some(())
    }

    /// The namespace of a prefix with its colon, or with neither the default namespace.
    #[inline(always)]
    fn resolve(&mut self, prefix: &[u8]) -> Option<&Rc<str>> {
        let known = (self.resolved.iter()).position(|(known, _)| same_name(known, prefix));
        let at = known.or_else(|| self.look_up(prefix))?;
        Some(&self.resolved[at].1)
    }

    /// A prefix, with its colon, that is known to stand for the namespace.
    #[inline(always)]
    pub fn prefix_of(&self, namespace: &str) -> Option<&[u8]> {
        let mut resolved = self.resolved.iter();
        let (prefix, _) =
            resolved.find(|(_, known)| same_name(known.as_bytes(), namespace.as_bytes()))?;
        Some(prefix)
    }

    #[cold]
    fn look_up(&mut self, prefix: &[u8]) -> Option<usize> {
        let name = [str::from_utf8(prefix).ok()?, "any"].concat();
        let namespace = bound(self.namespaces.resolve_element(QName(&name)).0).ok()?;
        self.resolved.push((prefix.into(), namespace.into()));
        Some(self.resolved.len() - 1)
    }

    #[inline]
    fn push(&mut self, name: &[u8], is_plain: bool, has_attributes: bool) {
        self.open.push(Open {
            name: self.names.len(),
            is_plain,
            has_attributes,
        });
        self.names.extend_from_slice(name);
    }

    pub fn open(&mut self, start: &BytesStart<'_>, tag: &mut Tag) -> Result<(), Problem> {
        let has_attributes = !start.attributes_raw().is_empty();
        self.push(start.name().0.as_bytes(), false, has_attributes);
        let too_deep = |_| Problem::limit(crate::io::infoset::TOO_DEEP);
        let depth = u16::try_from(self.open.len()).map_err(too_deep)?;
        tag.nil = None;
        if has_attributes {
            self.resolved.clear();
            self.namespaces.set_level(depth);
            self.attributes(start, tag)?;
        }
        let (namespace, local) = self.namespaces.resolve_element(start.name());
        let namespace = bound(namespace)?;
        if tag.namespace.as_deref() != Some(namespace) {
            tag.namespace = Some(namespace.into());
        }
        tag.set_local(local.into_inner().as_bytes());
        Ok(())
    }

    /// Checks that an end tag is that of the innermost open element.
    pub fn check_end(&self, found: &str) -> Result<(), Problem> {
        let mistake = match self.open.last().map(|open| &self.names[open.name..]) {
            Some(name) if name == found.as_bytes() => return Ok(()),
            Some(name) => IllFormedError::MismatchedEndTag {
                expected: String::from_utf8_lossy(name).into_owned(),
                found: found.to_owned(),
            },
            None => IllFormedError::UnmatchedEndTag(found.to_owned()),
        };
        Err(Problem::new(quick_xml::Error::IllFormed(mistake)))
    }

    #[inline(always)]
    pub fn close(&mut self) {
        let Some(open) = self.open.pop() else { return };
        self.names.truncate(open.name);
        if open.has_attributes {
            self.resolved.clear();
            self.namespaces.set_level(self.open.len() as u16);
        }
    }

    fn attributes(&mut self, start: &BytesStart<'_>, tag: &mut Tag) -> Result<(), Problem> {
        let mut others = Vec::new();
        for (count, attribute) in start.attributes().enumerate() {
            if count == MOST_ATTRIBUTES {
                return Err(Problem::limit(format!(
                    "an element has more than {MOST_ATTRIBUTES} attributes"
                )));
            }
            let attribute = attribute.map_err(Problem::new)?;
            let value = self.entities.attribute(&attribute.value, tag.offset)?;
            match attribute.key.as_namespace_binding() {
                Some(prefix) => {
                    self.namespaces
                        .add(prefix, Namespace(&value))
                        .map_err(|error| match error {
                            NamespaceError::TooManyBindings(most) => {
                                Problem::limit(format!("more than {most} namespaces are in scope"))
                            }
                            error => Problem::new(error),
                        })?
                }
                None => others.push((attribute.key, value)),
            }
        }
        for (key, value) in others {
            let (namespace, local) = self.namespaces.resolve_attribute(key);
            match (bound(namespace)?, local.into_inner(), value.trim()) {
                (XSI, "nil", "true" | "1") => tag.nil = Some(true),
                (XSI, "nil", "false" | "0") => tag.nil = Some(false),
                (XSI, "nil", value) => {
                    return Err(Problem::new(format!(
                        "expected `true` or `false` for xsi:nil, found {}",
                        excerpt(value)
                    )));
                }
                ("", name, _) => {
                    return Err(Problem::new(format!(
                        "found the attribute `{name}`, but an infoset keeps its values in elements"
                    )));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn bound(resolved: ResolveResult<'_>) -> Result<&str, Problem> {
    match resolved {
        ResolveResult::Bound(namespace) => Ok(namespace.0),
        ResolveResult::Unbound => Ok(""),
        ResolveResult::Unknown(prefix) => Err(Problem::new(format!(
            "the prefix `{prefix}` is not declared"
        ))),
    }
}
