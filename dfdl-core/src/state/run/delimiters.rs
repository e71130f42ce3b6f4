//! The delimiters and the escape scheme of one component.
//!
//! A constant delimiter is prepared once, in its plan, as are those that an `if` chooses between. Any
//! other that an expression gives is prepared once for each spelling, in the run.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use dfdl_model::literal::{self, Role};
use rustc_hash::FxHashMap;

use super::defaults::plain_ascii;
use super::{Defaults, Site};
use crate::base::fault::Fault;
use crate::plan::{BitOrder, Delimiter, Escape, Function, Prop, Term, name_key};
use crate::state::run::Run;
use crate::value::delimiter::{InScope, Literals, Scheme, SchemeForm, Spelling};

/// How many computed delimiters a run keeps prepared.
const KEPT_LITERALS: usize = 1024;
/// How many results of an `if` a plan keeps prepared.
const PLANNED_BRANCHES: usize = 8;

/// What a plan settles of a delimiter, for one direction and bit order.
pub(crate) struct PlannedDelimiter {
    /// The literals, unless they depend on more than `assumed`.
    pub literals: Option<Arc<Literals>>,
    pub assumed: Defaults,
    /// The constant results of an `if`.
    branches: Vec<Arc<Literals>>,
    /// The key of the variable that is the whole list, where nothing else but `assumed` is computed.
    variable: Option<u64>,
    /// Tells apart the delimiters that are made of that variable.
    style: u64,
}

impl PlannedDelimiter {
    pub fn new(delimiter: &Delimiter, order: BitOrder, unparsing: bool) -> Self {
        let mut assumed = Defaults::NONE;
        let codec = assumed.codec(delimiter.charset, order);
        let new_line = match delimiter.new_line {
            Some(new_line) if unparsing => assumed.new_line(new_line),
            _ => Some(""),
        };
        let mut planned = Self {
            literals: None,
            assumed,
            branches: Vec::new(),
            variable: None,
            style: 0,
        };
        let (Some(codec), Some(new_line)) = (codec, new_line) else {
            return planned;
        };
        let spelling = |list| Spelling {
            list,
            new_line,
            codec,
            order,
            ignore_case: delimiter.ignore_case,
        };
        match delimiter.literals {
            Prop::Const(list) => {
                // Many members share one delimiter.
                let shared: &[OnceLock<_>; 4] = delimiter.cache.get(Default::default);
                planned.literals = shared[2 * order as usize + usize::from(unparsing)]
                    .get_or_init(|| Literals::new(spelling(list)).ok().map(Arc::new))
                    .clone();
            }
            Prop::Computed(expression) => {
                if let Term::Variable(_, key) = expression.term {
                    (planned.variable, planned.style) = (Some(key), spelling("").key() ^ key);
                }
                let lists = constant_results(&expression.term)
                    .into_iter()
                    .take(PLANNED_BRANCHES);
                let prepared = lists.filter_map(|list| Literals::new(spelling(list)).ok());
                planned.branches = prepared.map(Arc::new).collect();
            }
        }
        planned
    }
}

/// The strings that a term gives as they are written.
fn constant_results<'p>(term: &Term<'p>) -> Vec<&'p str> {
    match *term {
        Term::Str(text) => vec![text],
        // Each result follows its condition, and the last has none.
        Term::Call(Function::If, parts) => (parts.chunks(2))
            .flat_map(|branch| constant_results(&branch[branch.len() - 1]))
            .collect(),
        _ => Vec::new(),
    }
}

/// Literals that a plan or a run keeps.
#[derive(Clone)]
pub(crate) enum Shared<'p> {
    Planned(&'p Arc<Literals>),
    Computed(Arc<Literals>),
}

impl Shared<'_> {
    pub fn into_owned(self) -> Arc<Literals> {
        match self {
            Self::Planned(literals) => Arc::clone(literals),
            Self::Computed(literals) => literals,
        }
    }
}

impl Deref for Shared<'_> {
    type Target = Literals;

    #[inline(always)]
    fn deref(&self) -> &Literals {
        match self {
            Self::Planned(literals) => literals,
            Self::Computed(literals) => literals,
        }
    }
}

/// The computed delimiters of one run.
#[derive(Default)]
pub(crate) struct ComputedDelimiters(RefCell<Computed>);

#[derive(Default)]
struct Computed {
    /// By the key of their spelling.
    prepared: FxHashMap<u64, Arc<Literals>>,
    /// Those that are one variable, by their style. They hold for one version of the variables.
    of_variables: Vec<(u64, Arc<Literals>)>,
    version: u64,
}

