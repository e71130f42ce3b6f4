//! Reads JSON as a series of elements: one for each key, or for each item of a key's array.

use std::mem::replace;

use super::object::Object;
use super::tokens::{Tokens, plain_value};
use crate::ErrorKind;
use crate::io::infoset::input::{Input, Position};
use crate::io::infoset::source::{PlainElement, Problem, Reach, Source, Tag, Unordered};
use crate::plan::Name;

pub(crate) struct JsonSource<'r> {
    tokens: Tokens<'r>,
    /// The open objects, outermost first.
    objects: Vec<Object<'r>>,
    started: bool,
    /// The last simple value.
    text: String,
}

impl<'r> JsonSource<'r> {
    pub fn new(input: Input<'r>) -> Self {
        Self {
            tokens: Tokens::new(input),
            objects: Vec::new(),
            started: false,
            text: String::new(),
        }
    }
}

impl Source for JsonSource<'_> {
    fn next_child(&mut self, tag: &mut Tag, _expected: &str) -> Result<bool, Problem> {
        self.tokens.input.start_item();
        self.tokens.input.keep_from_here();
        if !replace(&mut self.started, true) {
            self.enter()?;
        }
        let Some(object) = self.objects.last_mut() else {
            return Ok(false);
        };
        if !object.next_value(&mut self.tokens, tag)? {
            self.objects.pop();
            if self.objects.is_empty() && self.tokens.peek()?.is_some() {
                return Err(self.tokens.unexpected("the end of the JSON"));
            }
            return Ok(false);
        }
        tag.set_local(object.key.as_bytes());
        tag.nil = (self.tokens.peek()? == Some(b'n')).then_some(true);
        Ok(true)
    }

    fn enter(&mut self) -> Result<(), Problem> {
        self.tokens.expect(b'{', "an object")?;
        self.objects.push(Object::default());
        Ok(())
    }

    fn text(&mut self) -> Result<(&str, u64), Problem> {
        self.text.clear();
        let offset = self.tokens.simple(&mut self.text)?;
        Ok((&self.text, offset))
    }

    fn peek_plain(&mut self, name: &Name) -> Option<PlainElement<'_>> {
        let input = &mut self.tokens.input;
        input.keep_from_here();
        input.start_item();
        let bytes = input.at_hand();
        let (value, start) = self.objects.last()?.plain_entry(bytes, name.local)?;
        let (text, len) = plain_value(value)?;
        let at = bytes.len() - value.len();
        Some(PlainElement {
            offset: input.offset() + start as u64,
            text_offset: input.offset() + (at + text.start) as u64,
            text: input.text(at + text.start..at + text.end)?,
            len: at + len,
        })
    }

    fn skip_plain(&mut self, len: usize) {
        self.tokens.input.skip(len);
        if let Some(object) = self.objects.last_mut() {
            object.pass_plain_entry();
        }
    }

    fn offset(&self) -> u64 {
        self.tokens.input.offset()
    }

    fn locate(&self, offset: u64) -> Position {
        self.tokens.input.locate(offset)
    }

    fn unordered(&mut self) -> Option<&mut dyn Unordered> {
        Some(self)
    }
}

impl Unordered for JsonSource<'_> {
    fn look_ahead(
        &mut self,
        until: Option<&str>,
        reach: Reach,
        tag: &mut Tag,
    ) -> Result<(), Problem> {
        let Some((object, outer)) = self.objects.split_last_mut() else {
            return Ok(());
        };
        let is_done = object.is_seen_whole
            || object.cut_short && !reach.is_required
            || until.is_some_and(|key| object.position_of(key).is_some());
        let Some(offset) = object.key_offset.filter(|_| !is_done) else {
            return Ok(());
        };
        let held: usize = outer.iter().map(|object| object.held).sum();
        let most = reach.bytes.min(reach.bytes_in_all.saturating_sub(held));
        object.put_back(&mut self.tokens, offset);
        match object.search(&mut self.tokens, until, most) {
            Ok(()) => {}
            Err(problem) if reach.is_required || problem.kind == ErrorKind::Io => {
                return Err(problem);
            }
            // A mistake is reported when the reading gets there.
            Err(_) => object.cut_short = true,
        }
        self.next_child(tag, "").map(drop)
    }

    fn later_names(&self) -> Vec<&str> {
        let Some(object) = self.objects.last() else {
            return Vec::new();
        };
        let set_aside = object.set_aside.iter().map(|entry| entry.key.as_str());
        set_aside.chain(object.stopped_at.as_deref()).collect()
    }

    fn has_later(&self, name: &str) -> bool {
        self.objects.last().is_some_and(|object| {
            object.position_of(name).is_some() || object.stopped_at.as_deref() == Some(name)
        })
    }

    fn bring_forward(&mut self, name: &str, tag: &mut Tag) -> Result<(), Problem> {
        let Some(object) = self.objects.last_mut() else {
            return Ok(());
        };
        let Some(offset) = object.key_offset else {
            return Ok(());
        };
        object.put_back(&mut self.tokens, offset);
        match object.position_of(name) {
            Some(at) => object.set_aside.make_contiguous()[..=at].rotate_right(1),
            None => object.goes_first = true,
        }
        self.next_child(tag, "").map(drop)
    }

    fn was_cut_short(&self) -> bool {
        self.objects.last().is_some_and(|object| object.cut_short)
    }
}
