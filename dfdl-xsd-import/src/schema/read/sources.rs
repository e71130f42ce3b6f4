//! The documents of a schema, and the places in them.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::PathBuf;

use dfdl_model::diagnostic::Origin;
use dfdl_model::expression::QName;
use dfdl_model::property::Setting;

use super::Node;

/// Each prefix in scope with its namespace. The default namespace has the empty prefix.
pub(crate) type Prefixes<'p> = &'p [(&'p str, &'p str)];

/// A name with its prefix resolved. No namespace is the empty one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expanded<'n> {
    pub namespace: &'n str,
    pub local: &'n str,
}

impl std::fmt::Display for Expanded<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.namespace {
            "" => write!(out, "`{}` in no namespace", self.local),
            namespace => write!(out, "`{}` in the namespace `{namespace}`", self.local),
        }
    }
}

/// One file, as it stands in one target namespace.
#[derive(Debug, Default)]
pub(crate) struct Document<'p> {
    pub path: PathBuf,
    pub is_built_in: bool,
    pub text: &'p str,
    /// `None` where the file is not a DFDL schema.
    pub root: Option<&'p Node<'p>>,
    pub namespace: &'p str,
    /// Whether it has no target namespace, and takes that of the document that includes it.
    pub is_chameleon: bool,
    pub line_starts: OnceCell<Vec<usize>>,
}

#[derive(Debug)]
struct Span<'p> {
    document: usize,
    range: Range<usize>,
    prefixes: Prefixes<'p>,
}

/// Every document, the main one first.
#[derive(Debug, Default)]
pub(crate) struct Sources<'p> {
    pub documents: Vec<Document<'p>>,
    /// The files that were opened.
    pub files: Vec<PathBuf>,
    spans: Vec<Span<'p>>,
}

/// The prefix and the local part of a name as it is written.
pub(crate) fn split_name(name: &str) -> QName<'_> {
    let name = name.trim_ascii();
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    QName { prefix, local }
}

impl<'p> Sources<'p> {
    /// Names a place in the document that was added last.
    pub(super) fn mark(&mut self, range: Range<usize>, prefixes: Prefixes<'p>) -> Origin {
        // The limit on a schema's size keeps the count far below the range of an origin.
        let origin = Origin(self.spans.len() as u32);
        self.spans.push(Span {
            document: self.documents.len() - 1,
            range,
            prefixes,
        });
        origin
    }

    fn span(&self, origin: Origin) -> &Span<'p> {
        &self.spans[origin.0 as usize]
    }

    /// The `xs:schema` element of each DFDL schema document.
    pub fn roots(&self) -> impl Iterator<Item = &'p Node<'p>> {
        self.documents.iter().filter_map(|document| document.root)
    }

    /// The document that holds a place.
    pub fn document(&self, origin: Origin) -> &Document<'p> {
        &self.documents[self.span(origin).document]
    }

    pub fn prefixes(&self, origin: Origin) -> Prefixes<'p> {
        self.span(origin).prefixes
    }

    /// What a prefix means at a place. A name with none may be in no namespace.
    pub fn namespace(&self, origin: Origin, prefix: &str) -> Option<&'p str> {
        let bound = self.prefixes(origin).iter().find(|entry| entry.0 == prefix);
        match bound.map(|entry| entry.1) {
            None | Some("") if prefix.is_empty() => {
                let document = self.document(origin);
                document.is_chameleon.then_some(document.namespace)
            }
            bound => bound,
        }
    }

    /// Resolves a name that is written at a place, or says why it cannot.
    pub fn expand<'n>(&self, origin: Origin, name: QName<'n>) -> Result<Expanded<'n>, String>
    where
        'p: 'n,
    {
        let QName { prefix, local } = name;
        match self.namespace(origin, prefix) {
            None if !prefix.is_empty() => {
                Err(format!("the prefix `{prefix}` of `{name}` is not declared"))
            }
            namespace => Ok(Expanded {
                namespace: namespace.unwrap_or(""),
                local,
            }),
        }
    }

    /// Resolves the value of an attribute.
    pub fn expand_value(&self, written: Setting<'p>) -> Result<Expanded<'p>, String> {
        self.expand(written.origin, split_name(written.value))
    }

    /// Whether an option means this name by `local`, `{namespace}local` or `prefix:local`, with a
    /// prefix that the root of any document binds.
    pub fn is_spelled(&self, name: Expanded<'_>, spelling: &str) -> bool {
        let Some(qualifier) = spelling.strip_suffix(name.local) else {
            return false;
        };
        if let Some(prefix) = qualifier.strip_suffix(':') {
            let mut roots = self.roots();
            return roots.any(|root| self.namespace(root.origin, prefix) == Some(name.namespace));
        }
        let braced = qualifier
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        qualifier.is_empty() || braced == Some(name.namespace)
    }

    /// The number of a place's first line, and that line before, at and after the place.
    pub fn line(&self, origin: Origin) -> (usize, &'p str, &'p str, &'p str) {
        let (range, document) = (&self.span(origin).range, self.document(origin));
        let text = document.text;
        let starts = document.line_starts.get_or_init(|| {
            let ends = text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(ends).collect()
        });
        let number = starts.partition_point(|&start| start <= range.start);
        let end = starts.get(number).map_or(text.len(), |next| next - 1);
        let marked_end = range.end.min(end);
        let before = &text[starts[number - 1]..range.start];
        let (marked, after) = (&text[range.start..marked_end], &text[marked_end..end]);
        (number, before, marked, after)
    }

    /// `file:line:column`
    pub fn describe(&self, origin: Origin) -> String {
        let (number, before, ..) = self.line(origin);
        let document = self.document(origin);
        let marker = if document.is_built_in {
            "<built in>/"
        } else {
            ""
        };
        let (path, column) = (document.path.display(), before.chars().count() + 1);
        format!("{marker}{path}:{number}:{column}")
    }
}
