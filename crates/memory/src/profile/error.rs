//! Why a profile is refused.

use super::{BUILT_IN, FORMAT_VERSION, TextError, Violation};

/// A profile that cannot be used.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum ProfileError {
    #[error(
        "there is no such file, and the built-in profiles are {}",
        BUILT_IN.map(|(name, _)| name).join(", ")
    )]
    NotFound,
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("line {line} (`{excerpt}`): {message}")]
    Syntax { line: usize, excerpt: String, message: String },
    #[error("the file has no version: start it with `version = {FORMAT_VERSION}`")]
    NoVersion,
    #[error("the file has version {0}, and this Lacuna reads version {FORMAT_VERSION}")]
    Version(i64),
    #[error(transparent)]
    Forbidden(#[from] Violation),
}

impl ProfileError {
    pub(super) fn syntax(text: &str, error: &toml::de::Error) -> Self {
        const EXCERPT_LENGTH: usize = 80;
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or(text);
        let index = before.matches('\n').count();
        let line = text.lines().nth(index).unwrap_or_default().trim();
        Self::Syntax {
            line: index + 1,
            excerpt: line.chars().filter(|c| !c.is_control()).take(EXCERPT_LENGTH).collect(),
            // It can quote a key, whose escapes the parser has decoded.
            message: error
                .message()
                .trim()
                .replace('\n', "; ")
                .replace(char::is_control, "\u{fffd}"),
        }
    }
}
