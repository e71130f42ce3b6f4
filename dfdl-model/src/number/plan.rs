//! The plan of a number.

#[derive(Clone, Copy, Debug)]
pub struct TextNumber<'p> {
    pub text: &'p str,
}
const_struct!(TextNumber<'_> { text });
#[derive(Clone, Copy, Debug)]
pub struct BinaryNumber<'p> {
    pub text: &'p str,
}
const_struct!(BinaryNumber<'_> { text });
