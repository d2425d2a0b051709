//! Text that is lines of words.

use std::str::SplitWhitespace;

/// The words of each line that has any, with its number.
pub(super) fn word_lines(text: &str) -> impl Iterator<Item = (usize, SplitWhitespace<'_>)> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().is_empty());
    lines.map(|(number, line)| (number, line.split_whitespace()))
}
