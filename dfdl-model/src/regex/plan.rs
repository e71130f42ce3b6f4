//! The plan of a regular expression.

#[derive(Clone, Copy, Debug)]
pub struct Regex<'p> {
    pub text: &'p str,
}
const_struct!(Regex<'_> { text });
