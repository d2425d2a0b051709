//! A whole run: the burn-in, and then the plans.

use std::ops::ControlFlow;
use std::time::Instant;

use fcd_core::{Budget, Instance, Plan, Stop, Unfit};

use crate::chains::{Chains, ROUND_VERTICES};
use crate::doubts::{self, FEW_PLANS, LARGEST_R_HAT};
use crate::layout::Layout;
use crate::network::Network;
use crate::trace::Traces;
use crate::{Convergence, Doubt, Settings, tally};

/// The plans of each chain that a stage of the burn-in looks at.
const STAGE_PLANS: u64 = 256;
/// A stage with so many effective plans gives the autocorrelation time to within about a third.
const SETTLED: f64 = 200.0;
/// The last stage takes so many steps for each district, or for each vertex of a small graph.
const LAST_STAGE_PER_DISTRICT: u64 = 1 << 18;
const LAST_STAGE_PER_VERTEX: u64 = 1 << 12;
/// The trial of the walk outside the rules is one part in so many of that stage.
const PARTS_FOR_THE_TRIAL: u64 = 32;
/// In autocorrelation times. At the smaller, plans are worth over half as many independent ones, and
/// thinning loses about as much as checking them costs. At the larger, they are independent.
const SPACING: (f64, f64) = (0.6, 2.0);
/// Checking and measuring a plan costs about as much as so many steps for each district.
const FEWEST_STEPS_PER_DISTRICT: u64 = 16;
/// So many plans are held back until they have passed the tests, if they fit so many bytes.
const HELD_PLANS: u64 = 1024;
const HELD_BYTES: usize = 1 << 27;

/// What happens during a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Each chain has taken so many steps of its burn-in.
    BurnIn(u64),
    /// So many plans are drawn, and wait for the tests. If they fail, the chains take more steps.
    Held(u64),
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
    let mut run = || {
        let starts = check_request(instance, starts, settings)?;
        let spare_bytes = budget
            .memory_limit()
            .checked_sub(bytes_needed(instance, settings))
            .ok_or(Stop::Memory)?;
        let for_burn_in = match budget.time_left() {
            Some(left) => budget.clone().with_deadline(Instant::now() + left / 3),
            None => budget.clone(),
        };
        let network = Network::new(instance, settings.region_weight);
        let mut run = Run {
            instance,
            settings,
            budget,
            spare_bytes,
            chains: Chains::new(instance, &network, &starts, settings.chains, budget)?,
            layout: Layout::new(instance, settings.region_weight),
            measure: &measure,
            hear: &mut hear,
            summary: &mut summary,
        };
        run.chains.run_under(&for_burn_in);
        let pilot = run.burn_in()?;
        run.chains.run_under(budget);
        let ending = run.draw(pilot);
        let of_moves =
            doubts::of_moves(&network, &starts, run.chains.have_rules(), run.chains.unchanged());
        summary.doubts.extend(of_moves);
        if !summary.doubts.is_empty() && doubts::has_one_plan(instance, budget) {
            summary.doubts.clear();
        }
        ending
    };
    let stop = run().err();
    Summary { stop, ..summary }
}

/// About the memory that [`sample`] and its starts take, beside the instance.
pub fn bytes_needed(instance: &Instance, settings: &Settings) -> usize {
    /// For each vertex: a copy of the graph, and then in each chain its forest, its start and a plan.
    const SHARED: usize = 200;
    const OF_A_CHAIN: usize = 80;
    let graph = instance.graph();
    let measures = 32 + instance.rules().k() * graph.color_count().min(12);
    let of_chain = OF_A_CHAIN * graph.vertex_count() + measures * Traces::BYTES;
    let shared = SHARED * graph.vertex_count() + size_of::<usize>() * ROUND_VERTICES;
    shared.saturating_add(of_chain.saturating_mul(settings.chains))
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
    settings: &'a Settings,
    budget: &'a Budget,
    spare_bytes: usize,
    chains: Chains<'a>,
    layout: Layout,
    measure: &'a (dyn Fn(&Plan) -> Vec<f64> + Sync),
    hear: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    summary: &'a mut Summary,
}

