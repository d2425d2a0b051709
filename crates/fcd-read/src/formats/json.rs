//! What the JSON formats share: telling them apart, and streaming objects into a table.

use std::borrow::Cow;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::Result;
use crate::formats::faults::from_json;
use crate::table::{Cell, Table};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum JsonKind {
    Instance,
    NetworkX,
    GeoJson,
    TopoJson,
    /// `{id: [neighbours]}`.
    NeighborLists,
    /// `{id: {column: value}}`, or a list of such rows.
    Records,
}

/// Decides by the first telling key. What has none is left to the instance reader to explain.
pub(crate) fn kind(text: &str) -> JsonKind {
    struct Keys<'a>(&'a mut JsonKind);

    impl<'de> Visitor<'de> for Keys<'_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
            let (mut has_only_lists, mut has_only_rows) = (true, true);
            while let Some(key) = next_key(&mut map)? {
                let decided = match &*key {
                    "vertices" => Some(JsonKind::Instance),
                    "nodes" | "adjacency" => Some(JsonKind::NetworkX),
                    "features" | "geometry" => Some(JsonKind::GeoJson),
                    "arcs" | "objects" => Some(JsonKind::TopoJson),
                    _ => None,
                };
                if let Some(kind) = decided {
                    *self.0 = kind;
                    return Ok(());
                }
                let value = map.next_value::<&RawValue>()?.get();
                let is_list = value.starts_with('[');
                has_only_rows &= value.starts_with('{') && key != "assignment";
                match &*key {
                    "k" if !is_list => {
                        *self.0 = JsonKind::Instance;
                        return Ok(());
                    }
                    // Web services put links in GeoJSON too, so a later key may overrule this.
                    "links" => (*self.0, has_only_lists) = (JsonKind::NetworkX, false),
                    _ if has_only_rows => (*self.0, has_only_lists) = (JsonKind::Records, false),
                    _ if *self.0 == JsonKind::Records => *self.0 = JsonKind::Instance,
                    _ if !has_only_lists => {}
                    _ if is_list && key != "edges" && key != "assignment" => {
                        *self.0 = JsonKind::NeighborLists;
                    }
                    _ => (*self.0, has_only_lists) = (JsonKind::Instance, false),
                }
            }
            Ok(())
        }
    }

    if text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
        return JsonKind::Records;
    }
    let mut kind = JsonKind::Instance;
    // Stopping early is an error to the parser, and the real reader reports the real ones.
    _ = serde_json::Deserializer::from_str(text).deserialize_map(Keys(&mut kind));
    kind
}

/// Python writes `NaN` and `Infinity` bare, which JSON forbids. As text they reach the check that
/// names their unit and column, and harm nothing in a column that is not used.
pub(crate) fn quote_non_finite(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let bytes = text.as_bytes();
    let mut quoted = String::new();
    let mut at = 0;
    let mut copied = 0;
    let mut in_string = false;
    while at < bytes.len() {
        match bytes[at] {
            b'"' => in_string = !in_string,
            b'\\' if in_string => at += 1,
            b'N' | b'I' | b'-' if !in_string => {
                let mut words = ["NaN", "Infinity", "-Infinity"].into_iter();
                if let Some(word) = words.find(|word| text[at..].starts_with(word)) {
                    quoted.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    (quoted + &text[copied..]).into()
}

/// Runs a visitor over a whole text.
pub(crate) fn visit<'de, V: Visitor<'de>>(text: &'de str, visitor: V) -> Result<V::Value> {
    let mut input = serde_json::Deserializer::from_str(text);
    let value = input.deserialize_any(visitor).map_err(from_json)?;
    input.end().map_err(from_json)?;
    Ok(value)
}

/// The next key, borrowed from the text unless it has escapes.
pub(crate) fn next_key<'de, A: MapAccess<'de>>(
    map: &mut A,
) -> Result<Option<Cow<'de, str>>, A::Error> {
    #[derive(serde::Deserialize)]
    struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

    Ok(map.next_key::<Key<'de>>()?.map(|key| key.0))
}

/// Something that takes the entries of JSON objects one by one.
pub(crate) trait Entries<'de> {
    /// The words for the object in an error.
    const WHAT: &'static str;

    /// Must read exactly one value from `map`.
    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error>;

    /// Called after each object.
    fn end(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Feeds an object to its [`Entries`]. Null counts as an empty object.
pub(crate) struct Object<'a, T>(pub(crate) &'a mut T);

impl<'de, T: Entries<'de>> Visitor<'de> for Object<'_, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an object for {}", T::WHAT)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = next_key(&mut map)? {
            self.0.entry(&key, &mut map)?;
        }
        self.visit_unit()
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.0.end().map_err(E::custom)
    }
}

/// Feeds each object of a list to the same [`Entries`].
pub(crate) struct Objects<'a, T>(pub(crate) &'a mut T);

impl<'de, T: Entries<'de>> Visitor<'de> for Objects<'_, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list with an object for {}", T::WHAT)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(Seed(Object(self.0)))?.is_some() {}
        Ok(())
    }
}

/// A visitor with state, in the form that serde's maps and lists take.
pub(crate) struct Seed<V>(pub(crate) V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Seed<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<V::Value, D::Error> {
        input.deserialize_any(self.0)
    }
}

pub(crate) fn skip<'de, A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
    map.next_value::<IgnoredAny>().map(drop)
}

/// Hands the next value to `take` as a cell.
pub(crate) fn next_cell<'de, A: MapAccess<'de>>(
    map: &mut A,
    take: impl FnOnce(Cell<'_>),
) -> Result<(), A::Error> {
    map.next_value_seed(Seed(AsCell(take)))
}

/// Reads the next value into the table's current row.
pub(crate) fn read_cell<'de, A: MapAccess<'de>>(
    table: &mut Table,
    key: &str,
    map: &mut A,
) -> Result<(), A::Error> {
    let column = table.column_number(key).map_err(Error::custom)?;
    table.expect_new(column);
    next_cell(map, |cell| table.set(column, cell))
}

/// Takes objects as the cells of a table's current row.
#[derive(Default)]
pub(crate) struct Properties(pub(crate) Table);

impl<'de> Entries<'de> for Properties {
    const WHAT: &'static str = "\"properties\"";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        read_cell(&mut self.0, key, map)
    }
}

/// Hands a value to the function as a cell.
pub(crate) struct AsCell<F>(pub(crate) F);

impl<F: FnOnce(Cell<'_>)> AsCell<F> {
    fn give<E>(self, cell: Cell<'_>) -> Result<(), E> {
        (self.0)(cell);
        Ok(())
    }
}

impl<'de, F: FnOnce(Cell<'_>)> Visitor<'de> for AsCell<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.give(Cell::Missing)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.give(Cell::Json(if value { "true" } else { "false" }))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<(), E> {
        self.give(Cell::Int(value))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        match i64::try_from(value) {
            Ok(value) => self.give(Cell::Int(value)),
            Err(_) => self.give(Cell::Text(&value.to_string())),
        }
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        self.give(Cell::Float(value))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.give(Cell::Text(text))
    }

    /// NetworkX writes the ids of a grid as lists, so a list becomes its own text.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element::<serde_json::Value>()? {
            items.push(item.to_string());
        }
        self.give(Cell::Json(&format!("[{}]", items.join(", "))))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            entries.push([key.get(), value.get()].join(":"));
        }
        // JSON has raw line ends only between its values.
        let text = format!("{{{}}}", entries.join(",")).replace(['\n', '\r'], "");
        self.give(Cell::Json(&text))
    }
}
