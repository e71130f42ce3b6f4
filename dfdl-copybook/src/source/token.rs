//! Words, literals and periods.

use super::Place;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, a keyword, a number or a picture.
    Word,
    /// The text between quotes.
    Quoted,
    /// A literal whose line ends before it does.
    Unclosed,
    Period,
    /// The `==` around pseudo-text.
    PseudoText,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub text: String,
    pub place: Place,
    /// Whether no space comes before it.
    pub is_attached: bool,
}

impl Token {
    pub fn is(&self, word: &str) -> bool {
        self.kind == TokenKind::Word && self.text.eq_ignore_ascii_case(word)
    }
}

/// Splits text as `REPLACING` sees it, where a colon or a parenthesis is a word of its own.
pub(super) fn scan(text: &[(char, Place)]) -> Vec<Token> {
    let get = |at: usize| text.get(at).map_or(' ', |character| character.0);
    let is_pseudo_text = |at| get(at) == '=' && get(at + 1) == '=';
    let ends = |at| matches!(get(at), ' ' | '\n') || is_pseudo_text(at);
    let is_separator = |at| matches!(get(at), '.' | ',' | ';') && ends(at + 1);
    let (mut tokens, mut at, mut is_attached) = (Vec::new(), 0, false);
    while let Some(&(first, place)) = text.get(at) {
        let mut content = String::from(first);
        at += 1;
        let kind = match first {
            '.' if is_separator(at - 1) => TokenKind::Period,
            _ if matches!(first, ' ' | '\n') || is_separator(at - 1) => {
                is_attached = false;
                continue;
            }
            '=' if is_pseudo_text(at - 1) => {
                content.push('=');
                at += 1;
                TokenKind::PseudoText
            }
            '\'' | '"' => {
                content.clear();
                loop {
                    if at >= text.len() || get(at) == '\n' {
                        break TokenKind::Unclosed;
                    }
                    at += 1;
                    if get(at - 1) == first {
                        if get(at) != first {
                            break TokenKind::Quoted;
                        }
                        at += 1;
                    }
                    content.push(get(at - 1));
                }
            }
            ':' | '(' | ')' => TokenKind::Word,
            _ => {
                while !ends(at) && !is_separator(at) && !":()'\"".contains(get(at)) {
                    content.push(get(at));
                    at += 1;
                }
                TokenKind::Word
            }
        };
        tokens.push(Token {
            kind,
            text: content,
            place,
            is_attached,
        });
        is_attached = true;
    }
    tokens
}

/// Makes one word of those that have no space between them.
pub(super) fn join(tokens: Vec<Token>) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::new();
    for token in tokens {
        match joined.last_mut() {
            Some(last) if token.is_attached && [last.kind, token.kind] == [TokenKind::Word; 2] => {
                last.text += &token.text;
            }
            _ => joined.push(token),
        }
    }
    joined
}

/// The runs of tokens between periods. None is empty. Embedded SQL is left out.
pub(crate) fn sentences(mut tokens: &[Token]) -> Vec<&[Token]> {
    let mut sentences = Vec::new();
    while let Some(first) = tokens.first() {
        let is_declaration = matches!(tokens, [_, sql, declare, ..]
            if first.is("EXEC") && sql.is("SQL") && !declare.is("INCLUDE"));
        let is_end = |token: &Token| {
            token.kind == TokenKind::Period || (is_declaration && token.is("END-EXEC"))
        };
        let end = tokens.iter().position(is_end).unwrap_or(tokens.len());
        if end > 0 && !(is_declaration && tokens.get(end).is_some_and(|last| last.is("END-EXEC"))) {
            sentences.push(&tokens[..end]);
        }
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    sentences
}

/// The unread part of a run of tokens.
pub(crate) struct Cursor<'t> {
    pub rest: &'t [Token],
    /// Of the last token that was read.
    pub place: Place,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [Token]) -> Self {
        let place = tokens.first().map(|token| token.place).unwrap_or_default();
        Self {
            rest: tokens,
            place,
        }
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    pub fn take(&mut self) -> Option<&'t Token> {
        let token = self.rest.split_off_first()?;
        self.place = token.place;
        Some(token)
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(&Token) -> bool) -> Option<&'t Token> {
        self.peek().filter(|token| is_wanted(token))?;
        self.take()
    }

    /// Passes one of the words, if it is next.
    pub fn skip(&mut self, words: &[&str]) -> bool {
        let is_wanted = |token: &Token| words.iter().any(|word| token.is(word));
        self.take_if(is_wanted).is_some()
    }

    pub fn word(&mut self, wanted: &str) -> Result<&'t Token> {
        let word = self.take_if(|token| token.kind == TokenKind::Word);
        word.ok_or_else(|| self.expected(wanted))
    }

    pub fn expected(&self, wanted: &str) -> Error {
        match self.peek() {
            Some(found) if found.kind == TokenKind::Unclosed => {
                Error::invalid(found.place, "the literal has no closing quote")
            }
            Some(found) => {
                let text: String = found.text.chars().take(60).collect();
                Error::invalid(found.place, format!("expected {wanted}, found `{text}`"))
            }
            None => Error::invalid(self.place, format!("expected {wanted} after this")),
        }
    }
}
