//! The plan of an expression.

#[derive(Clone, Copy, Debug)]
pub struct Expression<'p> {
    pub text: &'p str,
}
const_struct!(Expression<'_> { text });
