//! Where a plan that is to be judged or improved comes from.

use std::path::{Path, PathBuf};

use fcd_io::{Assignment, Dataset, file_name};

use crate::Answer;
use crate::error::{Error, Result, fail};

/// Anybody's plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Plan {
    /// A result, or a table with ids and districts.
    File(PathBuf),
    /// A column of the input.
    Column(String),
    /// A column of another file.
    FileColumn(PathBuf, String),
    /// One that is at hand.
    Given(Assignment),
    /// A district for each row of the input. Messages call it by the name.
    Rows(String, Vec<fcd_io::Value>),
    /// A result in JSON, for the option `certify`.
    Claim(String),
}

impl Plan {
    /// The plans, with the option `plan_column` applied to each file or, without plans, to the input.
    pub(crate) fn with_columns(plans: Vec<Plan>, columns: &[String]) -> Vec<Plan> {
        if plans.is_empty() {
            return columns.iter().cloned().map(Plan::Column).collect();
        }
        let expand = |plan| match plan {
            Plan::File(path) if !columns.is_empty() => columns
                .iter()
                .map(|column| Plan::FileColumn(path.clone(), column.clone()))
                .collect(),
            other => vec![other],
        };
        plans.into_iter().flat_map(expand).collect()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Plan::File(path) | Plan::FileColumn(path, _) => Some(path),
            _ => None,
        }
    }

    /// What it is called beside others, of which it is the one at `index`.
    pub(crate) fn name(&self, index: usize) -> String {
        self.own_name().unwrap_or_else(|| format!("plan {}", index + 1))
    }

    pub(crate) fn own_name(&self) -> Option<String> {
        match self {
            Plan::File(path) => Some(file_name(path)),
            Plan::Column(column) => Some(column.clone()),
            Plan::FileColumn(path, column) => Some(format!("{} {column}", file_name(path))),
            Plan::Given(_) | Plan::Rows(..) | Plan::Claim(_) => None,
        }
    }

    pub(crate) fn read(&self, dataset: &Dataset) -> Result<Assignment> {
        Ok(match self {
            Plan::File(path) => dataset.read_plan(path, None)?,
            Plan::Column(column) => dataset.plan_in_column(column)?,
            Plan::FileColumn(path, column) => dataset.read_plan(path, Some(column))?,
            Plan::Given(plan) => plan.clone(),
            Plan::Rows(name, districts) => dataset.plan_of_rows(name, districts)?,
            Plan::Claim(_) => fail!("only `check` with ⟦certify⟧ takes a whole result"),
        })
    }
}

impl TryFrom<&Answer> for Plan {
    type Error = Error;

    fn try_from(answer: &Answer) -> Result<Plan, Error> {
        answer.plan().map(Plan::Given).ok_or_else(|| Error::new("this answer has no plan"))
    }
}
