//! The trait of a derived type that can be written.

use super::FieldType;
use crate::engine::direct::{Ask, Delimiters, Direct, Link, Node, Path, Scope, Step, Stop, Writer};
use crate::plan::Group;
use crate::state::view::{Content, Fields};

/// A type that can be written as data. Derive it with `#[derive(Dfdl)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a DFDL type",
    note = "derive `Dfdl` for it, or give the field a `simple_type` to convert it to and from"
)]
pub trait DfdlUnparse: Fields {
    /// Naming this is a compile error if, with this type as the root, a path leads nowhere.
    #[doc(hidden)]
    const PATHS_LEAD_SOMEWHERE: () = ();

    #[doc(hidden)]
    const FIELD_TYPE: FieldType = FieldType::Group(Self::plan);

    #[doc(hidden)]
    fn plan() -> &'static Group<'static>;

    #[doc(hidden)]
    const DIRECT: Direct = Direct::NONE;

    /// Writes the type's group. Inside a hidden member, there is no value.
    #[doc(hidden)]
    #[inline]
    fn write_direct<L: Link>(
        _value: Option<&Self>,
        _: &mut Writer<'_>,
        _: &Scope<'_, L>,
        _: &Delimiters<'_>,
    ) -> Step<()> {
        Err(Stop::Defer)
    }

    /// Follows a path of name keys from one of the type's members, which the scope starts with.
    #[doc(hidden)]
    #[inline]
    fn find_direct<'v, P: Path, L: Link>(
        _value: Option<&'v Self>,
        _path: P,
        _: Ask,
        _: &Scope<'_, L>,
    ) -> Node<'v> {
        Node::Unknown
    }
}

impl<'v> Content<'v> {
    #[inline]
    pub fn of<T: DfdlUnparse>(value: &'v T) -> Self {
        Self {
            group: T::plan(),
            fields: Some(value),
            base: 0,
        }
    }
}
