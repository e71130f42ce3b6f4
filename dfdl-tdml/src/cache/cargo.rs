//! Has cargo build `dfdl-core`.
//!
//! There is one project for every version of the source, so the other dependencies are built once.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use dfdl_xsd_import::vendor;

/// The first resolver, and the same settings for both sides, let the derive and `dfdl-core` share
/// one build of `dfdl-model`.
const MANIFEST: &str = r#"
[package]
name = "dfdl-tdml-runtime"
edition = "2024"

[lib]
path = "empty.rs"

[dependencies]
dfdl-core = { path = "vendor/dfdl-core", features = ["code-pages", "layers", "time-zones", "xml"] }

[workspace]
resolver = "1"
exclude = ["vendor"]

[profile.dev]
debug = false

[profile.dev.build-override]
debug = false
"#;

/// The derive emits direct code where it is itself built without debug assertions.
pub(super) fn manifest(direct: bool) -> String {
    format!(
        "{MANIFEST}\n[profile.dev.package.dfdl-derive]\ndebug-assertions = {}\n",
        !direct
    )
}

/// The name that the build of `dfdl-core` gets among the libraries.
pub(super) const CORE: &str = "libdfdl_core.rlib";

/// Builds the project, and puts each library that it made in `libraries`.
pub(super) fn build_core(
    project: &Path,
    manifest: &str,
    compiler: &[u8],
    libraries: &Path,
) -> io::Result<()> {
    // Cargo never removes what another compiler built.
    let stamp = project.join("compiler");
    if fs::read(&stamp).is_ok_and(|last| last != compiler) {
        super::remove(project)?;
    }
    write_project(project, manifest)?;
    fs::write(stamp, compiler)?;
    if io::stderr().is_terminal() {
        eprintln!("building dfdl-core, once for all suites");
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args([
        "build",
        "--quiet",
        "--target-dir=target",
        "--message-format=json-render-diagnostics",
    ]);
    // Programs are compiled for this machine, without the flags that a caller has set for its own build.
    cargo
        .env_remove("CARGO_BUILD_TARGET")
        .env("CARGO_ENCODED_RUSTFLAGS", "");
    // Only `--target` overrides a configured one. It costs a second build of `dfdl-model`.
    if may_configure_target(project) {
        let version = String::from_utf8_lossy(compiler);
        let host = version.lines().find_map(|line| line.strip_prefix("host: "));
        cargo.args(host.map(|host| format!("--target={host}")));
    }
    let output = cargo
        .current_dir(project)
        .output()
        .map_err(|error| io::Error::other(format!("cannot run cargo: {error}")))?;
    if !output.status.success() {
        return Err(io::Error::other(format!(
            "cargo cannot build dfdl-core\n{}",
            String::from_utf8_lossy(&output.stderr)
        )));
    }
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let message: serde_json::Value = serde_json::from_str(line).unwrap_or_default();
        for file in message["filenames"].as_array().into_iter().flatten() {
            let file = Path::new(file.as_str().unwrap_or_default());
            let name = match file.extension().and_then(|extension| extension.to_str()) {
                Some("rlib") if message["target"]["name"] == "dfdl_core" => CORE.as_ref(),
                Some("rlib" | env::consts::DLL_EXTENSION) => file.file_name().unwrap_or_default(),
                _ => continue,
            };
            // A later build replaces the file and leaves the link as it is.
            let link = libraries.join(name);
            fs::hard_link(file, &link).or_else(|_| fs::copy(file, &link).map(drop))?;
        }
    }
    Ok(())
}

/// Whether a configuration file that cargo reads in `project` may set `build.target`.
fn may_configure_target(project: &Path) -> bool {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    let directories = project
        .ancestors()
        .map(|directory| directory.join(".cargo"));
    directories
        .chain(home)
        .flat_map(|directory| ["config.toml", "config"].map(|name| directory.join(name)))
        .filter_map(|file| fs::read_to_string(file).ok())
        .any(|text| text.contains("build") && text.contains("target") || text.contains("include"))
}

fn write_project(project: &Path, manifest: &str) -> io::Result<()> {
    let crates = project.join("vendor");
    vendor::write(&crates)?;
    remove_others(
        &crates,
        &vendor::files()
            .into_iter()
            .map(|(name, _)| crates.join(name))
            .collect(),
    )?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("Cargo.lock"), vendor::lock_file())?;
    fs::write(project.join("empty.rs"), "")
}

/// Removes the files that another version of the source left.
fn remove_others(directory: &Path, wanted: &HashSet<PathBuf>) -> io::Result<()> {
    for entry in directory.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            remove_others(&path, wanted)?;
        } else if !wanted.contains(&path) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
