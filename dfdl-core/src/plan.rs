//! The plan's types as the run time meets them: in statics.

pub(crate) use dfdl_model::plan::*;

macro_rules! in_statics {
    ($($name:ident)*) => {$(
        pub(crate) type $name = dfdl_model::plan::$name<'static>;
    )*};
}

in_statics! {
    Group Member Element Occurs Count Nil NilValue Simple SimpleForm Text TextForm BinaryForm Escape
    EscapeForm Facet Framing Fill Charset Delimiter Length Statements Assert Test Assignment Variable
    GroupKind Separator Dispatch Name Logical LayerKind LayerUse Expression Regex TextNumber BinaryNumber TextCalendar BinaryCalendar
}

pub(crate) type Prop<T> = dfdl_model::plan::Prop<'static, T>;
