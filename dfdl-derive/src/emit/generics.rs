//! The generic parameters and bounds of the impls.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericParam};

pub struct Generics<'i> {
    input: &'i DeriveInput,
    /// What reading a value needs of the type parameters.
    pub show_bounds: Vec<TokenStream>,
    /// What building one needs, beyond that.
    pub make_bounds: Vec<TokenStream>,
}

fn mentions(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => wanted(&ident),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

impl<'i> Generics<'i> {
    pub fn new(input: &'i DeriveInput) -> Self {
        Self {
            input,
            show_bounds: Vec::new(),
            make_bounds: Vec::new(),
        }
    }

    /// Whether a type depends on a type parameter or a const parameter.
    pub fn varies(&self, ty: &impl ToTokens) -> bool {
        let generics = &self.input.generics;
        let names: Vec<_> = generics
            .type_params()
            .map(|ty| &ty.ident)
            .chain(generics.const_params().map(|value| &value.ident))
            .collect();
        !names.is_empty()
            && mentions(ty.to_token_stream(), &|ident| {
                ident == "Self" || names.contains(&ident)
            })
    }

    /// The type parameters in a type.
    pub fn parameters_in(&self, ty: &syn::Type) -> Vec<&'i Ident> {
        let names = self
            .input
            .generics
            .type_params()
            .map(|parameter| &parameter.ident);
        names
            .filter(|name| mentions(ty.to_token_stream(), &|ident| ident == *name))
            .collect()
    }

    /// A type as a static can name it, with `'static` for each lifetime, unless it varies.
    pub fn outside_impl(&self, ty: &syn::Type) -> Option<TokenStream> {
        (!self.varies(ty)).then(|| self.with_static_lifetimes(ty.to_token_stream()))
    }

    /// The same for types that need not borrow either.
    pub fn unborrowed(&self, types: TokenStream) -> Option<TokenStream> {
        let borrows = types.to_string().contains(['&', '\'']);
        (!borrows && !self.varies(&types)).then(|| self.with_static_lifetimes(types))
    }

    fn with_static_lifetimes(&self, tokens: TokenStream) -> TokenStream {
        let (mut output, mut in_lifetime) = (TokenStream::new(), false);
        for token in tokens {
            let opens_lifetime =
                matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
            match token {
                TokenTree::Ident(name) if in_lifetime => {
                    Ident::new("static", name.span()).to_tokens(&mut output)
                }
                TokenTree::Ident(name) if name == "Self" => {
                    output.extend(self.with_static_lifetimes(self.own_type()))
                }
                TokenTree::Group(group) => {
                    let mut changed = Group::new(
                        group.delimiter(),
                        self.with_static_lifetimes(group.stream()),
                    );
                    changed.set_span(group.span());
                    changed.to_tokens(&mut output);
                }
                other => other.to_tokens(&mut output),
            }
            in_lifetime = opens_lifetime;
        }
        output
    }

    pub fn own_type(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        quote!(#name #arguments)
    }

    pub fn inherent_header(&self) -> TokenStream {
        let (ty, (parameters, _, bounds)) = (self.own_type(), self.input.generics.split_for_impl());
        quote!(impl #parameters #ty #bounds)
    }

    /// `impl<..> TRAIT for TYPE where ..`. With `parses`, the data's lifetime is `'__de`.
    pub fn header(&self, parses: bool, the_trait: TokenStream, ty: &TokenStream) -> TokenStream {
        let generics = &self.input.generics;
        let lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime);
        let data = parses.then(|| quote!('__de: #(#lifetimes +)*,));
        let parameters = generics.params.iter().cloned().map(|mut parameter| {
            match &mut parameter {
                GenericParam::Type(ty) => ty.default = None,
                GenericParam::Const(value) => value.default = None,
                GenericParam::Lifetime(_) => {}
            }
            parameter
        });
        let written = generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates);
        let bounds = self
            .show_bounds
            .iter()
            .chain(self.make_bounds.iter().filter(|_| parses));
        quote! {
            #[automatically_derived]
            impl<#data #(#parameters),*> #the_trait for #ty where #(#written,)* #(#bounds,)*
        }
    }
}
