//! What the walk minimises: one term for each rule, behind one interface.
//!
//! Rules on single districts are an augmented Lagrangian. A quadratic penalty alone must grow very
//! stiff before a stubborn district gives way, and by then nothing moves any more. So each district
//! also has multipliers that build up while it is off. They push as hard as needed while single
//! vertices still move freely.
//!
//! Limits on the whole plan have a price, which rises while the plan is over and falls while it is
//! under. Energy is counted in cut edges.

mod allowed;
mod communities;
mod cut;
mod deficit;
mod lead;
mod margin;
mod penalty;
mod perimeter;
mod placement;
mod price;
mod quota;
mod share;
mod size;
mod splits;
mod term;
#[cfg(test)]
mod tests;

use self::allowed::Allowed;
use self::communities::Communities;
use self::cut::Cut;
use self::lead::Lead;
use self::margin::MarginBand;
use self::penalty::PerDistrict;
use self::perimeter::Perimeter;
use self::placement::Placement;
use self::quota::Nearest;
use self::share::ShareBand;
use self::size::Size;
use self::splits::Splits;
pub(crate) use self::term::{Conditions, Move, Tally, Term};
use super::config::Aim;
use super::model::{Measure, Problem};

/// Whether [`plain`] has every term that is needed.
pub(crate) fn is_plain(problem: &Problem, aim: &Aim) -> bool {
    let others = [Measure::Share, Measure::Shape, Measure::NotKept];
    !others.into_iter().chain(Measure::SPLITS).any(|measure| aim.concerns(measure))
        && !aim.concerns_placements()
        && problem.quotas.is_empty()
        && !problem.restricts_places()
}

/// The paper's problem, with no test in the sweep for anything else.
pub(crate) fn plain(problem: &Problem) -> impl Term + use<> {
    let penalties = (Size::new(problem), Lead::new(problem, MarginBand::default()));
    (Cut::default(), PerDistrict::new(problem, penalties))
}

/// Every term that the aim or the problem calls for.
pub(crate) fn full<'a>(problem: &'a Problem, aim: &Aim) -> impl Term + use<'a> {
    let uses = |measure: Measure| aim.concerns(measure);
    let margin = uses(Measure::Margin).then(|| Lead::new(problem, MarginBand::default()));
    let share = uses(Measure::Share).then(|| Lead::new(problem, ShareBand::limit()));
    let quotas = (!problem.quotas.is_empty()).then(|| Nearest::new(problem));
    let penalties = ((Size::new(problem), margin), (share, quotas));
    let of_kind = |kind: usize| uses(Measure::SPLITS[kind]).then(|| Splits::of_kind(kind));
    let splits = ((of_kind(0), of_kind(1)), (of_kind(2), (of_kind(3), of_kind(4))));
    let communities = uses(Measure::NotKept).then(|| Communities::new(problem));
    let [moved, units, distance] =
        Measure::PLACEMENTS.map(|measure| uses(measure).then(|| Placement::new(problem, measure)));
    let perimeter = uses(Measure::Shape).then(Perimeter::default);
    let allowed = problem.restricts_places().then(|| Allowed::new(problem));
    (
        (Cut::default(), PerDistrict::new(problem, penalties)),
        ((splits, (moved, (units, distance))), (perimeter, (allowed, communities))),
    )
}
