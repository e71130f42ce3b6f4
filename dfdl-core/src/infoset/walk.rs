//! The walk over a value's visible elements, which both formats share.

use std::fmt::Write as _;
use std::io::Write;

use dfdl_model::value::{SimpleType, Value};

use crate::plan::{Count, Element, GroupKind, Member, Name};
use crate::reflect::{Content, View};
use crate::{Error, ErrorKind};

/// Text on its way to the caller.
pub(crate) struct Output<'w> {
    pub text: String,
    /// Where there is none, the text gathers whole.
    destination: Option<&'w mut dyn Write>,
    indented: bool,
}

impl<'w> Output<'w> {
    const CHUNK: usize = 64 << 10;

    pub fn new(destination: Option<&'w mut dyn Write>, indented: bool) -> Self {
        Self {
            text: String::new(),
            destination,
            indented,
        }
    }

    #[inline]
    pub fn new_line(&mut self, depth: usize) {
        const MARGIN: &str = "\n                                                                ";
        if self.indented {
            self.text
                .push_str(&MARGIN[..MARGIN.len().min(1 + 2 * depth)]);
        }
    }

    /// Appends the lexical form of a value that needs no escaping.
    #[inline]
    pub fn lexical(&mut self, value: &Value<'_>) {
        if let Value::Int(number) = value
            && let Ok(small) = i64::try_from(*number)
        {
            self.text.push_str(itoa::Buffer::new().format(small));
        } else {
            write!(self.text, "{value}").expect("a string takes any text");
        }
    }

    /// Passes on what has gathered.
    pub fn drain(&mut self) -> Result<(), Error> {
        if let Some(destination) = &mut self.destination {
            destination.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }
}

/// One format's way of writing each step of the walk.
pub(crate) trait Syntax {
    fn start_document(&mut self, out: &mut Output<'_>, root: Content<'_>);
    fn end_document(&mut self, out: &mut Output<'_>);
    fn start_array(&mut self, _out: &mut Output<'_>, _name: &Name) {}
    fn end_array(&mut self, _out: &mut Output<'_>) {}
    fn start_complex(&mut self, out: &mut Output<'_>, name: &Name);
    fn end_complex(&mut self, out: &mut Output<'_>, name: &Name);
    fn nil(&mut self, out: &mut Output<'_>, name: &Name);
    fn simple(&mut self, out: &mut Output<'_>, name: &Name, ty: SimpleType, value: &Value<'_>);
}

pub(crate) struct Walker<'w> {
    pub syntax: Box<dyn Syntax>,
    pub out: Output<'w>,
    /// How many more levels may nest.
    pub room: usize,
}

impl Walker<'_> {
    pub fn document(&mut self, root: Content<'_>) -> Result<(), Error> {
        self.start_document(root);
        self.members(root, 0..root.group.members.len())?;
        self.end_document(root)
    }

    pub fn start_document(&mut self, root: Content<'_>) {
        self.syntax.start_document(&mut self.out, root);
        if let Some(name) = &root.group.root.name {
            self.syntax.start_complex(&mut self.out, name);
        }
    }

    pub fn end_document(&mut self, root: Content<'_>) -> Result<(), Error> {
        if let Some(name) = &root.group.root.name {
            self.syntax.end_complex(&mut self.out, name);
        }
        self.syntax.end_document(&mut self.out);
        self.out.drain()
    }

    pub fn members(
        &mut self,
        content: Content<'_>,
        range: std::ops::Range<usize>,
    ) -> Result<(), Error> {
        for at in range {
            let member = &content.group.members[at];
            let count = if member.hidden { 0 } else { content.count(at) };
            if count == 0 {
                continue;
            }
            let array = member.element.is_some_and(is_array);
            if array {
                self.syntax.start_array(&mut self.out, &member.name);
            }
            for index in 0..count {
                self.occurrence(member, content.get(at, index))?;
            }
            if array {
                self.syntax.end_array(&mut self.out);
            }
        }
        Ok(())
    }

    pub fn occurrence(&mut self, member: &Member, view: View<'_>) -> Result<(), Error> {
        let name = &member.name;
        match view {
            View::Blank => {}
            View::Nil => self.syntax.nil(&mut self.out, name),
            View::Simple(value) => {
                let simple = member.element.and_then(|element| element.simple);
                let ty = simple.map_or(SimpleType::String, |simple| simple.ty);
                self.syntax.simple(&mut self.out, name, ty, &value);
            }
            View::Complex(content) if member.element.is_none() => self.nested(content)?,
            View::Complex(content) => {
                self.syntax.start_complex(&mut self.out, name);
                self.nested(content)?;
                self.syntax.end_complex(&mut self.out, name);
            }
            View::Invalid(fault) => {
                let message = format!("cannot write `{}`: {}", name.local, fault.message);
                return Err(Error::new(ErrorKind::Infoset, message));
            }
        }
        if self.out.text.len() >= Output::CHUNK {
            self.out.drain()?;
        }
        Ok(())
    }

    fn nested(&mut self, content: Content<'_>) -> Result<(), Error> {
        let too_deep = || Error::new(ErrorKind::Limit, super::TOO_DEEP);
        self.room = self.room.checked_sub(1).ok_or_else(too_deep)?;
        let members = match content.group.kind {
            GroupKind::Choice { .. } => content.branch()..content.branch() + 1,
            GroupKind::Sequence { .. } => 0..content.group.members.len(),
        };
        self.members(content, members)?;
        self.room += 1;
        Ok(())
    }
}

/// Where the data decides the count, even an optional element can occur many times (section 16.1).
fn is_array(element: &Element) -> bool {
    element.occurs.max > 1
        || !matches!(
            element.occurs.count,
            Count::Once | Count::Fixed | Count::Implicit
        )
}
