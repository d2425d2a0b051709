//! Size limits as a share of the ideal size, in exact arithmetic.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use fcd_read::fail;

/// Small enough that no product with a total size overflows.
const SCALE_DIGITS: usize = 18;
const SCALE: u128 = 10_u128.pow(SCALE_DIGITS as u32);

/// How far a district's size may be from an equal share, parsed from `0.01` or `1%`.
///
/// ```
/// let tolerance: fcd_io::Tolerance = "10%".parse()?;
/// assert_eq!(tolerance.size_range(300, 3), (90, 110));
/// # Ok::<(), fcd_io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tolerance {
    scaled: u128,
}

impl Tolerance {
    /// The smallest and the largest size: ⌈(1 − T)·total/k⌉ and ⌊(1 + T)·total/k⌋.
    /// A `k` of 0 counts as 1.
    pub fn size_range(self, total: u64, k: usize) -> (u64, u64) {
        let total = u128::from(total);
        let divisor = SCALE * k.max(1) as u128;
        let smallest = (SCALE.saturating_sub(self.scaled) * total).div_ceil(divisor);
        let largest = (SCALE + self.scaled) * total / divisor;
        (smallest as u64, u64::try_from(largest).unwrap_or(u64::MAX))
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = SCALE / 100;
        let places = SCALE_DIGITS - 2;
        let digits = format!("{}.{:0places$}", self.scaled / percent, self.scaled % percent);
        write!(f, "{}%", digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Tolerance, Error> {
        let text = text.trim();
        let percent = text.strip_suffix('%').map(str::trim_end);
        let number = percent.unwrap_or(text);
        let (number, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = format!("{whole}{fraction}").parse::<u128>();
        let (Ok(digits), Ok(exponent)) = (digits, exponent.parse::<i8>()) else {
            fail!("a tolerance is a share such as 0.01 or 1%");
        };
        let places = fraction.len() as i64 + if percent.is_some() { 2 } else { 0 };
        let Ok(shift) = u32::try_from(SCALE_DIGITS as i64 + i64::from(exponent) - places) else {
            fail!("a tolerance has at most {SCALE_DIGITS} decimal places");
        };
        match digits.saturating_mul(10_u128.saturating_pow(shift)) {
            SCALE if percent.is_none() => fail!("{text} could mean 1% or 100%; write one of those"),
            scaled if percent.is_none() && scaled > SCALE => {
                fail!("{text} is more than the whole size; for a percentage write {text}%")
            }
            scaled if scaled > 10 * SCALE => fail!("a tolerance is at most 1000%"),
            scaled => Ok(Tolerance { scaled }),
        }
    }
}
