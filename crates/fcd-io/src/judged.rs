//! A plan as every report sees it.

use fcd_core::{Instance, Report, check};
use fcd_read::Measured;

use crate::{Assignment, Dataset, Record, Verdict};

/// A plan with the checker's report and its districts' shapes. It is made once, and the summary, the
/// page and the GIS files all read it.
#[derive(Clone, Debug)]
pub struct Judged {
    /// Numbered as the instance's districts are.
    pub plan: Assignment,
    /// Its totals and its violations.
    pub report: Report,
    pub(crate) shapes: Option<Measured>,
}

impl Judged {
    /// `plan` has to be [numbered](Assignment::under) as the instance is.
    pub fn new(instance: &Instance, plan: Assignment, dataset: Option<&Dataset>) -> Judged {
        let report = check(instance, plan.districts());
        let shapes = dataset.and_then(|dataset| dataset.measure(plan.districts()));
        Judged { plan, report, shapes }
    }

    /// The plan's measures and its districts'.
    pub fn measures(&self, instance: &Instance) -> Record {
        Record::of_report(instance, &self.plan, &self.report, self.shapes.as_ref())
    }

    /// Gives a result the shape scores. Any caveats are left among the dataset's notices.
    pub fn add_shapes(&self, record: &mut Record, dataset: &Dataset) {
        dataset.note_of_input(
            self.shapes.as_ref().map_or_else(|| dataset.caveats(), |it| it.caveats.clone()),
        );
        if let Some(shapes) = &self.shapes {
            record.set_scores(shapes.scores.iter().copied());
        }
    }

    /// What `check` says. Any caveats on the shapes are left among the dataset's notices.
    pub fn verdict(&self, instance: &Instance, dataset: &Dataset) -> Verdict {
        let shapes = self.shapes.as_ref().filter(|_| self.plan.unassigned().is_empty());
        dataset.note_of_input(shapes.map_or_else(|| dataset.caveats(), |it| it.caveats.clone()));
        let measures = Record::of_report(instance, &self.plan, &self.report, shapes);
        Verdict::new(instance, &self.plan, &self.report, measures)
    }
}