impl Run {
    /// A delimiter, if it is known without evaluating anything. [`Site::planned_literals`] always knows.
    #[inline(always)]
    pub fn known_literals<'p>(&self, planned: &'p PlannedDelimiter) -> Option<Shared<'p>> {
        if !self.reads_defaults(planned.assumed) {
            return None;
        }
        match &planned.literals {
            Some(literals) => Some(Shared::Planned(literals)),
            None => self.remembered_literals(planned).map(Shared::Computed),
        }
    }

    #[inline]
    fn remembered_literals(&self, planned: &PlannedDelimiter) -> Option<Arc<Literals>> {
        let computed = self.computed_delimiters.0.borrow();
        let is_current = planned.variable.is_some() && computed.version == self.variables.version();
        let mut remembered = computed.of_variables.iter();
        let (_, literals) = remembered.find(|(style, _)| is_current && *style == planned.style)?;
        Some(Arc::clone(literals))
    }

    fn remember_literals(&self, planned: &PlannedDelimiter, literals: &Arc<Literals>) {
        let mut computed = self.computed_delimiters.0.borrow_mut();
        if computed.version != self.variables.version() {
            computed.of_variables.clear();
            computed.version = self.variables.version();
        }
        computed
            .of_variables
            .push((planned.style, Arc::clone(literals)));
    }

    fn prepare_literals(&self, spelling: Spelling<'_>) -> Result<Arc<Literals>, Fault> {
        let (prepared, key) = (
            &mut self.computed_delimiters.0.borrow_mut().prepared,
            spelling.key(),
        );
        if let Some(literals) = prepared
            .get(&key)
            .filter(|known| known.spelling() == spelling)
        {
            return Ok(Arc::clone(literals));
        }
        let literals = Arc::new(Literals::new(spelling)?);
        if prepared.len() == KEPT_LITERALS {
            prepared.clear();
        }
        prepared.insert(key, Arc::clone(&literals));
        Ok(literals)
    }
}

impl Spelling<'_> {
    fn key(&self) -> u64 {
        use std::hash::BuildHasher;

        let style = (self.codec, self.order, self.ignore_case, self.new_line);
        rustc_hash::FxBuildHasher.hash_one(style) ^ name_key(self.list)
    }
}

impl Site<'_> {
    /// A delimiter, or with no role a list of nil values.
    pub fn planned_literals<'p>(
        &self,
        planned: &'p PlannedDelimiter,
        delimiter: &Delimiter,
        order: BitOrder,
        role: Option<Role>,
    ) -> Result<Shared<'p>, Fault> {
        if let Some(literals) = self.run.known_literals(planned) {
            return Ok(literals);
        }
        let list = self.text(delimiter.literals)?;
        let new_line = match delimiter.new_line {
            Some(new_line) if self.run.unparsing => self.text(new_line)?,
            _ => Cow::Borrowed(""),
        };
        let spelling = Spelling {
            list: &list,
            new_line: &new_line,
            codec: self.codec(delimiter.charset, order)?,
            order,
            ignore_case: delimiter.ignore_case,
        };
        let mut branches = planned.branches.iter();
        let literals = match branches.find(|branch| branch.spelling() == spelling) {
            Some(branch) => Arc::clone(branch),
            None => self.run.prepare_literals(spelling)?,
        };
        let check = |role| literal::check_delimiter(literals.alternatives(), role);
        if let Some(role) = role.filter(|&role| literals.matches_nothing || role == Role::Separator)
        {
            check(role).map_err(Fault::schema)?;
        }
        // What is remembered is not checked again, so it must suit every role.
        if planned.variable.is_some()
            && self.run.reads_defaults(planned.assumed)
            && !literals.matches_nothing
            && check(Role::Separator).is_ok()
        {
            self.run.remember_literals(planned, &literals);
        }
        Ok(Shared::Computed(literals))
    }

    #[inline]
    pub fn scheme<'p>(
        &self,
        escape: &Escape<'p>,
        scope: &InScope<'_>,
    ) -> Result<Scheme<'p>, Fault> {
        let form = SchemeForm::of(escape.kind, |escape| {
            self.character(escape)?
                .ok_or(Fault::schema("the `escapeCharacter` is empty"))
        })?;
        let escape_escape = escape
            .escape_escape
            .map_or(Ok(None), |property| self.character(property))?;
        if let SchemeForm::Character { escape, .. } = form
            && [Some(escape), escape_escape]
                .into_iter()
                .flatten()
                .any(|mark| scope.any_begins_with(mark))
        {
            return Err(Fault::processing(
                "a separator or terminator cannot begin with the escape or escape-escape character",
            ));
        }
        Ok(Scheme {
            form,
            escape_escape,
            extra: escape.extra,
        })
    }

    /// The content for a value, as [`Scheme::apply`] gives it. Only unparsing evaluates a computed
    /// `extraEscapedCharacters`.
    pub fn escaped<'t>(
        &self,
        escape: &Escape,
        value: &'t str,
        scope: &InScope,
        strict: bool,
    ) -> Result<Cow<'t, str>, Fault> {
        let scheme = self.scheme(escape, scope)?;
        let Some(expression) = escape.computed_extra else {
            return scheme.apply(value, scope, strict);
        };
        let extra = &literal::parse_char_list(&self.string(expression)?).map_err(Fault::schema)?;
        Scheme { extra, ..scheme }.apply(value, scope, strict)
    }

    fn character(&self, property: Prop<char>) -> Result<Option<char>, Fault> {
        let text = match property {
            Prop::Const(character) => return Ok(Some(character)),
            Prop::Computed(expression) => self.string(expression)?,
        };
        match plain_ascii(&text) {
            Some(byte) => Ok(Some(byte.into())),
            None if text.is_empty() => Ok(None),
            None => literal::parse_char(&text).map(Some).map_err(Fault::schema),
        }
    }
}
