//! Paths as native code: a plain access within the group, and a search of the scope beyond it.

use std::cell::Cell;

use dfdl_model::plan::{PathStart, Step, Term};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Generator;
use super::part::{Extent, Kind, Part};
use super::typed::{Type, Typed};

/// How deeply the calculation of one member is written out in that of another.
const SUBSTITUTIONS: u8 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Value,
    Count,
    ValueBits,
    ContentBits,
}

impl ToTokens for Question {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Value => quote!(__x::Question::Value),
            Self::Count => quote!(__x::Question::Count),
            Self::ValueBits => quote!(__x::Question::ValueBits),
            Self::ContentBits => quote!(__x::Question::ContentBits),
        });
    }
}

/// Which method the code is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Each member's variable holds its value.
    Read,
    /// Each refers to a field, and `__m` has the lengths of the complex members.
    Write,
    /// Each refers to a field.
    Find,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Site<'a, 'c, 'p> {
    pub generator: &'a Generator<'c, 'p>,
    pub mode: Mode,
    /// The members of the group whose values are at hand.
    pub visible: &'a [Part<'c, 'p>],
    /// The element that is `.`, unless that is the one around the group.
    pub own: Option<&'a Part<'c, 'p>>,
    /// Whether `__v` refers to its value.
    pub has_value: bool,
    pub substitutions: u8,
    /// Set when the code uses `__s`.
    pub looks_outward: &'a Cell<bool>,
}

impl<'a, 'c, 'p> Site<'a, 'c, 'p> {
    pub fn new(
        generator: &'a Generator<'c, 'p>,
        mode: Mode,
        visible: &'a [Part<'c, 'p>],
        looks_outward: &'a Cell<bool>,
    ) -> Self {
        Self {
            generator,
            mode,
            visible,
            own: None,
            has_value: false,
            substitutions: 0,
            looks_outward,
        }
    }

    /// The site of a member's own expressions.
    pub fn at(&self, part: &'a Part<'c, 'p>) -> Self {
        Self {
            own: part.element.map(|_| part),
            has_value: false,
            ..*self
        }
    }

    pub fn look_outward(&self) {
        self.looks_outward.set(true);
        self.generator.looks_outward.set(true);
    }

    pub fn with_value(&self) -> Self {
        Self {
            has_value: true,
            ..*self
        }
    }

    /// The answer to a question about a path. A count is an integer.
    pub fn path(&self, term: &Term<'_>, question: Question) -> Option<Typed> {
        let Term::Path(PathStart::Up(up), steps) = *term else {
            return None;
        };
        let key = |step: &Step<'_>| {
            if let Step::Child(_, key) = step {
                Some(*key)
            } else {
                None
            }
        };
        let keys = steps.iter().map(key).collect::<Option<Vec<_>>>()?;
        let found = match (self.own, up) {
            (Some(_), 0) if keys.is_empty() && question == Question::Count => return None,
            (Some(own), 0) if self.has_value => self.in_occurrence(own, &keys, question)?,
            (Some(own), 0) if self.mode != Mode::Read && own.is_once() => {
                self.in_member(own, &keys, question)?
            }
            (Some(_), 0) => return None,
            (own, up) => {
                self.in_group(up as usize - usize::from(own.is_some()), &keys, question)?
            }
        };
        Some(match (found, question) {
            (Typed(Type::Node, node), Question::Count) => Typed(Type::Int, quote!(#node.count()?)),
            (found, _) => found,
        })
    }

    fn in_group(&self, up: usize, keys: &[u64], question: Question) -> Option<Typed> {
        let (&first, rest) = keys.split_first()?;
        let mut named = self
            .visible
            .iter()
            .filter(|part| up == 0 && part.element.is_some() && part.key() == first);
        match (named.next(), named.next()) {
            (Some(part), None) => self.in_member(part, rest, question),
            (None, _) => {
                self.look_outward();
                Some(Typed(
                    Type::Node,
                    quote!(__s.find(#up, &[#(#keys),*], __q.about(#question))),
                ))
            }
            _ => None,
        }
    }

    fn in_occurrence(
        &self,
        part: &Part<'c, 'p>,
        keys: &[u64],
        question: Question,
    ) -> Option<Typed> {
        if part.is_primitive() && keys.is_empty() && question == Question::Value {
            return integer(part, &quote!(__v));
        }
        let answer = match part.kind {
            Kind::Inline(_) => {
                let key = part.key();
                quote!(__x::through(__d::Some(__v), #key, __p, __a, __s))
            }
            _ => self.generator.about_occurrence(part, &quote!(__v))?,
        };
        Some(asked(&answer, keys, question))
    }

    fn in_member(&self, part: &'a Part<'c, 'p>, keys: &[u64], question: Question) -> Option<Typed> {
        let whole = |count: u64| {
            i64::try_from(count)
                .ok()
                .map(|count| Typed(Type::Int, quote!(#count)))
        };
        match (
            question,
            part.output().filter(|_| self.mode != Mode::Read),
            part.extent,
        ) {
            _ if !keys.is_empty() => {}
            (Question::ValueBits | Question::ContentBits, ..) if part.is_complex() => {
                let index = part.measure.filter(|_| self.mode == Mode::Write)?;
                return Some(Typed(Type::Node, quote!(__m.bits(#index, #question))));
            }
            _ if !part.is_once() => {}
            (Question::Count, ..) => return whole(1),
            (Question::ContentBits, _, Extent::Bits(bits)) => return whole(bits),
            (Question::Value, Some(output), _) if self.substitutions < SUBSTITUTIONS => {
                return Self {
                    substitutions: self.substitutions + 1,
                    ..self.at(part)
                }
                .expression(output);
            }
            (Question::ValueBits, Some(_), Extent::Bits(bits)) if part.has_fixed_value() => {
                return whole(bits);
            }
            (_, Some(_), _) => return None,
            (Question::Value, ..) if part.is_primitive() => {
                if let Some(value) = self.generator.sure_value(part, self.mode) {
                    return integer(part, &value);
                }
            }
            _ => {}
        }
        Some(asked(
            &self.generator.about_member(part, self.mode)?,
            keys,
            question,
        ))
    }
}

fn integer(part: &Part<'_, '_>, reference: &TokenStream) -> Option<Typed> {
    part.element?
        .simple?
        .ty
        .is_integer()
        .then(|| Typed(Type::Int, quote!(__x::int(*#reference)?)))
}

fn asked(answer: &TokenStream, keys: &[u64], question: Question) -> Typed {
    Typed(
        Type::Node,
        quote!(({
            let (__p, __a): (&[__d::u64], _) = (&[#(#keys),*], __q.about(#question));
            #answer
        })),
    )
}
