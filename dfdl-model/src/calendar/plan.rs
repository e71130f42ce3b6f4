//! The plan of a calendar.

#[derive(Clone, Copy, Debug)]
pub struct TextCalendar<'p> {
    pub text: &'p str,
}
const_struct!(TextCalendar<'_> { text });
#[derive(Clone, Copy, Debug)]
pub struct BinaryCalendar<'p> {
    pub text: &'p str,
}
const_struct!(BinaryCalendar<'_> { text });
