//! Reads a TDML file into its cases.

mod case;
mod config;
mod document;
mod resources;
mod schema;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dfdl_model::value::Value;
use dfdl_model::xml::roxmltree::Node;

pub use case::{Case, Class, Direction, Expectation, RoundTrip, Schema, Target, Test};
pub use config::Config;
use resources::Resources;

use crate::Reason;
use crate::tree::{self, Element};

/// The file's cases, or only those that are named.
pub fn read(file: &Path, include_dirs: &[PathBuf], only: &[String]) -> Result<Vec<Case>, Reason> {
    let cases = std::fs::read(file)
        .map_err(|error| error.to_string())
        .and_then(|xml| {
            tree::with_root(&xml, |root| {
                if root.tag_name().name() != "testSuite" {
                    return Err(format!(
                        "expected <testSuite>, found <{}>",
                        root.tag_name().name()
                    ));
                }
                let resources = Resources::new(file, include_dirs);
                let schemas = HashMap::new();
                Ok(Suite {
                    file,
                    root,
                    resources,
                    schemas,
                }
                .cases(only))
            })
        });
    cases.map_err(|reason| format!("{}: {reason}", file.display()))
}

/// The child elements with a local name. Suites differ in which of them they qualify.
fn children<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children()
        .filter(move |child| child.tag_name().name() == name)
}

fn child<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> Option<Node<'a, 'x>> {
    children(node, name).next()
}

/// All of an element's own text, whatever comments lie between.
fn text(node: Node<'_, '_>) -> String {
    node.children()
        .filter(Node::is_text)
        .filter_map(|text| text.text())
        .collect()
}

struct Suite<'a> {
    file: &'a Path,
    root: Node<'a, 'a>,
    resources: Resources,
    schemas: HashMap<&'a str, Result<Arc<Schema>, Reason>>,
}

impl<'a> Suite<'a> {
    fn cases(mut self, only: &[String]) -> Vec<Case> {
        let root = self.root;
        let case = |node: Node<'a, 'a>| {
            let direction = match node.tag_name().name() {
                "parserTestCase" => Direction::Parse,
                "unparserTestCase" => Direction::Unparse,
                _ => return None,
            };
            let name = node.attribute("name").unwrap_or_default().trim().to_owned();
            (only.is_empty() || only.contains(&name)).then(|| Case {
                file: self.file.to_owned(),
                name,
                test: self.test(node, direction),
            })
        };
        root.children().filter_map(case).collect()
    }

    fn test(&mut self, node: Node<'a, 'a>, direction: Direction) -> Result<Test, Reason> {
        let root = self.root;
        let setting = |own, default| {
            node.attribute(own)
                .or(root.attribute(default))
                .map(str::trim)
        };
        let config = match setting("config", "defaultConfig").filter(|name| !name.is_empty()) {
            Some(name) => self.config(name)?,
            None => config::Config::default(),
        };
        let document = child(node, "document")
            .map(|node| document::read(node, &self.resources))
            .transpose()?;
        let infoset = child(node, "infoset")
            .map(|node| self.infoset(node))
            .transpose()?;
        let local = node
            .attribute("root")
            .or(infoset.as_ref().map(|infoset| infoset.name.as_str()));
        let target = Target {
            schema: self.schema(
                node.attribute("model")
                    .ok_or("the case names no model")?
                    .trim(),
            )?,
            root: local.map(|local| match node.attribute("rootNS") {
                Some(namespace) => format!("{{{namespace}}}{}", local.trim()),
                None => local.trim().to_owned(),
            }),
            path_steps: config.path_steps,
        };
        let expectation = match child(node, "errors") {
            Some(errors) => {
                let listed = errors.attribute("match") != Some("none");
                Expectation::Error(Class::named_in(
                    children(errors, "error").filter(|_| listed).map(text),
                ))
            }
            None => Expectation::Success {
                round_trip: RoundTrip::named(
                    setting("roundTrip", "defaultRoundTrip").unwrap_or("none"),
                )?,
                findings: child(node, "validationErrors")
                    .map(|list| child(list, "error").is_some()),
            },
        };
        Ok(Test {
            target,
            direction,
            expectation,
            document,
            infoset,
            validate: setting("validation", "defaultValidation").is_some_and(|mode| mode != "off"),
            variables: config.variables,
        })
    }

    fn definition(&self, kind: &'static str, name: &str) -> Option<Node<'a, 'a>> {
        children(self.root, kind).find(|node| node.attribute("name") == Some(name))
    }

    fn schema(&mut self, model: &'a str) -> Result<Arc<Schema>, Reason> {
        if !self.schemas.contains_key(model) {
            let schema = match self.definition("defineSchema", model) {
                Some(node) => Ok(Schema {
                    path: self.file.to_owned(),
                    text: Some(schema::embedded(node)),
                }),
                None => self
                    .resources
                    .find(model)
                    .map(|path| Schema { path, text: None }),
            };
            self.schemas.insert(model, schema.map(Arc::new));
        }
        self.schemas[model].clone()
    }

    fn config(&self, name: &str) -> Result<config::Config, Reason> {
        match self.definition("defineConfig", name) {
            Some(node) => config::read(node),
            None => tree::with_root(&self.resources.read(name)?, config::read)
                .map_err(|reason| format!("{name}: {reason}")),
        }
    }

    fn infoset(&self, node: Node<'_, '_>) -> Result<Element, Reason> {
        let node = child(node, "dfdlInfoset").ok_or("<infoset> has no <dfdlInfoset>")?;
        let mut infoset = if node.attribute("type") == Some("file") {
            let name = text(node);
            Element::parse(&self.resources.read(&name)?)
                .map_err(|reason| format!("{}: {reason}", name.trim()))?
        } else {
            Element::from_node(
                node.first_element_child()
                    .ok_or("<dfdlInfoset> has no element")?,
            )
        };
        self.load_blobs(&mut infoset)?;
        Ok(infoset)
    }

    /// A suite gives the value of an `objectKind="bytes"` element as the URI of a file, where our
    /// infoset holds the bytes. Text that is no URI stays, for the infoset reader to refuse.
    fn load_blobs(&self, element: &mut Element) -> Result<(), Reason> {
        if element.ty.as_deref() == Some("anyURI") && !element.text.trim().contains(' ') {
            element.text = Value::Bytes(self.resources.read(&element.text)?.into()).to_string();
        }
        element
            .children
            .iter_mut()
            .try_for_each(|child| self.load_blobs(child))
    }
}
