//! Takes the snapshot of `dfdl-core` and the crates under it that `src/vendor` embeds.
//!
//! In a checkout those crates lie beside this one. `cargo package` follows the links in `runtime/`,
//! so an archive holds a copy. There a manifest ends in `.in`, because cargo leaves out any
//! directory that has a `Cargo.toml`.

#[path = "src/vendor/sources.rs"]
mod sources;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_VENDOR").is_none() {
        return Ok(());
    }
    // The snapshot keeps up with this crate. Watching `dfdl-core` too would rebuild the importer
    // and the TDML runner on each change to it, and they read a checkout's live files anyway.
    println!("cargo::rerun-if-changed=src");
    let directory = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let (package, out) = (directory("CARGO_MANIFEST_DIR"), directory("OUT_DIR"));
    let files = if package.join("runtime/dfdl-core/src").is_dir() {
        sources::read(&package.join("runtime"), ".in")?
    } else {
        // A checkout without symbolic links, as is usual on Windows.
        sources::read(&package.join(".."), "")?
    };
    let index: Vec<_> = files
        .iter()
        .map(|(name, content)| (name, content.len()))
        .collect();
    fs::write(out.join("snapshot.rs"), format!("&{index:?}"))?;
    let contents: Vec<_> = files.into_iter().map(|(_, content)| content).collect();
    fs::write(out.join("snapshot.bin"), contents.concat())
}
