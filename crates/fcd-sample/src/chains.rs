//! Runs the chains side by side, and hands their plans over in turn.

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Plan, Stop};
use rand::SeedableRng;
use rayon::prelude::*;

use crate::Rng;
use crate::chain::{Chain, Filter};
use crate::network::Network;

/// Between two meetings of the threads, the chains draw plans with at most so many vertices in all,
/// which limits memory, and each takes about so many steps, which limits what Ctrl-C loses.
pub(crate) const ROUND_VERTICES: usize = 1 << 19;
const ROUND_STEPS: u64 = 1 << 14;
/// So many chains try the walk outside the rules, for so many stretches after as many to get away.
const TRIAL_CHAINS: usize = 4;
const TRIAL_STRETCHES: u64 = 32;
/// Each has to be within the rules at some point in at least so many of those.
const FEWEST_RETURNS: usize = 4;
/// A chain that stays away for so many times the length of its trial has lost its way.
const PATIENCE: u64 = 100;

pub(crate) struct Chains<'a> {
    instance: &'a Instance,
    all: Vec<(Chain<'a>, Meter<'a>)>,
    threads: usize,
}

impl<'a> Chains<'a> {
    /// The chains take the `starts` in turn.
    pub(crate) fn new(
        instance: &'a Instance,
        network: &'a Network,
        starts: &[Plan],
        count: usize,
        budget: &'a Budget,
    ) -> Result<Chains<'a>, Stop> {
        let mut seeds = Rng::seed_from_u64(budget.seed());
        let mut all = Vec::new();
        for start in starts.iter().cycle().take(count) {
            budget.check()?;
            let chain = Chain::new(network, start.assignment(), Rng::from_rng(&mut seeds));
            all.push((chain, Meter::new(budget)));
        }
        Ok(Chains { instance, all, threads: budget.threads() })
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    /// From now on, steps count against this budget.
    pub(crate) fn run_under(&mut self, budget: &'a Budget) {
        for (_, meter) in &mut self.all {
            *meter = Meter::new(budget);
        }
    }

    /// Does the same work on each of the first `count` chains.
    fn each<T: Send>(
        &mut self,
        count: usize,
        work: impl Fn(&mut Chain<'a>, &mut Meter<'a>) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<T>, Stop> {
        let chains = self.all[..count].par_iter_mut().with_min_len(count.div_ceil(self.threads));
        chains.map(|(chain, meter)| work(chain, meter)).collect()
    }

    pub(crate) fn warm_up(&mut self) -> Result<(), Stop> {
        self.each(self.len(), Chain::warm_up).map(drop)
    }

    /// Whether rules beyond size reject moves.
    pub(crate) fn have_rules(&self) -> bool {
        self.all[0].0.partition.has_rules()
    }

    /// Lets the chains pass through plans that break rules, if in a trial of twice so many `steps`
    /// they come back often enough.
    pub(crate) fn try_filter(&mut self, steps: u64) -> Result<(), Stop> {
        let stretch = steps.div_ceil(TRIAL_STRETCHES);
        let trial = |chain: &mut Chain<'a>, meter: &mut Meter<'a>| {
            let mut free = chain.clone();
            free.partition.relax();
            free.steps_within_rules(steps, meter)?;
            (0..TRIAL_STRETCHES).map(|_| free.steps_within_rules(stretch, meter)).collect()
        };
        let trials: Vec<Vec<u64>> = self.each(self.len().min(TRIAL_CHAINS), trial)?;
        let returns = |trial: &Vec<u64>| trial.iter().filter(|&&within| within > 0).count();
        if trials.iter().all(|trial| returns(trial) >= FEWEST_RETURNS) {
            let within: u64 = trials.iter().flatten().sum();
            let share = within as f64 / (trials.len() as u64 * TRIAL_STRETCHES * stretch) as f64;
            for (chain, _) in &mut self.all {
                chain.set_filter(Filter { share, patience: PATIENCE * steps });
            }
        }
        Ok(())
    }

    /// Takes so many steps in each chain.
    pub(crate) fn advance(&mut self, steps: u64) -> Result<(), Stop> {
        self.each(self.len(), |chain, meter| chain.advance(steps, meter)).map(drop)
    }

    /// Draws plans so many steps apart. `measure` runs on the chains' threads, and `visit` gets its
    /// values with the number of the chain.
    pub(crate) fn draw<T: Send>(
        &mut self,
        plans: u64,
        steps: u64,
        measure: impl Fn(Plan) -> T + Sync,
        mut visit: impl FnMut(usize, T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (instance, chains) = (self.instance, self.len());
        let by_memory = ROUND_VERTICES / (instance.graph().vertex_count() * chains);
        let round = (by_memory as u64).min(ROUND_STEPS / steps.max(1)).max(1);
        let next = |chain: &mut Chain<'a>, meter: &mut Meter<'a>| {
            chain.advance(steps, meter)?;
            // Checking a plan takes about so many nanoseconds.
            meter.tick(30 * instance.graph().vertex_count() as u64)?;
            let plan = Plan::new(instance, chain.partition.assignment()).map_err(|report| {
                Stop::Fault(format!("a chain left the rules: {}", report.violations()[0]))
            })?;
            Ok(measure(plan))
        };
        let mut left = plans;
        while left > 0 {
            let turns = round.min(left.div_ceil(chains as u64));
            let batches: Vec<Vec<T>> =
                self.each(chains, |chain, meter| (0..turns).map(|_| next(chain, meter)).collect())?;
            let mut batches: Vec<_> = batches.into_iter().map(Vec::into_iter).collect();
            let taken = left.min(turns * chains as u64);
            for chain in (0..chains).cycle().take(taken as usize) {
                visit(chain, batches[chain].next().expect("each chain has drawn as many"))?;
            }
            left -= taken;
        }
        Ok(())
    }

    /// The most districts of one chain that have a neighbour, and yet never changed.
    pub(crate) fn unchanged(&self) -> usize {
        self.all.iter().map(|(chain, _)| chain.partition.unchanged()).max().unwrap_or(0)
    }
}
