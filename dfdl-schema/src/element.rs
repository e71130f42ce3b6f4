//! Reading the elements of a document.

use std::borrow::Cow;
use std::fmt;

use dfdl_core::__private::{Content, FromValue, Value, View};
use dfdl_model::plan::Name;

/// One element of a [`Document`](crate::Document).
#[derive(Clone, Copy)]
pub struct Element<'v> {
    owner: Content<'v>,
    /// The index of its member in `owner`.
    position: usize,
    /// Which occurrence of that member it is.
    index: usize,
}

impl<'v> Element<'v> {
    pub(crate) fn new(owner: Content<'v>, position: usize, index: usize) -> Self {
        Self {
            owner,
            position,
            index,
        }
    }

    fn full_name(&self) -> &'v Name<'v> {
        &self.owner.group.members[self.position].name
    }

    fn view(&self) -> View<'v> {
        self.owner.get(self.position, self.index)
    }

    /// The local name.
    pub fn name(&self) -> &'v str {
        self.full_name().local
    }

    /// The namespace, or nothing.
    pub fn namespace(&self) -> &'v str {
        self.full_name().namespace
    }

    /// Whether the element is nil.
    pub fn is_nil(&self) -> bool {
        matches!(self.view(), View::Nil)
    }

    /// A simple value as any type that a derived field could have, such as `u32`, `&str`, `Decimal`
    /// or `NaiveDate`. It is `None` if there is no simple value, or `T` cannot hold it exactly.
    pub fn get<T: FromValue<'v>>(&self) -> Option<T> {
        match self.view() {
            View::Simple(value) => T::from_value(value).ok(),
            _ => None,
        }
    }

    /// A simple value in the lexical form of its type, as XML has it.
    pub fn text(&self) -> Option<Cow<'v, str>> {
        match self.view() {
            View::Simple(Value::Str(text)) => Some(text),
            View::Simple(value) => Some(value.to_string().into()),
            _ => None,
        }
    }

    /// The elements in this one, in order. Hidden ones are left out.
    pub fn children(&self) -> Children<'v> {
        let open = match self.view() {
            View::Complex(content) => vec![Self::new(content, 0, 0)],
            _ => Vec::new(),
        };
        Children { open }
    }

    /// The first child with this local name.
    pub fn child(&self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.name())?;
        match self.text() {
            Some(text) => text.fmt(f),
            None if self.is_nil() => f.write_str("nil"),
            None => f.debug_list().entries(self.children()).finish(),
        }
    }
}

/// The elements in an [`Element`].
#[derive(Clone)]
pub struct Children<'v> {
    /// The next place to look at in the content, and in each nested group that has been entered.
    open: Vec<Element<'v>>,
}

impl<'v> Iterator for Children<'v> {
    type Item = Element<'v>;

    fn next(&mut self) -> Option<Element<'v>> {
        loop {
            let next = self.open.last_mut()?;
            let found = *next;
            let Some(member) = found.owner.group.members.get(found.position) else {
                self.open.pop();
                continue;
            };
            if member.hidden || found.index >= found.owner.count(found.position) {
                (next.position, next.index) = (found.position + 1, 0);
                continue;
            }
            next.index += 1;
            match found.view() {
                View::Complex(group) if member.element.is_none() => {
                    self.open.push(Element::new(group, 0, 0));
                }
                View::Blank => {}
                _ => return Some(found),
            }
        }
    }
}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
