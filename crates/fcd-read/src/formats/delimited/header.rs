//! The names of the columns, from a header of one row or two.

use rustc_hash::FxHashMap;

use super::{IsId, Row};
use crate::table::{Cell, loose_name};
use crate::words::tidy;

/// Whether `first` is only the upper half of a header or a title, because it lacks names that `second`
/// has, and the numbers begin in `third`.
pub(super) fn has_second_row([first, second, third]: [&Row; 3], is_id: IsId<'_>) -> bool {
    let is_name = |text: &str| !Cell::Text(text).is_number() && !Cell::Text(text).is_gap();
    let repeats = first.texts().zip(first.texts().skip(1)).any(|(left, right)| left == right);
    (repeats || first.filled() < second.filled())
        && second.entries().all(|(_, text)| is_name(text))
        && !is_id(second.cell(0))
        && third
            .entries()
            .any(|(column, text)| Cell::Text(text).is_number() && !second.text(column).is_empty())
}

/// A name that is missing or repeated takes in the heading above it, which holds until the next.
pub(super) fn names(upper: Option<&Row>, header: &Row) -> Vec<String> {
    let mut uses = FxHashMap::default();
    for (_, name) in header.entries() {
        *uses.entry(name).or_insert(0) += 1;
    }
    let mut heading = "";
    let name = |column: usize| {
        let above = upper.map_or("", |upper| upper.text(column));
        if !above.is_empty() {
            heading = above;
        }
        match header.text(column) {
            "" => tidy(above),
            own if uses[own] > 1 => tidy(&format!("{heading} {own}")),
            own => tidy(own),
        }
    };
    (0..header.width).map(name).collect()
}

/// Whether a header could as well be a row like the next: it names a unit, or has letters and digits in
/// the same places.
pub(super) fn looks_like_data(header: &Row, next: &Row, is_id: IsId<'_>) -> bool {
    let pattern = |text: &str| {
        let mut digits: Vec<bool> = text.chars().map(|c| c.is_ascii_digit()).collect();
        digits.dedup();
        digits
    };
    let is_usual = |(_, text): (usize, &str)| {
        let name = loose_name(text);
        name.contains("id") || name.contains("district")
    };
    let is_alike = header.width == next.width
        && header.texts().zip(next.texts()).all(|(above, below)| pattern(above) == pattern(below))
        && header.texts().any(|text| pattern(text).contains(&true));
    // pandas heads unnamed columns 0, 1 and so on.
    let is_numbered = header.texts().zip(0..).all(|(text, number)| text.parse() == Ok(number));
    (is_id(header.cell(0)) || is_alike) && !header.entries().any(is_usual) && !is_numbered
}
