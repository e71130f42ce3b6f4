//! Elements, their occurrences (section 16) and their nil values (section 13.16).

use super::*;
use crate::literal::Role;

/// An element's name in the infoset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'p> {
    pub local: &'p str,
    /// Empty for no namespace.
    pub namespace: &'p str,
    /// [`name_key`] of the local name.
    pub key: u64,
}
const_struct!(Name<'_> { local, namespace, key });

impl<'p> Name<'p> {
    pub const fn new(local: &'p str, namespace: &'p str) -> Self {
        Self {
            local,
            namespace,
            key: name_key(local),
        }
    }
}

/// All that is known of an element but its name, so that elements alike share one plan.
#[derive(Clone, Copy, Debug)]
pub struct Element<'p> {
    pub occurs: &'p Occurs<'p>,
    pub framing: &'p Framing<'p>,
    pub length: Length<'p>,
    /// Present for text, and wherever a length or a nil value is in characters.
    pub charset: Option<&'p Charset<'p>>,
    /// `None` for a complex element.
    pub simple: Option<&'p Simple<'p>>,
    pub nil: Option<&'p Nil<'p>>,
    /// `emptyValueDelimiterPolicy`, or `Both` where it does not apply.
    pub empty_delimiters: DelimiterPolicy,
    pub empty_policy: EmptyElementParsePolicy,
    /// Whether an optional occurrence of this complex element that has zero length between
    /// separators stays in the infoset, as it does in Apache Daffodil.
    pub keeps_empty: bool,
    pub floating: bool,
    pub statements: Option<&'p Statements<'p>>,
}
const_struct!(Element<'_> { occurs, framing, length, charset, simple, nil, empty_delimiters, empty_policy, keeps_empty, floating, statements });

impl<'p> Element<'p> {
    /// A required complex element with no framing.
    pub const PLAIN: Element<'static> = Element {
        occurs: &Occurs::ONCE,
        framing: &Framing::NONE,
        length: Length::Content,
        charset: None,
        simple: None,
        nil: None,
        empty_delimiters: DelimiterPolicy::Both,
        empty_policy: EmptyElementParsePolicy::TreatAsEmpty,
        keeps_empty: false,
        floating: false,
        statements: None,
    };

    /// Whether it is a simple element whose representation is text.
    #[inline]
    pub fn is_text(&self) -> bool {
        self.simple
            .is_some_and(|simple| matches!(simple.form, SimpleForm::Text(_)))
    }

    #[inline]
    pub fn terminator_role(&self) -> Role {
        match self.length {
            Length::Delimited => Role::ScannedTerminator,
            _ => Role::Terminator,
        }
    }

    /// How many occurrences are written at least, since missing ones take the default (section 9.4.3).
    #[inline]
    pub fn defaulted_count(&self) -> usize {
        let has_default = self.simple.is_some_and(|simple| simple.default.is_some())
            || self.nil.is_some_and(|nil| nil.is_default);
        if has_default {
            self.occurs.min as usize
        } else {
            0
        }
    }

    /// Whether a sequence cannot leave it out, so that it is not potentially trailing (section 14.2.1).
    pub fn always_has_place(&self) -> bool {
        self.input_value().is_none()
            && self.occurs.min > 0
            && !matches!(self.occurs.count, Count::Parsed)
    }

    /// The `inputValueCalc` of an element that has no representation.
    #[inline]
    pub fn input_value(&self) -> Option<&'p Expression<'p>> {
        match self.simple?.form {
            SimpleForm::Calculated(expression) => Some(expression),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Occurs<'p> {
    pub min: u64,
    /// [`Occurs::UNBOUNDED`] for no bound.
    pub max: u64,
    pub count: Count<'p>,
}
const_struct!(Occurs<'_> { min, max, count });

impl Occurs<'_> {
    pub const UNBOUNDED: u64 = u64::MAX;
    pub const ONCE: Occurs<'static> = Occurs {
        min: 1,
        max: 1,
        count: Count::Once,
    };

    /// Where the data decides the count, even an optional element can occur many times (section 16.1).
    #[inline]
    pub fn can_repeat(&self) -> bool {
        self.max > 1 || !matches!(self.count, Count::Once | Count::Fixed | Count::Implicit)
    }
}

/// `occursCountKind`, with what each kind needs.
#[derive(Clone, Copy, Debug)]
pub enum Count<'p> {
    /// Neither optional nor an array.
    Once,
    Fixed,
    Implicit,
    Parsed,
    Expression(&'p Expression<'p>),
    StopValue(&'p [Logical<'p>]),
}
const_enum!(Count<'_> { Once, Fixed, Implicit, Parsed, Expression(count), StopValue(values) });

#[derive(Clone, Copy, Debug)]
pub struct Nil<'p> {
    pub value: NilValue<'p>,
    /// `nilValueDelimiterPolicy`, or `Both` where it does not apply.
    pub delimiters: DelimiterPolicy,
    /// `useNilForDefault`
    pub is_default: bool,
}
const_struct!(Nil<'_> { value, delimiters, is_default });

#[derive(Clone, Copy, Debug)]
pub enum NilValue<'p> {
    /// The one nil value of a complex element, `%ES;`.
    Empty,
    /// A list of literals, which is matched and written as a delimiter is.
    Literal(&'p Delimiter<'p>),
    Character(CharOrByte),
    Logical {
        values: &'p [Logical<'p>],
        ignore_case: bool,
    },
}
const_enum!(NilValue<'_> { Empty, Literal(literals), Character(unit), Logical { values, ignore_case } });
