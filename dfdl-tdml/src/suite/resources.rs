//! Finds the files that a suite names.

use std::path::{Path, PathBuf};

use crate::Reason;

pub(super) struct Resources {
    /// The suite's own directory and those given with `-I`.
    named: Vec<PathBuf>,
    /// Where a project's resources would be if the suite is one of them.
    implied: Vec<PathBuf>,
}

impl Resources {
    pub fn new(suite: &Path, include_dirs: &[PathBuf]) -> Self {
        let beside = suite
            .parent()
            .filter(|parent| parent != &Path::new(""))
            .unwrap_or(Path::new("."));
        let absolute = std::path::absolute(beside).unwrap_or_default();
        let mut implied = Vec::new();
        for directory in absolute.ancestors() {
            let sources = directory.join("src");
            if sources.is_dir() {
                implied.extend([
                    sources.join("test/resources"),
                    sources.join("main/resources"),
                    sources,
                ]);
                break;
            }
        }
        let named = [&[beside.to_owned()], include_dirs].concat();
        Self { named, implied }
    }

    pub fn find(&self, name: &str) -> Result<PathBuf, Reason> {
        let name = name.trim().replace('\\', "/");
        let relative = name.trim_start_matches('/');
        let within = self
            .named
            .iter()
            .chain(&self.implied)
            .map(|directory| directory.join(relative));
        let absolute = Some(PathBuf::from(&name)).filter(|path| path.is_absolute());
        // Suites from IBM's tools name files by their place in a workspace, but travel beside them.
        let beside = Path::new(relative)
            .file_name()
            .map(|file| self.named[0].join(file));
        within
            .chain(absolute)
            .chain(beside)
            .find(|path| path.is_file())
            .ok_or_else(|| {
                let places: Vec<_> = self
                    .named
                    .iter()
                    .map(|place| place.display().to_string())
                    .collect();
                format!(
                    "cannot find `{name}` in the suite or in {}; add its directory with -I",
                    places.join(", ")
                )
            })
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>, Reason> {
        let path = self.find(name)?;
        std::fs::read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))
    }
}
