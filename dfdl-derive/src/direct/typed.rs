//! The Rust expression for a term, with what is known of its type.

use dfdl_model::plan::SimpleType;
use proc_macro2::TokenStream;
use quote::quote;

use super::constant;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    /// An `i64`.
    Int,
    Bool,
    /// A `&'static str`.
    Word,
    Str,
    Bytes,
    /// Text that was put together. It lasts only until the end of its statement.
    Joined,
    /// A `Value` of any type, whose text too lasts only that long.
    Value,
    /// Known only at run time.
    Node,
    /// It always defers, and so has any type.
    Never,
}

/// Code that may leave its function with `?`.
#[derive(Clone)]
pub struct Typed(pub Type, pub TokenStream);

impl Typed {
    pub fn never() -> Self {
        Self(Type::Never, TokenStream::new())
    }

    /// The same value as another type, where that needs no conversion.
    pub fn to(self, wanted: Type) -> Option<TokenStream> {
        let Self(ty, code) = self;
        Some(match (ty, wanted) {
            (Type::Never, Type::Int) => quote!(__x::defer::<__d::i64>()?),
            (Type::Never, Type::Bytes) => quote!(__x::defer::<&[__d::u8]>()?),
            (Type::Never, Type::Bool) => quote!(__x::defer::<__d::bool>()?),
            (Type::Never, Type::Str) => quote!(__x::defer::<&__d::str>()?),
            (Type::Never, Type::Node) => quote!(__x::Node::Unknown),
            (Type::Never, Type::Value) => quote!(__x::defer::<__d::Value<'_>>()?),
            (Type::Never, _) => quote!(__x::defer()?),
            _ if ty == wanted => code,
            (Type::Word, Type::Str) => code,
            (Type::Joined, Type::Str) => quote!(#code.as_str()),
            (Type::Node, Type::Int) => quote!(#code.int()?),
            (Type::Node, Type::Bool) => quote!(#code.bool()?),
            (Type::Node, Type::Str) => quote!(#code.str()?),
            (Type::Node, Type::Bytes) => quote!(#code.bytes()?),
            (Type::Int, Type::Node) => quote!(__x::Node::Int(#code)),
            (Type::Bool, Type::Node) => quote!(__x::Node::Bool(#code)),
            (Type::Word | Type::Str, Type::Node) => quote!(__x::Node::Str(#code)),
            (Type::Bytes, Type::Node) => quote!(__x::Node::Bytes(#code)),
            (Type::Word | Type::Str, Type::Joined) => Self::join(vec![Self(ty, code)])?.1,
            (Type::Joined, Type::Value) => quote!(__d::Value::Str(#code.into_string().into())),
            (Type::Value, Type::Int) => quote!(__x::int_of(#code)?),
            (Type::Value, Type::Bool) => quote!(__x::bool_of(#code)?),
            (Type::Value, Type::Str) => quote!(__x::text_of(&#code)?),
            (Type::Value, Type::Bytes) => quote!(__x::bytes_of(&#code)?),
            (Type::Value, Type::Node) => quote!(__x::Node::of_value(&#code)),
            (_, Type::Value) => Self(ty, code)
                .to(Type::Node)
                .map(|node| quote!(#node.value()?))?,
            _ => return None,
        })
    }

    /// The same as text or bytes of a bounded size, for work that takes time or room for each byte.
    pub fn into_short(self, wanted: Type) -> Option<TokenStream> {
        match self.0 {
            Type::Word => self.to(wanted),
            _ => self.to(wanted).map(|code| quote!(__x::short(#code)?)),
        }
    }

    /// Whether its text lasts only until the end of its statement.
    pub fn is_temporary(&self) -> bool {
        matches!(self.0, Type::Joined | Type::Value)
    }

    /// The same as a type that outlives its statement.
    pub fn into_lasting(self, wanted: Type) -> Option<TokenStream> {
        let borrows = self.is_temporary() && matches!(wanted, Type::Str | Type::Bytes | Type::Node);
        (!borrows).then(|| self.to(wanted))?
    }

    pub fn into_string(self) -> Option<TokenStream> {
        match self {
            Self(Type::Joined, code) => Some(quote!(#code.into_string())),
            other => other
                .to(Type::Str)
                .map(|text| quote!(__d::String::from(#text))),
        }
    }

    pub fn join(parts: Vec<Self>) -> Option<Self> {
        let node = |part: Self| match part.0 {
            Type::Joined => Self(Type::Str, part.to(Type::Str)?).to(Type::Node),
            _ => part.to(Type::Node),
        };
        let capacity = 3 * parts.len();
        let nodes = parts.into_iter().map(node).collect::<Option<Vec<_>>>()?;
        Some(Self(
            Type::Joined,
            quote!(({ let mut __j = __x::Joined::with_capacity(#capacity); #(__j.push(#nodes)?;)* __j })),
        ))
    }

    /// The value as `ty`, by its constructor function if the cast `is_written`.
    pub fn cast(self, ty: SimpleType, is_written: bool) -> Option<Self> {
        let is_native = match ty {
            SimpleType::Boolean => matches!(self.0, Type::Bool | Type::Node),
            SimpleType::HexBinary => matches!(self.0, Type::Bytes | Type::Node),
            _ => ty.is_integer() || ty == SimpleType::String,
        };
        match (ty, self.0) {
            (_, Type::Never) | (SimpleType::String, Type::Word | Type::Str | Type::Joined) => {
                Some(self)
            }
            (_, own) if own == Type::Value || !is_native => {
                let function = if is_written {
                    quote!(construct)
                } else {
                    quote!(convert)
                };
                let (wanted, value) = (constant(&ty), self.to(Type::Value)?);
                let value = Self(
                    Type::Value,
                    quote!(__x::interpreted::#function(#wanted, #value)?),
                );
                match ty {
                    SimpleType::Boolean => Some(Self(Type::Bool, value.to(Type::Bool)?)),
                    _ if ty.is_integer() => Some(Self(Type::Int, value.to(Type::Int)?)),
                    _ => Some(value),
                }
            }
            (SimpleType::String, _) => Self::join(vec![self]),
            (SimpleType::Boolean, _) => Some(Self(Type::Bool, self.to(Type::Bool)?)),
            (SimpleType::HexBinary, _) => Some(Self(Type::Bytes, self.to(Type::Bytes)?)),
            _ => {
                let whole = match self.0 {
                    Type::Int => self.1,
                    _ => self
                        .to(Type::Node)
                        .map(|node| quote!(__x::to_integer(#node)?))?,
                };
                let ty = constant(&ty);
                Some(Self(Type::Int, quote!(__x::within(#whole, #ty)?)))
            }
        }
    }
}
