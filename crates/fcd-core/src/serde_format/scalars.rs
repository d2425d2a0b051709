//! The small values of an instance file, with error messages in the format's own words.

use std::fmt;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, IgnoredAny, SeqAccess, Unexpected, Visitor,
};

use crate::Id;

/// Lets a visitor that carries state serve as a seed.
pub(super) struct Any<V>(pub(super) V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Any<V> {
    type Value = V::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<V::Value, D::Error> {
        deserializer.deserialize_any(self.0)
    }
}

/// An integer of 0 or more, which may be written `3.0`. It holds the words for what is read.
#[derive(Clone, Copy)]
pub(super) struct Whole<W>(pub(super) W);

impl<W: fmt::Display> Visitor<'_> for Whole<W> {
    type Value = Option<u64>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a whole number, 0 or more, for {}", self.0)
    }

    #[inline]
    fn visit_u64<E: Error>(self, value: u64) -> Result<Option<u64>, E> {
        Ok(Some(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Option<u64>, E> {
        value.try_into().map(Some).map_err(|_| E::invalid_value(Unexpected::Signed(value), &self))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Option<u64>, E> {
        // Beyond 2^53 a float no longer says which integer was meant.
        if value.fract() == 0.0 && (0.0..=(1_u64 << 53) as f64).contains(&value) {
            Ok(Some(value as u64))
        } else {
            Err(E::invalid_value(Unexpected::Float(value), &self))
        }
    }

    fn visit_unit<E: Error>(self) -> Result<Option<u64>, E> {
        Ok(None)
    }
}

/// Hands a string to a function without keeping it.
pub(super) struct Text<F>(pub(super) &'static str, pub(super) F);

impl<T, F: FnOnce(&str) -> Result<T, String>> Visitor<'_> for Text<F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    #[inline]
    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        (self.1)(text).map_err(E::custom)
    }
}

/// The entry of `known` that a key names.
pub(super) fn field(key: &str, known: &[&'static str]) -> Result<&'static str, String> {
    if let Some(name) = known.iter().find(|&&name| name == key) {
        return Ok(name);
    }
    let key: String = key.chars().take(60).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&key.to_lowercase(), name);
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    Err(format!(
        "unknown field {key:?}; did you mean {:?}? The fields are {}",
        nearest.unwrap_or(&""),
        known.join(", ")
    ))
}

/// Reads an id, keeping its text in a buffer that all vertices share.
pub(super) struct IdIn<'a>(pub(super) &'a mut String);

#[derive(Clone, Copy)]
pub(super) enum ReadId {
    Number(i64),
    InBuffer,
}

impl ReadId {
    pub(super) fn with(self, buffer: &str) -> Id<'_> {
        match self {
            ReadId::Number(number) => Id::Number(number),
            ReadId::InBuffer => Id::Text(buffer),
        }
    }
}

impl Visitor<'_> for IdIn<'_> {
    type Value = Option<ReadId>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text or an integer for an id or a label")
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Self::Value, E> {
        Ok(Some(ReadId::Number(value)))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Self::Value, E> {
        match i64::try_from(value) {
            Ok(value) => self.visit_i64(value),
            Err(_) => self.visit_str(&value.to_string()),
        }
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        text.clone_into(self.0);
        Ok(Some(ReadId::InBuffer))
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }
}

/// A pair of vertex positions.
pub(super) struct Edge(pub(super) usize, pub(super) usize);

impl<'de> Deserialize<'de> for Edge {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Edge, D::Error> {
        deserializer.deserialize_seq(Edge(0, 0))
    }
}

impl<'de> Visitor<'de> for Edge {
    type Value = Edge;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an edge: two positions in \"vertices\", such as [0, 1]")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<Edge, A::Error> {
        let mut ends = [0; 2];
        for (found, end) in ends.iter_mut().enumerate() {
            let read = pair.next_element_seed(Any(Whole("a position in \"vertices\"")))?;
            let position = read.flatten().ok_or_else(|| Error::invalid_length(found, &self))?;
            *end = usize::try_from(position).unwrap_or(usize::MAX);
        }
        match pair.next_element::<IgnoredAny>()? {
            None => Ok(Edge(ends[0], ends[1])),
            Some(_) => Err(Error::custom("an edge has more than two ends")),
        }
    }
}
