//! What reading a file gives.

use std::path::{Path, PathBuf};

use fcd_core::{Draft, Graph};

use super::labels::report_lookalikes;
use crate::error::{Error, Result, within};
use crate::formats::layer::Borders;
use crate::geometry::Shapes;
use crate::measure::Cache;
use crate::table::Table;
use crate::table::roles::{Role, candidates, require};
use crate::text::read_bytes;
use crate::{Assignment, Reader};

/// A graph with the rules, the columns and the polygons that its file holds.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) path: PathBuf,
    pub(crate) reader: Reader,
    pub(crate) draft: Draft,
    pub(crate) table: Table,
    pub(crate) shapes: Option<Shapes>,
    pub(crate) borders: Borders,
    pub(crate) measures: Cache,
    pub(crate) colored: bool,
    pub(crate) notices: Vec<String>,
}

impl Dataset {
    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.draft.graph
    }

    /// The graph with whatever rules the file states. Only our own format states any.
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.table.columns.iter().map(|column| column.name.as_str())
    }

    /// The polygons, if there are any and they can be those of `graph`.
    pub(crate) fn polygons_for(&self, graph: &Graph) -> Option<&Shapes> {
        let same_units = graph.vertex_count() == self.graph().vertex_count();
        self.shapes.as_ref().filter(|shapes| same_units && shapes.has_polygons())
    }

    /// The columns, if they can be those of `graph`.
    pub(crate) fn table_for(&self, graph: &Graph) -> Option<&Table> {
        Some(&self.table).filter(|table| table.rows == graph.vertex_count())
    }

    /// Takes the sentences that say what was repaired, rounded or guessed. Show them to the user.
    pub fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notices)
    }

    /// Fails if no columns were chosen as the colours, listing those that would fit.
    pub fn require_colors(&self) -> Result<(), Error> {
        if self.colored {
            return Ok(());
        }
        let advice = if self.table.columns.len() <= 1 {
            "The file has no columns; add some with --join FILE.csv".into()
        } else {
            let [numbers, labels] =
                [Role::Numbers, Role::Labels].map(|r| candidates(&self.table, r));
            format!("{numbers}. {labels}")
        };
        let cause = format!("choose the colours with --counts A,B or --color COLUMN. {advice}");
        Err(Error::new(cause).in_file(&self.path))
    }

    /// The plan that a column holds.
    pub fn plan_in_column(&self, name: &str) -> Result<Assignment, Error> {
        let column = require(&self.table, name, Role::Labels).map_err(|e| e.in_file(&self.path))?;
        Ok(Assignment::from_column(column, (0..self.table.rows).map(Some)))
    }

    /// Reads a plan for this graph: a result, a JSON list of districts, or a table with ids. Its
    /// districts are in `column`, or else in `district`, or else in the second of two columns.
    pub fn read_plan(
        &mut self,
        path: impl AsRef<Path>,
        column: Option<&str>,
    ) -> Result<Assignment, Error> {
        let path = path.as_ref();
        let bytes = read_bytes(path)?;
        within(path, &mut self.notices, |notices| {
            let graph = &self.draft.graph;
            let plan = super::plan::parse(path, &bytes, graph, column, &self.reader, notices)?;
            report_lookalikes(plan.labels().iter().map(String::as_str), "districts", notices);
            Ok(plan)
        })
    }
}
