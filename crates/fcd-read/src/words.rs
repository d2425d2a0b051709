//! Users' text in messages and as labels.

pub(crate) use fcd_core::words::{grouped, plural, printable, quoted, sample};
use unicode_normalization::UnicodeNormalization;

/// A label without spaces around it, with single spaces within, and with its accents composed.
pub(crate) fn tidy(label: &str) -> String {
    if label.bytes().all(|byte| byte.is_ascii_graphic()) {
        return label.into();
    }
    let words =
        label.split(|c: char| c.is_whitespace() || c == '\0').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").nfc().collect()
}
