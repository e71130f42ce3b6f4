//! A cargo project: the imported types as a library, and a converter for their data.

use std::fs;
use std::path::{Path, PathBuf};

use heck::{ToKebabCase, ToSnakeCase};

use crate::{Error, ErrorKind, Import, Root, vendor};

/// Names that cargo, the language or the vendored crates have taken.
const TAKEN_NAMES: &str = "alloc build core deps dfdl-core dfdl-derive dfdl-model examples \
    incremental proc-macro std test";

/// A project that builds with no crate of this product published: it holds their source.
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) import: Import,
    /// Where the types borrow, the same ones owned: a stream's values outlive its buffer.
    pub(crate) owned: Option<Import>,
    pub(crate) serde: bool,
}

impl Project {
    /// The library's source, with the warnings and notes.
    pub fn import(&self) -> &Import {
        &self.import
    }

    /// Writes the project, named after `directory`, and returns notes on how to use it.
    ///
    /// Unless `replace_files` is set, it writes nothing if that would change a file that is there.
    pub fn write(&self, directory: &Path, replace_files: bool) -> Result<Vec<String>, Error> {
        let name = package_name(directory);
        let files = self.files(&name);
        // Cargo rewrites the lock file, and the user may have more to ignore.
        let is_kept = |path: &Path| {
            path.exists()
                && [".gitignore", "Cargo.lock"]
                    .iter()
                    .any(|name| path == directory.join(name))
        };
        let files: Vec<_> = (files.into_iter())
            .map(|(path, content)| (directory.join(path), content))
            .filter(|(path, _)| !is_kept(path))
            .collect();
        let differs = |(path, content): &&(PathBuf, Vec<u8>)| {
            path.symlink_metadata().is_ok() && !fs::read(path).is_ok_and(|old| old == *content)
        };
        let changed: Vec<_> = files.iter().filter(differs).collect();
        if let Some((first, _)) = changed.first().filter(|_| !replace_files) {
            let others = match changed.len() - 1 {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let message = format!(
                "nothing was written, because it would replace {}{others}; choose another directory, or pass --force",
                first.display()
            );
            return Err(Error::new(ErrorKind::Usage, message));
        }
        for (path, content) in &files {
            let written = fs::create_dir_all(path.parent().unwrap_or(directory))
                .and_then(|()| dfdl_model::output::write(path, content));
            written.map_err(|cause| Error::writing(path, &cause))?;
        }
        let usage = |(binary, root): (String, &Root)| {
            let flag = if binary == name {
                String::new()
            } else {
                format!(" --bin {binary}")
            };
            let (directory, element) = (directory.display(), &root.element);
            format!(
                "in {directory}, `cargo run --release{flag} -- parse FILE` converts `{element}` data to XML"
            )
        };
        Ok(self.binaries(&name).into_iter().map(usage).collect())
    }

    /// The name of the converter for each root.
    fn binaries(&self, name: &str) -> Vec<(String, &Root)> {
        match &self.owned.as_ref().unwrap_or(&self.import).roots[..] {
            [root] => vec![(name.to_owned(), root)],
            roots => roots
                .iter()
                .map(|root| (format!("{name}-{}", root.type_name.to_kebab_case()), root))
                .collect(),
        }
    }

    fn files(&self, name: &str) -> Vec<(String, Vec<u8>)> {
        let mut features = vec!["code-pages", "converter", "layers", "time-zones"];
        features.extend(self.serde.then_some("serde"));
        let manifest = format!(
            r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[dependencies]
dfdl-core = {{ path = "vendor/dfdl-core", features = {features:?} }}

[workspace]
exclude = ["vendor"]
"#
        );
        let mut library = self.import.source.clone();
        if self.owned.is_some() {
            library +=
                "\n/// The same types with nothing borrowed, for the converter.\npub mod owned;\n";
        }
        let mut files = vec![
            ("Cargo.toml".to_owned(), manifest.into_bytes()),
            ("src/lib.rs".to_owned(), library.into_bytes()),
            (".gitignore".to_owned(), b"/target\n".to_vec()),
        ];
        let mut module = name.replace('-', "_");
        if let Some(owned) = &self.owned {
            files.push(("src/owned.rs".to_owned(), owned.source.clone().into_bytes()));
            module += "::owned";
        }
        for (binary, root) in self.binaries(name) {
            let path = if binary == name {
                "src/main.rs".to_owned()
            } else {
                format!("src/bin/{binary}.rs")
            };
            let ty = format!("{module}::{}", root.type_name);
            let main = format!(
                "fn main() -> std::process::ExitCode {{\n    dfdl_core::converter::run::<{ty}>()\n}}\n"
            );
            files.push((path, main.into_bytes()));
        }
        files.extend(
            vendor::files()
                .into_iter()
                .map(|(path, content)| match path.as_str() {
                    "Cargo.lock" => (path, content),
                    _ => (format!("vendor/{path}"), content),
                }),
        );
        files
    }
}

/// A valid name for a package, as near as can be to that of its directory.
fn package_name(directory: &Path) -> String {
    let absolute = directory
        .canonicalize()
        .or_else(|_| std::path::absolute(directory));
    let absolute = absolute.unwrap_or_default();
    let name = absolute.file_name().unwrap_or_default().to_string_lossy();
    let allowed = |c: char| {
        if c.is_ascii_alphanumeric() || c == '_' {
            c.to_ascii_lowercase()
        } else {
            '-'
        }
    };
    let name: String = name.chars().map(allowed).collect();
    let name = name
        .split('-')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        format!("format-{name}").trim_end_matches('-').to_owned()
    } else if TAKEN_NAMES
        .split(' ')
        .any(|taken| taken.to_snake_case() == name.to_snake_case())
        || crate::rust::is_keyword(&name)
    {
        format!("{name}-format")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_directory_gives_a_valid_name() {
        let cases = [
            ("a/pcap_tool", "pcap_tool"),
            ("My Café 2", "my-caf-2"),
            ("8583", "format-8583"),
            ("test", "test-format"),
            ("type", "type-format"),
            ("é", "format"),
        ];
        for (directory, name) in cases {
            assert_eq!(super::package_name(directory.as_ref()), name);
        }
    }
}
