//! The readings of an area as a choice.
//!
//! A field that comes before the area gives a dispatch key. DFDL has no path to one that is in the
//! area or after it, so there each branch begins by matching the bytes ahead with a pattern.

use super::{Node, Writer};
use crate::error::Result;
use crate::items::Id;
use crate::readings::{Branch, Condition, fault};

impl Writer<'_> {
    pub fn choice(&mut self, group: Id, branches: &[Branch]) -> Result<Node> {
        let mut choice = Node::new("xs:choice");
        let looks_ahead = branches.iter().any(|branch| self.looks_ahead(branch));
        if !looks_ahead {
            choice = choice.set(
                "dfdl:choiceDispatchKey",
                self.dispatch_key(group, branches)?,
            );
        }
        for branch in branches {
            let item = &self.shape.items[branch.item];
            let is_plain_group = item.storage.is_none() && item.entry.occurs.is_none();
            let context = if is_plain_group { branch.item } else { group };
            let mut test = looks_ahead
                .then(|| self.discriminator(context, branch))
                .transpose()?;
            let mut nodes = self.item(branch.item, test.take_if(|_| is_plain_group))?;
            let node = match (test, nodes.len(), &item.entry.occurs) {
                (None, 1, None) => nodes.remove(0),
                (test, ..) => Node::sequence(test.into_iter().chain(nodes)),
            };
            choice = choice.with(node.set_if(
                !looks_ahead,
                "dfdl:choiceBranchKey",
                &self.shape.names[&branch.item],
            ));
        }
        Ok(choice)
    }

    fn is_ahead(&self, condition: &Condition, reading: Id) -> bool {
        self.shape.items[condition.field].offset >= self.shape.items[reading].offset
    }

    fn looks_ahead(&self, branch: &Branch) -> bool {
        (branch.conditions.iter()).any(|condition| self.is_ahead(condition, branch.item))
    }

    fn dispatch_key(&self, group: Id, branches: &[Branch]) -> Result<String> {
        let (mut key, mut otherwise) = (String::new(), String::new());
        for branch in branches {
            let name = &self.shape.names[&branch.item];
            otherwise = match branch.conditions.first() {
                None => format!("'{name}'"),
                Some(condition) => {
                    key += &format!("if ({}) then '{name}' else ", self.test(group, branch)?);
                    // No branch has this key, so it appears in the error.
                    format!(
                        "'no --when for this {}'",
                        self.shape.names[&condition.field]
                    )
                }
            };
        }
        Ok(format!("{{ {key}{otherwise} }}"))
    }

    fn test(&self, context: Id, branch: &Branch) -> Result<String> {
        let tests = branch.conditions.iter().map(|condition| {
            self.comparison(context, condition)
                .map_err(|cause| fault(&condition.rule, cause))
        });
        Ok(tests.collect::<Result<Vec<_>>>()?.join(" or "))
    }

    fn discriminator(&self, context: Id, branch: &Branch) -> Result<Node> {
        let discriminator = Node::new("dfdl:discriminator");
        if !self.looks_ahead(branch) {
            let test = match branch.conditions[..] {
                [] => "fn:true()".to_owned(),
                _ => self.test(context, branch)?,
            };
            return Ok(Node::statement(
                discriminator.set("test", format!("{{ {test} }}")),
            ));
        }
        let patterns = branch.conditions.iter().map(|condition| {
            let pattern = match self.is_ahead(condition, branch.item) {
                true => self.pattern(branch.item, condition),
                false => Err(
                    "the fields that choose a reading must all come before it, or none may"
                        .to_owned(),
                ),
            };
            pattern.map_err(|cause| fault(&condition.rule, cause))
        });
        let pattern = patterns.collect::<Result<Vec<_>>>()?.join("|");
        let rules: Vec<_> = branch
            .conditions
            .iter()
            .map(|condition| condition.rule.replace('%', "%%"))
            .collect();
        let discriminator = discriminator
            .set("testKind", "pattern")
            .set("testPattern", format!("(?s){pattern}"))
            .set(
                "message",
                format!("--when {} does not hold", rules.join(" or ")),
            );
        Ok(self.of_any_bytes(Node::statement(discriminator)))
    }
}
