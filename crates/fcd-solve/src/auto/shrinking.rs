//! Solves a smaller or simpler instance in place of the given one, so that more methods and bounds apply.

use fcd_certify::Step;
use fcd_core::toolkit::{Bound, Floor, Folded, Incumbent, Limits, Meter, Refutation, after_steps};
use fcd_core::{Feature, Instance, Objective, Reason, RegionKind, Status, Stop};
use fcd_general::apply_quick_proofs;

use crate::table::AUTO;

/// A graph this small is solved sooner than it is folded.
const MOST_VERTICES_UNFOLDED: usize = 12;
/// Folding is worth a copy of the graph if it keeps less than this share of the vertices.
const LEAST_SHRINKING: f64 = 0.9;

pub(super) type Work<'a> =
    &'a dyn Fn(&mut Incumbent<'_>, Option<&[usize]>, &mut Meter<'_>) -> Result<(), Stop>;
type Shrinking = fn(&Instance) -> Option<Smaller>;

/// An instance whose plans are those of another.
struct Smaller {
    instance: Instance,
    /// `None` if the vertices are the same.
    merged: Option<Folded>,
    /// What was done, to go before a proof.
    change: String,
    /// What was done, as a certificate says it.
    steps: Vec<Step>,
    /// Whether it lacks the plans above the given margin, so that its numbers say nothing of those.
    lacks_plans: bool,
}

/// Runs `work` on the instance, shrunk by each step that applies.
pub(super) fn run(
    incumbent: &mut Incumbent<'_>,
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
    work: Work<'_>,
) -> Result<(), Stop> {
    // Where locks have to stay, the methods that know them want one component. So this step serves
    // the bounds alone.
    if let Some(smaller) = cut_at_locks(incumbent.instance()) {
        on_smaller(incumbent, &smaller, None, meter, &|_, _, _| Ok(()))?;
    }
    shrink(incumbent, &[cut_at_regions, merge_locked, merge_regions, fold], start, meter, work)
}

fn shrink(
    incumbent: &mut Incumbent<'_>,
    steps: &[Shrinking],
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
    work: Work<'_>,
) -> Result<(), Stop> {
    let Some((step, later)) = steps.split_first().filter(|_| !incumbent.is_settled()) else {
        return work(incumbent, start, meter);
    };
    let go_on: Work<'_> = &|incumbent, start, meter| shrink(incumbent, later, start, meter, work);
    match step(incumbent.instance()) {
        Some(smaller) => on_smaller(incumbent, &smaller, start, meter, go_on),
        None => go_on(incumbent, start, meter),
    }
}

/// Runs `work` on the smaller instance, and carries its plan and its proofs over.
fn on_smaller(
    incumbent: &mut Incumbent<'_>,
    smaller: &Smaller,
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
    work: Work<'_>,
) -> Result<(), Stop> {
    let Smaller { instance, merged, change, steps, lacks_plans } = smaller;
    let start = start.map(|start| {
        let mut shorter = vec![0; instance.graph().vertex_count()];
        for (v, &district) in start.iter().enumerate() {
            shorter[merged.as_ref().map_or(v, |merged| merged.group_of(v))] = district;
        }
        shorter
    });
    let whole = incumbent.instance().clone();
    let group_of = |v| merged.as_ref().map_or(v, |merged| merged.group_of(v));
    let groups: Vec<usize> = (0..whole.graph().vertex_count()).map(group_of).collect();
    let lift = move |plan: &[usize]| {
        with_locked_labels(&whole, groups.iter().map(|&group| plan[group]).collect())
    };
    let budget = meter.budget().clone().with_lifted_plans(lift.clone());
    let mut inner = Incumbent::new(instance, &budget, AUTO);
    let mut run = || {
        inner.prove(incumbent.bound().clone(), AUTO)?;
        // A start plan that is valid may settle it.
        let is_valid = |start: &&Vec<usize>| fcd_core::check(instance, start).is_valid();
        if let Some(start) = start.as_ref().filter(|_| !lacks_plans).filter(is_valid) {
            inner.offer(start.clone(), "start")?;
        }
        apply_quick_proofs(&mut inner)?;
        work(&mut inner, start.as_deref(), meter)
    };
    let ending = run();
    let Floor { bound: Bound { measure, cost, proof }, certificate } = inner.floor();
    let outcome = inner.finish(ending.clone().err());
    let by = outcome.algorithm();
    if let Some(plan) = outcome.plan() {
        incumbent.offer(lift(plan.assignment()), by)?;
    }
    match outcome.reason() {
        Some(Reason::GaveUp(fault @ Stop::Fault(_))) => return Err(fault.clone()),
        Some(reason) if outcome.status() == Status::Infeasible => {
            let says_no_more = *lacks_plans || *reason == Reason::exhausted(instance.rules());
            let reason = if says_no_more {
                Reason::exhausted(incumbent.instance().rules())
            } else {
                Reason::OnSmallerMap {
                    change: change.clone(),
                    proof: outcome.explanation().unwrap_or_default(),
                }
            };
            let certificate = after_steps(steps, outcome.certificate().cloned());
            incumbent.refute_with(Refutation { reason, words: None, certificate }, by)?;
        }
        // This bound is within the given margin, so it is true of any dropped plans as well.
        _ => {
            let bound = Bound { measure, cost, proof: format!("{change}, {proof}") };
            incumbent
                .prove_floor(Floor { bound, certificate: after_steps(steps, certificate) }, by)?;
        }
    }
    ending
}

