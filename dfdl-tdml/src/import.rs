//! Imports what a case tests.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use dfdl_xsd_import::{Import, Importer};

use crate::backend::{Settings, refusal};
use crate::judge::Stop;
use crate::parallel::STACK;
use crate::suite::Target;

/// The imported source for one root element.
pub struct Module {
    /// Made from the content, so that cases with the same source share a module and its build.
    pub name: String,
    pub source: String,
    pub root_type: String,
}

impl Module {
    pub fn new(source: String, root_type: String) -> Self {
        let name = format!("m{}", digest(&(&source, &root_type)));
        Self {
            name,
            source,
            root_type,
        }
    }
}

/// A name for the cache, made from content.
pub fn digest(content: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

pub fn import(target: &Target, settings: &Settings<'_>) -> Result<Module, Stop> {
    match isolated(settings.importer(target).lean(true), settings.timeout)? {
        Ok(import) => match import.roots.into_iter().next() {
            Some(root) => Ok(Module::new(import.source, root.type_name)),
            None => Err(Stop::Broken("the import has no root".into())),
        },
        Err(error) => Err(refusal(&error)),
    }
}

/// Runs the importer on a thread of its own, so that a panic or a hang costs only its cases.
fn isolated(
    importer: Importer,
    timeout: Duration,
) -> Result<Result<Import, dfdl_xsd_import::Error>, Stop> {
    let (sender, receiver) = mpsc::channel();
    let thread = thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || drop(sender.send(importer.import())));
    let thread = thread.map_err(|error| Stop::Broken(format!("cannot start a thread: {error}")))?;
    receiver.recv_timeout(timeout).map_err(|error| match error {
        RecvTimeoutError::Timeout => {
            Stop::Broken(format!("the import timed out after {timeout:?}"))
        }
        RecvTimeoutError::Disconnected => {
            let panic = thread.join().err().unwrap_or_else(|| Box::new(()));
            let owned = panic.downcast_ref::<String>().map(String::as_str);
            let message = owned.or(panic.downcast_ref().copied()).unwrap_or_default();
            Stop::Broken(format!("the importer panicked: {message}"))
        }
    })
}
