//! The owner of a schema's plans.

use std::fmt;
use std::io::{BufReader, Read};
use std::path::PathBuf;

use dfdl_core::__private::loaded::{DocumentPlan, Extent, map_parsed};
use dfdl_core::infoset::{Format, Reader};
use dfdl_model::plan::{Arena, Link, Member, Name};
use self_cell::{MutBorrow, self_cell};

use crate::{Document, Error, ErrorKind, Importer, LoadError, Loader, Options, Parsed};

self_cell!(
    /// Only loading uses the arena itself, so that the plans in it can be shared between threads.
    struct Plans {
        owner: MutBorrow<Arena>,
        #[covariant]
        dependent: DocumentPlan,
    }
);

/// A checked schema with one root element. Threads can share it, and dropping it frees its memory.
pub struct Schema {
    plans: Plans,
    warnings: Vec<String>,
    notes: Vec<String>,
    files: Vec<PathBuf>,
}

impl Schema {
    /// Loads the importer's schema, with its root and options. Where there are several roots, the
    /// first is taken. A [`Loader`] adds layers and functions of your own.
    pub fn load(importer: Importer) -> Result<Self, LoadError> {
        Loader::new(importer).load()
    }

    pub(crate) fn of(loader: &Loader) -> Result<Self, LoadError> {
        let (mut warnings, mut notes, mut files) = Default::default();
        let plans = Plans::try_new(MutBorrow::new(Arena::new()), |arena| {
            let arena = &*arena.borrow_mut();
            let linked = loader.importer.link(arena, &loader.extensions)?;
            (warnings, notes, files) = (linked.warnings, linked.notes, linked.files);
            let holder = arena.alloc(Member {
                name: Name::new("", ""),
                element: None,
                hidden: false,
                content: Link::Loaded(linked.document),
            });
            Ok(DocumentPlan {
                group: linked.document,
                holder,
            })
        })?;
        Ok(Self {
            plans,
            warnings,
            notes,
            files,
        })
    }

    #[doc(hidden)]
    pub fn plan(&self) -> &DocumentPlan<'_> {
        self.plans.borrow_dependent()
    }

    /// The local name of the root element.
    pub fn root_name(&self) -> &str {
        self.plan().group.members[0].name.local
    }

    /// What is allowed but probably a mistake, each with its place in the schema.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What was chosen, such as the root.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every file that was read.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Parses all of `data`. Text and bytes borrow from it where they can.
    pub fn parse<'a>(
        &'a self,
        data: &'a [u8],
        options: &Options,
    ) -> Result<Parsed<Document<'a>>, Error> {
        self.parse_to(Extent::Whole, data, options)
    }

    /// Parses the start of `data`. [`Parsed::len`] tells where the rest begins.
    pub fn parse_prefix<'a>(
        &'a self,
        data: &'a [u8],
        options: &Options,
    ) -> Result<Parsed<Document<'a>>, Error> {
        self.parse_to(Extent::Prefix, data, options)
    }

    /// Parses the start of a buffer that more data may follow, as from a socket.
    ///
    /// Gives `None` when more data could change the outcome, and an error only when none could.
    pub fn parse_partial<'a>(
        &'a self,
        buffer: &'a [u8],
        options: &Options,
    ) -> Result<Option<Parsed<Document<'a>>>, Error> {
        match self.parse_to(Extent::Partial, buffer, options) {
            Err(error) if error.kind() == ErrorKind::Incomplete => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn parse_to<'a>(
        &'a self,
        extent: Extent,
        data: &'a [u8],
        options: &Options,
    ) -> Result<Parsed<Document<'a>>, Error> {
        let parsed = self.plan().parse(data, options, extent)?;
        Ok(map_parsed(parsed, Document))
    }

    /// Reads an infoset in XML.
    pub fn read_xml<'a>(
        &'a self,
        xml: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Document<'a>, Error> {
        self.read_infoset(&Reader::new(Format::Xml), xml.as_ref())
    }

    /// Reads an infoset in JSON.
    pub fn read_json<'a>(
        &'a self,
        json: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Document<'a>, Error> {
        self.read_infoset(&Reader::new(Format::Json), json.as_ref())
    }

    /// Reads an infoset that is in memory, with the reader's format and limits.
    pub fn read_infoset<'a>(
        &'a self,
        reader: &Reader<'a>,
        infoset: &'a [u8],
    ) -> Result<Document<'a>, Error> {
        let read = self.plan().read_infoset(reader, &mut { infoset }, infoset);
        read.map(Document)
    }

    /// Reads an infoset from a file or stream, to its end.
    pub fn read_infoset_from<'a>(
        &'a self,
        reader: &Reader<'a>,
        source: impl Read,
    ) -> Result<Document<'a>, Error> {
        let source = &mut BufReader::new(source);
        self.plan().read_infoset(reader, source, &[]).map(Document)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema")
            .field("root", &self.root_name())
            .finish_non_exhaustive()
    }
}
