//! What has been compiled, kept by content across runs.
//!
//! ```text
//! build/            the cargo project that builds dfdl-core, behind a lock
//! runtimes/DIGEST/  for one dfdl-core and compiler:
//!     lib/          its libraries and the harness
//!     programs/     the programs built on them
//!     modules/      for each module, which program has it or why it does not compile
//! ```
//!
//! Outside `build/`, a file appears whole by renaming and never changes, so runs can overlap.

mod cargo;
mod program;
mod rustc;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use dfdl_xsd_import::vendor;

use crate::Reason;
use crate::import::digest;

/// The program that holds a module, or why there is none.
pub type Built = Result<PathBuf, Reason>;

const HARNESS: [(&str, &str); 2] = [
    ("lib.rs", include_str!("../harness/lib.rs")),
    ("protocol.rs", include_str!("../harness/protocol.rs")),
];

/// How many runtimes are kept, and for how long anything that is not used.
const KEPT_RUNTIMES: usize = 8;
const KEPT_FOR: Duration = Duration::from_secs(14 * 24 * 60 * 60);

/// A build of `dfdl-core` and the harness, on which programs are built.
pub struct Runtime {
    directory: PathBuf,
    /// Held with a shared lock, which keeps other runs from pruning the directory.
    _in_use: File,
}

impl Runtime {
    /// Finds or makes the build for this `dfdl-core` and compiler. With `direct`, its derive emits
    /// the code that release builds get.
    pub fn prepare(direct: bool) -> Result<Self, Reason> {
        let home = home()?;
        Self::within(&home, &cargo::manifest(direct)).map_err(|error| match error.kind() {
            io::ErrorKind::Other => error.to_string(),
            _ => format!(
                "cannot use the cache in {} (DFDL_TDML_CACHE can name another): {error}",
                home.display()
            ),
        })
    }

    fn within(home: &Path, manifest: &str) -> io::Result<Self> {
        let runtimes = home.join("runtimes");
        fs::create_dir_all(&runtimes)?;
        let (sources, compiler) = (vendor::files(), rustc::version(home)?);
        let name = digest(&(&sources, manifest, HARNESS, rustc::FLAGS, &compiler));
        let directory = runtimes.join(name);
        let runtime = {
            let _pruning = lock(&home.join("runtimes.lock"))?;
            for part in ["programs", "modules"] {
                fs::create_dir_all(directory.join(part))?;
            }
            let in_use = File::create(directory.join("in-use"))?;
            in_use.lock_shared()?;
            in_use.set_modified(SystemTime::now())?;
            prune(&runtimes, &directory)?;
            Self {
                directory,
                _in_use: in_use,
            }
        };
        let libraries = runtime.directory.join("lib");
        if !libraries.exists() {
            let _building = lock(&home.join("build.lock"))?;
            if !libraries.exists() {
                let staged = runtime.directory.join("staged");
                remove(&staged)?;
                fs::create_dir(&staged)?;
                cargo::build_core(&home.join("build"), manifest, &compiler, &staged)?;
                rustc::build_harness(&staged)?;
                fs::rename(staged, libraries)?;
            }
        }
        Ok(runtime)
    }
}

fn home() -> Result<PathBuf, Reason> {
    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    let caches = if cfg!(target_os = "macos") {
        "Library/Caches"
    } else {
        ".cache"
    };
    let user = || {
        variable("XDG_CACHE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(env::home_dir()?.join(caches)))
    };
    let home = variable("DFDL_TDML_CACHE").or_else(|| Some(user()?.join("dfdl-tdml")));
    let home = home.ok_or("there is no cache directory; name one in DFDL_TDML_CACHE")?;
    std::path::absolute(home).map_err(|error| error.to_string())
}

/// Waits for a lock, which lasts until the file is dropped.
fn lock(path: &Path) -> io::Result<File> {
    let file = File::create(path)?;
    file.lock()?;
    Ok(file)
}

/// Removes a file or a directory, if it is there.
fn remove(path: &Path) -> io::Result<()> {
    match if path.is_dir() {
        fs::remove_dir_all(path)
    } else {
        fs::remove_file(path)
    } {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

fn age(path: &Path) -> Option<Duration> {
    let modified = path
        .metadata()
        .and_then(|metadata| metadata.modified())
        .ok()?;
    Some(modified.elapsed().unwrap_or_default())
}

/// Removes the runtimes that were used least lately, and the stale programs of the current one.
fn prune(runtimes: &Path, current: &Path) -> io::Result<()> {
    let paths = |directory: &Path| {
        Ok::<_, io::Error>(directory.read_dir()?.flatten().map(|entry| entry.path()))
    };
    let mut by_age: Vec<_> = paths(runtimes)?
        .filter_map(|path| Some((age(&path.join("in-use"))?, path)))
        .collect();
    by_age.sort();
    for (rank, (age, path)) in by_age.into_iter().enumerate() {
        if (rank >= KEPT_RUNTIMES || age > KEPT_FOR)
            && File::open(path.join("in-use"))?.try_lock().is_ok()
        {
            remove(&path)?;
        }
    }
    let mut stale = paths(&current.join("programs"))?.filter(|path| age(path) > Some(KEPT_FOR));
    stale.try_for_each(|path| remove(&path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pruning_spares_what_is_recent_or_in_use() {
        let home = tempfile::tempdir().unwrap();
        let runtime = |name: &str, days: u32| {
            fs::create_dir_all(home.path().join(name).join("programs")).unwrap();
            let marker = File::create(home.path().join(name).join("in-use")).unwrap();
            marker
                .set_modified(SystemTime::now() - days * Duration::from_secs(86_400))
                .unwrap();
            marker
        };
        let markers = [
            runtime("recent", 1),
            runtime("old", 20),
            runtime("held", 20),
        ];
        markers[2].lock_shared().unwrap();
        prune(home.path(), &home.path().join("recent")).unwrap();
        assert_eq!(
            ["recent", "old", "held"].map(|name| home.path().join(name).exists()),
            [true, false, true]
        );
    }
}
