//! The options of reading.

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::error::{Result, fail};
use crate::text::encoding_named;
use crate::words::quoted;
use crate::{Adjacency, DecimalMark};

/// Reads any supported file, detecting its format.
///
/// Each option is the command-line flag of the same name, and messages call it by that flag.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(crate) colors: Colors,
    pub(crate) size: Option<String>,
    pub(crate) id: Option<String>,
    encoding: Option<String>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) missing_as_zero: bool,
    pub(crate) edges: Option<PathBuf>,
    pub(crate) joins: Vec<PathBuf>,
    pub(crate) join_id: Option<String>,
    pub(crate) adjacency: Adjacency,
    pub(crate) snap: f64,
    pub(crate) links: Vec<[String; 2]>,
    pub(crate) link_islands: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Colors {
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

    /// Takes the edges from this file: pairs of ids, or a graph in any text format.
    #[must_use]
    pub fn with_edges(self, path: impl Into<PathBuf>) -> Reader {
        Reader { edges: Some(path.into()), ..self }
    }

    /// Adds the columns of a CSV file, matching its rows by id. Each call adds a file.
    #[must_use]
    pub fn with_join(mut self, path: impl Into<PathBuf>) -> Reader {
        self.joins.push(path.into());
        self
    }

    /// Names the joined files' column of ids. The default is the one that matches best.
    #[must_use]
    pub fn with_join_id(self, column: impl Into<String>) -> Reader {
        Reader { join_id: Some(column.into()), ..self }
    }

    /// Sets when two polygons are neighbours.
    #[must_use]
    pub fn with_adjacency(self, adjacency: Adjacency) -> Reader {
        Reader { adjacency, ..self }
    }

    /// Counts boundaries as touching across gaps up to this wide, in the map's own units.
    #[must_use]
    pub fn with_snap(self, distance: f64) -> Reader {
        Reader { snap: if distance > 0.0 { distance.min(1e30) } else { 0.0 }, ..self }
    }

    /// Adds an edge between the units with these ids. Each call adds one.
    #[must_use]
    pub fn with_link(mut self, a: impl Into<String>, b: impl Into<String>) -> Reader {
        self.links.push([a.into(), b.into()]);
        self
    }

    /// Joins each island to the nearest unit outside it, until the graph is connected.
    #[must_use]
    pub fn with_link_islands(self, link_islands: bool) -> Reader {
        Reader { link_islands, ..self }
    }

    pub(crate) fn refuse_column_options(&self) -> Result<()> {
        let given = [
            ("--counts", matches!(self.colors, Colors::Counts(_))),
            ("--color", matches!(&self.colors, Colors::Labels(name) if name != "color")),
            ("--size", self.size.as_ref().is_some_and(|name| name != "size")),
            ("--id", self.id.as_ref().is_some_and(|name| name != "id")),
            ("--edges", self.edges.is_some()),
            ("--join", !self.joins.is_empty()),
        ];
        if let Some((flag, _)) = given.iter().find(|(_, given)| *given) {
            fail!("an instance file has its own colours, sizes, ids and edges; leave out {flag}");
        }
        Ok(())
    }

    pub(crate) fn encoding(&self) -> Result<Option<&'static Encoding>> {
        let Some(name) = &self.encoding else { return Ok(None) };
        match encoding_named(name) {
            None => fail!("{} is not an encoding; one is windows-1252", quoted(name)),
            found => Ok(found),
        }
    }
}
