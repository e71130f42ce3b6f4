//! Paths as native code: a plain access within the group, and a search of the scope beyond it.

use std::cell::Cell;

use dfdl_model::plan::{PathStart, Step, Term};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::Generator;
use super::extent::Extent;
use super::part::{Kind, Part};
use super::typed::{Type, Typed};

/// How deeply the calculation of one member is written out in that of another.
const SUBSTITUTIONS: u8 = 3;
/// The most names on a path. The core has room for one more, that of `.`.
const MOST_STEPS: usize = 7;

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
pub struct Emitter<'a, 'c, 'p> {
    pub generator: &'a Generator<'c, 'p>,
    pub mode: Mode,
    /// The members of the group whose values are at hand.
    pub visible: &'a [Part<'c, 'p>],
    /// The element that is `.`, unless that is the one around the group.
    pub own: Option<&'a Part<'c, 'p>>,
    /// Whether `__v` refers to its value.
    pub has_value: bool,
    pub substitutions: u8,
    /// Set when the code may search `__s` for the members at hand.
    pub looks_outward: &'a Cell<bool>,
}

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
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

    /// The emitter of a member's own expressions.
    pub fn at(&self, part: &'a Part<'c, 'p>) -> Self {
        Self {
            own: part.element.map(|_| part),
            has_value: false,
            ..*self
        }
    }

    /// Notes a search of the scope that goes so many elements above the nearest.
    fn look_outward(&self, up: usize) {
        self.looks_outward.set(true);
        let reach = u8::try_from(up.saturating_add(1)).unwrap_or(u8::MAX);
        self.generator
            .reach
            .set(self.generator.reach.get().max(reach));
    }

    pub fn with_value(&self) -> Self {
        Self {
            has_value: true,
            ..*self
        }
    }

    /// The answer to a question about a path. A count is an integer.
    pub fn path(&self, term: &Term<'_>, question: Question) -> Option<Typed> {
        let Term::Path(start, steps) = *term else {
            return None;
        };
        let route = self.route(steps, question)?;
        let found = match (self.own, start) {
            (_, PathStart::Document) => self.in_document(route)?,
            (Some(_), PathStart::Up(0)) if steps.is_empty() && question == Question::Count => {
                return None;
            }
            (Some(own), PathStart::Up(0)) if self.has_value => {
                self.in_occurrence(own, &route.under(own.key()))?
            }
            (Some(own), PathStart::Up(0)) if self.mode != Mode::Read && own.is_once() => {
                self.in_member(own, &route.under(own.key()))?
            }
            (Some(_), PathStart::Up(0)) => return None,
            (own, PathStart::Up(up)) => {
                self.in_group(up as usize - usize::from(own.is_some()), &route)?
            }
        };
        Some(match (found, question) {
            (Typed(Type::Node, node), Question::Count) => Typed(Type::Int, quote!(#node.count()?)),
            (found, _) => found,
        })
    }

    /// Steps that go only down, with predicates that are all `[1]`, or else just one.
    fn route(&self, steps: &[Step<'_>], question: Question) -> Option<Route> {
        let (mut keys, mut indexed, mut indexes) = (Vec::new(), 0_u8, Vec::new());
        for step in steps {
            match *step {
                Step::Child(_, key) if keys.len() < MOST_STEPS => {
                    keys.push(key);
                    indexed <<= 1;
                }
                Step::Index(index) if !keys.is_empty() && indexed & 1 == 0 => {
                    indexes.push(index);
                    indexed |= 1;
                }
                _ => return None,
            }
        }
        let index = match indexes[..] {
            [index] => self.term(index)?.to(Type::Int)?,
            _ => indexes
                .iter()
                .all(|index| matches!(index, Term::Int(1)))
                .then(|| quote!(1))?,
        };
        Some(Route {
            keys,
            question,
            indexed,
            index,
        })
    }

    fn in_document(&self, mut route: Route) -> Option<Typed> {
        let (generator, &first) = (self.generator, route.keys.first()?);
        self.generator.reach.set(u8::MAX);
        let is_root = generator.plans[0]
            .root
            .name
            .is_some_and(|name| name.key == first)
            && self.visible.first().is_some_and(|part| part.group == 0)
            && self.mode != Mode::Find;
        if is_root && route.indexed == 0 {
            generator.assumes_root.set(true);
            route.keys.remove(0);
            return self.in_group(0, &route);
        }
        self.look_outward(usize::MAX);
        let (path, ask) = (route.path(), route.ask());
        Some(Typed(
            Type::Node,
            quote!(__s.find(__s.levels()?, #path, #ask)),
        ))
    }

    fn in_group(&self, up: usize, route: &Route) -> Option<Typed> {
        let (&first, near) = (
            route.keys.first()?,
            if up == 0 { self.visible } else { &[] },
        );
        let mut named = near
            .iter()
            .filter(|part| part.element.is_some() && part.key() == first);
        match (named.next(), named.next()) {
            (Some(part), None) => return self.in_member(part, route),
            (Some(_), Some(_)) => return None,
            (None, _) => {}
        }
        // The nested groups are searched here, so the members need no link for it.
        let needs_link = self.looks_outward.get() || up > 0 || self.mode != Mode::Read;
        self.look_outward(up);
        self.looks_outward.set(needs_link);
        let groups = near
            .iter()
            .filter(|part| part.element.is_none() && part.is_complex() && self.mode == Mode::Read);
        let answers = groups.map(|part| {
            let answer = self.generator.about_member(part, self.mode);
            answer.unwrap_or_else(|| quote!(__x::Node::Unknown))
        });
        let (path, ask) = (route.path(), route.ask());
        let answers: Vec<_> = answers.collect();
        Some(Typed(
            Type::Node,
            match answers.is_empty() {
                true => quote!(__s.find(#up, #path, #ask)),
                false => quote!(({
                    let (__k, __a) = (#path, #ask);
                    ({ let __s = __x::Outer::NONE; __x::Node::Missing #(.or(#[inline(always)] || #answers))* })
                        .or(#[inline(always)] || __s.find(0, __k, __a))
                })),
            },
        ))
    }

    /// The route starts with the member's own name, here and in `in_member`.
    fn in_occurrence(&self, part: &Part<'c, 'p>, route: &Route) -> Option<Typed> {
        if part.is_primitive() && route.is_one_step() && route.question == Question::Value {
            return integer(part, &quote!(__v));
        }
        let answer = match part.kind {
            Kind::Inline(_) => quote!(__s.through::<false, _, _>(__d::Some(__v), __k, __a)),
            _ => self
                .generator
                .about_occurrence(part, &quote!(__v), self.mode)?,
        };
        Some(self.asked(&answer, route))
    }

    fn in_member(&self, part: &'a Part<'c, 'p>, route: &Route) -> Option<Typed> {
        let question = route.question;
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
            _ if !route.is_one_step() => {}
            (Question::ValueBits | Question::ContentBits, ..) if part.is_complex() => {
                if self.mode == Mode::Read {
                    let bits = self.generator.parsed_length(part)?;
                    return Some(Typed(Type::Int, quote!(__x::int(#bits)?)));
                }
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
        Some(self.asked(&self.generator.about_member(part, self.mode)?, route))
    }

    fn asked(&self, answer: &TokenStream, route: &Route) -> Typed {
        // Only calculated values look at the scope on the way down.
        let scope = (self.mode == Mode::Read).then(|| quote!(let __s = __x::Outer::NONE;));
        let (path, ask) = (route.path(), route.ask());
        Typed(
            Type::Node,
            quote!(({ let (__k, __a) = (#path, #ask); #scope #answer })),
        )
    }
}

impl Generator<'_, '_> {
    /// The variable that has the bits of a member once it is parsed, if it has one.
    pub fn parsed_length(&self, part: &Part<'_, '_>) -> Option<TokenStream> {
        let framing = part.element?.framing;
        let is_content = framing.is_empty() && (framing.alignment == 1 || !self.is_bitwise);
        let name = format_ident!("{}_bits", part.local());
        (self.dependencies.asks_lengths
            && part.is_complex()
            && part.is_once()
            && is_content
            && matches!(part.extent, Extent::Content))
        .then(|| quote!(#name))
    }
}

/// A path downwards, and what is asked of its end.
struct Route {
    keys: Vec<u64>,
    question: Question,
    /// The steps that have a predicate, with the lowest bit for the last.
    indexed: u8,
    /// The value of those predicates.
    index: TokenStream,
}

impl Route {
    fn under(mut self, key: u64) -> Self {
        self.keys.insert(0, key);
        self
    }

    fn is_one_step(&self) -> bool {
        self.keys.len() == 1 && self.indexed == 0
    }

    fn path(&self) -> TokenStream {
        let keys = self.keys.iter();
        let ty = keys.rfold(quote!(__x::End), |rest, key| quote!(__x::Key<#key, #rest>));
        quote!(__x::Steps::<#ty>::PATH)
    }

    fn ask(&self) -> TokenStream {
        let Self {
            question,
            indexed,
            index,
            ..
        } = self;
        let indexing = (*indexed != 0).then(|| quote!(.indexing(#indexed, #index)?));
        quote!(__q.about(#question) #indexing)
    }
}

fn integer(part: &Part<'_, '_>, reference: &TokenStream) -> Option<Typed> {
    part.element?
        .simple?
        .ty
        .is_integer()
        .then(|| Typed(Type::Int, quote!(__x::int(*#reference)?)))
}
