//! The operators and functions of expressions, on machine words and borrowed text.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Node, Step, Stop, defer_if, known};
use crate::plan::SimpleType;

#[inline(always)]
pub fn int(value: impl TryInto<i64>) -> Step<i64> {
    known(value.try_into().ok())
}

/// An integer as a length or a count.
#[inline(always)]
pub fn length(value: i64) -> Step<usize> {
    known(value.try_into().ok())
}

/// An integer, if it is in the range of `ty`.
#[inline(always)]
pub fn within(value: impl TryInto<i64>, ty: SimpleType) -> Step<i64> {
    let value = int(value)?;
    defer_if(!ty.holds_int(value.into()))?;
    Ok(value)
}

/// `div`, where the quotient is whole.
#[inline(always)]
pub fn divide(dividend: i64, divisor: i64) -> Step<i64> {
    defer_if(dividend.checked_rem(divisor) != Some(0))?;
    known(dividend.checked_div(divisor))
}

/// A length in bits as whole bytes.
#[inline(always)]
pub fn whole_bytes(bits: i64) -> i64 {
    (bits + 7) >> 3
}

/// The order of two values of one type.
#[inline(always)]
pub fn compare(left: Node<'_>, right: Node<'_>) -> Step<Ordering> {
    match (left, right) {
        (Node::Int(left), Node::Int(right)) => Ok(left.cmp(&right)),
        (Node::Str(left), Node::Str(right)) => Ok(left.cmp(right)),
        (Node::Pending, _) | (_, Node::Pending) => Err(Stop::Pending),
        _ => Err(Stop::Defer),
    }
}

/// Whether a `byteOrder` is little-endian.
#[inline(always)]
pub fn is_little(order: &str) -> Step<bool> {
    match order {
        "bigEndian" => Ok(false),
        "littleEndian" => Ok(true),
        _ => Err(Stop::Defer),
    }
}

/// The constructor of an integer type, on an integer or on plain digits.
#[inline(always)]
pub fn to_integer(node: Node<'_>) -> Step<i64> {
    match node {
        Node::Str(text) => known(crate::number::direct::read_i64(text.as_bytes())),
        _ => node.int(),
    }
}

/// `fn:substring-before` and `fn:substring-after`.
#[inline(always)]
pub fn split<'t>(text: &'t str, mark: &str) -> (&'t str, &'t str) {
    let parts = match *mark.as_bytes() {
        [only] => text
            .bytes()
            .position(|byte| byte == only)
            .map(|at| (&text[..at], &text[at + 1..])),
        _ => text.split_once(mark),
    };
    parts.unwrap_or_default()
}

/// The result of `fn:concat` or `xs:string`, on the stack while it is short.
#[derive(Default)]
pub struct Joined(SmallVec<[u8; 32]>);

impl Joined {
    #[inline(always)]
    pub fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    pub fn push(&mut self, node: Node<'_>) -> Step<()> {
        match node {
            Node::Str(text) if text.len() == 1 => self.0.push(text.as_bytes()[0]),
            Node::Str(text) => self.0.extend_from_slice(text.as_bytes()),
            Node::Int(whole) => self.push_integer(whole),
            _ => return Err(node.stop()),
        }
        Ok(())
    }

    #[inline]
    fn push_integer(&mut self, whole: i64) {
        for &digit in itoa::Buffer::new().format(whole).as_bytes() {
            self.0.push(digit);
        }
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn as_str(&self) -> Step<&str> {
        known(str::from_utf8(&self.0).ok())
    }
}
