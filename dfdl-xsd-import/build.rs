//! Lists the source of `dfdl-core` and the crates under it, for `src/vendor.rs` to embed.
//!
//! In a checkout those crates lie beside this one. `cargo package` follows the links in `runtime/`,
//! so an archive holds a copy. There a manifest ends in `.in`, because cargo leaves out any
//! directory that has a `Cargo.toml`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const CRATES: [&str; 3] = ["dfdl-core", "dfdl-derive", "dfdl-model"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_VENDOR").is_none() {
        return Ok(());
    }
    let directory = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let package = directory("CARGO_MANIFEST_DIR");
    let (base, suffix) = if package.join("runtime/dfdl-core/src").is_dir() {
        (package.join("runtime"), ".in")
    } else {
        // A checkout without symbolic links, as is usual on Windows.
        (package.join(".."), "")
    };
    let embed = |name: &str, suffix: &str| {
        let path = base.join(format!("{name}{suffix}"));
        format!("include_bytes!({:?})", path.display().to_string())
    };

    let mut files = String::new();
    for name in CRATES {
        let manifest = format!("{name}/Cargo.toml");
        files += &format!("({manifest:?}, {}),\n", embed(&manifest, suffix));
        let mut sources = Vec::new();
        list(&base, &format!("{name}/src"), &mut sources)?;
        sources.sort();
        for source in sources {
            files += &format!("({source:?}, {}),\n", embed(&source, ""));
        }
        let sources = base.join(name).join("src");
        println!("cargo::rerun-if-changed={}", sources.display());
    }
    let code = format!(
        "const WORKSPACE: &[u8] = {};\nconst LOCK: &[u8] = {};\nconst FILES: &[(&str, &[u8])] = &[\n{files}];\n",
        embed("Cargo.toml", suffix),
        embed("Cargo.lock", suffix),
    );
    fs::write(directory("OUT_DIR").join("runtime.rs"), code)
}

/// Collects the files under `base/directory`, named from `base`.
fn list(base: &Path, directory: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(base.join(directory))? {
        let entry = entry?;
        let name = format!("{directory}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            list(base, &name, files)?;
        } else {
            files.push(name);
        }
    }
    Ok(())
}
