//! Reading the main schema document and all that it includes and imports.

mod built_in;
mod locate;
mod node;
mod sources;

pub(super) use node::{DFDL, Node, Vocabulary, XSD};
pub(super) use sources::{Expanded, Sources, split_name};

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use dfdl_model::diagnostic::{Checked, Origin};
use dfdl_model::plan::Arena;
use dfdl_model::xml::{self, XmlError, XmlLimits};

use super::Request;
use super::limits::{MAX_DOCUMENTS, MAX_FILE_SIZE, MAX_MEMORY};
use super::report::{Repair, Report};
use crate::ErrorKind;
use locate::{Found, Search};
use sources::Document;

/// Each repair of a comment has its document parsed again.
const MOST_COMMENT_REPAIRS: usize = 100;

/// Reads every document once for each namespace that it stands in, which also ends cycles.
pub(super) fn read<'p>(
    arena: &'p Arena,
    request: &Request<'_>,
    report: &mut Report,
) -> Sources<'p> {
    let mut reader = Reader {
        arena,
        report,
        search: Search {
            main: request.path,
            include_dirs: request.include_dirs,
        },
        sources: Sources::default(),
        known: HashMap::new(),
    };
    let main = Found::File(request.path.to_path_buf());
    if reader.open(&main, request.text, "", None).is_ok() {
        reader.follow_all();
    }
    reader.sources
}

struct Reader<'r, 'p> {
    arena: &'p Arena,
    report: &'r mut Report,
    search: Search<'r>,
    sources: Sources<'p>,
    /// The documents that each file has given so far.
    known: HashMap<PathBuf, Vec<usize>>,
}

