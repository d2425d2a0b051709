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
mod cut;
mod lead;
mod majority;
mod margin;
mod moved;
mod penalty;
mod perimeter;
mod price;
mod quota;
mod share;
mod size;
mod splits;
mod term;
#[cfg(test)]
mod tests;

use self::allowed::Allowed;
use self::cut::Cut;
use self::lead::Lead;
use self::majority::MajorityPenalty;
use self::margin::MarginBand;
use self::moved::Moved;
use self::penalty::PerDistrict;
use self::perimeter::Perimeter;
use self::quota::Quota;
use self::share::ShareBand;
use self::size::Size;
use self::splits::Splits;
pub(crate) use self::term::{Conditions, Move, Tally, Term};
use super::config::Aim;
use super::model::{Measure, Problem};

/// Whether [`plain`] has every term that is needed.
pub(crate) fn is_plain(problem: &Problem, aim: &Aim) -> bool {
    let others = [Measure::Share, Measure::Safe, Measure::Moved, Measure::Splits, Measure::Shape];
    !others.into_iter().any(|measure| aim.concerns(measure))
        && problem.majorities.is_empty()
        && !problem.restricts_places()
}

/// The paper's problem, with no test in the sweep for anything else.
pub(crate) fn plain(problem: &Problem) -> impl Term + use<> {
    let penalties = (Size::new(problem), Lead::new(problem, MarginBand::default()));
    (Cut::default(), PerDistrict::new(problem, penalties))
}

/// Every term that the aim or the problem calls for.
pub(crate) fn full<'a>(problem: &'a Problem, aim: &Aim) -> impl Term + use<'a> {
    let uses = |measure: Measure| aim.concerns(measure).then_some(());
    let margin = uses(Measure::Margin).map(|()| Lead::new(problem, MarginBand::default()));
    let share = uses(Measure::Share).map(|()| Lead::new(problem, ShareBand::limit()));
    let close = uses(Measure::Safe)
        .map(|()| Quota::of_close(problem, Lead::new(problem, ShareBand::close())));
    let majority =
        |rule: usize| Quota::of_majority(problem, rule, MajorityPenalty::new(problem, rule));
    let majorities: Vec<_> = (0..problem.majorities.len()).map(majority).collect();
    let penalties = ((Size::new(problem), margin), (share, (close, majorities)));

    let splits = uses(Measure::Splits).map(|()| Splits::default());
    let moved = uses(Measure::Moved).map(|()| Moved::default());
    let perimeter = uses(Measure::Shape).map(|()| Perimeter::default());
    let allowed = problem.restricts_places().then(|| Allowed::new(problem));
    (
        (Cut::default(), PerDistrict::new(problem, penalties)),
        ((splits, moved), (perimeter, allowed)),
    )
}
