//! The operators and functions of expressions, on machine words and borrowed text.

use std::cmp::Ordering;

use super::{Node, Step, Stop, Stored, defer_if, known};
use crate::plan::SimpleType;
use crate::value::budget::SHORT;

#[inline(always)]
pub fn int(value: impl TryInto<i64>) -> Step<i64> {
    known(value.try_into().ok())
}

/// Text or bytes that an expression copies or goes through. The general routines count long ones
/// against the limits.
#[inline(always)]
pub fn short<T: AsRef<[u8]> + ?Sized>(value: &T) -> Step<&T> {
    defer_if(value.as_ref().len() > SHORT)?;
    Ok(value)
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
        (Node::Str(left), Node::Str(right)) => Ok(short(left)?.cmp(right)),
        (Node::Other(left), Node::Other(right)) => order_of(left, right),
        (Node::Pending, _) | (_, Node::Pending) => Err(Stop::Pending),
        _ => Err(Stop::Defer.rarely()),
    }
}

#[inline(never)]
fn order_of(left: &dyn Stored, right: &dyn Stored) -> Step<Ordering> {
    known(dfdl_model::value::compare(&left.value(), &right.value()))
}

/// Whether a `byteOrder` is little-endian.
#[inline(always)]
pub fn is_little(order: &str) -> Step<bool> {
    match order {
        "bigEndian" => Ok(false),
        "littleEndian" => Ok(true),
        _ => Err(Stop::Defer.rarely()),
    }
}

/// The constructor of an integer type, on an integer or on plain digits.
#[inline(always)]
pub fn to_integer(node: Node<'_>) -> Step<i64> {
    match node {
        Node::Str(text) => known(crate::value::number::direct::read_i64(text.as_bytes())),
        _ => node.int(),
    }
}

/// `fn:substring-before` and `fn:substring-after`.
#[inline(always)]
pub fn split<'t>(text: &'t str, mark: &str) -> (&'t str, &'t str) {
    let [only] = *mark.as_bytes() else {
        return text.split_once(mark).unwrap_or_default();
    };
    for (at, &byte) in text.as_bytes().iter().enumerate() {
        if byte == only {
            return (&text[..at], &text[at + 1..]);
        }
    }
    ("", "")
}

/// The result of `fn:concat` or `xs:string`.
pub struct Joined(String);

impl Joined {
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Self {
        Self(String::with_capacity(capacity))
    }

    #[inline(always)]
    pub fn push(&mut self, node: Node<'_>) -> Step<()> {
        match node {
            Node::Str(text) => self.0.push_str(short(text)?),
            Node::Int(whole) => self.push_integer(whole),
            _ => return Err(node.stop().rarely()),
        }
        Ok(())
    }

    #[inline]
    fn push_integer(&mut self, whole: i64) {
        let Ok(small @ ..1000) = u16::try_from(whole) else {
            return self.0.push_str(itoa::Buffer::new().format(whole));
        };
        for unit in [100, 10, 1] {
            if small >= unit || unit == 1 {
                self.0.push(char::from(b'0' + (small / unit % 10) as u8));
            }
        }
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    #[inline(always)]
    pub fn into_string(self) -> String {
        self.0
    }
}
