//! The variable memory (sections 7.7 and 18.2).

mod declaration;
mod define;
mod external;
mod instance;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::value::Value;
use rustc_hash::FxHashMap;

use crate::base::fault::{Fault, FaultKind};
use crate::plan::{Assignment, ParseUnparsePolicy, SimpleType};
use crate::state::expression::cast;
pub(crate) use declaration::Declaration;
use define::{Definition, Index};
pub(crate) use define::{PREDEFINED_KEYS, predefined};
use external::Bindings;
use instance::{Held, Instance, Tick};

/// All instances of all variables. It allocates nothing until a variable is defined or written.
#[derive(Default)]
pub(crate) struct Variables {
    unparsing: bool,
    index: Index,
    definitions: Vec<Definition>,
    /// The instances of `newVariableInstance` that are in scope, the innermost last.
    scoped: Vec<Scoped>,
    /// When each predefined variable was read, for as long as it has no definition here.
    predefined_reads: [Cell<Tick>; PREDEFINED_VARIABLES.len()],
    bindings: Bindings,
    clock: Cell<Tick>,
    version: u64,
    /// How many scoped instances this pass has made.
    made: u64,
    /// What awaited instances were given in earlier passes, by key and ordinal.
    remembered: FxHashMap<(u64, u64), Value<'static>>,
}

struct Scoped {
    instance: Instance,
    definition: usize,
    /// The scoped instance that this one hides.
    hides: Option<usize>,
}

/// A state to which backtracking can return, as long as the instances then in scope still are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Checkpoint {
    time: Tick,
    scoped: usize,
    made: u64,
}

#[cold]
fn misuse(name: &str, problem: &str) -> Fault {
    Fault::schema(format!("the variable `${name}` {problem}"))
}

fn held(value: Result<Value<'_>, Fault>, ty: SimpleType) -> Result<Held, Fault> {
    match value {
        Ok(value) => Ok(Held::Value(cast(value, ty)?.into_owned())),
        Err(fault) if fault.kind == FaultKind::Pending => Ok(Held::Pending),
        Err(fault) => Err(fault),
    }
}

impl Variables {
    #[inline]
    pub fn new(unparsing: bool) -> Self {
        Self {
            unparsing,
            ..Self::default()
        }
    }

    /// A number that changes whenever a read could give another answer, or would have to be noted again.
    #[inline(always)]
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The string that a variable holds, which does not count as a read.
    pub fn glance_at_text(&self, key: u64) -> Option<&str> {
        match self
            .find(key)
            .map(|at| self.current(&self.definitions[at]).1)
        {
            None => Some(PREDEFINED_VARIABLES[predefined(key)?].1),
            Some(Held::Value(Value::Str(text))) => Some(text),
            Some(_) => None,
        }
    }

    #[inline]
    fn find(&self, key: u64) -> Option<usize> {
        self.index.find(key, &self.definitions)
    }

    #[inline]
    fn tick(&self) -> Tick {
        self.clock.set(self.clock.get() + 1);
        self.clock.get()
    }

    #[inline]
    fn mark(&self, read_at: &Cell<Tick>) {
        if read_at.get() == 0 {
            read_at.set(self.tick());
        }
    }

    #[inline]
    pub fn direction(&self, key: u64) -> ParseUnparsePolicy {
        self.find(key).map_or(ParseUnparsePolicy::Both, |at| {
            self.definitions[at].declared.direction
        })
    }

    /// The type of a variable that can be read.
    pub fn declared_type(&self, key: u64) -> SimpleType {
        self.find(key)
            .map_or(SimpleType::String, |at| self.definitions[at].declared.ty)
    }

