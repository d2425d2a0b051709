//! Lengths, as whole numbers so that sums and proofs are exact.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

const PER_UNIT: u64 = 1_000_000;
/// Up to here a float in a file gives the same millionths back.
const LARGEST: u64 = 1 << 50;
/// Reports show thousandths, unless that would leave fewer than three digits.
const SHOWN_STEP: u64 = 1_000;
const LEAST_ROUNDED: u64 = 100 * SHOWN_STEP;

/// A length to six decimal places: in km on the Earth, or in a flat map's own units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Distance(u64);

impl Distance {
    /// The nearest to `length`, unless that is negative, above a billion or no number.
    pub fn new(length: f64) -> Option<Distance> {
        let millionths = (length * PER_UNIT as f64).round();
        (0.0..=LARGEST as f64).contains(&millionths).then_some(Distance(millionths as u64))
    }

    /// From the value of [`Objective::Distance`](crate::Objective::Distance).
    pub const fn from_millionths(millionths: u64) -> Distance {
        Distance(millionths)
    }

    /// The length times a million.
    pub const fn millionths(self) -> u64 {
        self.0
    }

    /// The mean of lengths whose millionths add up to `sum`, rounded up. Of none it is 0.
    #[inline]
    pub fn mean(sum: u128, count: u64) -> Distance {
        Distance(sum.div_ceil(count.max(1).into()) as u64)
    }

    /// As reports show a measure.
    #[must_use]
    pub fn rounded(self) -> Distance {
        if self.0 < LEAST_ROUNDED {
            return self;
        }
        Distance(self.0.saturating_add(SHOWN_STEP / 2)).rounded_down()
    }

    /// As reports show a floor, which has to stay true.
    pub(crate) fn rounded_down(self) -> Distance {
        if self.0 < LEAST_ROUNDED { self } else { Distance(self.0 - self.0 % SHOWN_STEP) }
    }
}

impl From<Distance> for f64 {
    fn from(distance: Distance) -> f64 {
        distance.0 as f64 / PER_UNIT as f64
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f64::from(*self).fmt(f)
    }
}

impl Serialize for Distance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64((*self).into())
    }
}

impl<'de> Deserialize<'de> for Distance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Distance, D::Error> {
        let number = f64::deserialize(deserializer)?;
        Distance::new(number).ok_or_else(|| {
            let expected = "a distance from 0 to a billion";
            serde::de::Error::invalid_value(serde::de::Unexpected::Float(number), &expected)
        })
    }
}
