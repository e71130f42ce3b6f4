//! A plan as a tree of Rust constant expressions, which the derive turns into tokens.

/// One constant expression. Type names are those that [`crate::plan`] exports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Const {
    Bool(bool),
    Char(char),
    Int(i128),
    Str(String),
    None,
    Some(Box<Const>),
    /// `&value`
    Ref(Box<Const>),
    /// `&[items]`
    Slice(Vec<Const>),
    /// `(items)`
    Tuple(Vec<Const>),
    /// `Type { fields }`
    Struct(&'static str, Vec<(&'static str, Const)>),
    /// `Type::Variant`, `Type::Variant(..)` or `Type::Variant { .. }`, where tuple fields have no name.
    Variant(&'static str, &'static str, Vec<(&'static str, Const)>),
    /// `function(arguments)`, where the function is a `const fn`.
    Call(&'static str, Vec<Const>),
    /// A reference to a `static` [`crate::plan::Cache`].
    Cache,
    /// The way from a member to the plan of its type, which only the derive can name.
    Link,
    /// A path to the user's own Rust item, as written in an attribute.
    UserItem(String),
}

impl Const {
    /// Visits this constant and every one inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::Some(inner) | Self::Ref(inner) => inner.walk(visit),
            Self::Slice(items) | Self::Tuple(items) | Self::Call(_, items) => {
                items.iter().for_each(|item| item.walk(visit))
            }
            Self::Struct(_, fields) | Self::Variant(_, _, fields) => {
                fields.iter().for_each(|field| field.1.walk(visit));
            }
            _ => {}
        }
    }
}

pub type Visit<'v> = &'v mut dyn FnMut(&crate::plan::Expression<'_>);

/// A part of a plan that can be written as a constant.
pub trait ToConst {
    fn to_const(&self) -> Const;

    /// Visits every expression in it, short of the plans of its members' types.
    fn each_expression(&self, _visit: Visit<'_>) {}
}

macro_rules! const_integers {
    ($($ty:ty),*) => {$(
        impl ToConst for $ty {
            fn to_const(&self) -> Const {
                Const::Int(*self as i128)
            }
        }
    )*};
}
const_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, i128);

impl ToConst for bool {
    fn to_const(&self) -> Const {
        Const::Bool(*self)
    }
}

impl ToConst for char {
    fn to_const(&self) -> Const {
        Const::Char(*self)
    }
}

impl ToConst for &str {
    fn to_const(&self) -> Const {
        Const::Str((*self).to_owned())
    }
}

impl<T: ToConst> ToConst for &T {
    fn to_const(&self) -> Const {
        Const::Ref(Box::new(T::to_const(self)))
    }

    fn each_expression(&self, visit: Visit<'_>) {
        T::each_expression(self, visit);
    }
}

impl<T: ToConst> ToConst for &[T] {
    fn to_const(&self) -> Const {
        Const::Slice(self.iter().map(T::to_const).collect())
    }

    fn each_expression(&self, visit: Visit<'_>) {
        self.iter().for_each(|item| T::each_expression(item, visit));
    }
}

impl<T: ToConst> ToConst for Option<T> {
    fn to_const(&self) -> Const {
        match self {
            Some(value) => Const::Some(Box::new(T::to_const(value))),
            None => Const::None,
        }
    }

    fn each_expression(&self, visit: Visit<'_>) {
        self.iter().for_each(|item| T::each_expression(item, visit));
    }
}

impl<A: ToConst, B: ToConst> ToConst for (A, B) {
    fn to_const(&self) -> Const {
        Const::Tuple(vec![A::to_const(&self.0), B::to_const(&self.1)])
    }

    fn each_expression(&self, visit: Visit<'_>) {
        A::each_expression(&self.0, visit);
        B::each_expression(&self.1, visit);
    }
}

/// Implements [`ToConst`] for a struct. Leaving out a field is a compile error.
macro_rules! const_struct {
    ($name:ident $(<$life:lifetime>)? { $($field:ident),* $(,)? }) => {
        impl $crate::constant::ToConst for $name $(<$life>)? {
            fn to_const(&self) -> $crate::constant::Const {
                let Self { $($field),* } = self;
                let fields = vec![$((stringify!($field), $crate::constant::ToConst::to_const($field))),*];
                $crate::constant::Const::Struct(stringify!($name), fields)
            }

            fn each_expression(&self, visit: $crate::constant::Visit<'_>) {
                $($crate::constant::ToConst::each_expression(&self.$field, visit);)*
            }
        }
    };
}

/// Implements [`ToConst`] for an enum. Leaving out a variant or a field is a compile error.
macro_rules! const_enum {
    ($name:ident $(<$life:lifetime>)? {
        $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* $(,)?
    }) => {
        impl $crate::constant::ToConst for $name $(<$life>)? {
            fn to_const(&self) -> $crate::constant::Const {
                match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => $crate::constant::Const::Variant(
                        stringify!($name),
                        stringify!($variant),
                        vec![
                            $($(("", $crate::constant::ToConst::to_const($item))),*)?
                            $($((stringify!($field), $crate::constant::ToConst::to_const($field))),*)?
                        ],
                    ),
                )*}
            }

            #[allow(unused_variables, reason = "an enum may have only unit variants")]
            fn each_expression(&self, visit: $crate::constant::Visit<'_>) {
                match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        $($($crate::constant::ToConst::each_expression($item, visit);)*)?
                        $($($crate::constant::ToConst::each_expression($field, visit);)*)?
                    }
                )*}
            }
        }
    };
}
