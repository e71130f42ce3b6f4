//! The parts of a configuration that apply: external variables, and the policy for path steps.

use std::path::Path;

use dfdl_model::xml::roxmltree::Node;
use dfdl_xsd_import::UnqualifiedPathStepPolicy as Policy;

use super::{children, text};
use crate::{Reason, tree};

/// A configuration of Apache Daffodil's.
#[derive(Default)]
pub struct Config {
    /// The external variables, each with its value.
    pub variables: Vec<(String, String)>,
    /// The tunable `unqualifiedPathStepPolicy`.
    pub path_steps: Option<Policy>,
    /// The names of the other tunables that it sets.
    pub ignored: Vec<String>,
}

impl Config {
    /// Reads a file whose root is `dfdlConfig`.
    pub fn read_file(path: &Path) -> Result<Self, Reason> {
        let xml = std::fs::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let config = tree::with_root(&xml, |root| match root.tag_name().name() {
            "dfdlConfig" | "defineConfig" => read(root),
            other => Err(format!("expected <dfdlConfig>, found <{other}>")),
        });
        config.map_err(|reason| format!("{}: {reason}", path.display()))
    }

    /// Sets one tunable.
    pub fn tune(&mut self, name: &str, value: &str) -> Result<(), Reason> {
        if name == "unqualifiedPathStepPolicy" {
            let refusal = |_| format!("`{value}` is not a value of {name}");
            self.path_steps = Some(value.parse().map_err(refusal)?);
        } else {
            self.ignored.push(name.to_owned());
        }
        Ok(())
    }
}

/// Reads a `defineConfig`, or the root of a configuration file.
pub(super) fn read(node: Node<'_, '_>) -> Result<Config, Reason> {
    let bindings =
        children(node, "externalVariableBindings").flat_map(|list| children(list, "bind"));
    let mut config = Config {
        variables: bindings.map(binding).collect::<Result<_, _>>()?,
        ..Config::default()
    };
    let tunables = children(node, "tunables").flat_map(|list| list.children());
    for tunable in tunables.filter(Node::is_element) {
        config.tune(tunable.tag_name().name(), text(tunable).trim())?;
    }
    Ok(config)
}

/// The configuration's prefix need not be the schema's, so the name is given with its namespace.
fn binding(bind: Node<'_, '_>) -> Result<(String, String), Reason> {
    let name = bind.attribute("name").ok_or("a <bind> has no name")?.trim();
    let expanded = name.split_once(':').and_then(|(prefix, local)| {
        let namespace = bind.lookup_namespace_uri(Some(prefix))?;
        Some(format!("{{{namespace}}}{local}"))
    });
    Ok((expanded.unwrap_or_else(|| name.to_owned()), text(bind)))
}
