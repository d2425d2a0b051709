//! Reasons not to trust a sample.

use std::fmt;
use std::ops::ControlFlow;

use fcd_core::words::{grouped, plural};
use fcd_core::{Budget, Feature, Instance, Plan, for_each_plan};

use crate::Convergence;
use crate::network::Network;

/// The usual limit of Vehtari et al. (Bayesian Analysis, 2021) is 1.01 for one measure. The worst of
/// hundreds passes that by chance.
pub(crate) const LARGEST_R_HAT: f64 = 1.05;
/// With fewer effective plans, a percentile near the middle is uncertain by more than ten points.
pub const FEWEST_EFFECTIVE: f64 = 100.0;
/// Fewer plans than this are too few for R-hat, so the burn-in speaks for them.
pub(crate) const FEW_PLANS: u64 = 800;
const FEW_PLANS_PER_CHAIN: u64 = 20;
/// Even among few plans, chance gives no such R-hat.
const PLAIN_DISAGREEMENT: f64 = 1.5;

/// Why a sample may not follow the law.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The chains disagree. This is the worst R-hat.
    Disagreement(f64),
    /// The plans are worth only so many independent ones.
    FewEffective(f64),
    /// The chains did not run for long enough to be compared.
    TooShort,
    /// So many districts never changed in some chain, though no lock or island explains it.
    Stuck(usize),
    /// The rules may allow other districts in a component than a chain started with.
    Components,
    /// A rule on all districts together ties separate parts of the map, between which no move trades.
    TiedParts,
    /// A limit on splits is tight, and no move trades a split here for one elsewhere.
    TightSplits,
    /// The rules are tight, and all chains had one start, so nothing shows what is out of their reach.
    OneStart,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Doubt::Disagreement(r_hat) => write!(
                f,
                "the chains disagree: R-hat is {r_hat:.2}, and should be below {LARGEST_R_HAT}"
            ),
            Doubt::FewEffective(effective) => write!(
                f,
                "the plans are worth only {} independent ones, and should be worth {FEWEST_EFFECTIVE}",
                grouped(effective as u64)
            ),
            Doubt::TooShort => f.write_str("the chains are too short to be compared"),
            Doubt::Stuck(districts) => write!(
                f,
                "a chain is stuck: {} never changed in it, because the rules leave no choice or block the way",
                plural(districts, "district")
            ),
            Doubt::Components => f.write_str(
                "no chain can move a district from one separate part of the map to another, which the rules may allow",
            ),
            Doubt::TiedParts => f.write_str(
                "a tight rule ties separate parts of the map together, and no move trades between them",
            ),
            Doubt::TightSplits => f.write_str(
                "the limit on splits is tight, and no move trades a split in one place for one in another",
            ),
            Doubt::OneStart => f.write_str(
                "the rules are tight and every chain started from the same plan, so others may be out of their reach",
            ),
        }
    }
}

/// Judges so many plans from so many chains. They are `vouched_for` if a burn-in that settled has
/// chosen their spacing.
pub(crate) fn of_convergence(
    worst: Convergence,
    plans: u64,
    chains: usize,
    is_vouched_for: bool,
) -> Option<Doubt> {
    let can_compare = plans >= FEW_PLANS_PER_CHAIN * chains as u64;
    let is_short = plans < FEW_PLANS || !can_compare;
    let is_far_off = can_compare && worst.r_hat > Some(PLAIN_DISAGREEMENT);
    if is_short && is_vouched_for && !is_far_off {
        return None;
    }
    let disagreement = worst.r_hat.filter(|&it| it >= LARGEST_R_HAT).map(Doubt::Disagreement);
    let few = worst.effective_samples.filter(|&it| it < FEWEST_EFFECTIVE).map(Doubt::FewEffective);
    disagreement.or(few).or((is_short && worst.r_hat.is_none()).then_some(Doubt::TooShort))
}

