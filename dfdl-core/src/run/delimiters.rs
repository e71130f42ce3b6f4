//! The delimiters and the escape scheme of one component, prepared once for each spelling.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use dfdl_model::literal::{self, Role};

use super::Site;
use crate::delimiter::{Literals, Scheme, SchemeForm, Shared, Spelling};
use crate::fault::Fault;
use crate::plan::{BitOrder, Delimiter, Escape, EscapeForm, Prop};

/// How many computed delimiters a run keeps prepared.
const KEPT_LITERALS: usize = 256;

/// The first few values of a delimiter, which its plan keeps prepared for all runs.
type Planned = [OnceLock<Result<Shared, Fault>>; 3];

#[inline]
fn planned<'p>(delimiter: &Delimiter<'p>) -> &'p Planned {
    delimiter.cache.get(Planned::default)
}

impl Site<'_> {
    /// A delimiter, or with no role a list of nil values.
    #[inline]
    pub fn literals(
        &self,
        delimiter: &Delimiter,
        order: BitOrder,
        role: Option<Role>,
    ) -> Result<Shared, Fault> {
        if let (Prop::Const(list), Prop::Const(_), None | Some(Prop::Const(_))) = (
            delimiter.literals,
            delimiter.charset.encoding,
            delimiter.new_line,
        ) {
            let prepared = planned(delimiter)[0].get_or_init(|| {
                let new_line = if let Some(Prop::Const(new_line)) = delimiter.new_line {
                    new_line
                } else {
                    ""
                };
                let spelling = Spelling {
                    list,
                    new_line,
                    codec: self.codec(delimiter.charset, order)?,
                    order,
                    ignore_case: delimiter.ignore_case,
                };
                Literals::new(spelling).map(Arc::new)
            });
            if let Ok(literals) = prepared
                && literals.order == order
            {
                return Ok(literals.clone());
            }
        }
        self.computed_literals(delimiter, order, role)
    }

    fn computed_literals(
        &self,
        delimiter: &Delimiter,
        order: BitOrder,
        role: Option<Role>,
    ) -> Result<Shared, Fault> {
        let list = self.text(delimiter.literals)?;
        let new_line = match delimiter.new_line {
            Some(new_line) if self.run.unparsing => self.text(new_line)?,
            _ => Cow::Borrowed(""),
        };
        let codec = self.codec(delimiter.charset, order)?;
        let spelling = Spelling {
            list: &list,
            new_line: &new_line,
            codec,
            order,
            ignore_case: delimiter.ignore_case,
        };
        let is_it = |literals: &&Shared| {
            let own = literals.spelling();
            own == spelling
                || !self.run.unparsing
                    && (Spelling {
                        new_line: "",
                        ..own
                    }) == spelling
        };
        let mut prepared = planned(delimiter).iter().map_while(|place| {
            let literals = place.get_or_init(|| Literals::new(spelling).map(Arc::new));
            literals.as_ref().ok()
        });
        let literals = match prepared.find(is_it) {
            Some(literals) => literals.clone(),
            None => self.kept_literals(spelling)?,
        };
        if let Some(role) = role.filter(|&role| literals.matches_nothing || role == Role::Separator)
        {
            literal::check_delimiter(literals.alternatives(), role).map_err(Fault::schema)?;
        }
        Ok(literals)
    }

    fn kept_literals(&self, spelling: Spelling<'_>) -> Result<Arc<Literals>, Fault> {
        let mut kept = self.run.computed_literals.borrow_mut();
        if let Some(literals) = kept.iter().find(|literals| literals.spelling() == spelling) {
            return Ok(Arc::clone(literals));
        }
        let literals = Arc::new(Literals::new(spelling)?);
        if kept.len() == KEPT_LITERALS {
            kept.clear();
        }
        kept.push(Arc::clone(&literals));
        Ok(literals)
    }

    #[inline]
    pub fn scheme<'p>(&self, escape: &Escape<'p>) -> Result<Scheme<'p>, Fault> {
        let form = match escape.kind {
            EscapeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            } => SchemeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            },
            EscapeForm::Character { escape, policy } => {
                let escape = self
                    .character(escape)?
                    .ok_or(Fault::schema("the `escapeCharacter` is empty"))?;
                SchemeForm::Character { escape, policy }
            }
        };
        let escape_escape = escape
            .escape_escape
            .map_or(Ok(None), |property| self.character(property))?;
        if let SchemeForm::Character { escape, .. } = form
            && [Some(escape), escape_escape]
                .into_iter()
                .flatten()
                .any(|mark| self.run.delimiters.any_begins_with(mark))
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

    fn character(&self, property: Prop<char>) -> Result<Option<char>, Fault> {
        let text = match property {
            Prop::Const(character) => return Ok(Some(character)),
            Prop::Computed(expression) => self.string(expression)?,
        };
        match *text.as_bytes() {
            [] => Ok(None),
            [byte] if byte.is_ascii_graphic() && byte != b'%' => Ok(Some(byte.into())),
            _ => literal::parse_char(&text).map(Some).map_err(Fault::schema),
        }
    }
}
