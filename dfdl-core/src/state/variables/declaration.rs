//! What `defineVariable` says of a variable, which is the same in every run.

use std::borrow::Cow;
use std::sync::Arc;

use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::value::Value;

use super::held;
use super::instance::Held;
use crate::plan::{Group, ParseUnparsePolicy, Prop, SimpleType, Term, Variable};

pub(crate) struct Declaration {
    pub(super) name: Cow<'static, str>,
    /// `None` for a predefined variable.
    pub(super) namespace: Option<Box<str>>,
    pub(super) ty: SimpleType,
    pub(super) direction: ParseUnparsePolicy,
    /// The default value, if it is a constant.
    pub(super) default: Held,
    /// Whether a run has nothing to evaluate, and no error to report, for the default.
    pub(super) is_settled: bool,
}

/// Those of a group's variables, in order.
struct Declarations(Box<[Arc<Declaration>]>);

impl Declaration {
    pub(super) fn new(variable: &Variable) -> Self {
        let cast = |value| held(Ok(value), variable.ty).ok();
        let default = match variable.initial.value {
            None => Some(Held::Nothing),
            Some(Prop::Const(lexical)) => cast(Value::Str(lexical.into())),
            Some(Prop::Computed(expression)) => match expression.term {
                Term::Bool(_) | Term::Int(_) | Term::Str(_) => expression.constant().and_then(cast),
                _ => None,
            },
        };
        Self {
            name: variable.initial.name.to_owned().into(),
            namespace: Some(variable.namespace.into()),
            ty: variable.ty,
            direction: variable.direction,
            is_settled: default.is_some(),
            default: default.unwrap_or_default(),
        }
    }

    /// The predefined variable at this place in their list.
    pub(super) fn predefined(at: usize) -> Self {
        let (name, default) = PREDEFINED_VARIABLES[at];
        Self {
            name: name.into(),
            namespace: None,
            ty: SimpleType::String,
            direction: ParseUnparsePolicy::Both,
            default: Held::Value(Value::Str(default.into())),
            is_settled: true,
        }
    }

    /// One for each of the group's variables.
    pub fn all_of<'p>(group: &Group<'p>) -> &'p [Arc<Self>] {
        let declare = |variable| Arc::new(Self::new(variable));
        let prepare = || Declarations(group.variables.iter().map(declare).collect());
        &group.cache.get(prepare).0
    }
}
