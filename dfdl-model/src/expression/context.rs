//! What a front end tells the compiler about the place where an expression stands.

use crate::value::SimpleType;

/// The namespaces of the built-in functions, each with its canonical prefix.
pub const STANDARD_PREFIXES: [(&str, &str); 5] = [
    ("fn", "http://www.w3.org/2005/xpath-functions"),
    ("xs", "http://www.w3.org/2001/XMLSchema"),
    ("dfdl", "http://www.ogf.org/dfdl/dfdl-1.0/"),
    ("dfdlx", "http://www.ogf.org/dfdl/dfdl-1.0/extensions"),
    ("math", "http://www.w3.org/2005/xpath-functions/math"),
];

/// The variables of section 7.7.1.2, all external strings, with their default values.
pub const PREDEFINED_VARIABLES: [(&str, &str); 4] = [
    ("dfdl:encoding", "UTF-8"),
    ("dfdl:byteOrder", "bigEndian"),
    ("dfdl:binaryFloatRep", "ieee"),
    ("dfdl:outputNewLine", "%LF;"),
];

/// What an expression is for, which decides what it may refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A representation property, `occursCount` or `choiceDispatchKey`.
    Property,
    /// The test or the message of an assert or a discriminator.
    Assert,
    InputValue,
    OutputValue,
    /// The default value in `defineVariable`, which may have no path.
    DefineVariable,
    /// The value in `setVariable` or `newVariableInstance`.
    SetVariable,
}

/// A name as it is written. The prefix is empty where there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QName<'t> {
    pub prefix: &'t str,
    pub local: &'t str,
}

impl std::fmt::Display for QName<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.prefix {
            "" => out.write_str(self.local),
            prefix => write!(out, "{prefix}:{}", self.local),
        }
    }
}

/// Where a path can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// An element declaration, by a number of the front end's choice.
    Element(usize),
    /// Above the root element.
    Document,
    /// Beyond what the front end can see. The rest of the path is checked at run time.
    Unknown,
}

/// What the compiler needs to know of an element.
#[derive(Clone, Copy, Debug)]
pub struct Declaration<'c> {
    /// Empty where the name is not known, as for the element around a derived type.
    pub name: &'c str,
    pub namespace: &'c str,
    pub ty: ElementType,
    /// Whether it can occur more than once.
    pub array: bool,
    /// Whether it can occur at most once, and may be absent.
    pub optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementType {
    Simple(SimpleType),
    Complex,
    Unknown,
}

/// Which elements a step with no prefix matches (`unqualifiedPathStepPolicy`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepPolicy {
    /// Those of any namespace, as in attributes.
    AnyNamespace,
    /// The rule of the standard (section 18.4, note 5).
    NoNamespace,
    DefaultNamespace,
    /// Those in the default namespace, or failing that those in none.
    PreferDefaultNamespace,
}

/// A variable that an expression may read.
#[derive(Clone, Debug)]
pub struct VariableUse {
    /// The canonical spelling, prefix included.
    pub name: String,
    /// `None` where only the run time knows it.
    pub ty: Option<SimpleType>,
}

/// A function of the user's that an expression may call.
#[derive(Clone, Debug)]
pub struct FunctionUse {
    /// The canonical spelling, prefix included.
    pub name: String,
    /// The path of the Rust function.
    pub item: String,
    /// The function itself, for a loaded schema.
    pub closure: Option<crate::plan::Closure>,
}

/// The names and elements around an expression.
///
/// The compiler follows a path through *sets* of declarations: `..` leads to every element that can
/// hold the current ones, and the next step must exist in each. So one compilation checks an
/// expression in all its contexts of use, at a cost that does not depend on how many ways lead there.
pub trait Context {
    /// Says where the next expression or name is written, which decides what its prefixes mean.
    fn locate(&mut self, _origin: crate::diagnostic::Origin) {}

    /// The namespace that a prefix is bound to. The empty prefix asks for the default namespace.
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let standard = STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix);
        standard.map(|entry| entry.1)
    }

    fn step_policy(&self) -> StepPolicy {
        StepPolicy::AnyNamespace
    }

    /// Whether a step with no prefix may match the elements called `local`, although the
    /// [policy](Self::step_policy) rules out their namespace.
    fn supplies_prefix(&self, _local: &str) -> bool {
        false
    }

    /// Whether [`supplies_prefix`](Self::supplies_prefix) has held for this name, so that the run
    /// time must not test its namespace either.
    fn has_supplied_prefix(&self, _local: &str) -> bool {
        false
    }

    /// Whether the expression is from an XSD. A few rules on arrays hold only there, because they
    /// need every context of use at once.
    fn sees_whole_schema(&self) -> bool {
        self.step_policy() != StepPolicy::AnyNamespace
    }

    /// Finds a variable, or says why it cannot. The predefined ones are never asked for.
    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String>;

    /// Finds a function outside the standard namespaces, or says why it cannot.
    fn function(&mut self, name: QName<'_>) -> Result<FunctionUse, String>;

    /// What `.` can be: the element that has the expression, or each element whose content can hold
    /// the group that has it. With none, as for a group that nothing uses, paths are not checked.
    fn current(&self) -> Vec<Place>;

    /// Every place that can hold this element, through any groups. That of the root is the document.
    fn parents(&self, element: usize) -> Vec<Place>;

    /// The elements in an element or the document, through any groups and hidden ones too, or
    /// `None` where they are not all known. It is never asked of [`Place::Unknown`].
    fn children(&self, place: Place) -> Option<Vec<usize>>;

    fn declaration(&self, element: usize) -> Declaration<'_>;

    /// Says that an expression needs the value of an element whose type is [`ElementType::Unknown`].
    fn needs_value(&mut self, _element: usize) {}

    /// Whether the data decides how often an optional element occurs, as with the `occursCountKind`
    /// `parsed` or `expression`. It can then occur more than once, and may have an index.
    fn can_exceed_bounds(&self, _element: usize) -> bool {
        true
    }
}
