//! Integers for sums with a certificate's multipliers, which may be of any size.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer};

/// An integer or, once anything has overflowed, `None`. That stays, and is neither above nor below 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Int(pub Option<i128>);

/// Converts any integer.
#[inline]
pub(crate) fn int(value: impl TryInto<i128>) -> Int {
    Int(value.try_into().ok())
}

impl Int {
    #[inline]
    fn with(self, other: Int, operation: impl Fn(i128, i128) -> Option<i128>) -> Int {
        Int(self.0.zip(other.0).and_then(|(a, b)| operation(a, b)))
    }

    #[inline]
    pub(crate) fn max(self, other: Int) -> Int {
        self.with(other, |a, b| Some(a.max(b)))
    }

    #[inline]
    pub(crate) fn min(self, other: Int) -> Int {
        self.with(other, |a, b| Some(a.min(b)))
    }

    /// Rounds down, for a positive divisor.
    pub(crate) fn over(self, divisor: Int) -> Int {
        self.with(divisor, i128::checked_div_euclid)
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_some_and(|value| value > 0)
    }

    pub(crate) fn is_at_least_zero(self) -> bool {
        self.0.is_some_and(|value| value >= 0)
    }
}

macro_rules! operator {
    ($($name:ident $method:ident $checked:ident),*) => {$(
        impl $name for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Int) -> Int {
                self.with(other, i128::$checked)
            }
        }
    )*};
}
operator!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul);

impl Sum for Int {
    fn sum<I: Iterator<Item = Int>>(terms: I) -> Int {
        terms.fold(int(0), Add::add)
    }
}

/// Beyond 53 bits it is text, as many readers of JSON would round it.
impl Serialize for Int {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Some(value) if value.unsigned_abs() <= 1 << 53 => out.serialize_i64(value as i64),
            Some(value) => out.collect_str(&value),
            None => out.serialize_none(),
        }
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Int, D::Error> {
        input.deserialize_any(int(0))
    }
}

impl Visitor<'_> for Int {
    type Value = Int;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer, or its digits as text")
    }

    fn visit_i64<E>(self, value: i64) -> Result<Int, E> {
        Ok(int(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Int, E> {
        Ok(int(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Int, E> {
        text.parse::<i128>()
            .map(int)
            .map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}
