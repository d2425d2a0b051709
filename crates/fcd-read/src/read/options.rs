//! The options of reading.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Result, fail};
use crate::formats::settings::{Purpose, Settings};
use crate::notes::Loss;
use crate::table::columns::Policy;
use crate::table::units::{KeyKind, Units};
use crate::table::{Column, Table, loose_name};
use crate::text::Charset;
use crate::words::quoted;
use crate::{Adjacency, DecimalMark};
use fcd_geo::Watch;

/// Reads any supported file, detecting its format.
///
/// Each field is the command-line flag of about the same name, and messages call it by that flag.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// Where the colours are.
    pub colors: Colors,
    /// The column of sizes. The default is the sum of the counts.
    pub size: Option<String>,
    /// The column of ids.
    pub id: Option<String>,
    /// That of text without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
    /// Settles whether `1.234` is a fraction or thousands.
    pub decimal_mark: Option<DecimalMark>,
    /// Whether an empty, null or NaN count is 0, and not an error.
    pub missing_as_zero: bool,
    /// A file whose edges replace the input's.
    pub edges: Option<PathBuf>,
    /// Tables or maps whose columns are added by id.
    pub joins: Vec<PathBuf>,
    /// Their column of ids. The default is the one that matches.
    pub join_id: Option<String>,
    /// Columns and patterns. Only the rows of joined or spread files that match are read.
    pub join_where: Vec<[String; 2]>,
    /// Maps or tables of larger areas, whose labels go to their units and whose counts are shared by size.
    pub spreads: Vec<PathBuf>,
    /// The column, which may repeat, by which plans name the units.
    pub plan_id: Option<String>,
    /// The losses that are stated, and are no errors.
    pub accepted: Vec<Loss>,
    /// When two polygons are neighbours. The default is the rook's rule.
    pub adjacency: Option<Adjacency>,
    /// Boundaries touch across gaps up to this wide, in the map's own units.
    pub snap: f64,
    /// Files whose edges are added to the input's.
    pub added_edges: Vec<PathBuf>,
    /// Edges to add.
    pub links: Vec<Pair>,
    /// Edges to remove.
    pub unlinks: Vec<Pair>,
    /// Whether each island is joined to the nearest unit outside it.
    pub link_islands: bool,
    /// Columns and patterns, in which `*` is any text. Units that match one are left out.
    pub excludes: Vec<[String; 2]>,
    /// If there are any such pairs, units that match none are left out.
    pub includes: Vec<[String; 2]>,
    /// Maps whose units are added to the input's.
    pub added_maps: Vec<PathBuf>,
    /// The names of the layers, sheets or zipped files to read, where a file has several.
    pub layers: Vec<String>,
    /// Hears of progress, and can end the reading.
    pub watch: Watch,
    found_layers: Arc<Mutex<BTreeSet<String>>>,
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

/// The columns that hold the colours.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Colors {
    /// A column `color`, if there is one.
    #[default]
    Unchosen,
    /// The counts of one colour each.
    Counts(Vec<String>),
    /// The name of each unit's colour.
    Labels(String),
}

impl Reader {
    /// Takes each of these as the counts of one colour: a column, a sum `A+B` or `NAME=A+B`, or a
    /// nested value `a.b.c`.
    #[must_use]
    pub fn with_counts(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Reader {
        Reader { colors: Colors::Counts(columns.into_iter().map(Into::into).collect()), ..self }
    }

    /// Takes this column as the size. The default is the sum of the counts.
    #[must_use]
    pub fn with_size(self, column: impl Into<String>) -> Reader {
        Reader { size: Some(column.into()), ..self }
    }

    /// The snapping distance, within what geometry can work with.
    pub(crate) fn gap(&self) -> f64 {
        if self.snap > 0.0 { self.snap.min(1e30) } else { 0.0 }
    }

    pub(crate) fn refuse_column_options(&self) -> Result<()> {
        let given = [
            ("⟦counts⟧", matches!(self.colors, Colors::Counts(_))),
            ("⟦color⟧", matches!(&self.colors, Colors::Labels(name) if name != "color")),
            ("⟦size⟧", self.size.as_ref().is_some_and(|name| name != "size")),
            ("⟦id⟧", self.id.as_ref().is_some_and(|name| name != "id")),
            ("⟦edges⟧", self.edges.is_some()),
            ("⟦join⟧", !self.joins.is_empty()),
            ("⟦spread⟧", !self.spreads.is_empty()),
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
        Ok(Settings {
            purpose,
            encoding,
            mark: self.decimal_mark,
            layers: &self.layers,
            found_layers: &self.found_layers,
            adjacency: self.adjacency,
            watch: &self.watch,
        })
    }

    pub(crate) fn policy(&self) -> Policy<'_> {
        Policy {
            mark: self.decimal_mark,
            missing_as_zero: self.missing_as_zero,
            accepted: &self.accepted,
        }
    }

    /// Whether the user has named columns of people or votes.
    pub(super) fn has_figures(&self) -> bool {
        self.size.is_some() || self.colors != Colors::Unchosen
    }

    pub(super) fn require_layers(&self) -> Result<()> {
        let found = self.found_layers.lock().unwrap_or_else(PoisonError::into_inner);
        match self.layers.iter().find(|&name| !found.contains(name)) {
            Some(name) => fail!(
                "no file has a layer, sheet or member {}; mend ⟦layer⟧, or leave it out",
                quoted(name)
            ),
            None => Ok(()),
        }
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
