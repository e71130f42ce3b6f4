//! Typed access to the properties of the component being planned.

use super::info::unknown_word;
use super::keywords::{Dialect, Keyword, YesNo};
use super::{Properties, Property, Setting, is_expression};
use crate::diagnostic::{Checked, Diagnostic, Origin, Reported, Severity};
use crate::expression::{self, Context, Purpose};
use crate::literal::{self, Piece};
use crate::plan::{Arena, Cache, Expression, Prop, Term};
use crate::value::SimpleType;

/// Reads one component's properties, notes which were read, and reports each fault once.
///
/// To report every fault of a component, call all the getters before applying `?` to any.
pub struct Lookup<'l, 'p> {
    arena: &'p Arena,
    properties: &'l Properties<'p>,
    origin: Origin,
    context: &'l mut dyn Context,
    diagnostics: &'l mut Vec<Diagnostic>,
}

impl<'l, 'p> Lookup<'l, 'p> {
    /// A missing property is reported at `origin`.
    pub fn new(
        arena: &'p Arena,
        properties: &'l Properties<'p>,
        origin: Origin,
        context: &'l mut dyn Context,
        diagnostics: &'l mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            arena,
            properties,
            origin,
            context,
            diagnostics,
        }
    }

    /// A lookup for something that this component refers to, such as its escape scheme.
    pub fn nested<'n>(&'n mut self, properties: &'n Properties<'p>, at: Origin) -> Lookup<'n, 'p> {
        Lookup::new(self.arena, properties, at, self.context, self.diagnostics)
    }

    pub fn arena(&self) -> &'p Arena {
        self.arena
    }

    /// Moves part of a plan into the arena.
    pub fn alloc<T: Copy>(&self, value: T) -> &'p T {
        self.arena.alloc(value)
    }

    /// A new cache for a plan node.
    pub fn cache(&self) -> &'p Cache {
        self.arena.cache()
    }

    /// Where the component is declared.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Where a property is written, or else where the component is declared.
    pub fn origin_of(&self, property: Property) -> Origin {
        self.peek(property)
            .map_or(self.origin, |found| found.origin)
    }

    pub(crate) fn context(&mut self) -> &mut dyn Context {
        self.context
    }

    /// Reports an error where `property` is written.
    pub fn error(&mut self, property: Property, message: impl Into<String>) -> Reported {
        self.error_at(self.origin_of(property), message)
    }

    pub fn error_at(&mut self, origin: Origin, message: impl Into<String>) -> Reported {
        self.report(Severity::Error, origin, message.into());
        Reported
    }

    /// Reports a warning where `property` is written.
    pub fn warn(&mut self, property: Property, message: impl Into<String>) {
        self.warn_at(self.origin_of(property), message);
    }

    pub fn warn_at(&mut self, origin: Origin, message: impl Into<String>) {
        self.report(Severity::Warning, origin, message.into());
    }

    /// Reports a [tolerated](Severity::Tolerated) breach of the standard.
    pub fn tolerate(&mut self, origin: Origin, message: impl Into<String>) {
        self.report(Severity::Tolerated, origin, message.into());
    }

    fn report(&mut self, severity: Severity, origin: Origin, message: String) {
        let diagnostic = Diagnostic {
            severity,
            origin,
            message,
        };
        if !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports that `property` has a value that is wrong for the given cause.
    pub fn invalid(&mut self, property: Property, cause: impl std::fmt::Display) -> Reported {
        let name = property.name();
        self.error(property, format!("`{name}` is not valid: {cause}"))
    }

    /// A property's value, for a check that does not make the plan depend on it.
    pub fn peek(&self, property: Property) -> Option<Setting<'p>> {
        self.properties.get(property)
    }

    /// The text of a property that may be left out.
    pub fn optional(&self, property: Property) -> Option<&'p str> {
        self.properties.mark_read(property);
        self.peek(property).map(|found| found.value)
    }

    /// The text of a property, as it is written.
    pub fn text(&mut self, property: Property) -> Checked<&'p str> {
        if let Some(text) = self.optional(property) {
            return Ok(text);
        }
        let name = property.name();
        let message = format!("the property `{name}` is needed here, but is not defined");
        let Some(assumed) = property.assumed() else {
            return Err(self.error_at(self.origin, message));
        };
        self.tolerate(
            self.origin,
            format!("{message}\nit is taken as \"{assumed}\""),
        );
        Ok(assumed)
    }

    /// A property's value as `parse` reads it. Its error says what is wrong with the value.
    pub fn parsed<T>(
        &mut self,
        property: Property,
        parse: impl FnOnce(&'p str) -> Result<T, String>,
    ) -> Checked<T> {
        let text = self.text(property)?;
        parse(text).map_err(|cause| self.invalid(property, cause))
    }

    pub fn keyword<K: Keyword>(&mut self, property: Property) -> Checked<K> {
        let text = self.text(property)?;
        K::from_word(text)
            .ok_or_else(|| self.error(property, unknown_word(property, text, K::WORDS)))
    }

    /// One of the words that the table allows for a property.
    pub fn word(&mut self, property: Property) -> Checked<&'p str> {
        let text = self.text(property)?;
        let checked = property.check_value(text);
        checked.map_or_else(|message| Err(self.error(property, message)), |()| Ok(text))
    }

    /// A keyword that schemas written for Daffodil may leave out.
    pub fn keyword_or<K: Keyword>(&mut self, property: Property, default: K) -> Checked<K> {
        match self.optional(property) {
            Some(_) => self.keyword(property),
            None => Ok(default),
        }
    }

    /// Whether a property is `yes` rather than `no`.
    pub fn yes(&mut self, property: Property) -> Checked<bool> {
        Ok(self.keyword::<YesNo>(property)? == YesNo::Yes)
    }

    /// Whether a property that may be left out is `yes`.
    pub fn optional_yes(&mut self, property: Property) -> Checked<bool> {
        Ok(self.keyword_or(property, YesNo::No)? == YesNo::Yes)
    }

    /// Whether Apache Daffodil decides in place of the standard. Ask only where the two differ, so
    /// that imported source names the dialect only where it matters.
    pub fn follows_daffodil(&mut self) -> Checked<bool> {
        Ok(self.keyword_or(Property::Dialect, Dialect::Standard)? == Dialect::Daffodil)
    }

    /// An integer from zero up.
    pub fn count(&mut self, property: Property) -> Checked<u64> {
        self.parsed(property, parse_count)
    }

    pub fn integer(&mut self, property: Property) -> Checked<i64> {
        self.parsed(property, |text| {
            (text.parse()).map_err(|_| format!("`{text}` is not an integer of at most 64 bits"))
        })
    }

    /// One DFDL string literal.
    pub fn literal(&mut self, property: Property) -> Checked<Vec<Piece>> {
        self.parsed(property, literal::parse)
    }

    /// A list of DFDL string literals.
    pub fn literals(&mut self, property: Property) -> Checked<Vec<Vec<Piece>>> {
        self.parsed(property, literal::parse_list)
    }

    /// A property that is a constant, as `parse` reads it, or an expression of type `ty`.
    pub fn computable<T>(
        &mut self,
        property: Property,
        ty: SimpleType,
        parse: impl FnOnce(&'p str) -> Result<T, String>,
    ) -> Checked<Prop<'p, T>> {
        let text = self.text(property)?;
        let constant = if is_expression(text) {
            let expression = self.expression(property, ty)?;
            match expression.term {
                Term::Str(text) => text,
                Term::Int(value) => self.arena.alloc_str(&value.to_string()),
                _ => return Ok(Prop::Computed(expression)),
            }
        } else {
            unescape_brace(text)
        };
        let parsed = parse(constant).map_err(|cause| self.invalid(property, cause));
        parsed.map(Prop::Const)
    }

    /// A keyword that an expression may compute.
    pub fn computable_keyword<K: Keyword>(&mut self, property: Property) -> Checked<Prop<'p, K>> {
        if is_expression(self.text(property)?) {
            return self.computable(property, SimpleType::String, |word| {
                K::from_word(word).ok_or_else(|| unknown_word(property, word, K::WORDS))
            });
        }
        self.keyword(property).map(Prop::Const)
    }

    /// A property that must be an expression of type `ty`.
    pub fn expression(
        &mut self,
        property: Property,
        ty: SimpleType,
    ) -> Checked<&'p Expression<'p>> {
        let (value, origin) = (self.text(property)?, self.origin_of(property));
        let purpose = match property {
            Property::InputValueCalc => Purpose::InputValue,
            Property::OutputValueCalc => Purpose::OutputValue,
            _ => Purpose::Property,
        };
        self.compile(Setting { value, origin }, Some(ty), purpose)
    }

    /// Compiles an expression that is written in braces.
    pub fn compile(
        &mut self,
        written: Setting<'p>,
        ty: Option<SimpleType>,
        purpose: Purpose,
    ) -> Checked<&'p Expression<'p>> {
        let text = written.value.trim();
        if !is_expression(text) || !text.ends_with('}') {
            let message = format!("`{text}` is not an expression, which must be in braces");
            return Err(self.error_at(written.origin, message));
        }
        if let Some(literal) = expression::hexadecimal_literal(text) {
            let message = format!(
                "the standard has no hexadecimal literals such as `{literal}` (section 18.4); write the number in decimal"
            );
            self.tolerate(written.origin, message);
        }
        self.context.locate(written.origin);
        expression::compile(self.arena, text, ty, purpose, self.context).map_err(|mistakes| {
            for mistake in mistakes {
                self.error_at(written.origin, mistake.message);
            }
            Reported
        })
    }
}

/// A constant that could have been an expression, with its opening `{{` made one brace.
pub(crate) fn unescape_brace(text: &str) -> &str {
    if text.starts_with("{{") {
        &text[1..]
    } else {
        text
    }
}

pub(crate) fn parse_count(text: &str) -> Result<u64, String> {
    (text.parse()).map_err(|_| format!("`{text}` is not an integer from 0 to {}", u64::MAX))
}
