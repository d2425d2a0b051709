//! Limits on time, memory and distance, as users type them.

use std::fmt;
use std::time::Duration;

use fcd_core::Distance;

use super::spec::Parse;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TimeLimit(pub(super) Option<Duration>);

/// In bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryLimit(pub(super) usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    pub(crate) distance: Distance,
    /// Whether it was given with a unit, and so is in km.
    pub(crate) has_unit: bool,
}

impl Parse for Length {
    fn parse(text: &str) -> Result<Length, String> {
        const EXPECTED: &str = "expected a distance such as 10km, 800m or 2.5mi";
        let (value, unit) = quantity(text).ok_or(EXPECTED)?;
        let kilometres = match unit.as_str() {
            "" | "km" => 1.0,
            "m" => 0.001,
            "mi" => 1.609_344,
            _ => return Err(EXPECTED.into()),
        };
        let distance = Distance::new(value * kilometres).ok_or(EXPECTED)?;
        Ok(Length { distance, has_unit: !unit.is_empty() })
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.distance, if self.has_unit { "km" } else { "" })
    }
}

impl Parse for TimeLimit {
    fn parse(text: &str) -> Result<TimeLimit, String> {
        Ok(TimeLimit(seconds(text)?))
    }
}

impl Parse for MemoryLimit {
    fn parse(text: &str) -> Result<MemoryLimit, String> {
        Ok(MemoryLimit(bytes(text)?))
    }
}

/// Splits `1.5GiB` into the number and the unit in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|value: &f64| *value >= 0.0)?;
    Some((value, text[number.len()..].to_lowercase()))
}

/// Seconds, or a time such as `5m`. `none` is no limit.
fn seconds(text: &str) -> Result<Option<Duration>, &'static str> {
    const EXPECTED: &str = "expected seconds such as 10 or 0.5, a time such as 5m or 2h, or none";
    if ["none", "inf"].contains(&text) {
        return Ok(None);
    }
    let (value, unit) = quantity(text).ok_or(EXPECTED)?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return Err(EXPECTED),
    };
    Ok(Duration::try_from_secs_f64(value * seconds).ok())
}

/// The bytes in a size such as `4GiB`. `none` is no limit.
fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 500MB or 4GiB";
    if text == "none" {
        return Ok(usize::MAX);
    }
    let (value, unit) = quantity(text).ok_or(EXPECTED)?;
    let (prefix, suffix) = unit.split_at_checked(unit.len().min(1)).ok_or(EXPECTED)?;
    let power = ["k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let unit = match (power, suffix) {
        (Some(power), "" | "i" | "ib") => 1024_f64.powi(power as i32 + 1),
        (Some(power), "b") => 1000_f64.powi(power as i32 + 1),
        // A small bare number is meant as megabytes or gigabytes, and we cannot tell which.
        _ if unit == "b" || (unit.is_empty() && value >= 65536.0) => 1.0,
        _ => return Err(EXPECTED),
    };
    Ok((value * unit) as usize)
}
