//! Plans in JSON and MessagePack: our results, lists, `{id: district}` and Districtr's files.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::rows::Listed;
use super::{Labels, Stated};
use crate::error::{Result, fail};
use crate::formats::json::{self, JsonKind};
use crate::formats::{faults, instance};
use crate::table::{Cell, Column};
use crate::words::quoted;
use fcd_core::FORMAT;

/// What tools write for a unit without a district.
const NO_DISTRICT: f64 = -1.0;

#[derive(Deserialize)]
struct PlanFile {
    assignment: Option<Districts>,
    /// Of our results.
    ids: Option<Vec<Value>>,
    labels: Option<Vec<String>>,
    status: Option<String>,
    format: Option<u32>,
    plans: Option<IgnoredAny>,
    /// Of instances.
    vertices: Option<IgnoredAny>,
    /// Of Districtr's plans.
    #[serde(rename = "idColumn")]
    id_column: Option<Value>,
}

enum Districts {
    InOrder(Vec<Option<f64>>),
    /// Not a map, which would lose an id that is listed twice.
    ById(Vec<(String, Value)>),
}

/// Whether the JSON is no map and no graph.
pub(super) fn is_plan(text: &str) -> bool {
    matches!(
        json::kind(&json::quote_non_finite(text)),
        JsonKind::Instance | JsonKind::NeighborLists
    )
}

pub(super) fn from_message_pack(bytes: &[u8]) -> Result<Stated> {
    match instance::unpack::<PlanFile>(bytes)?.0.stated()? {
        Some(stated) => Ok(stated),
        None => fail!("there is no \"assignment\", so this is not a plan"),
    }
}

pub(crate) fn from_json(text: &str) -> Result<Stated> {
    let text = &*json::quote_non_finite(text);
    if text.trim_start().starts_with('{') {
        let file: PlanFile = serde_json::from_str(text).map_err(faults::from_json)?;
        if let Some(stated) = file.stated()? {
            return Ok(stated);
        }
    }
    match serde_json::from_str(text).map_err(faults::from_json)? {
        Districts::InOrder(numbers) => in_order(numbers, None).map(Stated::InOrder),
        Districts::ById(entries) => by_id(entries, None),
    }
}

impl PlanFile {
    /// `None` if the object has none of the known fields.
    fn stated(self) -> Result<Option<Stated>> {
        if let Some(format) = self.format.filter(|&format| format > FORMAT) {
            fail!("the result has format {format}, which is newer than this version reads");
        }
        let numbers = match (self.assignment, self.status) {
            (Some(Districts::InOrder(numbers)), _) => numbers,
            (Some(Districts::ById(entries)), _) => return by_id(entries, self.id_column).map(Some),
            (None, _) if self.plans.is_some() => {
                fail!(
                    "this is a frontier of several plans; `frontier --plans FOLDER` saves each one"
                )
            }
            (None, Some(status)) => fail!("the result is {} and holds no plan", quoted(status)),
            (None, None) if self.vertices.is_some() => fail!("this is an instance, not a plan"),
            (None, None) if self.format.is_some() => {
                fail!("there is no \"assignment\", so this is not a plan")
            }
            (None, None) => return Ok(None),
        };
        let labels = in_order(numbers, self.labels.as_deref())?;
        let Some(ids) = self.ids else { return Ok(Some(Stated::InOrder(labels))) };
        if ids.len() != labels.len() {
            fail!(
                "the result has {} ids, but {} vertices in \"assignment\"",
                ids.len(),
                labels.len()
            );
        }
        let listed = listed(ids.iter().map(text_of).zip(labels));
        Ok(Some(Stated::ById(Box::new(Listed { is_ours: true, ..listed }))))
    }
}

/// Results number districts from 0, and people from 1. Numerical tools write 0 as `0.0`.
fn in_order(numbers: Vec<Option<f64>>, names: Option<&[String]>) -> Result<Labels> {
    let label = |(v, number): (usize, Option<f64>)| {
        let Some(number) = number else { return Ok(None) };
        if number == NO_DISTRICT {
            return Ok(Some(number.to_string()));
        }
        if number.fract() != 0.0 || !(0.0..1e15).contains(&number) {
            fail!("vertex {v} has the district {number}; districts are whole numbers from 0");
        }
        match names.map(|names| names.get(number as usize)) {
            None => Ok(Some((number as u64 + 1).to_string())),
            Some(Some(name)) => Ok(Some(name.clone())),
            Some(None) => {
                fail!("vertex {v} has the district {number}, which \"labels\" does not name")
            }
        }
    };
    numbers.into_iter().enumerate().map(label).collect()
}

fn by_id(entries: Vec<(String, Value)>, id_column: Option<Value>) -> Result<Stated> {
    let row = |(id, value): (String, Value)| {
        let district = match value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice) {
            [] | [Value::Null] => None,
            [district @ (Value::Number(_) | Value::String(_))] => {
                Some(match text_of(district).parse::<u64>() {
                    // Districtr stores its districts from 0, and shows them from 1.
                    Ok(number) if id_column.is_some() => number.saturating_add(1).to_string(),
                    _ => text_of(district),
                })
            }
            _ => fail!("the unit {} needs one district, and has {}", quoted(id), quoted(&value)),
        };
        Ok((id, district))
    };
    let rows: Vec<_> = entries.into_iter().map(row).collect::<Result<_>>()?;
    let key_name = id_column.as_ref().and_then(|column| column["key"].as_str()).map(String::from);
    Ok(Stated::ById(Box::new(Listed { key_name, ..listed(rows.into_iter()) })))
}

fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => Cell::number(&other.to_string()).to_string(),
    }
}

fn listed(entries: impl ExactSizeIterator<Item = (String, Option<String>)>) -> Listed {
    let mut ids = Column::named("id");
    let mut districts = Column::default();
    let rows = entries.len();
    for (row, (id, district)) in entries.enumerate() {
        ids.set(row, Cell::Text(&id));
        districts.set(row, district.as_deref().map_or(Cell::Missing, Cell::Text));
    }
    Listed { ids: vec![ids], districts, rows, lines: Vec::new(), key_name: None, is_ours: false }
}

impl<'de> Deserialize<'de> for Districts {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Districts, D::Error> {
        input.deserialize_any(DistrictsVisitor)
    }
}

struct DistrictsVisitor;

impl<'de> Visitor<'de> for DistrictsVisitor {
    type Value = Districts;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of districts, or an object with the district of each id")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Districts, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Districts::InOrder)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Districts, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Districts::ById)
    }
}
