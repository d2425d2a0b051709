//! Numbers as people write them: `1,276`, `1.276,5`, `1 276`, `1'276`, `1.2E+03`.

use crate::table::Cell;

/// The character between a number's whole part and its fraction. The other one groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// A number read exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    /// The nearest whole number to its magnitude, halves up, and at most `u64::MAX`.
    pub(crate) rounded: u64,
    pub(crate) fractional: bool,
    pub(crate) value: f64,
}

impl Number {
    pub(crate) fn of(cell: Cell<'_>, mark: DecimalMark) -> Option<Number> {
        match cell {
            Cell::Missing | Cell::Json(_) => None,
            Cell::Int(int) => {
                Some(Number { rounded: int.unsigned_abs(), fractional: false, value: int as f64 })
            }
            Cell::Float(value) => value.is_finite().then(|| Number {
                rounded: value.abs().round() as u64,
                fractional: value.fract() != 0.0,
                value,
            }),
            Cell::Text(text) => parse(text, mark),
        }
    }
}

fn parse(text: &str, mark: DecimalMark) -> Option<Number> {
    let text = text.trim();
    if let Ok(int) = text.parse() {
        return Number::of(Cell::Int(int), mark);
    }
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let exponent: i16 = exponent.parse().ok()?;
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> =
        whole.split([grouping, ' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // Indian grouping has pairs of digits in the middle: 12,34,567.
        let middle_fits = [2, 3].iter().any(|&n| middle.iter().all(|group| group.len() == n));
        let first_fits = (1..=3).contains(&first.len()) && !first.starts_with('0');
        // Before an exponent, a mark is a decimal one.
        let has_exponent = digits.len() < unsigned.len();
        if has_exponent || !(first_fits && middle_fits && last.len() == 3) {
            return None;
        }
    }
    let digits = groups.concat() + fraction;
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let shift = i64::from(exponent) - fraction.len() as i64;
    let magnitude: f64 = format!("{digits}e{shift}").parse().ok()?;
    let whole_length = digits.len() as i64 + shift;
    let (whole, rest) = digits.split_at(whole_length.clamp(0, digits.len() as i64) as usize);
    let zeros = std::iter::repeat_n(b'0', shift.clamp(0, 20) as usize);
    let whole = whole.bytes().chain(zeros).fold(0_u64, |whole, digit| {
        whole.saturating_mul(10).saturating_add(u64::from(digit - b'0'))
    });
    let up = whole_length >= 0 && rest.bytes().next().is_some_and(|digit| digit >= b'5');
    magnitude.is_finite().then(|| Number {
        rounded: whole.saturating_add(up.into()),
        fractional: rest.bytes().any(|digit| digit != b'0'),
        value: if text.starts_with(['-', '−']) { -magnitude } else { magnitude },
    })
}

/// The number in a cell, if it is written as programs write numbers. Codes such as `007`, and those
/// with more digits than a float keeps, are not numbers.
pub(super) fn plain(cell: Cell<'_>) -> Option<Cell<'_>> {
    const EXACT_DIGITS: usize = 15;
    let Cell::Text(text) = cell else { return None };
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_code = (whole.starts_with('0') && whole != "0") || whole.len() >= EXACT_DIGITS;
    (is_digits(whole) && is_digits(fraction) && !is_code).then(|| Cell::number(text))
}

/// What some values reveal about their decimal mark, each with an example.
#[derive(Default)]
pub(crate) struct Evidence<'a> {
    /// Only a number with a decimal point: `12.5`, `1,234,567`.
    pub(crate) point: Option<&'a str>,
    /// Only a number with a decimal comma.
    pub(crate) comma: Option<&'a str>,
    /// A number either way: `1.234`, or else `1,234`.
    pub(crate) either: Option<&'a str>,
}

impl<'a> Evidence<'a> {
    pub(crate) fn from(cells: impl Iterator<Item = Cell<'a>>) -> Evidence<'a> {
        let mut evidence = Evidence::default();
        for cell in cells {
            let Cell::Text(text) = cell else { continue };
            if !text.contains(['.', ',']) {
                continue;
            }
            match (parse(text, DecimalMark::Point), parse(text, DecimalMark::Comma)) {
                (Some(_), None) => _ = evidence.point.get_or_insert(text),
                (None, Some(_)) => _ = evidence.comma.get_or_insert(text),
                (Some(_), Some(_)) if evidence.either.is_none_or(|seen| seen.contains(',')) => {
                    evidence.either = Some(text);
                }
                _ => {}
            }
        }
        evidence
    }

    /// The mark, if the values agree on one.
    pub(crate) fn mark(&self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::parse;

    #[test]
    fn rounds_exactly_with_halves_up() {
        let cases = [
            ("1,276", Point, 1276),
            ("1,276", Comma, 1),
            ("1.234.567,5", Comma, 1_234_568),
            ("12,34,567", Point, 1_234_567),
            ("1\u{A0}276", Comma, 1276),
            ("+042.5", Point, 43),
            ("0.49999999999999999999", Point, 0),
            (".5", Point, 1),
            ("5e-2", Point, 0),
            ("1.25E+03", Point, 1250),
            ("9007199254740993.0", Point, 9_007_199_254_740_993),
            ("1e30", Point, u64::MAX),
        ];
        for (text, mark, expected) in cases {
            assert_eq!(parse(text, mark).map(|number| number.rounded), Some(expected), "{text}");
        }
    }

    #[test]
    fn an_exponent_rules_out_thousands() {
        assert_eq!(parse("1.500E+03", Point).map(|number| number.rounded), Some(1500));
        assert_eq!(parse("1.500E+03", Comma), None);
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in ["", ".", "12,5", "0,123", "1,2345", "1 2", "1.2.3", "5%", "inf", "e5", "--1"] {
            assert_eq!(parse(text, Point), None, "{text}");
        }
    }
}
