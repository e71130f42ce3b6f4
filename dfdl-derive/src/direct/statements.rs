//! Variables, asserts and discriminators as native code (sections 7.5 to 7.7).

use dfdl_model::plan::{
    Assignment, FailureType, LayerKind, LayerUse, PathStart, Prop, SimpleType, Statements, Term,
    Test, Variable, name_key,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::constant;
use super::leaf::{Order, Word};
use super::path::{Mode, Site};
use super::typed::{Type, Typed};

/// The key of the variable that a layer sets, for the one layer that direct code has.
pub fn checksum_key(layer: &LayerUse<'_>) -> Option<u64> {
    let separator = if layer.prefix.is_empty() { "" } else { ":" };
    matches!(layer.kind, LayerKind::Ipv4Checksum)
        .then(|| name_key(&format!("{}{separator}IPv4Checksum", layer.prefix)))
}

impl<'p> Site<'_, '_, 'p> {
    fn definition(&self, key: u64) -> Option<&'p Variable<'p>> {
        self.generator.plans[0]
            .variables
            .iter()
            .find(|variable| variable.initial.key == key)
    }

    fn assigned(&self, assignment: &Assignment<'_>) -> Option<Typed> {
        Some(
            match (
                assignment.value,
                self.definition(assignment.key).map(|variable| variable.ty),
            ) {
                (None, _) => Typed(Type::Node, quote!(__x::Node::Absent)),
                (Some(Prop::Const(text)), Some(ty)) if ty != SimpleType::String => {
                    self.term(&Term::Int(text.parse().ok()?))?
                }
                (Some(Prop::Const(text)), _) => self.term(&Term::Str(text))?,
                (Some(Prop::Computed(value)), _) => self.expression(value)?,
            },
        )
    }

    /// `newVariableInstance`, as statements that extend `__s`.
    pub fn instances(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let instance = |assignment: &Assignment<'_>| {
            let key = assignment.key;
            let declaration = match self.definition(key) {
                Some(variable) => {
                    let (ty, direction) = (constant(&variable.ty), constant(&variable.direction));
                    quote!((#ty, #direction))
                }
                None => quote!(__s.declaration(#key)?),
            };
            let default = self
                .assigned(assignment)
                .and_then(|value| value.to(Type::Node))
                .unwrap_or_else(|| quote!(__x::Node::Unknown));
            Some(quote! {
                let __i = __x::Instance::scoped(#key, #declaration, __q.is_unparsing(), #[inline(always)] || __d::Ok(#default))?;
                let __s = &__s.variables(&__i);
            })
        };
        statements
            .into_iter()
            .flat_map(|statements| statements.new_variables)
            .map(instance)
            .collect()
    }

    /// `setVariable`, for values that borrow nothing.
    pub fn assignments(&self, statements: Option<&Statements<'_>>) -> Option<TokenStream> {
        let assignment = |assignment: &Assignment<'_>| {
            let (key, value) = (assignment.key, self.assigned(assignment)?);
            let value = match value.0 {
                Type::Int | Type::Bool | Type::Word => value.to(Type::Node)?,
                Type::Node => value.to(Type::Node).map(|node| quote!(#node.detach()))?,
                _ => return None,
            };
            Some(match self.mode {
                Mode::Read => quote!(__r.set(__s, #key, __x::now(|| __d::Ok(#value)))?;),
                _ => quote!(__s.set(#key, __x::now(|| __d::Ok(#value)), true)?;),
            })
        };
        statements
            .into_iter()
            .flat_map(|statements| statements.set_variables)
            .map(assignment)
            .collect()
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
        let test = statements?
            .asserts
            .iter()
            .find(|assert| assert.discriminates)?
            .test;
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
        site: &Site<'_, '_, 'p>,
        code: &mut TokenStream,
    ) -> Option<TokenStream> {
        let Order::Computed(order) = word.order else {
            return site.is_little(word);
        };
        let known = self.0.iter().position(|text| *text == order.text);
        let name = quote::format_ident!("__little{}", known.unwrap_or(self.0.len()));
        if known.is_none() {
            self.0.push(order.text);
            let is_little = site.is_little(word)?;
            code.extend(quote!(let #name = #is_little;));
        }
        Some(quote!(#name))
    }
}
