//! Runs the chains side by side: the burn-in, and then the plans.

use std::ops::ControlFlow;
use std::time::Instant;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Plan, Stop, Unfit};
use rand::SeedableRng;
use rayon::prelude::*;

use crate::chain::Chain;
use crate::doubts::{self, LARGEST_R_HAT};
use crate::layout::Layout;
use crate::network::Network;
use crate::trace::Trace;
use crate::{Convergence, Doubt, Rng, Settings, tally};

/// The plans of each chain that a stage of the burn-in looks at.
const STAGE_PLANS: u64 = 256;
/// A stage with so many effective plans gives the autocorrelation time to within about a third.
const SETTLED: f64 = 200.0;
/// The last stage takes so many steps for each district, or for each vertex of a small graph.
const LAST_STAGE_PER_DISTRICT: u64 = 1 << 18;
const LAST_STAGE_PER_VERTEX: u64 = 1 << 12;
/// Fewer plans than this are too few for R-hat, so the burn-in speaks for them. They are also drawn
/// further apart, so that none is wasted.
const FEW_PLANS: u64 = 800;
const FEW_PLANS_PER_CHAIN: u64 = 20;
/// Even among few plans, chance gives no such R-hat.
const PLAIN_DISAGREEMENT: f64 = 1.5;
/// In autocorrelation times. At the smaller, plans are worth over half as many independent ones, and
/// thinning loses about as much as checking them costs. At the larger, they are independent.
const SPACING: (f64, f64) = (0.6, 2.0);
/// Checking and measuring a plan costs about as much as so many steps for each district.
const FEWEST_STEPS_PER_DISTRICT: u64 = 16;
/// Between two meetings of the threads a chain draws plans with at most so many vertices in all, which
/// limits memory, and takes about so many steps, which limits what Ctrl-C loses.
const ROUND_VERTICES: u64 = 1 << 17;
const ROUND_STEPS: u64 = 1 << 14;

/// What happens during a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Each chain has taken so many steps of its burn-in.
    BurnIn(u64),
    /// The next plan. The chains take turns.
    #[non_exhaustive]
    Drawn {
        /// Its chain, from 0.
        chain: usize,
        /// It has passed the checker.
        plan: &'a Plan,
        /// What the caller's function gave for it.
        measures: &'a [f64],
    },
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The plans that were drawn.
    pub plans: u64,
    /// The steps of each chain before its first plan.
    pub burn_in: u64,
    /// The steps between its plans.
    pub steps: u64,
    /// For each of the caller's measures.
    pub convergence: Vec<Convergence>,
    /// Unless there are none, do not set a plan against this sample.
    pub doubts: Vec<Doubt>,
    /// Why there are fewer plans than were asked for.
    pub stop: Option<Stop>,
}

/// Draws plans that keep the instance's rules. Its objective has to be `None`.
///
/// Chains take the `starts` in turn. The more those differ, the more their agreement means. `measure`
/// gives the same number of finite values for every plan, and `hear` can end the run.
pub fn sample(
    instance: &Instance,
    starts: &[Plan],
    settings: &Settings,
    budget: &Budget,
    measure: impl Fn(&Plan) -> Vec<f64> + Sync,
    mut hear: impl FnMut(Event<'_>) -> ControlFlow<()>,
) -> Summary {
    let mut summary = Summary::default();
    let ending = check_request(instance, starts, settings).and_then(|starts| {
        let network = Network::new(instance, settings.region_weight);
        let layout = Layout::new(instance.graph());
        let measure = |plan: &Plan| [&layout.measure(plan)[..], &measure(plan)].concat();
        let mut seeds = Rng::seed_from_u64(budget.seed());
        let chain =
            |start: &Plan| Chain::new(&network, start.assignment(), Rng::from_rng(&mut seeds));
        let chains = starts.iter().cycle().take(settings.chains).map(chain);
        let mut run = Run {
            instance,
            chains: chains.map(|chain| (chain, Meter::new(budget))).collect(),
            budget,
            measure: &measure,
            hear: &mut hear,
        };
        let ending = run.all(settings, &mut summary);
        summary.doubts.extend(run.stuck().filter(|_| summary.plans > 0));
        summary.doubts.extend(doubts::of_components(&network, &starts[0]));
        ending
    });
    Summary { stop: ending.err(), ..summary }
}

/// Returns the starts as plans of this instance.
fn check_request(
    instance: &Instance,
    starts: &[Plan],
    settings: &Settings,
) -> Result<Vec<Plan>, Stop> {
    let refuse = |why: &str| Stop::Beyond(why.into());
    Unfit::unless_known(instance, tally::supports).map_err(|why| refuse(&why.to_string()))?;
    if instance.rules().criteria().objective.is_some() {
        return Err(refuse("a sample takes no objective"));
    }
    if starts.is_empty() || settings.chains == 0 || settings.steps == Some(0) {
        return Err(refuse("a sample needs a start, a chain, and a step between its plans"));
    }
    if !Settings::REGION_WEIGHTS.contains(&settings.region_weight) {
        return Err(refuse("the weight of edges between regions is out of range"));
    }
    let checked = starts.iter().map(|start| Plan::new(instance, start.assignment().to_vec()));
    checked.collect::<Result<_, _>>().map_err(|_| refuse("a start breaks the rules"))
}

struct Run<'a> {
    instance: &'a Instance,
    chains: Vec<(Chain<'a>, Meter<'a>)>,
    budget: &'a Budget,
    /// The layout's measures, and then the caller's.
    measure: &'a (dyn Fn(&Plan) -> Vec<f64> + Sync),
    hear: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
}

