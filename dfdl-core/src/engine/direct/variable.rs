//! Variables on the stack (section 7.7).

use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::value::Value;

use super::instance::{Declaration, Instance, keep};
use super::links::Declared;
use super::scope::Setting;
use super::{Link, Node, Scope, Step, Stop, defer_if, known};
use crate::plan::ParseUnparsePolicy;
use crate::state::variables::{PREDEFINED_KEYS, predefined};

/// The variables of the general routine that called.
pub(super) trait General {
    fn variable(&self, key: u64) -> Node<'_>;

    fn declaration(&self, key: u64) -> Option<Declaration>;
}

/// The instances in scope.
pub struct Variables<'s> {
    instances: &'s [Instance<'s>],
    outer: Option<&'s Variables<'s>>,
    general: Option<&'s dyn General>,
    /// The predefined variables that are known to have their defaults.
    defaults: Defaults,
}

/// A set of predefined variables, with a bit for each in their order. Direct code is generated for
/// the default encoding and the default new line, and defers where they are not in force.
#[derive(Clone, Copy)]
pub struct Defaults(pub u8);

impl Defaults {
    #[inline(always)]
    fn without(self, key: u64) -> Self {
        let place = predefined(key);
        Self(place.map_or(self.0, |place| self.0 & !(1 << place)))
    }
}

impl<'s> Variables<'s> {
    pub(super) const NONE: &'static Variables<'static> = &Variables {
        instances: &[],
        outer: None,
        general: None,
        defaults: Defaults(0),
    };

    #[inline(always)]
    pub(super) fn of_document(instances: &'s [Instance<'s>]) -> Self {
        let without = |all: Defaults, instance: &Instance<'_>| all.without(instance.key);
        Self {
            instances,
            outer: None,
            general: None,
            defaults: instances.iter().fold(Defaults(u8::MAX), without),
        }
    }

    #[inline(always)]
    pub(super) fn of_general(general: &'s dyn General) -> Self {
        Self {
            instances: &[],
            outer: None,
            general: Some(general),
            defaults: Defaults(0),
        }
    }

    #[inline(never)]
    fn far_instance(&self, key: u64) -> Option<&Instance<'_>> {
        self.any_instance(key)
    }

    #[inline(always)]
    fn any_instance(&self, key: u64) -> Option<&Instance<'_>> {
        let mut variables = self;
        loop {
            if let Some(instance) = variables.instances.iter().find(|found| found.key == key) {
                return Some(instance);
            }
            variables = variables.outer?;
        }
    }

    #[inline(always)]
    fn beyond(&self, key: u64) -> Node<'_> {
        self.general
            .map_or(Node::Unknown, |general| general.variable(key))
    }

    /// The string in a variable that is for both directions.
    #[inline(always)]
    pub(super) fn text(&self, key: u64) -> Step<&str> {
        let found = match self.any_instance(key) {
            Some(instance) if instance.declaration.1 == ParseUnparsePolicy::Both => instance.read(),
            Some(_) => Node::Unknown,
            None => self.beyond(key),
        };
        found.str().map_err(|_| Stop::Defer)
    }
}

impl<'s, L: Link> Scope<'s, L> {
    #[inline(always)]
    pub fn variables(&self) -> &'s Variables<'s> {
        self.setting.variables
    }

    /// The variables with one more instance, for [`Self::within`].
    #[inline(always)]
    pub fn declare<'d>(&self, instance: &'d Instance<'d>) -> Variables<'d>
    where
        's: 'd,
    {
        let outer = self.variables();
        Variables {
            instances: std::slice::from_ref(instance),
            outer: Some(outer),
            general: outer.general,
            defaults: outer.defaults.without(instance.key),
        }
    }

    #[inline(always)]
    pub fn within<'d, const KEY: u64>(
        &'d self,
        instance: &'d Instance<'d>,
        variables: &'d Variables<'d>,
    ) -> Scope<'d, Declared<'d, KEY, L>> {
        let (outer, index) = (&self.link, self.setting.index);
        Scope {
            link: Declared { instance, outer },
            setting: Setting { variables, index },
        }
    }

    #[inline(always)]
    fn instance<const KEY: u64>(&self) -> Option<&Instance<'_>> {
        match self.link.instance::<KEY>() {
            None => self.variables().far_instance(KEY),
            near => near,
        }
    }

    /// Defers unless these predefined variables have their defaults.
    #[inline(always)]
    pub fn assume(&self, wanted: Defaults) -> Step<()> {
        match wanted.0 & !self.variables().defaults.0 {
            0 => Ok(()),
            others => self.variables().check_defaults(Defaults(others)),
        }
    }

    #[inline]
    pub fn declaration(&self, key: u64) -> Step<Declaration> {
        let variables = self.variables();
        match variables.far_instance(key) {
            Some(instance) if matches!(instance.default, Node::Unknown) => super::defer(),
            Some(instance) => Ok(instance.declaration),
            None => known(variables.general.and_then(|all| all.declaration(key))),
        }
    }

    #[inline(always)]
    pub fn variable<const KEY: u64>(&self, unparsing: bool) -> Node<'_> {
        match self.instance::<KEY>() {
            Some(instance) if instance.declaration.1.applies(unparsing) => instance.read(),
            Some(_) => Node::Unknown,
            None => self.variables().beyond(KEY),
        }
    }

    /// `setVariable`, to a value that borrows nothing.
    #[inline(always)]
    pub fn set<const KEY: u64>(&self, value: Step<Node<'static>>, unparsing: bool) -> Step<()> {
        let instance = known(self.instance::<KEY>())?;
        if !instance.declaration.1.applies(unparsing) {
            return Ok(());
        }
        let value = known(value.ok())?;
        instance.assign(value, value)
    }

    /// `setVariable`, to any value.
    #[inline]
    pub fn store<const KEY: u64>(&self, value: Step<Value<'_>>, unparsing: bool) -> Step<()> {
        self.variables().store(KEY, value, unparsing)
    }
}

impl Variables<'_> {
    fn check_defaults(&self, wanted: Defaults) -> Step<()> {
        for (place, (_, default)) in PREDEFINED_VARIABLES.into_iter().enumerate() {
            defer_if(wanted.0 >> place & 1 != 0 && self.text(PREDEFINED_KEYS[place])? != default)?;
        }
        Ok(())
    }

    fn store(&self, key: u64, value: Step<Value<'_>>, unparsing: bool) -> Step<()> {
        let instance = known(self.any_instance(key))?;
        if !instance.declaration.1.applies(unparsing) {
            return Ok(());
        }
        let value = known(value.ok())?.into_owned();
        let node = Node::of_value(&value);
        let word = node.detach();
        instance.assign(node, word)?;
        if matches!(word, Node::Unknown) {
            keep(known(instance.kept)?, value);
        }
        Ok(())
    }
}
