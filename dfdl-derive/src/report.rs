//! The mistakes found in one item, each with its span.

use dfdl_model::diagnostic::{Diagnostic, Origin, Severity};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

#[derive(Default)]
pub struct Report {
    /// What each [`Origin`] stands for.
    spans: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl Report {
    pub fn origin(&mut self, span: Span) -> Origin {
        self.spans.push(span);
        Origin(self.spans.len() as u32 - 1)
    }

    pub fn span(&self, origin: Origin) -> Span {
        self.spans
            .get(origin.0 as usize)
            .copied()
            .unwrap_or_else(Span::call_site)
    }

    pub fn error(&mut self, origin: Origin, message: impl Into<String>) {
        self.add(Diagnostic {
            severity: Severity::Error,
            origin,
            message: message.into(),
        });
    }

    pub fn error_at(&mut self, span: Span, message: impl Into<String>) {
        let origin = self.origin(span);
        self.error(origin, message);
    }

    pub fn warn(&mut self, origin: Origin, message: String) {
        self.add(Diagnostic {
            severity: Severity::Warning,
            origin,
            message,
        });
    }

    /// A wrong default is found once for each member that takes it, and is reported once.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        if !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// How many errors there have been, to tell whether a step added any.
    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// The errors in the order of the source, or the warnings if there are none.
    pub fn into_tokens(mut self) -> TokenStream {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.retain(|found| found.severity == Severity::Error || !self.has_errors());
        diagnostics.sort_by_cached_key(|found| {
            let span = self.span(found.origin).unwrap();
            (span.line(), span.column())
        });
        diagnostics.iter().map(|found| self.render(found)).collect()
    }

    fn render(
        &self,
        Diagnostic {
            severity,
            origin,
            message,
        }: &Diagnostic,
    ) -> TokenStream {
        let span = self.span(*origin);
        match severity {
            Severity::Error => syn::Error::new(span, message).into_compile_error(),
            // The format works, and imported source must build without warnings.
            Severity::Tolerated => TokenStream::new(),
            // Deprecation is the one warning that a macro can cause on stable Rust.
            Severity::Warning => quote_spanned! {span=>
                const _: () = {
                    #[deprecated(note = #message)]
                    const DFDL_WARNING: () = ();
                    DFDL_WARNING
                };
            },
        }
    }
}

/// The end of a message about a wrong word: the word that was probably meant, or all of them.
pub fn suggestion(word: &str, words: &[&str]) -> String {
    match dfdl_model::diagnostic::did_you_mean(word, words.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("expected one of `{}`", words.join("`, `")),
    }
}