    /// Reads a variable. The name is for messages.
    pub fn read(&self, name: &str, key: u64) -> Result<Value<'_>, Fault> {
        let Some(at) = self.find(key) else {
            let at = predefined(key).ok_or_else(|| misuse(name, "is not defined"))?;
            self.mark(&self.predefined_reads[at]);
            return Ok(Value::Str(PREDEFINED_VARIABLES[at].1.into()));
        };
        let definition = &self.definitions[at];
        match (definition.declared.direction, self.unparsing) {
            (ParseUnparsePolicy::ParseOnly, true) => {
                return Err(misuse(&definition.declared.name, "is for parsing only"));
            }
            (ParseUnparsePolicy::UnparseOnly, false) => {
                return Err(misuse(&definition.declared.name, "is for unparsing only"));
            }
            _ => {}
        }
        let (instance, held) = self.current(definition);
        match held {
            Held::Value(value) => {
                self.mark(&instance.read_at);
                Ok(value.reborrow())
            }
            Held::Pending => Err(Fault::pending()),
            // An `outputValueCalc` may read a variable that is set further on.
            Held::Nothing if self.unparsing => {
                instance.awaited.set(true);
                let remembered = self.remembered.get(&(key, instance.ordinal));
                let message = || {
                    format!(
                        "the variable `${}` has no value yet",
                        definition.declared.name
                    )
                    .into()
                };
                remembered.map(Value::reborrow).ok_or_else(|| Fault {
                    message: message(),
                    ..Fault::pending()
                })
            }
            Held::Nothing => Err(misuse(
                &definition.declared.name,
                "has no value: it is not set, and has no default",
            )),
        }
    }

    /// The same as [`Self::read`], for a variable that holds a string and is for both directions.
    #[inline]
    pub fn read_text(&self, key: u64) -> Option<&str> {
        let Some(at) = self.find(key) else {
            let at = predefined(key)?;
            self.mark(&self.predefined_reads[at]);
            return Some(PREDEFINED_VARIABLES[at].1);
        };
        let definition = &self.definitions[at];
        match (definition.declared.direction, self.current(definition)) {
            (ParseUnparsePolicy::Both, (instance, Held::Value(Value::Str(text)))) => {
                self.mark(&instance.read_at);
                Some(text)
            }
            _ => None,
        }
    }

    /// Reads a variable that has a definition and a value.
    #[inline]
    pub fn read_value(&self, key: u64) -> Option<&Value<'static>> {
        let definition = &self.definitions[self.find(key)?];
        match self.current(definition) {
            (instance, Held::Value(value))
                if definition.declared.direction.applies(self.unparsing) =>
            {
                self.mark(&instance.read_at);
                Some(value)
            }
            _ => None,
        }
    }

    /// The value of a variable, if reading it changes nothing that backtracking would have to undo.
    pub fn read_again(&self, key: u64) -> Option<Value<'_>> {
        let read_at = match self.find(key).map(|at| &self.definitions[at]) {
            Some(definition) => match definition.innermost {
                Some(at) => &self.scoped[at].instance.read_at,
                None => &definition.global.read_at,
            },
            None => &self.predefined_reads[predefined(key)?],
        };
        (read_at.get() != 0).then(|| self.read("", key).ok())?
    }

    /// The value that a variable has for this direction, which does not count as a read.
    pub fn inspect(&self, key: u64) -> Option<Value<'_>> {
        let Some(at) = self.find(key) else {
            return Some(Value::Str(PREDEFINED_VARIABLES[predefined(key)?].1.into()));
        };
        let definition = &self.definitions[at];
        match self.current(definition) {
            _ if !definition.declared.direction.applies(self.unparsing) => None,
            (_, Held::Value(value)) => Some(value.reborrow()),
            (instance, Held::Nothing) => {
                instance.awaited.set(true);
                let remembered = self.remembered.get(&(key, instance.ordinal));
                remembered.map(Value::reborrow)
            }
            (_, Held::Pending) => None,
        }
    }

    /// The instance in scope, and what it holds.
    #[inline]
    fn current<'s>(&'s self, definition: &'s Definition) -> (&'s Instance, &'s Held) {
        let instance = definition
            .innermost
            .map_or(&definition.global, |at| &self.scoped[at].instance);
        (
            instance,
            instance
                .assigned
                .or(&instance.default)
                .or(&definition.global.default)
                .or(&definition.declared.default),
        )
    }

    /// `setVariable`. The value may be pending.
    pub fn set(
        &mut self,
        assignment: &Assignment,
        value: Result<Value<'_>, Fault>,
    ) -> Result<(), Fault> {
        let at = self
            .writable(assignment.key)
            .ok_or_else(|| misuse(assignment.name, "is not defined"))?;
        self.assign(at, value)
    }

    /// Sets a variable that holds the result of a layer.
    pub fn set_by_key(&mut self, key: u64, value: Result<Value<'_>, Fault>) -> Result<(), Fault> {
        let at = self
            .writable(key)
            .ok_or_else(|| Fault::schema("a variable that is set here is not defined"))?;
        self.assign(at, value)
    }

    fn assign(&mut self, at: usize, value: Result<Value<'_>, Fault>) -> Result<(), Fault> {
        self.version += 1;
        let (time, definition) = (self.tick(), &mut self.definitions[at]);
        let (instance, inherited) = match definition.innermost {
            Some(at) => (&mut self.scoped[at].instance, &definition.global.default),
            None => (&mut definition.global, &Held::Nothing),
        };
        let default = instance
            .default
            .or(inherited)
            .or(&definition.declared.default);
        if instance.set_at != 0 {
            return Err(misuse(&definition.declared.name, "is set twice"));
        }
        let value = held(value, definition.declared.ty)?;
        if instance.read_at.get() != 0 && value.contradicts(default) {
            return Err(misuse(
                &definition.declared.name,
                "is set after its default value has been read",
            ));
        }
        (instance.assigned, instance.set_at) = (value, time);
        if let (true, Held::Value(value)) = (instance.awaited.get(), &instance.assigned) {
            self.remembered
                .insert((definition.key, instance.ordinal), value.clone());
        }
        Ok(())
    }

    /// `newVariableInstance`. With no default of its own, the instance has that of the definition.
    pub fn push_instance(
        &mut self,
        assignment: &Assignment,
        default: Option<Result<Value<'_>, Fault>>,
    ) -> Result<(), Fault> {
        let at = self
            .writable(assignment.key)
            .ok_or_else(|| misuse(assignment.name, "is not defined"))?;
        let default = default.map_or(Ok(Held::Nothing), |value| {
            held(value, self.definitions[at].declared.ty)
        })?;
        self.tick();
        self.made += 1;
        self.version += 1;
        let hides = self.definitions[at].innermost.replace(self.scoped.len());
        let instance = Instance {
            default,
            ordinal: self.made,
            ..Instance::default()
        };
        self.scoped.push(Scoped {
            instance,
            definition: at,
            hides,
        });
        Ok(())
    }

    /// Ends the innermost instance of a variable, and any that a failure has left inside it.
    pub fn pop_instance(&mut self, key: u64) {
        if let Some(at) = self.find(key).and_then(|at| self.definitions[at].innermost) {
            self.truncate(at);
        }
    }

    fn truncate(&mut self, length: usize) {
        self.version += 1;
        while self.scoped.len() > length
            && let Some(ended) = self.scoped.pop()
        {
            self.definitions[ended.definition].innermost = ended.hides;
        }
    }

    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            time: self.clock.get(),
            scoped: self.scoped.len(),
            made: self.made,
        }
    }

    /// Undoes all reads, writes and new instances since the checkpoint. Definitions stay.
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        if self.clock.get() > checkpoint.time {
            self.rewind(checkpoint);
        }
    }

    fn rewind(&mut self, Checkpoint { time, scoped, made }: Checkpoint) {
        self.truncate(scoped);
        let globals = self
            .definitions
            .iter_mut()
            .map(|definition| &mut definition.global);
        for instance in globals.chain(self.scoped.iter_mut().map(|scoped| &mut scoped.instance)) {
            instance.rewind(time);
        }
        for read_at in self
            .predefined_reads
            .iter()
            .filter(|read_at| read_at.get() > time)
        {
            read_at.set(0);
        }
        self.clock.set(time);
        self.made = made;
    }

    /// Drops what passes over an earlier part of a stream have remembered.
    pub fn forget(&mut self) {
        self.remembered.clear();
    }

    /// How many values are remembered, which shows whether a pass has made progress.
    pub fn known(&self) -> usize {
        self.remembered.len()
    }
}
