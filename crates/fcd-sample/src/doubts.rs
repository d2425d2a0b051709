//! Reasons not to trust a sample.

use std::fmt;

use fcd_core::words::{grouped, plural};
use fcd_core::{Feature, Plan};

use crate::Convergence;
use crate::network::Network;

/// The usual limit of Vehtari et al. (Bayesian Analysis, 2021) is 1.01 for one measure. The worst of
/// hundreds passes that by chance.
pub(crate) const LARGEST_R_HAT: f64 = 1.05;
/// With fewer, a percentile near the middle is uncertain by more than ten points.
const FEWEST_EFFECTIVE: f64 = 100.0;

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
        }
    }
}

pub(crate) fn of_convergence(worst: Convergence) -> Option<Doubt> {
    let disagreement = worst.r_hat.filter(|&it| it >= LARGEST_R_HAT).map(Doubt::Disagreement);
    let few = worst.effective_samples.filter(|&it| it < FEWEST_EFFECTIVE);
    disagreement.or(few.map(Doubt::FewEffective))
}

/// Whether a start's districts could be shared out among the components in another way, as far as
/// sizes tell.
pub(crate) fn of_components(network: &Network, start: &Plan) -> Option<Doubt> {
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
