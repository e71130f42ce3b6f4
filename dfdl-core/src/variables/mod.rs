//! The variable memory (sections 7.7 and 18.2).

use dfdl_model::value::Value;

use crate::fault::Fault;
use crate::plan::{Assignment, ParseUnparsePolicy, Variable};

pub(crate) struct Variables {}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {}

impl Variables {
    pub(crate) fn new(_unparsing: bool) -> Self { todo!() }
    pub(crate) fn bind_external(&mut self, _name: &str, _value: &str) { todo!() }
    pub(crate) fn unused_binding(&self) -> Option<&str> { todo!() }
    pub(crate) fn is_defined(&self, _key: u64) -> bool { todo!() }
    pub(crate) fn define(&mut self, _variable: &'static Variable, _default: Option<Value<'_>>) -> Result<(), Fault> { todo!() }
    pub(crate) fn direction(&self, _key: u64) -> ParseUnparsePolicy { todo!() }
    pub(crate) fn set(&mut self, _assignment: &'static Assignment, _value: Result<Value<'_>, Fault>) -> Result<(), Fault> { todo!() }
    pub(crate) fn push_instance(&mut self, _assignment: &'static Assignment, _default: Option<Result<Value<'_>, Fault>>) -> Result<(), Fault> { todo!() }
    pub(crate) fn pop_instance(&mut self, _key: u64) { todo!() }
    pub(crate) fn get(&self, _key: u64) -> Result<Value<'_>, Fault> { todo!() }
    pub(crate) fn set_by_key(&mut self, _key: u64, _value: Value<'_>) -> Result<(), Fault> { todo!() }
    pub(crate) fn checkpoint(&self) -> Checkpoint { todo!() }
    pub(crate) fn restore(&mut self, _checkpoint: Checkpoint) { todo!() }
    pub(crate) fn version(&self) -> u64 { todo!() }
    pub(crate) fn begin_pass(&mut self) { todo!() }
    pub(crate) fn known(&self) -> usize { todo!() }
}
