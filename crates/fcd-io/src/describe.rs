//! What the map adds to a result: the districts' shapes, and warnings on how they hold together.

use std::path::Path;
use std::time::Duration;

use fcd_core::{Criteria, Graph, Instance, Outcome, Outlines, check};

use crate::results::{Score, Verdict};
use crate::words::{plural, sample};
use crate::{Assignment, Dataset, DistrictRecord, Error, Record, ShapeScore};

/// The districts and ids named in a warning.
const SAMPLE: usize = 5;

#[doc(hidden)]
impl Dataset {
    /// The whole result of a run on this dataset. Warnings are left among the notices.
    pub fn record(
        &mut self,
        instance: &Instance,
        outcome: &Outcome,
        seed: u64,
        elapsed: Duration,
    ) -> Record {
        let mut record = Record::new(instance, outcome, seed, elapsed).with_input(instance);
        self.add_shapes(&mut record);
        if let Some(plan) = outcome.plan() {
            self.note_empty_corridors(&Assignment::named(instance, plan));
        }
        record
    }

    /// The plan in a file, in a column of the input, or in a column of a file.
    pub fn plan_from(
        &mut self,
        path: Option<&Path>,
        column: Option<&str>,
    ) -> Result<Option<Assignment>, Error> {
        match path {
            Some(path) => self.read_plan(path, column).map(Some),
            None => column.map(|column| self.plan_in_column(column)).transpose(),
        }
    }

    /// The start plan that an instance file holds.
    pub fn own_start(&self) -> Option<Assignment> {
        let Criteria { start, districts, .. } = &self.draft().criteria;
        let labels = start.iter().map(|home| home.map(|home| districts[home].label.clone()));
        (!start.is_empty()).then(|| Assignment::from_labels(labels))
    }

    /// The [outlines](Self::outlines), or why `--shape polsby-popper` cannot be had.
    pub fn require_outlines(&mut self) -> Result<Outlines, Error> {
        let cause = "--shape polsby-popper needs polygons, or a graph with area, shared_perim and boundary_perim";
        self.outlines().cloned().ok_or_else(|| Error::new(cause).in_file(&self.path))
    }

    /// Adds the shapes of a result's plan to it, if it has one.
    pub fn add_shapes(&mut self, record: &mut Record) {
        if let Some(scores) = record.assignment.as_ref().and_then(|plan| self.shape_scores(plan)) {
            let districts = record.districts.iter_mut().flatten();
            (record.polsby_popper, record.reock) = enter(districts.zip(scores));
        }
    }

    /// Judges a plan that is [numbered](Assignment::under) as the instance is.
    pub fn judge(&mut self, instance: &Instance, plan: &Assignment) -> Verdict {
        let report = check(instance, plan.districts());
        let mut verdict = Verdict::new(instance, plan, &report);
        if let Some(scores) = verdict.margin.and_then(|_| self.shape_scores(plan.districts())) {
            let scores = report.districts().iter().map(|district| scores[district.label()]);
            (verdict.polsby_popper, verdict.reock) =
                enter(verdict.districts.iter_mut().zip(scores));
        }
        verdict
    }

    /// Leaves a notice if districts are connected only through units of size 0, such as water.
    pub fn note_empty_corridors(&mut self, plan: &Assignment) {
        let corridors = empty_corridors(self.graph(), plan);
        if corridors.is_empty() {
            return;
        }
        let mut districts: Vec<usize> = corridors.iter().map(|&v| plan.districts()[v]).collect();
        districts.sort_unstable();
        districts.dedup();
        let notice = format!(
            "the plan holds together only through units with nobody in them ({}), in {}: {}; if those are water, leave them out with --exclude",
            sample(corridors.iter().map(|&v| self.graph().id(v)), SAMPLE),
            plural(districts.len(), "district"),
            sample(districts.iter().map(|&district| plan.label(district)), SAMPLE),
        );
        self.note(notice);
    }
}

/// Gives each district its scores, and returns their means.
fn enter<'a>(
    districts: impl Iterator<Item = (&'a mut DistrictRecord, ShapeScore)>,
) -> (Option<Score>, Option<Score>) {
    let mut scores = Vec::new();
    for (district, score) in districts {
        (district.polsby_popper, district.reock) =
            (Some(score.polsby_popper.into()), score.reock.map(Score::from));
        scores.push(score);
    }
    (
        Score::mean(scores.iter().map(|score| Some(score.polsby_popper))),
        Score::mean(scores.iter().map(|score| score.reock)),
    )
}

/// One vertex of each patch of empty units that joins inhabited pieces of its own district.
fn empty_corridors(graph: &Graph, plan: &Assignment) -> Vec<usize> {
    let (n, district_of) = (graph.vertex_count(), plan.districts());
    let is_empty = |v: usize| graph.size(v) == 0;
    if district_of.len() != n || !(0..n).any(is_empty) {
        return Vec::new();
    }
    let is_inner = |&(u, v): &(usize, usize)| {
        district_of[u] == district_of[v] && district_of[u] < plan.labels().len()
    };
    let alike = graph.edges().filter(is_inner).filter(|&(u, v)| is_empty(u) == is_empty(v));
    let Ok(patches) = graph.with_edges(alike) else { return Vec::new() };
    let (count, patch_of) = patches.components();
    let (mut first_shore, mut named, mut corridors) =
        (vec![None; count], vec![false; count], Vec::new());
    for (u, v) in graph.edges().filter(is_inner).filter(|&(u, v)| is_empty(u) != is_empty(v)) {
        let (empty, shore) = if is_empty(u) { (u, patch_of[v]) } else { (v, patch_of[u]) };
        let joins = *first_shore[patch_of[empty]].get_or_insert(shore) != shore;
        if joins && !std::mem::replace(&mut named[patch_of[empty]], true) {
            corridors.push(empty);
        }
    }
    corridors
}