type Measured = (Plan, Vec<f64>);

/// Some plans of every chain, and how their drawing ended.
struct Stage {
    plans: u64,
    convergence: Vec<Convergence>,
    ending: Result<(), Stop>,
}

impl Run<'_> {
    fn all(&mut self, settings: &Settings, summary: &mut Summary) -> Result<(), Stop> {
        let mut pilot = None;
        if let Some(burn_in) = settings.burn_in {
            self.stage(self.chains.len() as u64, burn_in, Some(0)).ending?;
            summary.burn_in = burn_in;
        }
        summary.steps = match (settings.burn_in, settings.steps) {
            (Some(_), Some(steps)) => steps,
            (_, steps) => {
                let (time, is_settled) = self.burn_in(&mut summary.burn_in)?;
                pilot = steps.is_none().then_some(is_settled);
                steps.unwrap_or_else(|| self.spacing(time, is_settled, settings.plans))
            }
        };
        let Stage { plans, convergence, ending } = self.stage(settings.plans, summary.steps, None);
        summary.plans = plans;
        let worst = Convergence::worst(&convergence);
        let is_short = plans < FEW_PLANS.max(FEW_PLANS_PER_CHAIN * self.chains.len() as u64);
        let is_far_off = plans >= FEW_PLANS_PER_CHAIN * self.chains.len() as u64
            && worst.r_hat > Some(PLAIN_DISAGREEMENT);
        summary.doubts.extend(match doubts::of_convergence(worst) {
            _ if is_short && pilot == Some(true) && !is_far_off => None,
            None if is_short && worst.r_hat.is_none() => Some(Doubt::TooShort),
            doubt => doubt,
        });
        summary.convergence = convergence.into_iter().skip(Layout::MEASURES).collect();
        ending
    }

    /// Runs ever longer stages until the chains agree within one, or a third of the time is gone. Returns
    /// an autocorrelation time in steps, and whether they agree.
    fn burn_in(&mut self, steps_taken: &mut u64) -> Result<(f64, bool), Stop> {
        let latest_end = self.budget.time_left().map(|left| Instant::now() + left / 3);
        let k = self.instance.rules().k() as u64;
        let vertices = self.instance.graph().vertex_count() as u64;
        let last_stage = (LAST_STAGE_PER_DISTRICT * k).min(LAST_STAGE_PER_VERTEX * vertices);
        let plans = STAGE_PLANS * self.chains.len() as u64;
        let mut steps = FEWEST_STEPS_PER_DISTRICT * k;
        loop {
            let started = Instant::now();
            let stage = self.stage(plans, steps, Some(*steps_taken));
            stage.ending?;
            *steps_taken += STAGE_PLANS * steps;
            let Convergence { effective_samples, r_hat } = Convergence::worst(&stage.convergence);
            let effective = effective_samples.unwrap_or(plans as f64);
            let is_settled = effective >= SETTLED
                && r_hat.is_none_or(|r_hat| r_hat < LARGEST_R_HAT)
                && self.stuck().is_none();
            let next_end = Instant::now() + 2 * started.elapsed();
            if is_settled
                || STAGE_PLANS * steps >= last_stage
                || latest_end.is_some_and(|it| next_end > it)
            {
                let effective = slow_but_typical(&stage.convergence).unwrap_or(effective);
                return Ok(((plans * steps) as f64 / effective.max(SETTLED), is_settled));
            }
            steps *= 2;
        }
    }

    fn spacing(&self, autocorrelation_time: f64, is_settled: bool, plans: u64) -> u64 {
        let wanted = if is_settled { FEW_PLANS as f64 / plans as f64 } else { 0.0 };
        let steps = autocorrelation_time * wanted.clamp(SPACING.0, SPACING.1);
        (steps as u64).max(FEWEST_STEPS_PER_DISTRICT * self.instance.rules().k() as u64)
    }

    /// Draws plans for the caller or, if so many steps of it are behind, as part of the burn-in.
    fn stage(&mut self, plans: u64, steps: u64, burn_in: Option<u64>) -> Stage {
        let chains = self.chains.len();
        let vertices = self.instance.graph().vertex_count() as u64;
        let round = (ROUND_VERTICES / vertices).min(ROUND_STEPS / steps.max(1)).max(1);
        let mut traces = Vec::new();
        let mut drawn = 0;
        let mut run = || {
            while drawn < plans {
                let turns = round.min((plans - drawn).div_ceil(chains as u64));
                let batches = self.round(turns, steps)?;
                let in_turn = (0..turns as usize * chains).take((plans - drawn) as usize);
                for (turn, chain) in in_turn.map(|index| (index / chains, index % chains)) {
                    let (plan, measures) = &batches[chain][turn];
                    let event = match burn_in {
                        Some(before) => Event::BurnIn(before + drawn / chains as u64 * steps),
                        None => {
                            Event::Drawn { chain, plan, measures: &measures[Layout::MEASURES..] }
                        }
                    };
                    traces.resize_with(measures.len(), || Trace::new(chains));
                    for (trace, &value) in traces.iter_mut().zip(measures) {
                        trace.push(chain, value);
                    }
                    drawn += 1;
                    if (self.hear)(event).is_break() {
                        return Err(Stop::Cancelled);
                    }
                }
            }
            Ok(())
        };
        let ending = run();
        Stage {
            plans: drawn,
            convergence: traces.into_iter().map(Trace::convergence).collect(),
            ending,
        }
    }

    /// So many plans from each chain.
    fn round(&mut self, plans: u64, steps: u64) -> Result<Vec<Vec<Measured>>, Stop> {
        let Run { instance, measure, .. } = *self;
        let draw = |(chain, meter): &mut (Chain<'_>, Meter<'_>)| {
            chain.advance(steps, meter)?;
            let plan = Plan::new(instance, chain.partition.assignment()).map_err(|report| {
                Stop::Fault(format!("a chain left the rules: {}", report.violations()[0]))
            })?;
            let measures = measure(&plan);
            Ok((plan, measures))
        };
        let per_thread = self.chains.len().div_ceil(self.budget.threads());
        let chains = self.chains.par_iter_mut().with_min_len(per_thread);
        chains.map(|chain| (0..plans).map(|_| draw(chain)).collect()).collect()
    }

    fn stuck(&self) -> Option<Doubt> {
        let most = self.chains.iter().map(|(chain, _)| chain.partition.unchanged()).max()?;
        (most > 0).then_some(Doubt::Stuck(most))
    }
}

/// The lower quartile of the effective sizes, but at most twice the least. That alone is the least of many
/// noisy estimates, and would space plans up to twice as far as is of any use.
fn slow_but_typical(all: &[Convergence]) -> Option<f64> {
    let mut sizes: Vec<f64> = all.iter().filter_map(|it| it.effective_samples).collect();
    sizes.sort_by(f64::total_cmp);
    Some(sizes.get(sizes.len() / 4)?.min(2.0 * sizes[0]))
}
