//! The source of `dfdl-core`, for generated projects that must build without a published copy.

use std::path::Path;
use std::{fs, io};

include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

/// A `Cargo.lock` that pins every dependency of the vendored crates. Cargo prunes what is not needed.
pub const LOCK_FILE: &[u8] = LOCK;

/// Writes `dfdl-core` and the crates that it needs into `directory`, as a workspace of their own.
///
/// Depend on `directory/dfdl-core` by path, and `exclude` the directory from any workspace around
/// it. A file that is already up to date is not touched, so cargo does not build it again.
pub fn write(directory: &Path) -> io::Result<()> {
    for (name, content) in files() {
        let path = directory.join(name);
        if fs::read(&path).is_ok_and(|old| old == content) {
            continue;
        }
        fs::create_dir_all(path.parent().unwrap_or(directory))?;
        fs::write(path, content)?;
    }
    Ok(())
}

/// Each file's path within the directory, and its content.
pub fn files() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    let sources = FILES.iter().map(|&(name, text)| (name, text.to_vec()));
    sources.chain([("Cargo.toml", workspace().into_bytes())])
}

/// A workspace of the vendored crates, with the `[workspace.*]` tables that their manifests inherit.
fn workspace() -> String {
    let members: Vec<_> = FILES
        .iter()
        .filter_map(|(name, _)| name.strip_suffix("/Cargo.toml"))
        .collect();
    let mut manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n\n");
    let mut inherited = false;
    for line in String::from_utf8_lossy(WORKSPACE).lines() {
        if line.starts_with('[') {
            inherited = line.starts_with("[workspace.");
        }
        if inherited {
            manifest.extend([line, "\n"]);
        }
    }
    manifest
}
