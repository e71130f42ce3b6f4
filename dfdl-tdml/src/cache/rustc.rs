//! Runs the compiler directly, which spares each program the cost and the lock of cargo.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use super::{HARNESS, cargo};

/// A panic ends the program, so no code is compiled for unwinding.
pub(super) const FLAGS: [&str; 8] = [
    "--edition=2024",
    "--error-format=short",
    "-Awarnings",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=on",
    "-Cembed-bitcode=no",
    "-Cpanic=abort",
    "-Cstrip=symbols",
];

/// The directory decides which toolchain rustup picks, so it is always within the cache.
fn rustc(directory: &Path) -> Command {
    let mut command = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    command.current_dir(directory).stdin(Stdio::null());
    command
}

fn cannot_run(error: io::Error) -> io::Error {
    io::Error::other(format!("cannot run rustc: {error}"))
}

pub(super) fn version(directory: &Path) -> io::Result<Vec<u8>> {
    Ok(rustc(directory)
        .arg("-vV")
        .output()
        .map_err(cannot_run)?
        .stdout)
}

fn on_core(directory: &Path, libraries: &Path) -> Command {
    let mut command = rustc(directory);
    command.args(FLAGS).arg(joined("-Ldependency=", libraries));
    command.arg(joined("--extern=dfdl_core=", &libraries.join(cargo::CORE)));
    command
}

fn joined(flag: &str, path: &Path) -> OsString {
    [flag.as_ref(), path.as_os_str()].into_iter().collect()
}

pub(super) fn build_harness(libraries: &Path) -> io::Result<()> {
    for (name, text) in HARNESS {
        fs::write(libraries.join(name), text)?;
    }
    let mut command = on_core(libraries, libraries);
    let output = command
        .args(["--crate-type=rlib", "--crate-name=harness", "lib.rs"])
        .output()
        .map_err(cannot_run)?;
    match output.status.success() {
        true => Ok(()),
        false => Err(io::Error::other(format!(
            "cannot build the harness\n{}",
            String::from_utf8_lossy(&output.stderr)
        ))),
    }
}

/// Compiles `main.rs` in `directory`, and gives the compiler's messages if it fails.
pub(super) fn build_program(
    directory: &Path,
    libraries: &Path,
    program: &Path,
    threads: usize,
    timeout: Duration,
) -> io::Result<Result<(), String>> {
    let log = directory.join("messages");
    let mut command = on_core(directory, libraries);
    command.arg(joined(
        "--extern=harness=",
        &libraries.join("libharness.rlib"),
    ));
    command
        .arg(format!("-Ccodegen-units={threads}"))
        .args(["main.rs", "-o"])
        .arg(program);
    let mut child = command
        .stdout(Stdio::null())
        .stderr(File::create(&log)?)
        .spawn()
        .map_err(cannot_run)?;
    let start = Instant::now();
    while start.elapsed() < timeout {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(Ok(())),
            Some(status) => {
                return Ok(Err(format!(
                    "{}rustc ended with {status}",
                    String::from_utf8_lossy(&fs::read(&log)?)
                )));
            }
            None => thread::sleep(Duration::from_millis(10)),
        }
    }
    child.kill()?;
    child.wait()?;
    Ok(Err(format!("rustc timed out after {timeout:?}")))
}
