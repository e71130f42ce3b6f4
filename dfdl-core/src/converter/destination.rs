//! The output, which replaces a file only once it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(super) struct Destination {
    /// Before `staged`, so that the file is closed before it is removed.
    pub writer: BufWriter<Box<dyn Write>>,
    staged: Option<Staged>,
}

/// A file beside the target, which is removed unless it has taken the target's place.
struct Staged {
    path: PathBuf,
    target: PathBuf,
}

impl Destination {
    pub fn standard_output() -> Self {
        Self::new(Box::new(io::stdout().lock()), None)
    }

    pub fn file(path: &Path) -> io::Result<Self> {
        let existing = path.metadata().ok();
        if existing.is_some() {
            // This checks that the file may be written. A device or a pipe is then used as it is.
            let file = File::options().write(true).open(path)?;
            if !file.metadata()?.is_file() {
                return Ok(Self::new(Box::new(file), None));
            }
        }
        // Where the path is a link, the file that it points to is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let moment = std::time::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .subsec_nanos();
        let path = target.with_file_name(format!(".dfdl-{}-{moment}.partial", std::process::id()));
        let file = File::create_new(&path)?;
        let staged = Staged { path, target };
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self::new(Box::new(file), Some(staged)))
    }

    fn new(writer: Box<dyn Write>, staged: Option<Staged>) -> Self {
        let writer = BufWriter::with_capacity(32 << 10, writer);
        Self { writer, staged }
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        self.staged
            .map_or(Ok(()), |staged| fs::rename(&staged.path, &staged.target))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing to remove, and after a failure that one is the error to report.
        let _ = fs::remove_file(&self.path);
    }
}