/// What the burn-in has found out.
#[derive(Clone, Copy, Default)]
struct Pilot {
    /// In steps.
    autocorrelation_time: f64,
    /// Whether the chains agreed in its last stage.
    is_settled: bool,
}

/// A plan with the layout's measures and the caller's.
type Measured = (Plan, Vec<f64>, Vec<f64>);

impl Run<'_> {
    /// The steps of each chain in the longest stage.
    fn last_stage(&self) -> u64 {
        let (k, vertices) = (self.instance.rules().k(), self.instance.graph().vertex_count());
        (LAST_STAGE_PER_DISTRICT * k as u64).min(LAST_STAGE_PER_VERTEX * vertices as u64)
    }

    fn fewest_steps(&self) -> u64 {
        FEWEST_STEPS_PER_DISTRICT * self.instance.rules().k() as u64
    }

    /// Ends early, and without failing, when its share of the time is gone.
    fn burn_in(&mut self) -> Result<Pilot, Stop> {
        let mut pilot = Pilot::default();
        let mut run = || {
            self.chains.warm_up()?;
            if self.chains.have_rules() {
                self.chains.try_filter(self.last_stage() / PARTS_FOR_THE_TRIAL)?;
            }
            if let Some(steps) = self.settings.burn_in {
                self.chains.advance(steps)?;
                self.summary.burn_in = steps;
                if self.settings.steps.is_some() {
                    return Ok(());
                }
            }
            let mut steps = self.fewest_steps();
            loop {
                pilot = self.stage(steps)?;
                if pilot.is_settled || STAGE_PLANS * steps >= self.last_stage() {
                    return Ok(());
                }
                steps *= 2;
            }
        };
        match run() {
            Ok(()) | Err(Stop::Time) => Ok(pilot),
            Err(stop) => Err(stop),
        }
    }

    /// One stage of the burn-in, with plans so many steps apart.
    fn stage(&mut self, steps: u64) -> Result<Pilot, Stop> {
        let Run { chains, layout, hear, summary, .. } = self;
        let plans = STAGE_PLANS * chains.len() as u64;
        let mut traces = Traces::new(chains.len());
        chains.draw(
            plans,
            steps,
            |plan| layout.measure(&plan),
            |chain, values| {
                traces.push(chain, &values);
                summary.burn_in += if chain == 0 { steps } else { 0 };
                go_on(hear(Event::BurnIn(summary.burn_in)))
            },
        )?;
        let convergence = traces.convergence();
        let Convergence { effective_samples, r_hat } = Convergence::worst(&convergence);
        let is_settled = effective_samples.is_none_or(|effective| effective >= SETTLED)
            && r_hat.is_none_or(|r_hat| r_hat < LARGEST_R_HAT)
            && chains.unchanged() == 0;
        let effective = slow_but_typical(&convergence).unwrap_or(plans as f64);
        Ok(Pilot {
            autocorrelation_time: (plans * steps) as f64 / effective.max(SETTLED),
            is_settled,
        })
    }

    fn spacing(&self, pilot: Pilot) -> u64 {
        let wanted =
            if pilot.is_settled { FEW_PLANS as f64 / self.settings.plans as f64 } else { 0.0 };
        let steps = pilot.autocorrelation_time * wanted.clamp(SPACING.0, SPACING.1);
        (steps as u64).max(self.fewest_steps())
    }

    /// Draws the caller's plans, and judges them.
    fn draw(&mut self, pilot: Pilot) -> Result<(), Stop> {
        self.summary.steps = self.settings.steps.unwrap_or_else(|| self.spacing(pilot));
        let is_vouched_for = pilot.is_settled && self.settings.steps.is_none();
        let (held, ending) = if is_vouched_for { self.first_plans() } else { (Vec::new(), Ok(())) };

        let Run { settings, chains, layout, measure, hear, summary, .. } = self;
        let (count, left, steps) =
            (chains.len(), settings.plans - held.len() as u64, summary.steps);
        let [mut steering, mut own] = [count; 2].map(Traces::new);
        let mut hand_over = |chain, (plan, of_layout, measures): Measured| {
            steering.push(chain, &of_layout);
            own.push(chain, &measures);
            summary.plans += 1;
            go_on(hear(Event::Drawn { chain, plan: &plan, measures: &measures }))
        };
        let ending = (0..count)
            .cycle()
            .zip(held)
            .try_for_each(|(chain, it)| hand_over(chain, it))
            .and(ending);
        let ending = ending.and_then(|()| {
            chains.draw(left, steps, |plan| measured(plan, layout, measure), hand_over)
        });
        summary.convergence = own.convergence();
        let worst =
            Convergence::worst(&[steering.convergence(), summary.convergence.clone()].concat());
        summary.doubts.extend(doubts::of_convergence(worst, summary.plans, count, is_vouched_for));
        ending
    }

    /// Draws the first plans again and again, ever further apart, until they pass the tests or the
    /// effort is spent. None if too few would fit the memory.
    fn first_plans(&mut self) -> (Vec<Measured>, Result<(), Stop>) {
        let last_stage = self.last_stage();
        let Run { instance, settings, budget, spare_bytes, chains, layout, measure, hear, summary } =
            self;
        let count = chains.len();
        // A district's totals take about as much as so many vertices' numbers.
        let plan_bytes =
            size_of::<usize>() * (instance.graph().vertex_count() + 32 * instance.rules().k());
        let room = HELD_PLANS.min((HELD_BYTES.min(*spare_bytes) / plan_bytes) as u64);
        let plans =
            if settings.plans <= room { settings.plans } else { room - room % count as u64 };
        let mut held = Vec::new();
        if plans < settings.plans.min(FEW_PLANS) {
            return (held, Ok(()));
        }
        loop {
            let started = Instant::now();
            let mut traces = Traces::new(count);
            let ending = chains.draw(
                plans,
                summary.steps,
                |plan| measured(plan, layout, measure),
                |chain, it| {
                    traces.push(chain, &it.1);
                    held.push(it);
                    go_on(hear(Event::Held(held.len() as u64)))
                },
            );
            let worst = Convergence::worst(&traces.convergence());
            // The caller's measures have to pass too, so these need some room to spare.
            let is_thin =
                plans >= FEW_PLANS && worst.effective_samples.is_some_and(|it| it < SETTLED);
            let fails = is_thin || doubts::of_convergence(worst, plans, count, true).is_some();
            let has_time = budget.time_left().is_none_or(|left| left > 2 * started.elapsed());
            if ending.is_err() || !fails || !has_time || STAGE_PLANS * summary.steps >= last_stage {
                return (held, ending);
            }
            held.clear();
            summary.burn_in += summary.steps * plans.div_ceil(count as u64);
            summary.steps *= 2;
        }
    }
}

fn measured(plan: Plan, layout: &Layout, measure: &dyn Fn(&Plan) -> Vec<f64>) -> Measured {
    let (of_layout, measures) = (layout.measure(&plan), measure(&plan));
    (plan, of_layout, measures)
}

fn go_on(heard: ControlFlow<()>) -> Result<(), Stop> {
    if heard.is_break() { Err(Stop::Cancelled) } else { Ok(()) }
}

/// The lower quartile of the effective sizes, but at most twice the least. That alone is the least of many
/// noisy estimates, and would space plans up to twice as far as is of any use.
fn slow_but_typical(all: &[Convergence]) -> Option<f64> {
    let mut sizes: Vec<f64> = all.iter().filter_map(|it| it.effective_samples).collect();
    sizes.sort_by(f64::total_cmp);
    Some(sizes.get(sizes.len() / 4)?.min(2.0 * sizes[0]))
}
