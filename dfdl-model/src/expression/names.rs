//! What the names in an expression stand for, and their canonical spellings.

use super::function::SIGNATURES;
use super::plan::Function;
use super::syntax::{Form, Name, Span, Syntax};
use super::{
    Context, FunctionUse, Mistake, PREDEFINED_VARIABLES, STANDARD_PREFIXES, StepPolicy,
    VariableUse, parser,
};
use crate::diagnostic::did_you_mean;
use crate::property::keywords::Keyword;
use crate::value::SimpleType;

/// Where Daffodil had its extension functions before they moved to `dfdlx`.
const DAFFODIL_NAMESPACE: &str = "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext";

pub(super) enum Callable {
    Constructor(SimpleType),
    BuiltIn(Function),
    User(FunctionUse),
}

/// Ends a message with the candidate that `word` may misspell.
pub(super) fn suggest<'c>(
    message: String,
    word: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> String {
    match did_you_mean(word, candidates) {
        Some(candidate) => format!("{message}; did you mean `{candidate}`?"),
        None => message,
    }
}

fn unbound(name: &Name<'_>) -> Mistake {
    let message = format!(
        "the prefix `{}` of `{}` is not bound to a namespace",
        name.written.prefix, name.written
    );
    Mistake::new(name.span.clone(), message)
}

/// The canonical prefix of the name's namespace, if that is a standard one.
fn standard_prefix(name: &Name<'_>, context: &dyn Context) -> Option<&'static str> {
    match name
        .uri
        .or_else(|| context.namespace(name.written.prefix))?
    {
        DAFFODIL_NAMESPACE => Some("dfdlx"),
        uri => STANDARD_PREFIXES
            .iter()
            .find(|entry| entry.1 == uri)
            .map(|entry| entry.0),
    }
}

fn refuse_braced(name: &Name<'_>) -> Result<(), String> {
    match name.uri {
        Some(_) => {
            Err("only an element or a standard name can be written as `Q{uri}name`".to_owned())
        }
        None => Ok(()),
    }
}

pub(super) fn variable(name: &Name<'_>, context: &mut dyn Context) -> Result<VariableUse, Mistake> {
    let spelling = format!("dfdl:{}", name.written.local);
    let predefined = PREDEFINED_VARIABLES.iter().any(|entry| entry.0 == spelling);
    if predefined && standard_prefix(name, context) == Some("dfdl") {
        return Ok(VariableUse {
            name: spelling,
            ty: Some(SimpleType::String),
        });
    }
    let found = refuse_braced(name).and_then(|()| context.variable(name.written));
    found.map_err(|message| Mistake::new(name.span.clone(), message))
}

fn standard_function(prefix: &str, local: &str) -> Option<Callable> {
    match prefix {
        "xs" => SimpleType::from_word(local).map(Callable::Constructor),
        _ => Function::named(&format!("{prefix}:{local}")).map(Callable::BuiltIn),
    }
}

pub(super) fn function(name: &Name<'_>, context: &mut dyn Context) -> Result<Callable, Mistake> {
    let (prefix, local) = (standard_prefix(name, context), name.written.local);
    let bare = name.written.prefix.is_empty() && name.uri.is_none();
    let mut prefixes = prefix.into_iter().chain(bare.then_some("fn"));
    if let Some(found) = prefixes.find_map(|prefix| standard_function(prefix, local)) {
        return Ok(found);
    }
    let message = match prefix {
        Some(_) if !bare => format!("DFDL has no function `{}`", name.written),
        _ => match refuse_braced(name).and_then(|()| context.function(name.written)) {
            Ok(found) => return Ok(Callable::User(found)),
            Err(message) => message,
        },
    };
    let message = match similar_function(local) {
        Some(similar) if !message.ends_with('?') => format!("{message}; did you mean `{similar}`?"),
        _ => message,
    };
    Err(Mistake::new(name.span.clone(), message))
}

/// The standard function whose local name is most like this one.
fn similar_function(local: &str) -> Option<String> {
    let constructors = SimpleType::WORDS.iter().map(|word| ("xs", *word));
    let others = SIGNATURES
        .iter()
        .filter_map(|signature| signature.name.split_once(':'));
    let mut all = constructors.chain(others);
    let similar = did_you_mean(local, all.clone().map(|entry| entry.1))?;
    all.find(|entry| entry.1 == similar)
        .map(|(prefix, local)| format!("{prefix}:{local}"))
}

/// The namespaces in which a step looks, the preferred one first. With none, it looks in all.
pub(super) fn step_namespaces(
    name: &Name<'_>,
    context: &dyn Context,
) -> Result<Vec<String>, Mistake> {
    let default = || context.namespace("").unwrap_or_default().to_owned();
    Ok(match (name.uri, name.written.prefix) {
        (Some(uri), _) => vec![uri.to_owned()],
        (None, "") => match context.step_policy() {
            StepPolicy::AnyNamespace => Vec::new(),
            StepPolicy::NoNamespace => vec![String::new()],
            StepPolicy::DefaultNamespace => vec![default()],
            StepPolicy::PreferDefaultNamespace => vec![default(), String::new()],
        },
        (None, prefix) => vec![
            context
                .namespace(prefix)
                .ok_or_else(|| unbound(name))?
                .to_owned(),
        ],
    })
}

/// Rewrites an expression for an attribute, where only the standard prefixes are bound.
///
/// Functions and variables take their canonical spelling. A step loses its prefix, or becomes
/// `Q{uri}local` if `qualify` says so of its local name. All else stays as written.
pub fn canonical(
    text: &str,
    context: &mut dyn Context,
    qualify: &dyn Fn(&str) -> bool,
) -> Result<String, Vec<Mistake>> {
    let syntax = parser::parse(text).map_err(|mistake| vec![mistake])?;
    let mut edits = Vec::new();
    respell(&syntax, context, qualify, &mut edits).map_err(|mistake| vec![mistake])?;
    edits.sort_by_key(|edit| edit.0.start);
    let (mut rewritten, mut copied) = (String::new(), 0);
    for (span, spelling) in edits {
        rewritten.extend([&text[copied..span.start], &spelling]);
        copied = span.end;
    }
    Ok(rewritten + &text[copied..])
}

fn respell(
    syntax: &Syntax<'_>,
    context: &mut dyn Context,
    qualify: &dyn Fn(&str) -> bool,
    edits: &mut Vec<(Span, String)>,
) -> Result<(), Mistake> {
    match &syntax.form {
        Form::Variable(name) => edits.push((name.span.clone(), variable(name, context)?.name)),
        Form::Call(name, _) => {
            let spelling = match function(name, context)? {
                Callable::Constructor(ty) => ty.to_string(),
                Callable::BuiltIn(function) => function.name().to_owned(),
                Callable::User(function) => function.name,
            };
            edits.push((name.span.clone(), spelling));
        }
        Form::Path { steps, .. } => {
            for name in steps.iter().flat_map(|step| &step.name) {
                let local = name.written.local;
                let spelling = match step_namespaces(name, context)?.as_slice() {
                    [uri] if qualify(local) => format!("Q{{{uri}}}{local}"),
                    _ => local.to_owned(),
                };
                edits.push((name.span.clone(), spelling));
            }
        }
        _ => {}
    }
    let mut parts = syntax.form.parts().into_iter();
    parts.try_for_each(|part| respell(part, context, qualify, edits))
}