fn cut_apart(instance: &Instance, change: String) -> Option<Smaller> {
    Some(Smaller {
        instance: instance.cut_apart().ok()?,
        merged: None,
        change,
        steps: vec![Step::Cut],
        lacks_plans: false,
    })
}

fn cut_at_locks(instance: &Instance) -> Option<Smaller> {
    let has_locks = instance.rules().criteria().districts.iter().any(|district| district.locked);
    let is_wanted = has_locks && instance.within().is_none();
    is_wanted
        .then(|| cut_apart(instance, "with each locked district cut off from the rest".into()))?
}

fn cut_at_regions(instance: &Instance) -> Option<Smaller> {
    let (kind, _) = instance.within()?;
    cut_apart(
        instance,
        format!("with the map cut apart wherever no district may cross, as around each {kind}"),
    )
}

/// Makes each locked district a vertex without neighbours, which needs no rule to stay a district.
/// That would lose what rules on single vertices and on named districts need.
fn merge_locked(instance: &Instance) -> Option<Smaller> {
    use Feature::{Allowed, Close, CutEdges, Quotas, Share};
    let old = instance.rules().criteria();
    let locked = old.districts.iter().filter(|district| district.locked).count();
    let survives = |it| matches!(it, Allowed | Share | Close | CutEdges | Quotas);
    if locked == 0 || !old.allowed.is_empty() || !old.features().all(survives) {
        return None;
    }
    let apart = instance.cut_apart().ok()?;
    let graph = apart.graph();
    let (groups, group_of) = graph.cut_between(|v| old.locked_home(v).ok_or(v)).components();
    let mut criteria = apart.rules().criteria().clone();
    criteria.communities.clear();
    criteria.start = vec![None; groups];
    for (&group, &home) in group_of.iter().zip(&old.start) {
        criteria.start[group] = home;
    }
    // A locked district that is empty or in pieces is no district.
    let mut homes: Vec<usize> = (0..groups).filter_map(|it| criteria.locked_home(it)).collect();
    let pieces = homes.len();
    homes.sort_unstable();
    homes.dedup();
    if [pieces, homes.len()] != [locked; 2] {
        return None;
    }
    for district in &mut criteria.districts {
        district.locked = false;
    }
    criteria.region_kinds.clear();
    let merged = Folded::groups(graph, group_of);
    let rules = apart.rules().clone().with_criteria(criteria);
    Some(Smaller {
        instance: Instance::new(merged.graph().clone(), rules).ok()?,
        merged: Some(merged),
        change: "with each locked district merged into one vertex, named after one of its units"
            .into(),
        steps: vec![Step::Cut, Step::MergeLocks],
        lacks_plans: false,
    })
}

/// Exchanges labels so that each locked district has its own.
fn with_locked_labels(instance: &Instance, mut plan: Vec<usize>) -> Vec<usize> {
    for v in 0..plan.len() {
        let drawn = plan[v];
        let Some(own) = instance.rules().criteria().locked_home(v).filter(|&own| own != drawn)
        else {
            continue;
        };
        for label in plan.iter_mut().filter(|label| [drawn, own].contains(label)) {
            *label = if *label == drawn { own } else { drawn };
        }
    }
    plan
}

/// Where no region may be split, each connected piece of one becomes a vertex. That would lose what
/// rules on single vertices and edges need.
fn merge_regions(instance: &Instance) -> Option<Smaller> {
    let graph = instance.graph();
    let old = instance.rules().criteria();
    let applies = [old.max_splits, old.max_splits_each].contains(&Some(0))
        && !old.region_kinds.iter().any(RegionKind::is_limited)
        && old.max_cut_edges.is_none()
        && !old.needs_labels()
        && !old.uses(Feature::Together)
        && !old.uses(Feature::Communities);
    if !applies {
        return None;
    }
    let (pieces, piece_of) = graph.cut_between(|v| graph.region(v).ok_or(v)).components();
    let merged = (pieces < graph.vertex_count()).then(|| Folded::groups(graph, piece_of))?;
    let mut criteria = old.clone();
    criteria.start.clear();
    criteria.districts.clear();
    criteria.communities.clear();
    criteria.region_kinds.clear();
    let in_regions = (0..pieces).filter(|&piece| merged.graph().region(piece).is_some()).count();
    if in_regions == graph.region_count() && criteria.objective != Some(Objective::Splits) {
        criteria.max_splits = None;
        criteria.max_splits_each = None;
    }
    let rules = instance.rules().clone().with_criteria(criteria);
    Some(Smaller {
        instance: Instance::new(merged.graph().clone(), rules).ok()?,
        merged: Some(merged),
        change: "with each region merged into one vertex, named after one of its units".into(),
        steps: vec![Step::MergeRegions],
        lacks_plans: false,
    })
}

/// Merges away the leaves that cannot stand alone. That knows sizes and margins only.
fn fold(instance: &Instance) -> Option<Smaller> {
    let n = instance.graph().vertex_count();
    let rules = instance.rules();
    if n <= MOST_VERTICES_UNFOLDED || !rules.is_plain() {
        return None;
    }
    let limits = Limits::new(instance, rules.max_margin().unwrap_or(u64::MAX));
    let folded = Folded::leaves(instance.graph(), limits)
        .filter(|folded| (folded.graph().vertex_count() as f64) < LEAST_SHRINKING * n as f64)?;
    let rules = rules.relaxed().with_objective(rules.criteria().objective);
    Some(Smaller {
        instance: Instance::new(folded.graph().clone(), rules).ok()?,
        steps: vec![folded.step()],
        merged: Some(folded),
        change: "with the leaves that cannot stand alone merged into their neighbours".into(),
        lacks_plans: true,
    })
}
