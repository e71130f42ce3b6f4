//! The `COPY` statement, with `REPLACING`.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use dfdl_model::plan::Encoding;

use super::token::join;
use super::{Cursor, File, Files, Place, Token, TokenKind, form, lines};
use crate::Options;
use crate::error::{Error, Result};

/// How many bytes a source may have, and how many all may have once they are copied and replaced.
const MAX_SIZE: usize = 16 << 20;
const MAX_DEPTH: usize = 32;
const MAX_FILES: usize = 2000;
const EXTENSIONS: [&str; 6] = ["", ".cpy", ".cbl", ".cob", ".copy", ".txt"];

pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut file = fs::File::open(path)?.take(MAX_SIZE as u64 + 1);
    if file.read_to_end(&mut bytes)? > MAX_SIZE {
        return Err(io::Error::other("a copybook may have at most 16 MiB"));
    }
    Ok(bytes)
}

/// The tokens of `main`, with those of each copied source in place of its `COPY` statement.
pub(crate) fn expand(
    main: File,
    options: &Options,
    encoding: Encoding,
    files: &mut Files,
) -> Result<Vec<Token>> {
    let mut copier = Copier {
        options,
        encoding,
        files,
        size: 0,
    };
    copier.file(main, 0).map(join)
}

struct Copier<'c> {
    options: &'c Options,
    encoding: Encoding,
    files: &'c mut Files,
    size: usize,
}

/// What part of the text a `REPLACING` phrase matches.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Words,
    Leading,
    Trailing,
}

struct Replacement<'t> {
    reach: Reach,
    old: &'t [Token],
    new: &'t [Token],
}

impl Copier<'_> {
    fn file(&mut self, file: File, depth: usize) -> Result<Vec<Token>> {
        let tokens = form::tokens(&file.lines, self.files.0.len());
        self.files.0.push(file);
        let (mut cursor, mut expanded) = (Cursor::new(&tokens), Vec::new());
        while let Some(token) = cursor.take() {
            let is_alone =
                !token.is_attached && cursor.peek().is_some_and(|next| !next.is_attached);
            if token.is("COPY") && is_alone {
                expanded.extend(self.statement(&mut cursor, depth)?);
            } else {
                expanded.push(token.clone());
            }
        }
        Ok(expanded)
    }

    fn statement(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Vec<Token>> {
        let name = |cursor: &mut Cursor<'_>| {
            let is_name = |token: &Token| matches!(token.kind, TokenKind::Word | TokenKind::Quoted);
            let name = cursor.take_if(is_name).map(|name| name.text.clone());
            name.ok_or_else(|| cursor.expected("the name of a copybook"))
        };
        let (member, place) = (name(cursor)?, cursor.place);
        let library = cursor
            .skip(&["OF", "IN"])
            .then(|| name(cursor))
            .transpose()?;
        cursor.skip(&["SUPPRESS"]);
        let mut replacements = Vec::new();
        let is_replacing = cursor.skip(&["REPLACING"]);
        while cursor
            .take_if(|token| token.kind == TokenKind::Period)
            .is_none()
        {
            if !is_replacing {
                return Err(cursor.expected("`REPLACING` or a period"));
            }
            replacements.push(Replacement::parse(cursor)?);
        }
        if depth == MAX_DEPTH || self.files.0.len() == MAX_FILES {
            let message = format!("`{member}` copies itself, or there are too many copies");
            return Err(Error::invalid(place, message));
        }
        let file = self.find(&member, library.as_deref(), place)?;
        self.spend(file.lines.iter().map(|line| line.len() + 1).sum(), place)?;
        let tokens = self.file(file, depth + 1)?;
        self.replace(&tokens, &replacements, place)
    }

    fn spend(&mut self, bytes: usize, place: Place) -> Result<()> {
        self.size += bytes;
        match self.size > MAX_SIZE {
            true => Err(Error::unsupported(place, "more than 16 MiB of copied text")),
            false => Ok(()),
        }
    }

    fn find(&self, member: &str, library: Option<&str>, place: Place) -> Result<File> {
        let file = |name, path, bytes: &[u8]| File {
            name,
            path,
            lines: lines(bytes, self.encoding),
        };
        let mut members = self.options.members.iter();
        if let Some((name, bytes)) = members.find(|(name, _)| name.eq_ignore_ascii_case(member)) {
            return Ok(file(name.clone(), None, bytes));
        }
        let beside = [place.file, 0].map(|file| self.files.0[file].path.as_deref()?.parent());
        let others = self.options.copy_dirs.iter().map(PathBuf::as_path);
        let found = beside
            .into_iter()
            .flatten()
            .chain(others)
            .find_map(|directory| {
                let inner = library.and_then(|library| entry(directory, library, Path::is_dir));
                inner
                    .iter()
                    .map(PathBuf::as_path)
                    .chain([directory])
                    .find_map(|directory| {
                        let named = |extension| {
                            entry(directory, &format!("{member}{extension}"), Path::is_file)
                        };
                        EXTENSIONS.into_iter().find_map(named)
                    })
            });
        let path = found.ok_or_else(|| {
            let message =
                format!("cannot find the copybook `{member}`; name its folder with --copy-dir");
            Error::invalid(place, message)
        })?;
        let name = path.display().to_string();
        let bytes = read_file(&path)
            .map_err(|cause| Error::invalid(place, format!("cannot read {name}: {cause}")))?;
        Ok(file(name, Some(path), &bytes))
    }

    fn replace(
        &mut self,
        mut rest: &[Token],
        replacements: &[Replacement<'_>],
        place: Place,
    ) -> Result<Vec<Token>> {
        let (mut replaced, mut follows_space) = (Vec::new(), false);
        while let Some(first) = rest.first() {
            let found = replacements
                .iter()
                .find_map(|replacement| replacement.apply(rest));
            let (count, mut new) = found.unwrap_or_else(|| (1, vec![first.clone()]));
            self.spend(new.iter().map(|token| token.text.len() + 1).sum(), place)?;
            let is_attached = first.is_attached && !follows_space;
            follows_space = new.is_empty() && !is_attached;
            for (at, token) in new.iter_mut().enumerate() {
                token.place = first.place;
                token.is_attached = if at == 0 {
                    is_attached
                } else {
                    token.is_attached
                };
            }
            replaced.append(&mut new);
            rest = &rest[count..];
        }
        Ok(replaced)
    }
}

