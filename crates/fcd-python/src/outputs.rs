//! Files and pictures of a result. They are made from its JSON, which is what a pickle keeps.

use std::io::{self, Write};
use std::path::Path;

use fcd_core::{Instance, Plan};
use fcd_io::{
    Assignment, Dataset, Encoding, FileKind, FrontierPlot, FrontierRecord, ObjectiveValue, Record,
    Tradeoff, Verdict,
};

use crate::failure::{Failure, Result};

pub(crate) enum Subject {
    /// With its plan, if it has one.
    Run(Box<Record>, Option<Assignment>),
    Checked(Box<Verdict>, Assignment),
    Frontier(Box<FrontierRecord>, Vec<Plan>),
}

impl Subject {
    /// `checked` has the label of each vertex in a plan that was judged.
    pub(crate) fn parse(
        instance: &Instance,
        class: &str,
        json: &str,
        checked: Option<Vec<Option<String>>>,
    ) -> Result<Subject> {
        let plan_of = |record: &Record| {
            let plan = record.assignment.clone().map(|districts| Plan::new(instance, districts));
            plan.transpose().map_err(|_| Failure::input("the plan is not one of this input"))
        };
        if let Some(labels) = checked {
            let plan = Assignment::from_labels(labels.into_iter()).under(instance);
            return Ok(Subject::Checked(serde_json::from_str(json)?, plan));
        }
        if class == "frontier" {
            let record: Box<FrontierRecord> = serde_json::from_str(json)?;
            let plans = record.plans.iter().filter_map(|each| plan_of(each).transpose());
            let plans = plans.collect::<Result<_>>()?;
            return Ok(Subject::Frontier(record, plans));
        }
        let record: Box<Record> = serde_json::from_str(json)?;
        let plan = plan_of(&record)?.map(|plan| Assignment::named(instance, &plan));
        Ok(Subject::Run(record, plan))
    }

    pub(crate) fn svg(&self, dataset: &Dataset, instance: &Instance) -> Result<Option<String>> {
        if self.check_can_write(FileKind::Svg, dataset).is_err() {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        self.write(FileKind::Svg, dataset, instance, &mut bytes)?;
        Ok(Some(String::from_utf8(bytes)?))
    }

    pub(crate) fn save(
        &self,
        dataset: &Dataset,
        instance: &Instance,
        path: &Path,
        districts: bool,
    ) -> Result<()> {
        const ENDINGS: &str =
            "the name must end in .csv, .geojson, .gpkg, .json, .msgpack, .svg or .html";
        let kind = match districts {
            true => FileKind::of_districts(path),
            false => FileKind::of_output(path).or(FileKind::of_plot(path)).or(Err(ENDINGS)),
        };
        let kind = kind
            .and_then(|kind| self.check_can_write(kind, dataset).map(|()| kind))
            .map_err(|why| Failure::input(format!("{}: {why}", path.display())))?;
        let written = fcd_io::write_atomically(path, |out| match (Encoding::of(path), self) {
            (Some(encoding), Subject::Run(record, _)) => encoding.write(record, out),
            (Some(encoding), Subject::Checked(verdict, _)) => encoding.write(verdict, out),
            (Some(encoding), Subject::Frontier(record, _)) => encoding.write(record, out),
            (None, _) => self.write(kind, dataset, instance, out),
        });
        if kind == FileKind::Csv {
            dataset.row_number_warning().into_iter().for_each(|warning| dataset.note(warning));
        }
        written.map_err(|error| Failure::Write(error.to_string()))
    }

    fn check_can_write(&self, kind: FileKind, dataset: &Dataset) -> Result<(), &'static str> {
        const NO_PLAN: &str = "there is no plan to put in it";
        match self {
            _ if kind == FileKind::Result => Ok(()),
            Subject::Run(_, None) => Err(NO_PLAN),
            Subject::Checked(_, plan)
                if plan.districts().len() != dataset.graph().vertex_count() =>
            {
                Err("the plan does not have one entry for each unit")
            }
            Subject::Frontier(_, plans) if plans.is_empty() => Err(NO_PLAN),
            Subject::Frontier(..) if !matches!(kind, FileKind::Svg | FileKind::Html) => {
                Err("this holds one plan; save one of the frontier's plans")
            }
            _ => dataset.check_can_write(kind),
        }
    }

    fn write(
        &self,
        kind: FileKind,
        dataset: &Dataset,
        instance: &Instance,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let no_plan = || io::Error::other("there is no plan");
        match self {
            Subject::Run(record, plan) => {
                let plan = plan.as_ref().ok_or_else(no_plan)?;
                dataset.write_plan(kind, instance, plan, Some(record), out)
            }
            Subject::Checked(_, plan) => dataset.write_plan(kind, instance, plan, None, out),
            Subject::Frontier(record, plans) => {
                let plot = FrontierPlot::new(instance, plans)
                    .ok_or_else(no_plan)?
                    .with_dataset(dataset)
                    .with_objective(record.objective, record.bound.map(ObjectiveValue::get))
                    .with_tradeoff(Tradeoff::of(instance, fcd_solve::prices_by_moves(instance)));
                let text = if kind == FileKind::Svg { plot.svg() } else { plot.html() };
                out.write_all(text.as_bytes())
            }
        }
    }
}
