//! From a file and a choice of columns to a validated graph.

use std::path::Path;

use encoding_rs::Encoding;
use fcd_core::{Draft, Graph, GraphBuilder, Id};

use crate::columns::{Role, Values, require};
use crate::dataset::within;
use crate::error::{Result, fail};
use crate::formats::{self, Content};
use crate::ids::{identifies, whole};
use crate::layer::{Layer, unique_ids};
use crate::table::{Cell, Column, Table};
use crate::text::{encoding_named, read_bytes};
use crate::words::quoted;
use crate::{Dataset, DecimalMark, Error};

/// Reads any supported file, detecting its format.
///
/// Each option is the command-line flag of the same name, and messages call it by that flag.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    colors: Colors,
    size: Option<String>,
    pub(crate) id: Option<String>,
    encoding: Option<String>,
    decimal_mark: Option<DecimalMark>,
    missing_as_zero: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Colors {
    #[default]
    Unchosen,
    Counts(Vec<String>),
    Labels(String),
}

impl Reader {
    /// Takes each of these columns as the counts of one colour.
    #[must_use]
    pub fn with_counts(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Reader {
        Reader { colors: Colors::Counts(columns.into_iter().map(Into::into).collect()), ..self }
    }

    /// Takes this column as the name of each unit's colour. The default is a column `color`.
    #[must_use]
    pub fn with_color(self, column: impl Into<String>) -> Reader {
        Reader { colors: Colors::Labels(column.into()), ..self }
    }

    /// Takes this column as the size. The default is the sum of the counts.
    #[must_use]
    pub fn with_size(self, column: impl Into<String>) -> Reader {
        Reader { size: Some(column.into()), ..self }
    }

    /// Takes this column as the id.
    #[must_use]
    pub fn with_id(self, column: impl Into<String>) -> Reader {
        Reader { id: Some(column.into()), ..self }
    }

    /// Reads text that has no byte-order mark in this encoding, such as `windows-1250`.
    #[must_use]
    pub fn with_encoding(self, name: impl Into<String>) -> Reader {
        Reader { encoding: Some(name.into()), ..self }
    }

    /// Settles whether `1.234` is a fraction or thousands.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Reader {
        Reader { decimal_mark: Some(mark), ..self }
    }

    /// Reads an empty, null or NaN count as 0, where the default is to refuse it.
    #[must_use]
    pub fn with_missing_as_zero(self, missing_as_zero: bool) -> Reader {
        Reader { missing_as_zero, ..self }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset, Error> {
        let path = path.as_ref();
        self.read_from(path, &read_bytes(path)?)
    }

    /// Reads a file that is already in memory. `path` names it in messages.
    pub fn read_from(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Dataset, Error> {
        let path = path.as_ref();
        let mut notices = Vec::new();
        let content = within(path, &mut notices, |notices| {
            formats::parse(path, bytes, self.encoding()?, notices)
        })?;
        let (draft, table, colored) = match content {
            Content::Instance(draft) => (draft, Table::default(), true),
            Content::Layer(layer) => within(path, &mut notices, |notices| {
                let ids = self.ids(&layer)?;
                let (graph, colored) = self.graph(&layer, &ids, notices)?;
                let mut draft = Draft::new(graph);
                draft.name = path
                    .file_stem()
                    .filter(|&stem| stem != "-")
                    .map(|stem| stem.to_string_lossy().into());
                Ok((draft, layer.table, colored))
            })?,
        };
        Ok(Dataset { path: path.into(), reader: self.clone(), draft, table, colored, notices })
    }

    pub(crate) fn encoding(&self) -> Result<Option<&'static Encoding>> {
        let Some(name) = &self.encoding else { return Ok(None) };
        match encoding_named(name) {
            None => fail!("{} is not an encoding; one is windows-1252", quoted(name)),
            found => Ok(found),
        }
    }

    /// The chosen column, or the format's own ids, or a column `id`, or else the row numbers.
    fn ids(&self, layer: &Layer) -> Result<Column> {
        let table = &layer.table;
        let column = match (&self.id, layer.id_column) {
            (Some(name), _) => Some(require(table, name, Role::Ids)?),
            (None, Some(own)) => return Ok(table.columns[own].clone()),
            (None, None) => table.find_any(&["id"]).filter(|ids| identifies(ids, table.rows)),
        };
        if let Some(column) = column {
            unique_ids(table, column)?;
            return Ok(column.clone());
        }
        let mut numbers = Column::default();
        (0..table.rows).for_each(|row| numbers.set(row, Cell::Int(row as i64)));
        Ok(numbers)
    }

    /// The graph, and whether it has colours.
    fn graph(
        &self,
        layer: &Layer,
        ids: &Column,
        notices: &mut Vec<String>,
    ) -> Result<(Graph, bool)> {
        let table = &layer.table;
        let values = Values::new(table, ids, self.decimal_mark, self.missing_as_zero);
        let mut builder = Graph::builder();
        let colored = self.add_vertices(&mut builder, table, &values, notices)?;
        let positions = values.positions();
        for row in 0..table.rows {
            match whole(ids.get(row)) {
                Cell::Int(number) => builder.set_id(row, Id::Number(number)),
                Cell::Text(text) => builder.set_id(row, Id::Text(text)),
                other => builder.set_id(row, Id::Text(&other.to_string())),
            }
            if let Some(positions) = &positions {
                builder.set_position(row, positions[row]);
            }
        }
        for &(u, v) in layer.edges.iter().flatten() {
            builder.add_edge(u as usize, v as usize);
        }
        Ok((builder.build().map_err(Error::new)?, colored))
    }

    fn add_vertices(
        &self,
        builder: &mut GraphBuilder,
        table: &Table,
        values: &Values<'_>,
        notices: &mut Vec<String>,
    ) -> Result<bool> {
        let mut counts = Vec::new();
        let mut labels = None;
        match &self.colors {
            Colors::Counts(names) => {
                for name in names {
                    let name = &require(table, name, Role::Numbers)?.name;
                    if builder.color(name) < counts.len() {
                        fail!("--counts names the column {} twice", quoted(name));
                    }
                    counts.push(values.counts(name, notices)?);
                }
            }
            Colors::Labels(name) => labels = Some(require(table, name, Role::Labels)?),
            Colors::Unchosen => {
                let complete =
                    |column: &&Column| (0..table.rows).all(|row| !column.get(row).is_blank());
                labels = table.find_any(&["color", "colour"]).filter(complete);
            }
        }
        let sizes = self.size.as_ref().map(|name| values.counts(name, notices)).transpose()?;
        for row in 0..table.rows {
            let size = sizes.as_ref().map(|sizes| sizes[row]);
            if counts.is_empty() {
                let label = labels.map(|column| values.label(column, row)).transpose()?.flatten();
                let color = label.map(|label| (builder.color(&label), 1));
                builder.add_vertex(color, size.or(Some(1)));
            } else {
                builder.add_vertex(counts.iter().map(|column| column[row]).enumerate(), size);
            }
        }
        Ok(labels.is_some() || !counts.is_empty())
    }
}
