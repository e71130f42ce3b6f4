//! The temporary file that takes a regular file's place once it is complete.

use std::fs::{self, File, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf, is_separator};

use super::interrupt;

pub(super) struct Staged {
    /// Before `temporary`, so that the file is closed before it is removed.
    file: File,
    temporary: Temporary,
    target: PathBuf,
    /// The file to be replaced, where there is one.
    old: Option<Metadata>,
}

/// The name of a file that is removed on drop, and on a signal.
struct Temporary(PathBuf);

impl Staged {
    /// Gives the file to write to as well.
    pub fn create(target: PathBuf, old: Option<Metadata>) -> io::Result<(Self, File)> {
        let names_a_file = !target.to_string_lossy().ends_with(is_separator);
        let directory = target.parent().filter(|_| names_a_file);
        let directory = directory.ok_or(ErrorKind::IsADirectory)?;
        let (temporary, file) = match Temporary::create(directory, old.is_some()) {
            // A file may be writable in a directory that is not.
            Err(error) if old.is_some() && forbids_replacing(&error) => {
                Temporary::create(&std::env::temp_dir(), true)?
            }
            created => created?,
        };
        let staged = Self {
            file: file.try_clone()?,
            temporary,
            target,
            old,
        };
        Ok((staged, file))
    }

    pub fn commit(mut self) -> io::Result<()> {
        let directory = self.target.parent();
        let can_rename = self.temporary.0.parent() == directory
            && (self.old.as_ref()).is_none_or(|old| take_identity(&self.file, old).is_ok());
        self.file.sync_all()?;
        let _signals_wait = interrupt::unless_interrupted()?;
        if can_rename {
            match fs::rename(&self.temporary.0, &self.target) {
                Err(error) if self.old.is_some() && forbids_replacing(&error) => {}
                Err(error) => return Err(error),
                Ok(()) => {
                    // This makes the new name last. Not every system can sync a directory.
                    let _ = directory.map(|path| File::open(path)?.sync_all());
                    return Ok(());
                }
            }
        }
        // The old file cannot be replaced by one like it, so it gets the finished content.
        let mut target = File::options().write(true).open(&self.target)?;
        self.file.rewind()?;
        let length = io::copy(&mut self.file, &mut target)?;
        target.set_len(length)?;
        target.sync_all()
    }
}

/// Whether the directory may not be changed, or the file is a mount point.
fn forbids_replacing(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}

/// Gives `file` the owner, group and mode of `old`. A change of owner clears some bits of the mode,
/// so it comes first.
fn take_identity(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let new = file.metadata()?;
        if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
            fchown(file, Some(old.uid()), Some(old.gid()))?;
        }
    }
    file.set_permissions(old.permissions())
}

impl Temporary {
    /// Only its owner can read a `private` file, since the one that it replaces may be secret.
    fn create(directory: &Path, private: bool) -> io::Result<(Self, File)> {
        let random = RandomState::new().hash_one(std::process::id());
        let path = directory.join(format!(".dfdl-{random:016x}.partial"));
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        if private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut partial_files = interrupt::partial_files();
        let file = options.open(&path)?;
        partial_files.push(path.clone());
        Ok((Self(path), file))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        // After a rename there is nothing to remove, and after a failure that one is the error to report.
        let _ = fs::remove_file(&self.0);
        interrupt::partial_files().retain(|path| *path != self.0);
    }
}
