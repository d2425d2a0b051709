//! Numbers, lists and users' text in messages.

use std::borrow::Cow;
use std::fmt::Display;

/// A number with commas between thousands: `36,829`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count with its noun: `1 edge`, `1,105 edges`, `2 vertices`.
pub fn plural(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{} vertices", grouped(count as u64)),
        (_, "community") => format!("{} communities", grouped(count as u64)),
        _ => format!("{} {noun}s", grouped(count as u64)),
    }
}

/// The first `most` items, and how many more there are: `a, b and 7 more`.
pub fn sample(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), grouped(more as u64)),
    }
}

/// Text with its control characters spelt out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let spell = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect()
}

/// A user's value in quotes, cut short if it is long.
pub fn quoted(value: impl Display) -> String {
    let text = value.to_string();
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// Inclusive limits: `5`, `5 to 9` or `5 or more`.
pub fn range(min: u64, max: Option<u64>) -> String {
    match max {
        None => format!("{} or more", grouped(min)),
        Some(max) if max == min => grouped(min),
        Some(max) => format!("{} to {}", grouped(min), grouped(max)),
    }
}
