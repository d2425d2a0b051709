//! Anybody's plan, read from a file or a column.

mod json;
mod polygons;
mod rows;
mod unassigned;

use std::path::Path;

pub(super) use self::rows::{Coverage, Listed};
use super::dataset::Dataset;
use super::frame::{Value, column_of};
use crate::Assignment;
use crate::error::{Error, Result, fail};
use crate::formats::archive::Source;
use crate::formats::settings::Purpose;
use crate::formats::{Content, Document};
use crate::notes::Notes;
use crate::table::Table;
use crate::table::labels::{groups, labels};
use crate::table::roles::{Role, require};
use crate::table::units::{KeyKind, Units};
use crate::words::{plural, quoted};

/// The district of each unit, if it has one.
type Labels = Vec<Option<String>>;

/// A plan as its file has it.
enum Stated {
    InOrder(Labels),
    ById(Box<Listed>),
    /// By polygons, with the districts on the map that hold no unit.
    Placed(Labels, Vec<String>),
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
            let labels = labels(column, self.table.rows, &self.table.lines)?;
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
                Stated::Placed(labels, empty) => {
                    let plan = unassigned::settle(
                        self.graph(),
                        self.without_excluded(labels, notices),
                        notices,
                    );
                    return Ok(plan
                        .numbered_as(Assignment::sorted_labels([plan.labels(), &empty].concat())));
                }
                Stated::ById(listed) => {
                    self.without_excluded(self.by_row(&listed, notices)?, notices)
                }
            };
            Ok(unassigned::settle(self.graph(), labels, notices))
        })
    }

    /// The plan that a program holds in memory, with a district for each row of the input.
    /// Messages call it `name`.
    pub fn plan_of_rows(&self, name: &str, districts: &[Value]) -> Result<Assignment, Error> {
        self.noting(Path::new(name), |notices| {
            let column = column_of(name, districts);
            let labels = labels(&column, districts.len(), &[])?;
            let labels = self.without_excluded(labels, notices);
            Ok(unassigned::settle(self.graph(), labels, notices))
        })
    }

    /// The rows of a file in the form of a plan, whatever they say.
    pub(super) fn open_listed(
        &self,
        path: &Path,
        column: Option<&str>,
        notices: &mut Notes,
    ) -> Result<Listed> {
        match self.open_plan(path, column, Coverage::Some, notices)? {
            Stated::ById(listed) => Ok(*listed),
            _ => fail!("the file needs two columns, id and district"),
        }
    }

    fn open_plan(
        &self,
        path: &Path,
        column: Option<&str>,
        coverage: Coverage,
        notices: &mut Notes,
    ) -> Result<Stated> {
        let settings = self.reader.settings(Purpose::Table)?;
        let source = Source::open(path, settings, notices)?;
        let listed = match source.document(settings, notices)? {
            Document::MessagePack(bytes) => return json::from_message_pack(bytes),
            Document::Json(text) if json::is_plan(&text) => return json::from_json(&text),
            Document::Grid(grid) => self.with_plan_keys(coverage, |units, _| {
                Listed::of_grid(&grid, column, coverage, units, notices)
            })?,
            other => match other.content(settings, notices)? {
                Content::Layer(mut layer) => {
                    if coverage == Coverage::All
                        && self.reader.plan_id.is_none()
                        && let Some(placed) = self.place_in_polygons(&mut layer, column, notices)?
                    {
                        return Ok(placed);
                    }
                    self.with_plan_keys(coverage, |units, _| {
                        Listed::of_table(layer.table, column, coverage, units)
                    })?
                }
                Content::Instance(_) => fail!("this is an instance, not a plan"),
            },
        };
        Ok(Stated::ById(Box::new(listed)))
    }

    /// Lends the keys that a plan may go by. With `--plan-id` they are of groups of units, and come with
    /// each row's group.
    fn with_plan_keys<T>(
        &self,
        coverage: Coverage,
        work: impl FnOnce(&Units<'_>, Option<&[Option<usize>]>) -> Result<T>,
    ) -> Result<T> {
        let Some(name) = self.reader.plan_id.as_ref().filter(|_| coverage == Coverage::All) else {
            return self.with_units(|units| work(units, None));
        };
        let table = &self.all_rows().table;
        let column =
            require(table, name, Role::Labels).map_err(|error| error.in_file(&self.path))?;
        let (ids, group_of) = groups(&column.name, &labels(column, table.rows, &table.lines)?);
        let no_columns = Table::default();
        let units =
            Units::new(&no_columns, ids.values().len(), Some((&ids, KeyKind::Chosen)), Vec::new());
        work(&units, Some(&group_of))
    }

    /// The label of each row of the input.
    fn by_row(&self, listed: &Listed, notices: &mut Notes) -> Result<Labels> {
        let districts = listed.districts()?;
        self.with_plan_keys(Coverage::All, |units, group_of| {
            let mut labels = vec![None; units.count];
            for (row, unit) in listed.units(units, Coverage::All, notices)? {
                if labels[unit]
                    .replace(&districts[row])
                    .is_some_and(|first| *first != districts[row])
                {
                    let cause = format!(
                        "the unit {} is listed twice, in two districts",
                        quoted(units.ids().column.get(unit))
                    );
                    return Err(Error::new(cause).at(listed.line(row), None));
                }
            }
            let label = |unit: usize| labels[unit].cloned().flatten();
            Ok(match group_of {
                Some(group_of) => group_of.iter().map(|&group| label(group?)).collect(),
                None => (0..units.count).map(label).collect(),
            })
        })
    }

    /// A list of another length stays as it is, for the checker to report.
    fn without_excluded(&self, labels: Labels, notices: &mut Notes) -> Labels {
        if labels.len() != self.all_rows().graph().vertex_count() {
            return labels;
        }
        let (kept, left_out): (Vec<_>, Vec<_>) =
            labels.into_iter().enumerate().partition(|&(row, _)| self.vertex_of(row).is_some());
        let ignored = left_out.iter().filter(|(_, label)| label.is_some()).count();
        if ignored > 0 {
            notices.districts_of_excluded(plural(ignored, "unit"), self.reader.filter_name());
        }
        kept.into_iter().map(|(_, label)| label).collect()
    }
}
