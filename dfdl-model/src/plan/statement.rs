//! Statement annotations and variables (sections 7.5 to 7.7).

use super::*;

/// Each list is in the order of evaluation (section 9.5).
#[derive(Clone, Copy, Debug)]
pub struct Statements<'p> {
    pub new_variables: &'p [Assignment<'p>],
    pub set_variables: &'p [Assignment<'p>],
    pub asserts: &'p [Assert<'p>],
}
const_struct!(Statements<'_> { new_variables, set_variables, asserts });

impl Statements<'_> {
    /// Whether it sets a variable, or makes a new instance of one.
    #[inline]
    pub fn assigns(&self) -> bool {
        !self.new_variables.is_empty() || !self.set_variables.is_empty()
    }
}

/// An assert or a discriminator.
#[derive(Clone, Copy, Debug)]
pub struct Assert<'p> {
    pub test: Test<'p>,
    pub message: Option<Prop<'p, &'p str>>,
    pub discriminates: bool,
    pub failure: FailureType,
}
const_struct!(Assert<'_> { test, message, discriminates, failure });

#[derive(Clone, Copy, Debug)]
pub enum Test<'p> {
    Expression(&'p Expression<'p>),
    Pattern(&'p Regex<'p>, &'p Charset<'p>),
}
const_enum!(Test<'_> { Expression(test), Pattern(regex, charset) });

/// `setVariable`, which always has a value, or `newVariableInstance`.
#[derive(Clone, Copy, Debug)]
pub struct Assignment<'p> {
    /// As expressions spell it, prefix and all.
    pub name: &'p str,
    /// [`name_key`] of that spelling.
    pub key: u64,
    /// A constant is in the lexical form of the variable's type.
    pub value: Option<Prop<'p, &'p str>>,
}
const_struct!(Assignment<'_> { name, key, value });

/// `defineVariable`
#[derive(Clone, Copy, Debug)]
pub struct Variable<'p> {
    /// The name, and the default value if there is one.
    pub initial: Assignment<'p>,
    pub namespace: &'p str,
    pub ty: SimpleType,
    pub external: bool,
    pub direction: ParseUnparsePolicy,
}
const_struct!(Variable<'_> { initial, namespace, ty, external, direction });