/// The file or folder with a name, in any letter case.
fn entry(directory: &Path, name: &str, is_wanted: fn(&Path) -> bool) -> Option<PathBuf> {
    Some(directory.join(name))
        .filter(|path| is_wanted(path))
        .or_else(|| {
            let entries = fs::read_dir(directory.join(".")).ok()?.flatten();
            let named = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
            named
                .map(|entry| directory.join(entry.file_name()))
                .filter(|path| is_wanted(path))
                .min()
        })
}

impl<'t> Replacement<'t> {
    fn parse(cursor: &mut Cursor<'t>) -> Result<Self> {
        let reach = if cursor.skip(&["LEADING"]) {
            Reach::Leading
        } else if cursor.skip(&["TRAILING"]) {
            Reach::Trailing
        } else {
            Reach::Words
        };
        let (old, place) = (operand(cursor)?, cursor.place);
        if !cursor.skip(&["BY"]) {
            return Err(cursor.expected("`BY`"));
        }
        let new = operand(cursor)?;
        if old.is_empty() {
            return Err(Error::invalid(place, "there is no text to replace"));
        }
        if reach != Reach::Words && (old.len() > 1 || new.len() > 1) {
            return Err(Error::invalid(
                place,
                "`LEADING` and `TRAILING` replace a part of one word",
            ));
        }
        Ok(Self { reach, old, new })
    }

    /// How many of the tokens it replaces, and with what.
    fn apply(&self, tokens: &[Token]) -> Option<(usize, Vec<Token>)> {
        if self.reach == Reach::Words {
            let same = |(old, found): (&Token, &Token)| match old.kind {
                TokenKind::Word => found.is(&old.text),
                kind => kind == found.kind && old.text == found.text,
            };
            let matches = self.old.iter().zip(tokens.get(..self.old.len())?).all(same);
            return matches.then(|| (self.old.len(), self.new.to_vec()));
        }
        let mut word = tokens
            .first()
            .filter(|token| token.kind == TokenKind::Word)?
            .clone();
        let (old, new) = (
            &self.old[0].text,
            self.new.first().map_or("", |new| &new.text),
        );
        let start = match self.reach {
            Reach::Trailing => word.text.len().checked_sub(old.len())?,
            _ => 0,
        };
        let range = start..start + old.len();
        word.text
            .get(range.clone())
            .filter(|part| part.eq_ignore_ascii_case(old))?;
        word.text.replace_range(range, new);
        Some((
            1,
            Vec::from_iter(Some(word).filter(|word| !word.text.is_empty())),
        ))
    }
}

/// Pseudo-text, a literal or a word.
fn operand<'t>(cursor: &mut Cursor<'t>) -> Result<&'t [Token]> {
    let is_mark = |token: &Token| token.kind == TokenKind::PseudoText;
    let is_text = |token: &Token| matches!(token.kind, TokenKind::Word | TokenKind::Quoted);
    if cursor.take_if(is_mark).is_some() {
        let end = cursor.rest.iter().position(is_mark);
        let end =
            end.ok_or_else(|| Error::invalid(cursor.place, "the text has no closing `==`"))?;
        let text = &cursor.rest[..end];
        cursor.rest = &cursor.rest[end + 1..];
        return Ok(text);
    }
    let all = cursor.rest;
    cursor
        .take_if(is_text)
        .ok_or_else(|| cursor.expected("`==`, a word or a literal"))?;
    while cursor
        .take_if(|token| is_text(token) && token.is_attached)
        .is_some()
    {}
    Ok(&all[..all.len() - cursor.rest.len()])
}
