//! The type of a whole document, for code that serves derived types and loaded schemas alike.

use std::marker::PhantomData;

use super::{Complex, DfdlParse, One, Target};
use crate::base::error::{Error, ErrorKind};
use crate::plan::Group;
use crate::state::view::{Content, View};

pub trait DocumentType: Sync {
    fn plan(&self) -> &Group<'_>;

    /// An empty place for one document.
    fn place(&self) -> Box<dyn Target<'_> + '_>;
}

/// The [`DocumentType`] of a derived type.
pub struct Derived<T>(pub PhantomData<fn() -> T>);

impl<T: for<'a> DfdlParse<'a>> DocumentType for Derived<T> {
    fn plan(&self) -> &Group<'_> {
        let () = T::PATHS_LEAD_SOMEWHERE;
        T::plan()
    }

    fn place(&self) -> Box<dyn Target<'_> + '_> {
        Box::new(One::<T, Complex>::empty())
    }
}

/// The content of a document that has been put in its place.
pub fn content_of<'v>(document: &'v dyn Target<'_>) -> Result<Content<'v>, Error> {
    match document.view() {
        View::Complex(content) => Ok(content),
        _ => Err(Error::new(ErrorKind::Parse, "the document has no content")),
    }
}
