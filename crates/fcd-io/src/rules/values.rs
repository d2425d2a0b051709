//! The values of rules, as users type them.

use std::fmt;
use std::str::FromStr;

use fcd_core::{Majority, Objective, Percent};

use crate::error::{Error, Result, fail};
use crate::grouped;

/// A rule's value, or `none`, which lifts the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit<T>(pub Option<T>);

/// A margin such as `1,200` or `10%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarginLimit {
    /// In counts.
    Count(u64),
    /// As a share of a district's counts.
    Share(Percent),
}

/// A size such as `50,000`, or `5%` of the total.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MovedLimit(MarginLimit);

/// `N:GROUP/TOTAL` or `N:GROUP/TOTAL:SHARE`, where the attributes are still columns to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MajorityRule(pub(super) Majority);

/// Takes numbers as summaries print them, with commas between thousands.
pub fn parse_whole(text: &str) -> Result<u64> {
    let number = text.replace(',', "").parse().ok();
    let plain = number.filter(|&number| !text.contains(',') || grouped(number) == text);
    plain.ok_or_else(|| Error::new("expected a whole number, 0 or more"))
}

fn parse_count(text: &str) -> Result<usize> {
    Ok(usize::try_from(parse_whole(text)?).unwrap_or(usize::MAX))
}

fn parse_amount(text: &str) -> Result<MarginLimit> {
    match text.trim_end().ends_with('%') {
        true => text.parse().map(MarginLimit::Share).map_err(Error::new),
        false => parse_whole(text).map(MarginLimit::Count).map_err(|_| {
            Error::new("expected a whole number, 0 or more, or a percentage such as 10%")
        }),
    }
}

fn parse_majority(text: &str) -> Result<MajorityRule> {
    const FORM: &str =
        "expected N:GROUP/TOTAL, such as 2:BVAP/VAP, and perhaps a share after that, as in :55%";
    let Some((count, columns)) = text.split_once(':') else { fail!("{FORM}") };
    let (columns, share) =
        columns.rsplit_once(':').map_or((columns, None), |(columns, share)| (columns, Some(share)));
    let (Ok(count), Some((group, total))) = (parse_count(count.trim()), columns.split_once('/'))
    else {
        fail!("{FORM}");
    };
    let mut rule = Majority::new(count, group.trim(), total.trim());
    if let Some(share) = share {
        rule.percent = share.parse().map_err(Error::new)?;
    }
    Ok(MajorityRule(rule))
}

macro_rules! limit_from_str {
    ($($value:ty => $parse:expr,)*) => {$(
        impl FromStr for Limit<$value> {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Ok(Limit(if text == super::NONE { None } else { Some($parse(text)?) }))
            }
        }
    )*};
}

limit_from_str! {
    u64 => parse_whole,
    usize => parse_count,
    MarginLimit => parse_amount,
    MovedLimit => |text| parse_amount(text).map(MovedLimit),
    MajorityRule => parse_majority,
    Objective => |text: &str| text.parse::<Objective>().map_err(Error::new),
}

impl MovedLimit {
    /// The largest whole size within it.
    pub(super) fn of(self, total: u64) -> u64 {
        match self.0 {
            MarginLimit::Count(size) => size,
            MarginLimit::Share(share) => {
                let scaled = u128::from(total) * u128::from(share.hundredths());
                (scaled / u128::from(Percent::WHOLE.hundredths())) as u64
            }
        }
    }
}

impl<T: fmt::Display> fmt::Display for Limit<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.pad(super::NONE),
        }
    }
}

impl fmt::Display for MarginLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MarginLimit::Count(count) => count.fmt(f),
            MarginLimit::Share(share) => share.fmt(f),
        }
    }
}

impl fmt::Display for MovedLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for MajorityRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Majority { districts, group, total, percent, .. } = &self.0;
        write!(f, "{districts}:{group}/{total}:{percent}")
    }
}
