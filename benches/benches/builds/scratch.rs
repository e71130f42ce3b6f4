//! Cargo packages in a directory below `target`, which is kept so that dependencies are built once.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The line of a manifest for `dfdl-core`.
pub const CORE: &str = concat!(
    "dfdl-core = { path = '",
    env!("CARGO_MANIFEST_DIR"),
    "/../dfdl-core' }"
);

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Debug => "--profile=dev",
            Self::Release => "--profile=release",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// By the clock, with all cores.
    pub seconds: f64,
    /// The peak of the largest process, in bytes.
    pub memory: u64,
}

fn run(command: &mut Command) -> Cost {
    let start = Instant::now();
    let used = command
        .spawn()
        .and_then(|mut child| child.wait4())
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(used.status.success(), "{command:?} failed");
    Cost {
        seconds: start.elapsed().as_secs_f64(),
        memory: used.rusage.maxrss,
    }
}

pub struct Scratch {
    root: PathBuf,
}

impl Scratch {
    pub fn new() -> Self {
        Self {
            root: Path::new(env!("CARGO_TARGET_TMPDIR")).join("builds"),
        }
    }

    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().expect("a directory"))
            .and_then(|()| fs::write(&path, text))
            .expect("a scratch file");
        path
    }

    /// Writes a package with one source file, and with the workspace's versions of other crates.
    pub fn package(&self, name: &str, dependencies: &str, file: &str, source: &str) -> PathBuf {
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}\n"
        );
        self.file(&format!("{name}/Cargo.toml"), &manifest);
        self.file(&format!("{name}/src/{file}"), source);
        let package = self.root.join(name);
        fs::copy(
            Path::new(WORKSPACE).join("Cargo.lock"),
            package.join("Cargo.lock"),
        )
        .expect("the lock file");
        package
    }

    fn cargo(&self, directory: &Path, arguments: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .current_dir(directory)
            .env("CARGO_TARGET_DIR", self.root.join("target"))
            .arg("--quiet")
            .args(arguments);
        cargo
    }

    /// Times the command, as `cargo install` would build it. Gives the best of three runs.
    pub fn import(&self, schema: &Path, root: &str, output: &Path) -> Cost {
        const COMMAND: &str = "dfdl-xsd-import";
        run(&mut self.cargo(
            Path::new(WORKSPACE),
            &["build", "--release", "--package", COMMAND],
        ));
        let mut import = Command::new(self.root.join("target/release").join(COMMAND));
        import.arg(schema).args(["--root", root, "-o"]).arg(output);
        import.stderr(fs::File::create(self.root.join("import.log")).expect("a scratch file"));
        let costs = [(); 3].map(|()| run(&mut import));
        costs
            .into_iter()
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .expect("three runs")
    }

    /// Times a build of the package alone, with nothing left from an earlier one.
    pub fn build(&self, name: &str, profile: Profile) -> Cost {
        let package = self.root.join(name);
        // The same dependencies, under a package that has no code.
        let manifest = fs::read_to_string(package.join("Cargo.toml")).expect("the manifest");
        let dependencies = manifest
            .split_once("[dependencies]\n")
            .map_or("", |(_, lines)| lines);
        let empty = self.package("empty", dependencies, "lib.rs", "");
        run(&mut self.cargo(&empty, &["build", profile.flag()]));

        run(&mut self.cargo(&package, &["clean", profile.flag(), "--package", name]));
        run(&mut self.cargo(&package, &["build", profile.flag()]))
    }

    /// The names of all the crates that building a package builds.
    pub fn dependencies(&self, name: &str) -> BTreeSet<String> {
        let arguments = ["tree", "--edges=normal,build", "--prefix=none"];
        let output = self
            .cargo(&self.root.join(name), &arguments)
            .output()
            .expect("cargo runs");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let tree = String::from_utf8_lossy(&output.stdout);
        tree.lines()
            .skip(1)
            .filter_map(|line| line.split(' ').next())
            .map(str::to_owned)
            .collect()
    }
}
