//! The plan of an encoding.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Ascii,
    Latin1,
    Utf8,
}
const_enum!(Encoding {
    Ascii,
    Latin1,
    Utf8
});
