//! What the map adds to a result: the districts' shapes, and warnings on how they hold together.

use fcd_core::words::{plural, sample};
use fcd_core::{Feature, Instance, Percent};

use crate::{Assignment, Dataset, Record};

/// The districts and ids named in a warning.
const SAMPLE: usize = 5;
/// A district that keeps less of its start plan's size than this is another district by an old name.
const LITTLE_KEPT: Percent = Percent::from_hundredths(2500);

/// Adds the shapes of a result's plan to it, if it has one.
pub fn add_shapes(dataset: &Dataset, record: &mut Record) {
    if let Some(scores) = record.assignment.as_ref().and_then(|plan| dataset.shape_scores(plan)) {
        record.set_scores(scores.into_iter());
    }
}

/// Leaves a notice if a plan that is meant to move little has all but replaced some districts.
pub fn note_little_kept(dataset: &Dataset, instance: &Instance, record: &Record) {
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
        dataset.note(format!(
                "of their people in the start plan, {replaced}; to hold a district in place, pin one of its units with ⟦allowed⟧"
            ));
    }
}

/// A sentence for the verdict, if some districts hold together only across water.
pub fn across_water(dataset: &Dataset, plan: &Assignment) -> Option<String> {
    let district_of =
        Some(plan.districts()).filter(|it| it.len() == dataset.graph().vertex_count())?;
    let mut districts = dataset.water()?.crossed_by(dataset.graph(), district_of);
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
pub fn note_water(dataset: &Dataset, plan: &Assignment) {
    if let Some(sentence) = across_water(dataset, plan) {
        dataset.note(format!("{sentence} To rule that out, leave those out with ⟦exclude⟧"));
    }
    if let Some(islands @ 1..) = dataset.water().map(|water| water.islands(dataset.graph())) {
        dataset.note(format!(
            "the map has {} that only empty units join to the rest, in any plan",
            plural(islands, "island")
        ));
    }
}
