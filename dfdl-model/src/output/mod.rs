//! The output of a command. A regular file is replaced only once its new content is complete.

mod interrupt;
mod staged;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[cfg(feature = "signals")]
pub use interrupt::clean_up_on_signals;
use staged::Staged;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// A buffered output. If it is dropped before [`Self::commit`], a regular file stays as it was.
pub struct Destination {
    /// Before `staged`, so that the file is closed before it is removed.
    writer: BufWriter<Box<dyn Write>>,
    staged: Option<Staged>,
}

impl Destination {
    pub fn standard_output() -> Self {
        Self::new(io::stdout().lock(), None)
    }

    /// Links are followed, dangling ones too. A pipe, a device or a file that the shell has opened
    /// for this process is written as the data comes.
    pub fn file(path: &Path) -> io::Result<Self> {
        let existing = match path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            metadata => Some(metadata?),
        };
        if let Some(stream) = existing.as_ref().and_then(standard_stream) {
            return Ok(Self::new(stream, None));
        }
        let Some(target) = follow_links(path)? else {
            return Ok(Self::new(File::options().append(true).open(path)?, None));
        };
        if let Some(existing) = &existing {
            // For a regular file, this only checks that it may be written.
            let file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                return Ok(Self::new(file, None));
            }
        }
        let (staged, file) = Staged::create(target, existing)?;
        Ok(Self::new(file, Some(staged)))
    }

    fn new(writer: impl Write + 'static, staged: Option<Staged>) -> Self {
        let writer = BufWriter::with_capacity(32 << 10, Box::new(writer) as Box<dyn Write>);
        Self { writer, staged }
    }

    /// Writes what is buffered, and puts a regular file in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        self.staged.map_or(Ok(()), Staged::commit)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Gives a [`Destination`] all its content. A regular file that has it already is not touched, so
/// that build tools see no change.
pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    let may_be_same = |old: fs::Metadata| {
        old.is_file() && old.len() == content.len() as u64 && standard_stream(&old).is_none()
    };
    if path.metadata().is_ok_and(may_be_same)
        && follow_links(path)?.is_some()
        && fs::read(path).is_ok_and(|old| old == content)
    {
        return Ok(());
    }
    let mut destination = Destination::file(path)?;
    destination.write_all(content)?;
    destination.commit()
}

/// Where a chain of links ends, whether or not a file is there. `None` where it leads to an open
/// file descriptor, as `/dev/fd/3` does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let lists_descriptors = |directory: PathBuf| {
        directory == Path::new("/dev/fd")
            || directory.starts_with("/proc") && directory.ends_with("fd")
    };
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        let directory = path.parent().unwrap_or(&path);
        if directory.canonicalize().is_ok_and(lists_descriptors) {
            return Ok(None);
        }
        match path.read_link() {
            Ok(next) => path = directory.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Standard output or standard error, if that is the file. Opening it again would not share the
/// position at which the shell goes on writing.
#[cfg(unix)]
fn standard_stream(file: &fs::Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let is_same = |other: fs::Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|stream| stream.try_clone_to_owned().ok().map(File::from))
        .find(|stream| stream.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn standard_stream(_file: &fs::Metadata) -> Option<File> {
    None
}
