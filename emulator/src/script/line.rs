//! A line of a script, which errors and failures point at.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::lexer::Token;
use crate::{Error, ScriptError};

/// How many characters of a long line are shown on each side of a fault.
const CONTEXT: usize = 60;

/// A line that is not blank.
#[derive(Debug)]
pub(crate) struct Line {
    pub(super) path: Arc<Path>,
    pub(super) number: usize,
    pub(super) text: String,
    pub(super) tokens: Vec<Token>,
}

impl Line {
    /// `span` is in bytes.
    pub(super) fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        let visible = |character: char| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        };
        let before: Vec<char> = self.text[..span.start].chars().map(visible).collect();
        let shown = &before[before.len().saturating_sub(CONTEXT)..];
        let rest = self.text[span.start..].chars().map(visible).take(CONTEXT);
        Error::Script(Box::new(ScriptError {
            path: self.path.to_path_buf(),
            line: self.number,
            column: before.len() + 1,
            message: message.into(),
            excerpt: shown.iter().copied().chain(rest).collect(),
            caret: shown.len(),
            width: self.text[span].chars().count().clamp(1, CONTEXT),
        }))
    }

    /// The step without its indentation and comment.
    pub(super) fn step(&self) -> &str {
        let start = self.tokens.first().map_or(0, |token| token.span.start);
        &self.text[start..self.tokens.last().map_or(0, |token| token.span.end)]
    }
}