/// What the moves may not reach, however well the chains agree. Rules are `tight` if the chains could
/// not walk outside them, and `unchanged` counts the districts that never moved.
pub(crate) fn of_moves(
    network: &Network,
    starts: &[Plan],
    are_tight: bool,
    unchanged: usize,
) -> Vec<Doubt> {
    let instance = &network.instance;
    let stuck = (unchanged > 0).then_some(Doubt::Stuck(unchanged));
    let tight = [
        (Doubt::TightSplits, instance.divisions().any(|kind| kind.is_limited())),
        (Doubt::TiedParts, ties_parts(network, &starts[0])),
        // One move leads from any plan of two districts to any other.
        (Doubt::OneStart, starts.len() == 1 && instance.rules().k() > 2),
    ];
    let tight = tight.into_iter().find(|&(_, holds)| holds && are_tight).map(|(doubt, _)| doubt);
    [stuck, of_components(network, &starts[0]), tight].into_iter().flatten().collect()
}

/// Whether a brief search shows that the rules leave just one plan, so that chains rightly stand still.
pub(crate) fn has_one_plan(instance: &Instance, budget: &Budget) -> bool {
    const MOST_VERTICES: usize = 64;
    const STEPS: u64 = 50_000_000;
    let mut plans = 0;
    let count = |_: &[usize], _| {
        plans += 1;
        if plans > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    instance.graph().vertex_count() <= MOST_VERTICES
        && for_each_plan(instance, &budget.clone().with_step_limit(STEPS), count).is_ok()
        && plans == 1
}

/// Whether a rule counts over all districts, and several components have a choice of them.
fn ties_parts(network: &Network, start: &Plan) -> bool {
    use Feature::{Close, Communities, CutEdges, Moved, Quotas};
    let (_, component_of) = network.instance.graph().components();
    let mut cut = network.edges.iter().map(|edge| edge.map(|v| v as usize));
    let is_cut = |&[u, v]: &[usize; 2]| start.assignment()[u] != start.assignment()[v];
    let first = cut.find(is_cut).map(|[u, _]| component_of[u]);
    let mut features = network.instance.rules().criteria().features();
    features.any(|it| matches!(it, Close | Communities | CutEdges | Moved | Quotas))
        && cut.filter(is_cut).any(|[u, _]| Some(component_of[u]) != first)
}

/// Whether a start's districts could be shared out among the components in another way, as far as
/// sizes tell.
fn of_components(network: &Network, start: &Plan) -> Option<Doubt> {
    let instance = &network.instance;
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let (count, component_of) = graph.components();
    let mut components = vec![(0, 0, std::collections::BTreeSet::new()); count];
    for v in (0..graph.vertex_count()).filter(|&v| criteria.locked_home(v).is_none()) {
        let (size, vertices, districts) = &mut components[component_of[v]];
        *size += graph.size(v);
        *vertices += 1;
        districts.insert(start.assignment()[v]);
    }
    components.retain(|&(_, vertices, _)| vertices > 0);
    if components.len() < 2 || instance.sites().is_some() && criteria.sites().all(|it| it.is_some())
    {
        return None;
    }
    let by_label =
        |feature| matches!(feature, Feature::Moved | Feature::DistrictSizes | Feature::Sites);
    if !criteria.allowed.is_empty() || criteria.features().any(by_label) {
        return Some(Doubt::Components);
    }
    let (min, max) = instance.rules().size_range(0).into_inner();
    let fits = |component: usize, change: i128| {
        let (size, vertices, ref districts) = components[component];
        let count = districts.len() as i128 + change;
        (1..=vertices).contains(&count)
            && (count * i128::from(min)..=count * i128::from(max)).contains(&size.into())
    };
    let all = 0..components.len();
    let mut takers = all.clone().filter(|&component| fits(component, 1));
    let givers: Vec<usize> = all.filter(|&component| fits(component, -1)).take(2).collect();
    takers.any(|taker| givers.iter().any(|&giver| giver != taker)).then_some(Doubt::Components)
}
