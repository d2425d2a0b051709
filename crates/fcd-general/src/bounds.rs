//! Proved bounds and refusals, one kind to a file.
//!
//! Those on the margin read the [relaxed](Instance::relaxed) instance, which has only the paper's
//! rules. Every plan keeps those too, so no criterion can make them false. One reads the wins as well.
//!
//! The costs in their headers are for n vertices, m edges and k districts, with a few colours.

mod clusters;
mod confirming;
mod distance;
mod divisibility;
mod heavy_vertex;
mod infeasibility;
mod leads;
mod minor_colors;
mod moved;
mod peninsula;
mod places;
mod provers;
mod quota;
mod region_graph;
mod separator;
mod sets;
mod share;
mod singletons;
mod splits;
mod wins;

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor, Incumbent, after_steps};
use fcd_core::{Instance, Objective, Stop};

pub use self::clusters::apply_cluster_bound;
pub use self::confirming::{as_read, bytes_to_confirm};
pub use self::distance::apply_distance_bound;
pub use self::infeasibility::refusal;
pub(crate) use self::minor_colors::without_minor_colors;
pub use self::provers::{Prover, Turn, provers};
pub use self::quota::{PieceBound, apply_joint_bound};
pub use self::separator::SeparatorBound;
pub use self::share::apply_share_bound;
pub(crate) use self::splits::fewest_splits;

/// What a proof may take and still be quick.
const QUICK_STEPS: u64 = 200_000_000;

/// No plan has a smaller margin than this. The instance's own margin plays no part.
///
/// On a connected map it is at least the top colour's lead over the strongest other colour at each
/// vertex, summed, divided by k and rounded up.
pub fn lower_bound(instance: &Instance) -> u64 {
    on_margin(instance).bound.cost
}

/// Gives an incumbent what can be proved in about linear time, of its objective and of each measure
/// that the rules limit.
pub fn apply_quick_proofs(incumbent: &mut Incumbent<'_>) -> Result<(), Stop> {
    const NAME: &str = "bounds";
    let instance = incumbent.instance();
    if let Some(refutation) = infeasibility::refusal_within(instance, incumbent.budget()) {
        return incumbent.refute_with(refutation, NAME);
    }
    for &measure in Objective::ALL {
        if measure == incumbent.measure() || instance.rules().cost_limit(measure).is_some() {
            let floor = match measure {
                Objective::Margin => on_margin(instance),
                Objective::Share => best(leads::share(instance), wins::share(instance)),
                Objective::Close => quota::close(instance, incumbent.budget().memory_limit()),
                Objective::Moved => moved::floor(instance),
                Objective::Splits => splits::floor(instance),
                Objective::Proportional => {
                    quota::seats_off(instance, incumbent.budget().memory_limit())
                }
                Objective::Communities => {
                    sets::communities(instance, incumbent.budget().memory_limit())
                }
                unknown => trivial(unknown),
            };
            incumbent.prove_floor(floor, NAME)?;
        }
    }
    if !incumbent.is_settled() {
        apply_distance_bound(incumbent, QUICK_STEPS)?;
    }
    Ok(())
}

fn on_margin(instance: &Instance) -> Floor {
    let relaxed = instance.relaxed();
    let (plain, steps) = without_minor_colors(&relaxed);
    let others = [singletons::margin, heavy_vertex::margin, peninsula::margin];
    let found = others.iter().map(|floor| floor(&plain)).fold(leads::margin(&plain), best);
    let bound = divisibility::rounded_up(&plain, found.bound);
    best(
        Floor { bound, certificate: after_steps(&steps, found.certificate) },
        wins::margin(instance),
    )
}

/// Of equal bounds the first has the plainer proof.
fn best(first: Floor, second: Option<Floor>) -> Floor {
    second.filter(|second| second.bound.cost > first.bound.cost).unwrap_or(first)
}

fn trivial(measure: Objective) -> Floor {
    Bound::trivial(measure).by(Argument::Totals)
}
