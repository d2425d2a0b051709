//! Users' text in messages and as labels.

pub(crate) use fcd_core::words::{grouped, plural, printable, quoted, sample};
use unicode_normalization::UnicodeNormalization;

// Unicode keeps these for a program's own use. They mark text that is an error only where it is used.
/// Stands for bytes that mean nothing in the file's encoding.
pub(crate) const UNDECODED: char = '\u{FDD0}';
/// Comes before the name of a cell whose formula has no saved value.
pub(crate) const UNSAVED: char = '\u{FDD1}';
/// Follows a number that a merged cell repeats.
pub(crate) const MERGED: char = '\u{FDD2}';

/// A label without spaces around it, with single spaces within, and with its accents composed.
pub(crate) fn tidy(label: &str) -> String {
    if label.bytes().all(|byte| byte.is_ascii_graphic()) {
        return label.into();
    }
    let is_space = |c: char| c.is_whitespace() || c == '\0' || c == MERGED;
    let words: Vec<&str> = label.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").nfc().collect()
}

/// What ids and labels are compared by: in lower case, with spaces only between digits, and a whole number
/// without leading zeros or `.0`.
pub(crate) fn normal_form(text: &str) -> String {
    let mut form = String::new();
    for word in tidy(text).to_lowercase().split(' ') {
        let is_digit = |c: char| c.is_ascii_digit();
        if form.ends_with(is_digit) && word.starts_with(is_digit) {
            form.push(' ');
        }
        form += word;
    }
    let whole = form.strip_suffix(".0").or(form.strip_suffix(".00")).unwrap_or(&form);
    if whole.is_empty() || !whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return form;
    }
    let zeros = whole.len() - whole.trim_start_matches('0').len();
    whole[zeros.min(whole.len() - 1)..].into()
}

#[test]
fn the_normal_form_keeps_numbers_apart() {
    for (a, b) in [("De Lorimier", " delorimier"), ("007", "7.0"), ("000", "0"), ("É", "e\u{301}")]
    {
        assert_eq!(normal_form(a), normal_form(b));
    }
    for (a, b) in [("1 11", "11 1"), ("1.10", "1.1"), ("1.000", "1"), ("10", "1")] {
        assert_ne!(normal_form(a), normal_form(b));
    }
}
