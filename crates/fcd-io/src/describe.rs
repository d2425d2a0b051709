//! What the map adds to a result: the districts' shapes, and warnings on how they hold together.

use fcd_core::{Criteria, Feature, Graph, Instance, Percent, check};

use crate::results::Verdict;
use crate::words::{plural, sample};
use crate::{Assignment, Dataset, Record};

/// The districts and ids named in a warning.
const SAMPLE: usize = 5;
/// Where more than one unit in so many is empty, as among census blocks, those are mostly land.
const RARELY_EMPTY: usize = 7;
/// A district that keeps less of its start plan's size than this is another district by an old name.
const LITTLE_KEPT: Percent = Percent::from_hundredths(2500);
/// The US Census's columns for the area of land.
const LAND: [&str; 3] = ["ALAND", "ALAND20", "ALAND10"];

#[doc(hidden)]
impl Dataset {
    /// The start plan that an instance file holds.
    pub fn own_start(&self) -> Option<Assignment> {
        let Criteria { start, districts, .. } = &self.draft().criteria;
        let labels = start.iter().map(|home| home.map(|home| districts[home].label.clone()));
        (!start.is_empty()).then(|| Assignment::from_labels(labels))
    }

    /// Adds the shapes of a result's plan to it, if it has one.
    pub fn add_shapes(&self, record: &mut Record) {
        if let Some(shapes) = record.assignment.as_ref().and_then(|plan| self.measure(plan)) {
            record.set_scores(shapes.scores.into_iter());
            self.note_of_input(shapes.caveats);
        }
    }

    /// Judges a plan that is [numbered](Assignment::under) as the instance is.
    pub fn judge(&self, instance: &Instance, plan: &Assignment) -> Verdict {
        let report = check(instance, plan.districts());
        let shapes = plan.unassigned().is_empty().then(|| self.measure(plan.districts())).flatten();
        let measures = Record::of_report(instance, plan, &report, shapes.as_ref());
        self.note_of_input(shapes.map_or(Vec::new(), |shapes| shapes.caveats));
        Verdict::new(instance, plan, &report, measures)
    }

    /// Leaves a notice if a plan that is meant to move little has all but replaced some districts.
    pub fn note_little_kept(&self, instance: &Instance, record: &Record) {
        let criteria = instance.rules().criteria();
        if !criteria.features().any(|feature| feature == Feature::Moved) {
            return;
        }
        let districts = criteria.districts.iter().zip(record.districts.iter().flatten());
        let replaced = districts.filter_map(|(district, totals)| {
            let label = &district.label;
            match totals.kept_percent.filter(|&kept| kept < LITTLE_KEPT)? {
                kept if kept.hundredths() == 0 => Some(format!("district {label} keeps none")),
                kept => Some(format!("district {label} keeps only {kept}")),
            }
        });
        let replaced = sample(replaced, SAMPLE);
        if !replaced.is_empty() {
            self.note(format!(
                "of their people in the start plan, {replaced}; to hold a district in place, pin one of its units with ⟦allowed⟧"
            ));
        }
    }

    /// Leaves a notice if districts are connected only through units that may be water.
    pub fn note_empty_corridors(&self, plan: &Assignment) {
        let graph = self.graph();
        let units = graph.vertex_count();
        let land = self.table_for(graph).and_then(|table| table.find_any(&LAND));
        let has_land = |v| {
            land.is_some_and(|land| land.get(v).to_string().parse().is_ok_and(|it: f64| it > 0.0))
        };
        let may_be_water: Vec<bool> =
            (0..units).map(|v| graph.size(v) == 0 && !has_land(v)).collect();
        let count = may_be_water.iter().filter(|&&it| it).count();
        if count == 0 || (land.is_none() && count > (units / RARELY_EMPTY).max(SAMPLE)) {
            return;
        }
        let corridors = empty_corridors(graph, plan, &may_be_water);
        if corridors.is_empty() {
            return;
        }
        let mut districts: Vec<usize> = corridors.iter().map(|&v| plan.districts()[v]).collect();
        districts.sort_unstable();
        districts.dedup();
        let notice = format!(
            "the plan holds together only through units with nobody in them ({}), in {}: {}; if those are water, leave them out with ⟦exclude⟧",
            sample(corridors.iter().map(|&v| self.graph().id(v)), SAMPLE),
            plural(districts.len(), "district"),
            sample(districts.iter().map(|&district| plan.label(district)), SAMPLE),
        );
        self.note(notice);
    }
}

/// One vertex of each patch of empty units that joins inhabited pieces of its own district.
fn empty_corridors(graph: &Graph, plan: &Assignment, is_empty: &[bool]) -> Vec<usize> {
    let n = graph.vertex_count();
    let district_of = plan.districts();
    let is_empty = |v: usize| is_empty[v];
    if district_of.len() != n {
        return Vec::new();
    }
    let is_inner = |&(u, v): &(usize, usize)| {
        district_of[u] == district_of[v] && district_of[u] < plan.labels().len()
    };
    let alike = graph.edges().filter(is_inner).filter(|&(u, v)| is_empty(u) == is_empty(v));
    let Ok(patches) = graph.with_edges(alike) else { return Vec::new() };
    let (count, patch_of) = patches.components();
    let mut first_shore = vec![None; count];
    let mut named = vec![false; count];
    let mut corridors = Vec::new();
    for (u, v) in graph.edges().filter(is_inner).filter(|&(u, v)| is_empty(u) != is_empty(v)) {
        let (empty, shore) = if is_empty(u) { (u, patch_of[v]) } else { (v, patch_of[u]) };
        let joins = *first_shore[patch_of[empty]].get_or_insert(shore) != shore;
        if joins && !std::mem::replace(&mut named[patch_of[empty]], true) {
            corridors.push(empty);
        }
    }
    corridors
}
