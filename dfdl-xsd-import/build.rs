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
    let directory = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let (package, out) = (directory("CARGO_MANIFEST_DIR"), directory("OUT_DIR"));
    let (root, suffix) = if package.join("runtime/dfdl-core/src").is_dir() {
        (package.join("runtime"), ".in")
    } else {
        // A checkout without symbolic links, as is usual on Windows.
        (package.join(".."), "")
    };
    let files = sources::read(&root, suffix)?;
    let manifests = sources::manifests().map(|name| name + suffix);
    for name in manifests.chain(sources::CRATES.map(|name| format!("{name}/src"))) {
        let watched = root.join(name).canonicalize()?;
        println!("cargo::rerun-if-changed={}", watched.display());
    }
    let index: Vec<_> = files
        .iter()
        .map(|(name, content)| (name, content.len()))
        .collect();
    fs::write(out.join("snapshot.rs"), format!("&{index:?}"))?;
    let contents: Vec<_> = files.into_iter().map(|(_, content)| content).collect();
    fs::write(out.join("snapshot.bin"), contents.concat())
}
