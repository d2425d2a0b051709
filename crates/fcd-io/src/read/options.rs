//! The options of reading.

use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::{Result, fail};
use crate::formats::settings::{Purpose, Settings};
use crate::table::units::{KeyKind, Units};
use crate::table::{Column, Table, loose_name};
use crate::text::Charset;
use crate::watch::Watch;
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
    pub(crate) added_edges: Vec<PathBuf>,
    pub(crate) links: Vec<Pair>,
    pub(crate) unlinks: Vec<Pair>,
    pub(crate) link_islands: bool,
    /// Columns and patterns.
    pub(crate) excludes: Vec<[String; 2]>,
    pub(crate) includes: Vec<[String; 2]>,
    pub(crate) added_maps: Vec<PathBuf>,
    layers: Vec<String>,
    pub(crate) watch: Watch,
}

/// Two units, as `--link` and `--unlink` name them.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
pub enum Pair {
    /// Their ids.
    Ids([String; 2]),
    /// Text with several commas, of which one parts two ids.
    Unsplit(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Colors {
    #[default]
    Unchosen,
    Counts(Vec<String>),
    Labels(String),
}

impl Reader {
    /// Takes each of these as the counts of one colour: a column, a sum `A+B` or `NAME=A+B`, or a
    /// nested value `a.b.c`.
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

    /// Takes the edges from this file: pairs of ids, lists of neighbours, a matrix or any graph.
    #[must_use]
    pub fn with_edges(self, path: impl Into<PathBuf>) -> Reader {
        Reader { edges: Some(path.into()), ..self }
    }

    /// Adds the columns of a table or a map, matching its rows by id. Each call adds a file.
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
        self.links.push(Pair::Ids([a.into(), b.into()]));
        self
    }

    /// Removes the edge between the units with these ids. Each call removes one.
    #[must_use]
    pub fn with_unlink(mut self, a: impl Into<String>, b: impl Into<String>) -> Reader {
        self.unlinks.push(Pair::Ids([a.into(), b.into()]));
        self
    }

    /// Adds pairs to link and to unlink, as the command line gives them.
    #[must_use]
    pub fn with_pairs(mut self, links: &[Pair], unlinks: &[Pair]) -> Reader {
        self.links.extend_from_slice(links);
        self.unlinks.extend_from_slice(unlinks);
        self
    }

    /// Adds the edges in this file to those of the input. Each call adds a file.
    #[must_use]
    pub fn with_add_edges(mut self, path: impl Into<PathBuf>) -> Reader {
        self.added_edges.push(path.into());
        self
    }

    /// Leaves out the units whose value in the column matches the pattern, in which `*` is any
    /// text. Each call adds a pattern.
    #[must_use]
    pub fn with_exclude(mut self, column: impl Into<String>, pattern: impl Into<String>) -> Reader {
        self.excludes.push([column.into(), pattern.into()]);
        self
    }

    /// Keeps only the units that match this pattern, or that of another call.
    #[must_use]
    pub fn with_include(mut self, column: impl Into<String>, pattern: impl Into<String>) -> Reader {
        self.includes.push([column.into(), pattern.into()]);
        self
    }

    /// Adds the units of another map to those of the input. Each call adds a file.
    #[must_use]
    pub fn with_add_map(mut self, path: impl Into<PathBuf>) -> Reader {
        self.added_maps.push(path.into());
        self
    }

    /// Reads the layer, sheet or zipped file of this name, in whichever file has several. Each
    /// call adds a name.
    #[must_use]
    pub fn with_layer(mut self, name: impl Into<String>) -> Reader {
        self.layers.push(name.into());
        self
    }

    /// Makes reading end in an error soon after the flag is set.
    #[must_use]
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Reader {
        self.watch.cancel = Some(flag);
        self
    }

    /// Calls back, from any thread, with words for what is being counted and with the count so far:
    /// `("rows read", 512)`. The words may change between versions.
    #[must_use]
    pub fn with_progress(
        mut self,
        callback: impl Fn(&str, usize) + Send + Sync + 'static,
    ) -> Reader {
        self.watch.progress = Some(Arc::new(AssertUnwindSafe(Box::new(callback))));
        self
    }

    /// Joins each island to the nearest unit outside it, until the graph is connected.
    #[must_use]
    pub fn with_link_islands(self, link_islands: bool) -> Reader {
        Reader { link_islands, ..self }
    }

    pub(crate) fn refuse_column_options(&self) -> Result<()> {
        let given = [
            ("⟦counts⟧", matches!(self.colors, Colors::Counts(_))),
            ("⟦color⟧", matches!(&self.colors, Colors::Labels(name) if name != "color")),
            ("⟦size⟧", self.size.as_ref().is_some_and(|name| name != "size")),
            ("⟦id⟧", self.id.as_ref().is_some_and(|name| name != "id")),
            ("⟦edges⟧", self.edges.is_some()),
            ("⟦join⟧", !self.joins.is_empty()),
            ("⟦exclude⟧", !self.excludes.is_empty()),
            ("⟦include⟧", !self.includes.is_empty()),
            ("⟦add_map⟧", !self.added_maps.is_empty()),
        ];
        if let Some((flag, _)) = given.iter().find(|(_, given)| *given) {
            fail!("an instance file has its own colours, sizes, ids and edges; leave out {flag}");
        }
        Ok(())
    }

    pub(crate) fn settings(&self, purpose: Purpose) -> Result<Settings<'_>> {
        let encoding = self.encoding.as_deref().and_then(Charset::named);
        if let (Some(name), None) = (&self.encoding, encoding) {
            fail!("{} is not an encoding; one is windows-1252", quoted(name));
        }
        Ok(Settings { purpose, encoding, layers: &self.layers, watch: &self.watch })
    }

    /// The ways in which another file could name `count` units with these columns and ids.
    pub(crate) fn units<'a>(
        &self,
        table: &'a Table,
        count: usize,
        ids: Option<&'a Column>,
    ) -> Units<'a> {
        let colors = match &self.colors {
            Colors::Counts(names) => &names[..],
            Colors::Labels(name) => std::slice::from_ref(name),
            Colors::Unchosen => &[],
        };
        let terms =
            colors.iter().chain(&self.size).flat_map(|sum| sum.split(['+', '=']).chain([&**sum]));
        let kind = if self.id.is_some() { KeyKind::Chosen } else { KeyKind::Own };
        Units::new(table, count, ids.map(|ids| (ids, kind)), terms.map(loose_name).collect())
    }
}
