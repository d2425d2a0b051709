//! Shares in hundredths of a percent, so that comparing them is exact.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A share from 0 to 100%, in steps of 0.01%. It is parsed from `12.5%` or `0.125`, and stored in
/// files as the number 12.5.
///
/// ```
/// use fcd_core::Percent;
///
/// assert_eq!(Percent::of(1, 3).to_string(), "33.34%");
/// assert_eq!("10%".parse(), Ok(Percent::from_hundredths(1000)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Percent(u16);

/// A text or a number is not a [`Percent`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a share from 0% to 100% in steps of 0.01%, such as 10% or 0.1")]
#[non_exhaustive]
pub struct ParsePercentError;

impl Percent {
    /// 100%.
    pub const WHOLE: Percent = Percent(10_000);

    /// So many hundredths of a percent, or 100% if that is less.
    pub const fn from_hundredths(hundredths: u64) -> Percent {
        if hundredths < Percent::WHOLE.hundredths() {
            Percent(hundredths as u16)
        } else {
            Percent::WHOLE
        }
    }

    /// The share of `part` in `whole`, rounded up. Of nothing it is 0.
    pub fn of(part: u64, whole: u64) -> Percent {
        let scaled = u128::from(part.min(whole)) * u128::from(Percent::WHOLE.0);
        Percent(scaled.div_ceil(u128::from(whole.max(1))) as u16)
    }

    /// The number of hundredths of a percent.
    pub const fn hundredths(self) -> u64 {
        self.0 as u64
    }

    /// The share as a number from 0 to 1.
    #[inline]
    pub fn fraction(self) -> f64 {
        f64::from(self.0) * (1.0 / f64::from(Percent::WHOLE.0))
    }

    /// By how much `part` exceeds this share of `whole`, times 10,000 so that it is an integer.
    #[inline]
    pub fn excess(self, part: i64, whole: i64) -> i128 {
        i128::from(part) * i128::from(Percent::WHOLE.0) - i128::from(whole) * i128::from(self.0)
    }

    /// Whether a race with this margin is close, if this is the band. Without votes there is no race.
    #[inline]
    pub fn is_close(self, margin: u64, votes: u64) -> bool {
        votes > 0 && self.excess(margin as i64, votes as i64) <= 0
    }

    fn from_number(percent: f64) -> Result<Percent, ParsePercentError> {
        /// Far above the error of a float of this size, and far below a hundredth.
        const ROUNDING: f64 = 1e-7;
        let hundredths = (percent * 100.0).round();
        let exact = (percent * 100.0 - hundredths).abs() < ROUNDING;
        let in_range = (0.0..=f64::from(Percent::WHOLE.0)).contains(&hundredths);
        if exact && in_range { Ok(Percent(hundredths as u16)) } else { Err(ParsePercentError) }
    }
}

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0 / 100, self.0 % 100) {
            (whole, 0) => f.pad(&format!("{whole}%")),
            (whole, hundredths) => f.pad(&format!("{whole}.{hundredths:02}%")),
        }
    }
}

impl FromStr for Percent {
    type Err = ParsePercentError;

    fn from_str(text: &str) -> Result<Percent, ParsePercentError> {
        let (number, scale) = match text.trim().strip_suffix('%') {
            Some(number) => (number, 1.0),
            None => (text, 100.0),
        };
        let number: f64 = number.trim().parse().map_err(|_| ParsePercentError)?;
        Percent::from_number(number * scale)
    }
}

impl Serialize for Percent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(f64::from(self.0) / 100.0)
    }
}

impl<'de> Deserialize<'de> for Percent {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Percent, D::Error> {
        let number = f64::deserialize(deserializer)?;
        Percent::from_number(number).map_err(|_| {
            let expected = "a percentage from 0 to 100 with at most two decimals";
            serde::de::Error::invalid_value(serde::de::Unexpected::Float(number), &expected)
        })
    }
}
