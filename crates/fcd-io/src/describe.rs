//! What the map adds to a result: the districts' shapes, and warnings on how they hold together.

use fcd_core::{Criteria, Feature, Graph, Instance, Percent, Water, check};

use crate::geometry::surface::is_grid;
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
        } else if record.assignment.is_some() {
            self.note_of_input(self.caveats());
        }
    }

    /// Judges a plan that is [numbered](Assignment::under) as the instance is.
    pub fn judge(&self, instance: &Instance, plan: &Assignment) -> Verdict {
        let report = check(instance, plan.districts());
        let shapes = plan.unassigned().is_empty().then(|| self.measure(plan.districts())).flatten();
        let measures = Record::of_report(instance, plan, &report, shapes.as_ref());
        self.note_of_input(shapes.map_or_else(|| self.caveats(), |shapes| shapes.caveats));
        Verdict::new(instance, plan, &report, measures)
    }

    /// Leaves a notice if a plan that is meant to move little has all but replaced some districts.
    pub fn note_little_kept(&self, instance: &Instance, record: &Record) {
        let criteria = instance.rules().criteria();
        if !criteria.uses(Feature::Moved) {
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

    /// Whether the units are points that stand for places, such as homes, and not for areas.
    pub fn has_points(&self) -> bool {
        let graph = self.graph();
        if self.has_polygons() {
            return false;
        }
        if !self.is_graph {
            return (0..graph.vertex_count()).any(|v| graph.position(v).is_some());
        }
        let states_areas = self.table.find_any(&["area"]).or(self.table.find_any(&LAND)).is_some();
        !states_areas && has_places(graph)
    }

    /// The units with nobody in them and no land area. `None` if there are none, or if so many are
    /// empty that it says nothing.
    pub fn water(&self) -> Option<Water> {
        let graph = self.graph();
        let units = graph.vertex_count();
        let land = self.table_for(graph).and_then(|table| table.find_any(&LAND));
        let has_land = |v| {
            land.is_some_and(|land| land.get(v).to_string().parse().is_ok_and(|it: f64| it > 0.0))
        };
        let is_water: Vec<bool> = (0..units).map(|v| graph.size(v) == 0 && !has_land(v)).collect();
        let count = is_water.iter().filter(|&&it| it).count();
        let is_telling = land.is_some() || count <= (units / RARELY_EMPTY).max(SAMPLE);
        (count > 0 && is_telling).then(|| Water::new(graph, |v| is_water[v]))
    }

    /// A sentence for the verdict, if some districts hold together only across water.
    pub fn across_water(&self, plan: &Assignment) -> Option<String> {
        let district_of =
            Some(plan.districts()).filter(|it| it.len() == self.graph().vertex_count())?;
        let mut districts = self.water()?.crossed_by(self.graph(), district_of);
        districts.retain(|&district| district < plan.labels().len());
        let labels = sample(districts.iter().map(|&district| plan.label(district)), SAMPLE);
        let subject = match districts.len() {
            0 => return None,
            1 => format!("District {labels} holds"),
            _ => format!("Districts {labels} hold"),
        };
        Some(format!("{subject} together only across water, or other units with nobody in them."))
    }

    /// Leaves a notice of that, so that results have it too, and one of any islands.
    pub fn note_water(&self, plan: &Assignment) {
        if let Some(sentence) = self.across_water(plan) {
            self.note(format!("{sentence} To rule that out, leave those out with ⟦exclude⟧"));
        }
        if let Some(islands @ 1..) = self.water().map(|water| water.islands(self.graph())) {
            self.note(format!(
                "the map has {} that only empty units join to the rest, in any plan",
                plural(islands, "island")
            ));
        }
    }
}

/// Whether the vertices have coordinates, and those are no mere drawing of a grid.
pub(crate) fn has_places(graph: &Graph) -> bool {
    let points: Option<Vec<_>> = (0..graph.vertex_count()).map(|v| graph.position(v)).collect();
    points.is_some_and(|points| !points.is_empty() && !is_grid(&points))
}
