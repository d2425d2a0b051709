//! Units that another program holds in memory.

use crate::error::{Error, Result, fail};
use crate::formats::layer::{Borders, Layer, Listing, repair};
use crate::formats::wkb;
use crate::limits::check_vertices;
use crate::notes::Notes;
use crate::table::ids::unique_ids;
use crate::table::{Cell, Column, loose_name};
use crate::words::{plural, quoted};
use fcd_geo::{Crs, Shapes};

/// One cell of a [`Frame`].
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A gap.
    Missing,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// Any other number. NaN is a gap.
    Float(f64),
    /// Text, which is read as a number where one is needed.
    Text(String),
    /// A list or an object, whose members have dotted names.
    Nested(serde_json::Value),
}

/// Units as a data frame or a graph library holds them. Every list has an entry for each row.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// The number of units.
    pub rows: usize,
    /// The columns, with their names.
    pub columns: Vec<(String, Vec<Value>)>,
    /// The ids, unless `--id` names a column. They become a column `id`, or `index` if that is taken.
    pub ids: Option<Vec<Value>>,
    /// Each unit's shape as well-known binary, if it has one.
    pub geometries: Option<Vec<Option<Vec<u8>>>>,
    /// The shapes' coordinate system: well-known text, or a code such as `EPSG:4269`.
    pub crs: Option<String>,
    /// Pairs of rows, from 0. Without them the polygons give the edges.
    pub edges: Option<Vec<(usize, usize)>>,
    /// The length of the border along each of those edges, as GerryChain's `shared_perim`.
    pub shared_lengths: Vec<Value>,
}

impl Frame {
    pub(super) fn into_layer(self, notices: &mut Notes) -> Result<Layer> {
        check_vertices(self.rows)?;
        let mut layer = Layer::default();
        layer.table.rows = self.rows;
        // The ids come first, where `Borders` looks for them.
        if let Some(ids) = &self.ids {
            let is_free =
                |name: &&str| self.columns.iter().all(|(taken, _)| loose_name(taken) != *name);
            let ids =
                self.column(["id", "index"].into_iter().find(is_free).unwrap_or("unit id"), ids)?;
            unique_ids(&layer.table, &ids)?;
            layer.borders = self.borders(&ids);
            layer.id_column = Some(layer.table.add_column(ids)?);
        }
        for (name, values) in &self.columns {
            layer.table.add_column(self.column(name, values)?)?;
        }
        if let Some(geometries) = &self.geometries {
            layer.shapes = Some(self.shapes(geometries)?);
        }
        if let Some(edges) = &self.edges {
            if let Some((u, v)) = edges.iter().find(|&&(u, v)| u.max(v) >= self.rows) {
                fail!("an edge joins rows {u} and {v}, but there are {}", plural(self.rows, "row"));
            }
            let edges = edges.iter().map(|&(u, v)| (u as u32, v as u32)).collect();
            layer.edges = Some(repair(edges, Listing::Undirected, notices));
        }
        Ok(layer)
    }

    fn borders(&self, ids: &Column) -> Borders {
        let lengths = column_of("shared_perim", &self.shared_lengths);
        let Some(edges) = self.edges.as_ref().filter(|_| lengths.values().len() > 0) else {
            return Borders::default();
        };
        let ends = ids.select(edges.iter().flat_map(|&(u, v)| [Some(u), Some(v)]));
        Borders { ends, lengths, count: edges.len() }
    }

    fn check_length(&self, name: &str, length: usize) -> Result<()> {
        if length != self.rows {
            let values = plural(length, "value");
            let rows = plural(self.rows, "row");
            fail!("the column {} has {values} for {rows}", quoted(name));
        }
        Ok(())
    }

    fn column(&self, name: &str, values: &[Value]) -> Result<Column> {
        self.check_length(name, values.len())?;
        Ok(column_of(name, values))
    }

    fn shapes(&self, geometries: &[Option<Vec<u8>>]) -> Result<Shapes> {
        self.check_length("geometry", geometries.len())?;
        let mut shapes = Shapes::default();
        for (row, geometry) in geometries.iter().enumerate() {
            let added = geometry.iter().try_for_each(|bytes| wkb::add(&mut shapes, bytes));
            added.map_err(|error| Error::new(format_args!("row {row}: {error}")))?;
            shapes.end_unit();
        }
        shapes.crs = self.crs.as_deref().and_then(Crs::parse);
        Ok(shapes)
    }
}

pub(super) fn column_of(name: &str, values: &[Value]) -> Column {
    let mut column = Column::named(name);
    for (row, value) in values.iter().enumerate() {
        match value {
            Value::Missing => {}
            Value::Bool(value) => column.set(row, Cell::Json(&value.to_string())),
            Value::Int(value) => column.set(row, Cell::Int(*value)),
            Value::Float(value) => column.set(row, Cell::Float(*value)),
            Value::Text(text) => column.set(row, Cell::Text(text)),
            Value::Nested(value) => column.set(row, Cell::Json(&value.to_string())),
        }
    }
    column
}
