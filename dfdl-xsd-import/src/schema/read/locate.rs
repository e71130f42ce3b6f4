//! Finding the file that a `schemaLocation` names.

use std::path::{Component, Path, PathBuf};

use super::built_in::{self, BuiltIn};

/// Where projects keep their schemas, below their own directory.
const RESOURCE_TREES: [&str; 2] = ["src/main/resources", "src/test/resources"];

/// Where a schema document comes from.
#[derive(Clone, Debug)]
pub(super) enum Found {
    File(PathBuf),
    BuiltIn(&'static BuiltIn),
}

/// The directories that stay the same for every include.
pub(super) struct Search<'s> {
    pub main: &'s Path,
    pub include_dirs: &'s [PathBuf],
}

impl Search<'_> {
    /// Finds what `location` names in the file `from`, or says where it has looked.
    pub fn find(&self, location: &str, from: &Path) -> Result<Found, String> {
        let written = location.trim_ascii().replace('\\', "/");
        let well_known = || built_in::find(&written).map(Found::BuiltIn);
        let local = match written.split_once(':') {
            Some(("file", path)) => file_url_path(path),
            Some((scheme, rest)) if scheme.len() > 1 && rest.starts_with("//") => None,
            _ => Some(written.as_str()),
        };
        let Some(local) = local else {
            return well_known().ok_or_else(|| {
                format!(
                    "`{written}` is a URL, and schemas are never loaded from the network\n\
                     save a copy, and name it by its path"
                )
            });
        };
        let mut tried = Vec::new();
        for spelling in [percent_decode(local), local.to_owned()] {
            for path in self.candidates(&spelling, from) {
                if path.is_file() {
                    return Ok(Found::File(path));
                }
                if !tried.contains(&path) {
                    tried.push(path);
                }
            }
        }
        well_known().ok_or_else(|| {
            let tried = tried
                .iter()
                .map(|path| format!("\ntried {}", path.display()));
            let tried: String = tried.collect();
            format!("cannot find the schema `{written}`{tried}\nadd its directory with `-I`")
        })
    }

    fn candidates(&self, location: &str, from: &Path) -> Vec<PathBuf> {
        let inner = Path::new(location.trim_start_matches('/'));
        let mut directories = Vec::new();
        if !location.starts_with('/') {
            directories.extend(from.parent().map(Path::to_path_buf));
        }
        directories.extend_from_slice(self.include_dirs);
        directories.extend(implied_roots(from, inner));
        directories.extend(implied_roots(self.main, inner));
        directories.extend(self.main.parent().map(Path::to_path_buf));
        let paths = directories.iter().map(|directory| directory.join(inner));
        let absolute = location.starts_with('/').then(|| PathBuf::from(location));
        paths.chain(absolute).collect()
    }
}

/// The roots of the trees that `file` seems to lie in: the resource directories of its project, and
/// any directory from which the way to it starts as `wanted` does.
fn implied_roots(file: &Path, wanted: &Path) -> Vec<PathBuf> {
    let directory = file.parent().filter(|parent| *parent != Path::new(""));
    let Ok(directory) = directory.unwrap_or(Path::new(".")).canonicalize() else {
        return Vec::new();
    };
    let first = wanted.components().next().map(Component::as_os_str);
    let mut roots = Vec::new();
    for ancestor in directory.ancestors() {
        if first.is_some() && ancestor.file_name() == first {
            roots.extend(ancestor.parent().map(Path::to_path_buf));
        }
        let trees = RESOURCE_TREES.map(|tree| ancestor.join(tree));
        if trees.iter().any(|tree| tree.is_dir()) {
            roots.extend(trees.into_iter().filter(|tree| tree.is_dir()));
            break;
        }
    }
    roots
}

/// The path in what follows `file:`, unless it names another host.
fn file_url_path(url: &str) -> Option<&str> {
    let Some(rest) = url.strip_prefix("//") else {
        return Some(url);
    };
    let path = rest.strip_prefix("localhost").unwrap_or(rest);
    let unrooted = path.strip_prefix('/')?;
    let has_drive = unrooted.as_bytes().get(1) == Some(&b':');
    Some(if has_drive { unrooted } else { path })
}

fn percent_decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escape = piece.split_at_checked(2);
        let escape = escape.and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend_from_slice(rest.as_bytes());
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}
