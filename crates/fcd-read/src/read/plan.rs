//! Anybody's plan, read from a file or a column.

mod json;
mod polygons;
mod rows;
mod unassigned;

use std::path::Path;

pub(super) use self::rows::{Coverage, Listed};
use super::dataset::Dataset;
use super::frame::{Value, column_of};
use super::labels::{label, report_lookalikes};
use crate::Assignment;
use crate::error::{Error, Result, fail};
use crate::formats::archive::Source;
use crate::formats::settings::Purpose;
use crate::formats::{Content, Document};
use crate::table::roles::{Role, require};
use crate::words::{plural, quoted};

/// The district of each unit, if it has one.
type Labels = Vec<Option<String>>;

/// A plan as its file has it.
enum Stated {
    InOrder(Labels),
    ById(Box<Listed>),
}

impl Dataset {
    /// The start plan that an instance file holds.
    pub fn own_start(&self) -> Option<Assignment> {
        let fcd_core::Criteria { start, districts, .. } = &self.draft().criteria;
        let labels = start.iter().map(|home| home.map(|home| districts[home].label.clone()));
        (!start.is_empty()).then(|| Assignment::from_labels(labels))
    }

    /// The plan that a column holds.
    pub fn plan_in_column(&self, name: &str) -> Result<Assignment, Error> {
        self.noting(&self.path, |notices| {
            let column = require(&self.table, name, Role::Labels)?;
            let labels = (0..self.table.rows).map(|row| label(column.get(row))).collect();
            Ok(unassigned::settle(self.graph(), labels, notices))
        })
    }

    /// Reads a plan for this graph: a result, a JSON list or object of districts, or any table or
    /// map with ids. Its districts are in `column`, or else in `district`, or else beside the ids.
    pub fn read_plan(
        &self,
        path: impl AsRef<Path>,
        column: Option<&str>,
    ) -> Result<Assignment, Error> {
        let path = path.as_ref();
        self.noting(path, |notices| {
            let labels = match self.open_plan(path, column, Coverage::All, notices)? {
                Stated::InOrder(labels) if labels.len() == self.graph().vertex_count() => labels,
                Stated::InOrder(labels) => self.without_excluded(labels, notices),
                Stated::ById(listed) => {
                    self.without_excluded(self.by_row(&listed, notices)?, notices)
                }
            };
            let plan = unassigned::settle(self.graph(), labels, notices);
            report_lookalikes(plan.labels().iter().map(String::as_str), "districts", notices);
            Ok(plan)
        })
    }

    /// The plan that a program holds in memory, with a district for each row of the input.
    /// Messages call it `name`.
    pub fn plan_of_rows(&self, name: &str, districts: &[Value]) -> Result<Assignment, Error> {
        self.noting(Path::new(name), |notices| {
            let column = column_of(name, districts);
            let labels = (0..districts.len()).map(|row| label(column.get(row))).collect();
            let labels = self.without_excluded(labels, notices);
            let plan = unassigned::settle(self.graph(), labels, notices);
            report_lookalikes(plan.labels().iter().map(String::as_str), "districts", notices);
            Ok(plan)
        })
    }

    /// The rows of a file in the form of a plan, whatever they say.
    pub(super) fn open_listed(&self, path: &Path, notices: &mut Vec<String>) -> Result<Listed> {
        match self.open_plan(path, None, Coverage::Some, notices)? {
            Stated::ById(listed) => Ok(*listed),
            Stated::InOrder(_) => fail!("the file needs two columns, id and district"),
        }
    }

    fn open_plan(
        &self,
        path: &Path,
        column: Option<&str>,
        coverage: Coverage,
        notices: &mut Vec<String>,
    ) -> Result<Stated> {
        let settings = self.reader.settings(Purpose::Table)?;
        let source = Source::open(path, settings, notices)?;
        let listed = match source.document(settings, notices)? {
            Document::MessagePack(bytes) => return json::from_message_pack(bytes),
            Document::Json(text) if json::is_plan(&text) => return json::from_json(&text),
            Document::Grid(grid) => {
                self.with_units(|units| Listed::of_grid(&grid, column, coverage, units, notices))?
            }
            other => match other.content(settings, notices)? {
                Content::Layer(mut layer) => {
                    if coverage == Coverage::All
                        && let Some(labels) = self.place_in_polygons(&mut layer, column, notices)?
                    {
                        return Ok(Stated::InOrder(labels));
                    }
                    self.with_units(|units| {
                        Listed::of_table(layer.table, column, coverage, units, notices)
                    })?
                }
                Content::Instance(_) => fail!("this is an instance, not a plan"),
            },
        };
        Ok(Stated::ById(Box::new(listed)))
    }

    /// The label of each row of the input.
    fn by_row(&self, listed: &Listed, notices: &mut Vec<String>) -> Result<Labels> {
        let graph = self.all_rows().graph();
        let mut labels = vec![None; graph.vertex_count()];
        for (row, unit) in self.with_units(|units| listed.units(units, Coverage::All, notices))? {
            if labels[unit].replace(listed.district(row)).is_some() {
                let cause = format!("the unit {} is listed twice", quoted(graph.id(unit)));
                return Err(Error::new(cause).at(listed.line(row), None));
            }
        }
        Ok(labels.into_iter().map(Option::flatten).collect())
    }

    /// A list of another length stays as it is, for the checker to report.
    fn without_excluded(&self, labels: Labels, notices: &mut Vec<String>) -> Labels {
        if labels.len() != self.all_rows().graph().vertex_count() {
            return labels;
        }
        let (kept, left_out): (Vec<_>, Vec<_>) =
            labels.into_iter().enumerate().partition(|&(row, _)| self.vertex_of(row).is_some());
        let ignored = left_out.iter().filter(|(_, label)| label.is_some()).count();
        if ignored > 0 {
            notices.push(format!(
                "ignored the district of {} that {} leaves out",
                plural(ignored, "unit"),
                self.reader.filter_name()
            ));
        }
        kept.into_iter().map(|(_, label)| label).collect()
    }
}
