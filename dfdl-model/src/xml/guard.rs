//! The limits and rules that the XML parser does not enforce itself.

use std::collections::HashMap;

use roxmltree::Document;

use super::XmlError;

/// The parser looks through every entity for each reference, and through every earlier attribute of
/// an element for each new one.
const MAX_NAMES: usize = 1024;

/// One more than the depth to which the parser follows references between entities.
const ENTITY_DEPTH: usize = 11;

/// Refuses a document whose entity references could stand for more than `limit` bytes.
///
/// What only looks like a declaration or a reference, in a comment say, counts too. That can only
/// raise the estimate.
pub(super) fn entities(text: &str, limit: usize) -> Result<(), XmlError> {
    let mut declarations = Vec::new();
    for (at, keyword) in text.match_indices("<!ENTITY") {
        if declarations.len() == MAX_NAMES {
            let message = format!("the document exceeds the limit of {MAX_NAMES} entities");
            return Err(XmlError::limit(&text[..at], message));
        }
        declarations.extend(declaration(&text[at + keyword.len()..]));
    }
    if declarations.is_empty() {
        return Ok(());
    }
    let exceeded = |at| {
        let message = format!("entities exceed the limit of {limit} bytes when they are expanded");
        Err(XmlError::limit(&text[..at], message))
    };
    if declarations
        .iter()
        .map(|entry| entry.1.len())
        .sum::<usize>()
        > limit
    {
        return exceeded(0);
    }
    let mut sizes = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        for &(name, value) in &declarations {
            let nested = references(value).filter_map(|(_, name)| sizes.get(name));
            let size = nested.fold(value.len(), |sum, &size| sum.saturating_add(size));
            let largest = sizes.entry(name).or_insert(0);
            *largest = size.max(*largest);
        }
    }
    let mut total = 0_usize;
    for (at, name) in references(text) {
        total = total.saturating_add(sizes.get(name).copied().unwrap_or(0));
        if total > limit {
            return exceeded(at);
        }
    }
    Ok(())
}

/// The name and the value of an internal general entity, from the text after `<!ENTITY`.
fn declaration(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text
        .trim_ascii_start()
        .split_once([' ', '\t', '\r', '\n'])?;
    let mut rest = rest.trim_ascii_start().chars();
    let quote = rest.next().filter(|quote| matches!(quote, '"' | '\''))?;
    Some((name, rest.as_str().split_once(quote)?.0))
}

/// The offset and the name of each entity reference.
fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices('&').filter_map(|(at, _)| {
        let rest = &text[at + 1..];
        Some((at, &rest[..rest.find([';', '&'])?]))
    })
}

/// Refuses a start tag with very many attributes.
pub(super) fn attributes(text: &str) -> Result<(), XmlError> {
    let mut at = 0;
    for markup in text.split('<') {
        if markup.len() > 4 * MAX_NAMES && quoted_values(markup) > MAX_NAMES {
            let message = format!("an element exceeds the limit of {MAX_NAMES} attributes");
            return Err(XmlError::limit(&text[..at], message));
        }
        at += markup.len() + 1;
    }
    Ok(())
}

/// How many quoted values come before the end of the tag that `markup` opens.
fn quoted_values(mut markup: &str) -> usize {
    let mut count = 0;
    while !(count == 0 && markup.starts_with(['!', '?']))
        && let Some(at) = markup.find(['"', '\'', '>'])
        && let (quote @ ("\"" | "'"), rest) = markup[at..].split_at(1)
        && let Some((_, rest)) = rest.split_once(quote)
    {
        (count, markup) = (count + 1, rest);
    }
    count
}

/// Refuses elements nested more deeply than `limit`, so that readers may recurse.
pub(super) fn depth(document: &Document<'_>, limit: usize) -> Result<(), XmlError> {
    let mut open = Vec::new();
    for node in document.descendants().filter(|node| node.is_element()) {
        let parent = node.parent().map(|parent| parent.id());
        while open.last().is_some_and(|&id| Some(id) != parent) {
            open.pop();
        }
        open.push(node.id());
        if open.len() > limit {
            let message = format!("elements are nested beyond the limit of {limit} levels");
            let before = &document.input_text()[..node.range().start];
            return Err(XmlError::limit(before, message));
        }
    }
    Ok(())
}

/// Refuses a declaration of the prefix `xmlns`, which the parser lets through.
pub(super) fn reserved_prefix(document: &Document<'_>) -> Result<(), XmlError> {
    let text = document.input_text();
    let Some(at) = text.find("xmlns:xmlns") else {
        return Ok(());
    };
    let mut nodes = document.descendants();
    match nodes.any(|node| node.lookup_namespace_uri(Some("xmlns")).is_some()) {
        true => Err(XmlError::after(
            &text[..at],
            "the prefix `xmlns` cannot be declared",
        )),
        false => Ok(()),
    }
}
