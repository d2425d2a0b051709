//! Anybody's plan, read from a file.

use fcd_core::Graph;
use serde::Deserialize;

use crate::Assignment;
use crate::error::{Error, Result, fail};
use crate::formats::faults::from_json;
use crate::formats::{self, Content, delimited, instance};
use crate::table::ids::{IdIndex, cell_of, same_id};
use crate::table::roles::{Role, require};
use crate::table::{Cell, Column, Table};
use crate::text::decode;
use crate::words::quoted;

/// Reads a result, a JSON list, a CSV, or any map with a column of districts.
pub(crate) fn parse(
    path: &std::path::Path,
    bytes: &[u8],
    graph: &Graph,
    column: Option<&str>,
    reader: &crate::Reader,
    notices: &mut Vec<String>,
) -> Result<Assignment> {
    let encoding = reader.encoding()?;
    if instance::is_message_pack(bytes) {
        return instance::unpack::<ResultFile>(bytes)?.0.assignment();
    }
    if matches!(crate::text::extension(path).as_str(), "shp" | "zip" | "geojson") {
        let Content::Layer(layer) = formats::parse(path, bytes, encoding, notices)? else {
            fail!("this is an instance, not a plan");
        };
        return from_table(&layer.table, graph, column, reader.id.as_deref());
    }
    let text = decode(bytes, encoding, notices)?;
    match text.trim_start().bytes().next() {
        Some(b'{') => serde_json::from_str::<ResultFile>(&text).map_err(from_json)?.assignment(),
        Some(b'[') => from_numbers(serde_json::from_str(&text).map_err(from_json)?),
        _ => {
            let table = delimited::table_of_units(&text, |id| is_unit(graph, id), notices)?;
            let table = with_header(table, graph)?;
            from_table(&table, graph, column, reader.id.as_deref())
        }
    }
}

#[derive(Deserialize)]
struct ResultFile {
    plans: Option<serde::de::IgnoredAny>,
    assignment: Option<Vec<Option<f64>>>,
    status: Option<String>,
    format: Option<u32>,
}

impl ResultFile {
    fn assignment(self) -> Result<Assignment> {
        if let Some(format) = self.format.filter(|&format| format > crate::results::record::FORMAT)
        {
            fail!("the result has format {format}, which is newer than this version reads");
        }
        match (self.assignment, self.status) {
            (Some(numbers), _) => from_numbers(numbers),
            (None, _) if self.plans.is_some() => {
                fail!(
                    "this is a frontier of several plans; `frontier --plans FOLDER` saves each one"
                )
            }
            (None, Some(status)) => fail!("the result is {} and holds no plan", quoted(status)),
            (None, None) => fail!("there is no \"assignment\", so this is not a plan"),
        }
    }
}

/// Results number districts from 0, and people from 1. Numerical tools write 0 as `0.0`.
fn from_numbers(numbers: Vec<Option<f64>>) -> Result<Assignment> {
    let is_district = |number: f64| number.fract() == 0.0 && (0.0..1e15).contains(&number);
    for (v, number) in numbers.iter().enumerate() {
        if let Some(number) = number.filter(|&number| !is_district(number)) {
            fail!("vertex {v} has the district {number}; districts are whole numbers from 0");
        }
    }
    let label = |number: f64| (number as u64 + 1).to_string();
    Ok(Assignment::from_labels(numbers.into_iter().map(|number| number.map(label))))
}

fn is_unit(graph: &Graph, id: Cell<'_>) -> bool {
    (0..graph.vertex_count()).any(|v| same_id(id, cell_of(graph.id(v))))
}

/// Block equivalency files have no header: their first row is a unit like the others.
fn with_header(table: Table, graph: &Graph) -> Result<Table> {
    let [ids, districts] = &table.columns[..] else { return Ok(table) };
    let first = Cell::Text(&ids.name);
    if !is_unit(graph, first) || ids.values().any(|id| same_id(id, first)) {
        return Ok(table);
    }
    let mut whole = Table::default();
    for (name, column) in [("id", ids), ("district", districts)] {
        let mut renamed = Column::named(name);
        renamed.set(0, Cell::Text(&column.name));
        (0..table.rows).for_each(|row| renamed.set(row + 1, column.get(row)));
        whole.add_column(renamed)?;
    }
    whole.rows = table.rows + 1;
    whole.lines = std::iter::once(1).chain(table.lines.iter().copied()).collect();
    Ok(whole)
}

fn from_table(
    table: &Table,
    graph: &Graph,
    district_name: Option<&str>,
    id_name: Option<&str>,
) -> Result<Assignment> {
    let districts = match (district_name, table.find_any(&["district"]), &table.columns[..]) {
        (None, Some(column), _) | (None, None, [_, column]) => column,
        (name, ..) => require(table, name.unwrap_or("district"), Role::Labels)?,
    };
    let first_other = table.columns.iter().find(|column| !std::ptr::eq(*column, districts));
    let Some(ids) = table.find_any(&["id", id_name.unwrap_or("id")]).or(first_other) else {
        fail!("a plan needs two columns, id and district");
    };
    let vertices = graph.vertex_count();
    let id_in =
        |row| Some(ids.get(row)).filter(|&id| id != Cell::Missing).unwrap_or(Cell::Text(""));
    // Vertices with and without given ids can share one, so rows in the graph's order go by it.
    if table.rows == vertices && (0..vertices).all(|v| same_id(id_in(v), cell_of(graph.id(v)))) {
        return Ok(Assignment::from_column(districts, (0..vertices).map(Some)));
    }
    let index = IdIndex::of_graph(graph);
    let mut rows = vec![None; vertices];
    for row in 0..table.rows {
        let id = id_in(row);
        let cause = match index.find(id) {
            Some(v) if rows[v].replace(row).is_none() => continue,
            Some(_) => format!("the unit {} is listed twice", quoted(id)),
            None => format!(
                "no unit has the id {}{}; the ids are like {}, and --id chooses another column",
                quoted(id),
                index.hint(id),
                quoted(graph.id(0))
            ),
        };
        return Err(table.lines.get(row).into_iter().fold(Error::new(cause), |e, &l| e.on_line(l)));
    }
    Ok(Assignment::from_column(districts, rows.into_iter()))
}