impl<'p> Reader<'_, 'p> {
    fn follow_all(&mut self) {
        let mut next = 0;
        while let Some(document) = self.sources.documents.get(next) {
            let children = document.root.map_or(&[][..], |root| root.children);
            for directive in children
                .iter()
                .filter(|child| child.is("include") || child.is("import"))
            {
                // After any other error, further documents may show more.
                if self.follow(directive).is_err() && self.excess().is_some() {
                    return;
                }
            }
            next += 1;
        }
    }

    fn excess(&self) -> Option<String> {
        if self.sources.documents.len() > MAX_DOCUMENTS {
            return Some(format!(
                "the schema exceeds the limit of {MAX_DOCUMENTS} documents"
            ));
        }
        (self.arena.allocated_bytes() > MAX_MEMORY)
            .then(|| format!("the schema exceeds the limit of {MAX_MEMORY} bytes in memory"))
    }

    fn follow(&mut self, directive: &Node<'p>) -> Checked<()> {
        let from = self.sources.document(directive.origin);
        let (own, is_import) = (from.namespace, directive.is("import"));
        let imported = directive.token("namespace").unwrap_or("");
        let is_known = !matches!(
            Vocabulary::of(Some(imported)),
            Vocabulary::Foreign | Vocabulary::Unqualified
        );
        let location = directive.attribute("schemaLocation");
        let Some(location) = location.filter(|_| !(is_import && is_known)) else {
            return Ok(());
        };
        if is_import && imported == own && !from.is_chameleon {
            let message = "a schema cannot import its own namespace; use `xs:include`";
            return Err(self.report.error(directive.origin, message));
        }
        let found = match built_in::find(location.value).filter(|_| from.is_built_in) {
            Some(built_in) => Ok(Found::BuiltIn(built_in)),
            None => self.search.find(location.value, &from.path),
        };
        let found = found.map_err(|message| self.report.error(location.origin, message))?;
        let (adopted, expected) = if is_import {
            ("", imported)
        } else {
            (own, own)
        };
        let index = self.open(&found, None, adopted, Some(location.origin))?;
        let document = &self.sources.documents[index];
        if document.root.is_none() || document.namespace == expected {
            return Ok(());
        }
        let show = |namespace: &str| match namespace {
            "" => "no namespace".to_owned(),
            _ => format!("the namespace `{namespace}`"),
        };
        let (actual, expected) = (show(document.namespace), show(expected));
        let message = if is_import {
            format!("the import is for {expected}, but the schema is for {actual}")
        } else {
            format!("a schema for {expected} cannot include one for {actual}; use `xs:import`")
        };
        Err(self.report.error(location.origin, message))
    }

    /// The document for a file, which takes the namespace `adopted` if it has none.
    fn open(
        &mut self,
        found: &Found,
        text: Option<&str>,
        adopted: &'p str,
        wanted_at: Option<Origin>,
    ) -> Checked<usize> {
        let (path, identity) = match found {
            Found::File(path) => (path.clone(), path.canonicalize().unwrap_or(path.clone())),
            Found::BuiltIn(built_in) => (built_in.path.into(), built_in.path.into()),
        };
        let earlier = self.known.entry(identity).or_default();
        let serves = |&index: &usize| {
            let document = &self.sources.documents[index];
            let is_fixed = !document.is_chameleon && !document.namespace.is_empty();
            is_fixed || document.root.is_none() || document.namespace == adopted
        };
        if let Some(index) = earlier.iter().copied().find(serves) {
            return Ok(index);
        }
        let (index, is_first) = (self.sources.documents.len(), earlier.is_empty());
        earlier.push(index);
        let bytes = match (text, found) {
            (Some(text), _) => Ok(text.as_bytes().to_vec()),
            (None, Found::BuiltIn(built_in)) => Ok(built_in.text().into_bytes()),
            (None, Found::File(path)) => {
                self.sources.files.extend(is_first.then(|| path.clone()));
                read_file(path)
            }
        };
        self.sources.documents.push(Document {
            path: path.clone(),
            is_built_in: matches!(found, Found::BuiltIn(_)),
            ..Document::default()
        });
        let bytes = bytes.map_err(|cause| {
            let message = format!("cannot read `{}`: {cause}", path.display());
            let kind = match cause.kind() {
                io::ErrorKind::FileTooLarge => ErrorKind::Unsupported,
                _ => ErrorKind::Io,
            };
            self.report.fail(kind, wanted_at, message)
        })?;
        let root = self.parse(index, &bytes, text.is_some())?;
        if let Some(excess) = self.excess() {
            return Err(self.report.fail(ErrorKind::Unsupported, wanted_at, excess));
        }
        self.accept(index, root, adopted, wanted_at)?;
        Ok(index)
    }

    fn parse(&mut self, index: usize, bytes: &[u8], is_decoded: bool) -> Checked<&'p Node<'p>> {
        // A byte order mark outweighs the declaration, which no longer describes text in memory.
        let marked;
        let mut bytes = bytes;
        if is_decoded && !bytes.starts_with("\u{FEFF}".as_bytes()) {
            marked = ["\u{FEFF}".as_bytes(), bytes].concat();
            bytes = &marked;
        }
        let decoded = xml::decode(bytes);
        let text = match &decoded {
            Ok(text) => self.arena.alloc_str(text),
            Err(_) => self
                .arena
                .alloc_str(&String::from_utf8_lossy(bytes).replace("\r\n", "\n")),
        };
        let text = &*text;
        self.sources.documents[index].text = text;
        let limits = XmlLimits {
            size: MAX_FILE_SIZE,
            ..XmlLimits::DEFAULT
        };
        let (decoded, mut mended, mut repairs) = (decoded.map(drop), Cow::Borrowed(text), 0);
        loop {
            let error = match decoded.clone().and_then(|()| xml::parse(&mended, limits)) {
                Ok(parsed) => {
                    let root = node::copy(self.arena, &mut self.sources, parsed.root_element());
                    return Ok(self.arena.alloc(root));
                }
                Err(error) => error,
            };
            let at = offset(text, &error);
            let origin = self.sources.mark(at..at, &[]);
            let repair = Repair {
                fault: error.message.clone(),
                remedy: "it ends at the next `-->`".to_owned(),
            };
            if let Some(comment) = comment_with_dashes(&mended, at)
                && repairs < MOST_COMMENT_REPAIRS
                && self.report.repair(origin, repair)
            {
                let plain = mended[comment.clone()].replace('-', " ");
                mended.to_mut().replace_range(comment, &plain);
                repairs += 1;
                continue;
            }
            let kind = match error.exceeds_limit {
                true => ErrorKind::Unsupported,
                false => ErrorKind::SchemaDefinition,
            };
            return Err(self.report.fail(kind, Some(origin), error.message));
        }
    }

    /// Makes a document part of the schema, unless it is for another language (section 5.4).
    fn accept(
        &mut self,
        index: usize,
        root: &'p Node<'p>,
        adopted: &'p str,
        wanted_at: Option<Origin>,
    ) -> Checked<()> {
        if !root.is("schema") {
            let message = format!("the root element must be `schema` in the namespace `{XSD}`");
            return Err(self.report.error(root.origin, message));
        }
        if !self
            .sources
            .prefixes(root.origin)
            .iter()
            .any(|entry| entry.1 == DFDL)
        {
            let cause = format!("its root binds no prefix to `{DFDL}`");
            let Some(origin) = wanted_at else {
                let message = format!("this is not a DFDL schema: {cause}");
                return Err(self.report.error(root.origin, message));
            };
            self.report
                .warn(origin, format!("this schema is ignored, because {cause}"));
            return Ok(());
        }
        let own = root.token("targetNamespace").filter(|own| !own.is_empty());
        let document = &mut self.sources.documents[index];
        document.root = Some(root);
        document.namespace = own.unwrap_or(adopted);
        document.is_chameleon = own.is_none() && !adopted.is_empty();
        Ok(())
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path)?;
    file.take(MAX_FILE_SIZE as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE {
        let message = format!("it exceeds the limit of {MAX_FILE_SIZE} bytes");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}

/// The inside of a comment that starts at `at`, if it has dashes where XML allows none.
fn comment_with_dashes(text: &str, at: usize) -> Option<Range<usize>> {
    let (inside, _) = text[at..].strip_prefix("<!--")?.split_once("-->")?;
    let start = at + "<!--".len();
    (inside.contains("--") || inside.ends_with('-')).then_some(start..start + inside.len())
}

/// The byte of `text` at an error's line and column, or the nearest one.
fn offset(text: &str, error: &XmlError) -> usize {
    let earlier = text
        .split_inclusive('\n')
        .take(error.line.saturating_sub(1));
    let start: usize = earlier.map(str::len).sum();
    let line = text[start..]
        .chars()
        .take_while(|&character| character != '\n');
    let before = line.take(error.column.saturating_sub(1));
    start + before.map(char::len_utf8).sum::<usize>()
}
