//! The values that several options take, as users type them.
//!
//! Their serde forms are part of a batch's fingerprint, and so must not change.

use std::ffi::OsStr;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use fcd_core::words::grouped;
use fcd_core::{Objective, Percent};
use fcd_io::Tolerance;
use serde::{Serialize, Serializer};

use super::spec::Parse;

/// It lifts the rule that the input has.
pub(crate) const NONE: &str = "none";

/// A rule's value, or `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit<T>(pub(crate) Option<T>);

/// The rows of a table, in a file or as a program gave them.
#[derive(Clone, Debug)]
pub(crate) enum Rows<T> {
    File(PathBuf),
    Given(Arc<[T]>),
}

/// `1,200` or `10%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Amount {
    Count(u64),
    Share(Percent),
}

/// A whole number from 1 to `MOST`.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Positive<const MOST: usize = { usize::MAX }>(pub(crate) usize);

/// Declares an enum whose variants users give by name.
macro_rules! choice {
    ($name:ident { $($variant:ident = $word:literal),* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
        pub(crate) enum $name { $($variant),* }

        impl $crate::request::spec::Parse for $name {
            fn parse(text: &str) -> Result<$name, String> {
                match text {
                    $($word => Ok($name::$variant),)*
                    _ => Err(format!("expected {}", Self::choices().join(" or "))),
                }
            }

            fn choices() -> Vec<&'static str> {
                vec![$($word),*]
            }
        }
    };
}
pub(crate) use choice;

impl Parse for u64 {
    /// Takes numbers as summaries print them, with commas between thousands.
    fn parse(text: &str) -> Result<u64, String> {
        let number = text.replace(',', "").parse().ok();
        let plain = number.filter(|&number| !text.contains(',') || grouped(number) == text);
        plain.ok_or_else(|| "expected a whole number, 0 or more".into())
    }
}

impl Parse for usize {
    fn parse(text: &str) -> Result<usize, String> {
        Ok(usize::try_from(u64::parse(text)?).unwrap_or(usize::MAX))
    }
}

impl<const MOST: usize> Parse for Positive<MOST> {
    fn parse(text: &str) -> Result<Self, String> {
        match usize::parse(text) {
            Ok(number) if (1..=MOST).contains(&number) => Ok(Positive(number)),
            _ if MOST == usize::MAX => Err("expected a whole number, 1 or more".into()),
            _ => Err(format!("expected a whole number from 1 to {MOST}")),
        }
    }
}

impl Parse for Percent {
    fn parse(text: &str) -> Result<Percent, String> {
        match text.parse() {
            Ok(Percent::WHOLE) if !text.contains('%') => {
                Err(format!("{text} could mean 1% or 100%; write one of those"))
            }
            parsed => parsed.map_err(|error| error.to_string()),
        }
    }
}

impl Parse for Tolerance {
    fn parse(text: &str) -> Result<Tolerance, String> {
        text.parse().map_err(|error: fcd_io::Error| error.to_string())
    }
}

impl Parse for Objective {
    fn parse(text: &str) -> Result<Objective, String> {
        text.parse()
    }
}

impl Parse for Amount {
    fn parse(text: &str) -> Result<Amount, String> {
        if text.trim_end().ends_with('%') {
            return Percent::parse(text).map(Amount::Share);
        }
        let expected = "expected a whole number, 0 or more, or a percentage such as 10%";
        u64::parse(text).map(Amount::Count).map_err(|_| expected.into())
    }
}

impl<T: Parse> Parse for Limit<T> {
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_os(text.as_ref())
    }

    fn parse_os(text: &OsStr) -> Result<Self, String> {
        Ok(Limit(if text == NONE { None } else { Some(T::parse_os(text)?) }))
    }

    fn names_file(text: &OsStr) -> bool {
        text != NONE && T::names_file(text)
    }
}

impl<T: Clone + Send + Sync + 'static> Parse for Rows<T> {
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_os(text.as_ref())
    }

    fn parse_os(text: &OsStr) -> Result<Self, String> {
        Ok(Rows::File(text.into()))
    }

    fn names_file(text: &OsStr) -> bool {
        PathBuf::names_file(text)
    }
}

impl<T> Limit<T> {
    pub(crate) fn is_set(&self) -> bool {
        self.0.is_some()
    }
}

impl Amount {
    /// The largest whole part of `total` within it.
    pub(crate) fn of(self, total: u64) -> u64 {
        match self {
            Amount::Count(size) => size,
            Amount::Share(share) => {
                let scaled = u128::from(total) * u128::from(share.hundredths());
                (scaled / u128::from(Percent::WHOLE.hundredths())) as u64
            }
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Amount::Count(count) => count.fmt(f),
            Amount::Share(share) => share.fmt(f),
        }
    }
}

impl<T: fmt::Display> Serialize for Limit<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Some(value) => out.collect_str(value),
            None => out.serialize_str(NONE),
        }
    }
}
