//! The parts of a configuration that apply: external variables, and the policy for path steps.

use dfdl_model::xml::roxmltree::Node;
use dfdl_xsd_import::UnqualifiedPathStepPolicy as Policy;

use super::{child, children, text};
use crate::Reason;

#[derive(Default)]
pub(super) struct Config {
    pub variables: Vec<(String, String)>,
    pub path_steps: Option<Policy>,
}

/// Reads a `defineConfig`, or the root of a configuration file.
pub(super) fn read(node: Node<'_, '_>) -> Result<Config, Reason> {
    let bindings =
        children(node, "externalVariableBindings").flat_map(|list| children(list, "bind"));
    let policy =
        child(node, "tunables").and_then(|tunables| child(tunables, "unqualifiedPathStepPolicy"));
    Ok(Config {
        variables: bindings.map(binding).collect::<Result<_, _>>()?,
        path_steps: policy
            .map(|policy| path_steps(text(policy).trim()))
            .transpose()?,
    })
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

fn path_steps(name: &str) -> Result<Policy, Reason> {
    match name {
        "noNamespace" => Ok(Policy::NoNamespace),
        "defaultNamespace" => Ok(Policy::DefaultNamespace),
        "preferDefaultNamespace" => Ok(Policy::PreferDefaultNamespace),
        _ => Err(format!(
            "`{name}` is not a value of unqualifiedPathStepPolicy"
        )),
    }
}
