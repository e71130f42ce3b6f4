//! Variables, asserts and discriminators as native code (sections 7.5 to 7.7).

use dfdl_model::plan::{
    Assignment, Expression, FailureType, LayerKind, LayerUse, PathStart, Prop, SimpleType,
    Statements, Term, Test, Variable, name_key,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::leaf::{Order, Word};
use super::path::{Emitter, Mode};
use super::read::erased_after;
use super::typed::{Type, Typed};
use super::{constant, option};

/// The type of a layer that may be a checksum, and the key of its variable, as generic arguments.
pub fn checksum_arguments(layer: &LayerUse<'_>) -> Option<TokenStream> {
    let ty = match layer.kind {
        LayerKind::Ipv4Checksum => quote!(__d::Ipv4Checksum),
        LayerKind::User(user) if !user.item.is_empty() => {
            let name = quote::format_ident!("__Layer{}", user.item);
            quote!(#name)
        }
        _ => return None,
    };
    let separator = if layer.prefix.is_empty() { "" } else { ":" };
    let prefix = name_key(&format!("{}{separator}", layer.prefix));
    Some(quote!(#ty, { __x::checksum_key::<#ty>(#prefix) }))
}

/// Statements that put an instance in the scope, as the one in this place among those of its group.
pub fn declared(place: usize, key: u64, instance: &TokenStream) -> TokenStream {
    let erase = erased_after(place + 1);
    quote!(#erase let __i = #instance; let __vars = __s.declare(&__i); let __s = &__s.within::<#key>(&__i, &__vars);)
}

impl<'p> Emitter<'_, '_, 'p> {
    fn definition(&self, key: u64) -> Option<&'p Variable<'p>> {
        self.generator.plans[0]
            .variables
            .iter()
            .find(|variable| variable.initial.key == key)
    }

    fn assigned(&self, key: u64, value: Prop<'_, &str>) -> Option<Typed> {
        match (value, self.definition(key).map(|variable| variable.ty)) {
            (Prop::Const(text), Some(ty)) => self.term(&Term::Cast(ty, &Term::Str(text))),
            (Prop::Const(text), None) => self.term(&Term::Str(text)),
            (Prop::Computed(value), _) => self.expression(value),
        }
    }

    /// Whether the unparser may wait for a value of this instance, having no default to read.
    fn is_awaited(&self, instance: &Assignment<'_>) -> bool {
        let has_none =
            |variable: &Variable<'_>| variable.initial.value.is_none() && !variable.external;
        self.mode == Mode::Write
            && instance.value.is_none()
            && self.definition(instance.key).is_some_and(has_none)
    }

    pub fn awaits(&self, statements: Option<&Statements<'_>>) -> bool {
        statements.is_some_and(|statements| {
            statements
                .new_variables
                .iter()
                .any(|instance| self.is_awaited(instance))
        })
    }

    /// `newVariableInstance`, as statements that extend `__s`.
    pub fn instances(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let instance = |(place, assignment): (usize, &Assignment<'_>)| {
            let (key, definition) = (assignment.key, self.definition(assignment.key));
            let declaration = match definition {
                Some(variable) => {
                    let (ty, direction) = (constant(&variable.ty), constant(&variable.direction));
                    quote!((#ty, #direction))
                }
                None => quote!(__s.declaration(#key)?),
            };
            let is_word = |variable: &Variable<'_>| {
                variable.ty.is_integer() || variable.ty == SimpleType::Boolean
            };
            let (keeps, instance) = match assignment.value {
                None => {
                    let (awaited, keeps) = (
                        self.is_awaited(assignment),
                        !definition.is_some_and(is_word),
                    );
                    let kept = option(keeps.then(|| quote!(&__kept)));
                    (
                        keeps,
                        quote!(__x::Instance::unset(#key, #declaration, #awaited, #kept)),
                    )
                }
                Some(value) => {
                    let value = self.assigned(key, value).unwrap_or_else(Typed::never);
                    let keeps = value.is_temporary();
                    let default = match keeps {
                        true => value
                            .to(Type::Value)
                            .map(|value| quote!(__x::keep(&__kept, #value)))?,
                        false => value.to(Type::Node)?,
                    };
                    let default = quote!(#[inline(always)] || __d::Ok(#default));
                    (
                        keeps,
                        quote!(__x::Instance::scoped(#key, #declaration, __q.is_unparsing(), #default)?),
                    )
                }
            };
            let (kept, declared) = (
                keeps.then(|| quote!(let __kept = __x::Kept::new();)),
                declared(place, key, &instance),
            );
            Some(quote!(#kept #declared))
        };
        statements
            .into_iter()
            .flat_map(|statements| statements.new_variables)
            .enumerate()
            .map(instance)
            .collect()
    }

    /// `setVariable`
    pub fn assignments(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let assignment = |assignment: &Assignment<'_>| {
            let (key, value) = (
                assignment.key,
                self.assigned(assignment.key, assignment.value?)?,
            );
            let (method, value) = match value.0 {
                Type::Int | Type::Bool | Type::Word => (quote!(set), value.to(Type::Node)?),
                _ => (quote!(store), value.to(Type::Value)?),
            };
            Some(match self.mode {
                Mode::Read => quote!(__r.#method::<#key>(__s, __x::now(|| __d::Ok(#value)))?;),
                _ => quote!(__s.#method::<#key>( __x::now(|| __d::Ok(#value)), true)?;),
            })
        };
        statements
            .into_iter()
            .flat_map(|statements| statements.set_variables)
            .map(assignment)
            .collect()
    }

    /// A test as a `Step<bool>`.
    pub fn outcome_of(&self, test: &Expression<'_>) -> Option<TokenStream> {
        let holds = self.expression(test)?.to(Type::Bool)?;
        Some(quote!(__x::now(|| __d::Ok(#holds))))
    }

    fn test(&self, test: Test<'_>) -> Option<TokenStream> {
        let Test::Expression(test) = test else {
            return None;
        };
        self.expression(test)?.to(Type::Bool)
    }

    pub fn asserts(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let mut code = TokenStream::new();
        for assert in statements
            .into_iter()
            .flat_map(|statements| statements.asserts)
        {
            let test = self.test(assert.test)?;
            code.extend(match (assert.failure, assert.discriminates) {
                (FailureType::RecoverableError, _) => quote!(__r.assert_recoverably(#test)?;),
                (_, false) => quote!(__r.assert(#test)?;),
                (_, true) => quote!(__r.assert(#test)?; __r.discriminate();),
            });
        }
        Some(code)
    }

    /// What follows when a component that has a discriminator fails, as a `Stop` (section 9.5.2).
    pub fn despite_failure(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let test = statements?.discriminator()?.test;
        let needs_own_value = matches!(test, Test::Expression(test) if needs_own_value(&test.term));
        Some(
            match self.own.map(|own| (own.is_complex(), self.test(test))) {
                Some((false, _)) if needs_own_value => quote!(__x::Stop::Failed),
                Some((_, Some(holds))) => quote!(__r.despite_failure(__x::now(|| __d::Ok(#holds)))),
                _ => quote!(__x::Stop::Defer),
            },
        )
    }

    /// Whether a word is little-endian.
    pub fn is_little(&self, word: &Word<'_>) -> Option<TokenStream> {
        Some(match word.order {
            Order::Big => quote!(false),
            Order::Little => quote!(true),
            Order::Computed(order) => self
                .expression(order)?
                .to(Type::Str)
                .map(|order| quote!(__x::is_little(#order)?))?,
        })
    }
}

/// Whether a term cannot be true without the value of `.`.
fn needs_own_value(term: &Term<'_>) -> bool {
    use dfdl_model::plan::Function::{And, Or};
    match *term {
        Term::Path(PathStart::Up(0), []) => true,
        Term::Cast(_, operand) => needs_own_value(operand),
        Term::Compare(_, left, right) | Term::Arithmetic(_, left, right) => {
            needs_own_value(left) || needs_own_value(right)
        }
        Term::Call(And, operands) => operands.iter().any(needs_own_value),
        Term::Call(Or, [first, ..]) => needs_own_value(first),
        _ => false,
    }
}

/// The byte orders that one run has computed, so that its words share them.
#[derive(Default)]
pub struct Orders<'p>(Vec<&'p str>);

impl<'p> Orders<'p> {
    /// Whether a word is little-endian. Any computation is added to `code`.
    pub fn of(
        &mut self,
        word: &Word<'p>,
        emitter: &Emitter<'_, '_, 'p>,
        code: &mut TokenStream,
    ) -> Option<TokenStream> {
        let Order::Computed(order) = word.order else {
            return emitter.is_little(word);
        };
        let known = self.0.iter().position(|text| *text == order.text);
        let name = quote::format_ident!("__little{}", known.unwrap_or(self.0.len()));
        if known.is_none() {
            self.0.push(order.text);
            let is_little = emitter.is_little(word)?;
            code.extend(quote!(let #name = #is_little;));
        }
        Some(quote!(#name))
    }
}
