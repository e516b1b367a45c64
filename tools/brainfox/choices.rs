//! Values that the user picks by a word, in a flag or in a script.

/// Each value, with its word and a line of help.
#[derive(Clone, Copy)]
pub(crate) struct Choices<T: 'static>(pub(crate) &'static [(T, &'static str, &'static str)]);

impl<T: Copy> Choices<T> {
    /// The value that `word` names, in either case.
    pub(crate) fn find(self, word: &str) -> Option<T> {
        let choice = self
            .0
            .iter()
            .find(|(_, name, _)| name.eq_ignore_ascii_case(word));
        choice.map(|(value, ..)| *value)
    }
}
