//! Seeded mixes of criteria. Limits lie near the measures of a random plan, so that they often bind.

mod further;

use fcd_core::{
    Criteria, Distance, ElectionRule, Feature, Graph, Instance, Majority, NamedDistrict, Objective,
    Percent, Report, Rules, Site, Wins, check,
};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};
use rand_pcg::Pcg64Mcg;

use crate::case::{GROUP, TOTAL, TOWN};
use crate::{Case, random_case};

/// The oracle tries every labelling of every plan.
const MOST_DISTRICTS: usize = 4;
const MOST_COLORS: usize = 4;

type Supports<'a> = &'a dyn Fn(Feature) -> bool;

/// An instance of up to `max_vertices` vertices, with any objective and any rules among the features
/// that it `supports`.
pub fn random_mix(rng: &mut Pcg64Mcg, max_vertices: usize, supports: Supports<'_>) -> Case {
    with_random_criteria(random_case(rng, max_vertices), rng, supports)
}

/// The case's graph, with some votes and sizes cleared, under new rules.
pub fn with_random_criteria(mut case: Case, rng: &mut Pcg64Mcg, supports: Supports<'_>) -> Case {
    add_columns(&mut case, rng);
    case.towns.clear();
    case.positions.clear();
    case.votes.clear();
    case.rules = Rules::new(1);
    let graph = case.instance().graph().clone();
    let most = graph.vertex_count().min(MOST_DISTRICTS);
    let fewest = if rng.random_bool(0.9) { graph.components().0.max(2).min(most) } else { 1 };
    let k = rng.random_range(fewest..=most);
    let plan = random_plan(&graph, k, rng);

    let mut criteria = Criteria::default();
    if (supports(Feature::RegionLimits) || supports(Feature::Within)) && rng.random() {
        case.towns = towns_near(&plan, rng);
        if graph.region_count() > 0 {
            criteria.region_kinds.push(fcd_core::RegionKind::new(TOWN));
        }
    }
    let band = *[0, 1000, 1000, 2000, 3333, 3334, 5000, 10_000].choose(rng).expect("not empty");
    criteria.close_within = Percent::from_hundredths(band);
    if rng.random_bool(0.65) {
        criteria.districts = (0..k).map(|place| NamedDistrict::new(format!("d{place}"))).collect();
        if rng.random_bool(0.8) {
            criteria.start = start_near(&graph, &plan, k, rng);
        }
        if supports(Feature::Sites) && rng.random_bool(0.3) {
            case.positions = add_sites(&mut criteria, &plan, rng);
        }
    }
    further::add_data(&mut case, &mut criteria, &plan, rng, supports);
    for _ in 0..2 {
        let mut rule = Majority::new(0, GROUP, TOTAL);
        let share = *[0, 3333, 5000, 5000, 6667, 10_000].choose(rng).expect("not empty");
        rule.percent = Percent::from_hundredths(share);
        criteria.majorities.push(rule);
    }
    case.rules = Rules::new(k).with_criteria(criteria.clone());
    let report = check(&case.instance(), &plan);

    let density = *[0.1, 0.25, 0.25, 0.6].choose(rng).expect("not empty");
    // Sites leave so few plans that further rules would mostly leave none.
    let density = if case.positions.is_empty() && criteria.travel.is_empty() {
        density
    } else {
        density / 3.0
    };
    let mut dice = Dice { rng, density, supports };
    dice.limit_measures(&mut criteria, &report);
    dice.limit_regions(&mut criteria, &case.instance(), &plan);
    dice.limit_wins(&mut criteria, &case.instance(), &report);
    dice.add_further_rules(&mut criteria, &case.instance(), &report, &plan);
    dice.rule_named_districts(&mut criteria, &report, &plan);
    criteria.objective = dice.objective(&report);
    case.rules = dice.plain_rules(k, &report).with_criteria(criteria);
    case
}

fn add_columns(case: &mut Case, rng: &mut Pcg64Mcg) {
    let [no_votes, no_size] = [(); 2].map(|()| *[0.0, 0.0, 0.0, 0.4].choose(rng).expect("some"));
    let regions = rng.random_range(0..=3);
    let largest = *[1, 3, 1 << 53].choose(rng).expect("some");
    for v in 0..case.sizes.len() {
        case.counts[v].truncate(MOST_COLORS);
        if rng.random_bool(no_votes) {
            case.counts[v].fill(0);
        }
        if rng.random_bool(no_size) {
            case.sizes[v] = 0;
        }
        let has_region = regions > 0 && rng.random_bool(0.85);
        case.regions[v] = has_region.then(|| rng.random_range(0..regions));
        let total = rng.random_range(0..=largest);
        let most = if rng.random_bool(0.9) { total } else { largest };
        case.groups[v] = Some([rng.random_range(0..=most), total]);
    }
}

/// Gives most districts a site beside a vertex of theirs in the plan, and returns the positions.
fn add_sites(criteria: &mut Criteria, plan: &[usize], rng: &mut Pcg64Mcg) -> Vec<[f64; 2]> {
    let position = |v: usize| [f64::from(rng.random_range(0..6)), v as f64];
    let positions: Vec<[f64; 2]> = (0..plan.len()).map(position).collect();
    for (place, district) in criteria.districts.iter_mut().enumerate() {
        let members: Vec<usize> = (0..plan.len()).filter(|&v| plan[v] == place).collect();
        let chosen = members.choose(rng).filter(|_| rng.random_bool(0.95));
        district.site = chosen.map(|&v| Site::flat([positions[v][0] + 0.25, positions[v][1]]));
    }
    positions
}

/// Towns that often hold whole districts of the plan.
fn towns_near(plan: &[usize], rng: &mut Pcg64Mcg) -> Vec<usize> {
    let of_district = [(); MOST_DISTRICTS].map(|()| rng.random_range(0..3));
    let noise = *[0.0, 0.0, 0.15, 0.6].choose(rng).expect("not empty");
    let town = |&district: &usize| {
        if rng.random_bool(noise) { rng.random_range(0..3) } else { of_district[district] }
    };
    plan.iter().map(town).collect()
}

/// Grows k districts, from a seed in each component as far as they go round.
fn random_plan(graph: &Graph, k: usize, rng: &mut Pcg64Mcg) -> Vec<usize> {
    let n = graph.vertex_count();
    let component_of = graph.components().1;
    let mut order: Vec<usize> = (0..n).collect();
    order.shuffle(rng);
    let is_repeat =
        |i: usize| order[..i].iter().any(|&u| component_of[u] == component_of[order[i]]);
    let mut ranks: Vec<usize> = (0..n).collect();
    ranks.sort_by_key(|&rank| is_repeat(rank));
    let mut plan = vec![None; n];
    for district in 0..k {
        plan[order[ranks[district]]] = Some(district);
    }
    loop {
        let arcs = graph.edges().flat_map(|(u, v)| [(u, v), (v, u)]);
        let open: Vec<_> = arcs.filter(|&(u, v)| plan[u].is_some() && plan[v].is_none()).collect();
        let Some(&(u, v)) = open.choose(rng) else { break };
        plan[v] = plan[u];
    }
    plan.into_iter().map(|district| district.unwrap_or(0)).collect()
}

/// This plan or another, at times with stray and unassigned vertices.
fn start_near(graph: &Graph, plan: &[usize], k: usize, rng: &mut Pcg64Mcg) -> Vec<Option<usize>> {
    let base = if rng.random_bool(0.7) { plan.to_vec() } else { random_plan(graph, k, rng) };
    let [stray, unassigned] = [(); 2].map(|()| *[0.0, 0.15, 0.3].choose(rng).expect("some"));
    let home = |district: usize| {
        let district = if rng.random_bool(stray) { rng.random_range(0..k) } else { district };
        (!rng.random_bool(unassigned)).then_some(district)
    };
    base.into_iter().map(home).collect()
}

struct Dice<'a> {
    rng: &'a mut Pcg64Mcg,
    /// The chance of each rule.
    density: f64,
    supports: Supports<'a>,
}

impl Dice<'_> {
    fn uses(&mut self, feature: Feature) -> bool {
        (self.supports)(feature) && self.rng.random_bool(self.density)
    }

    /// A limit that `value` mostly keeps.
    fn at_most(&mut self, value: u64) -> u64 {
        let choices =
            [value, value, value, value + 1, value * 2, value.saturating_sub(1), value / 2];
        *choices.choose(self.rng).expect("not empty")
    }

    fn at_least(&mut self, value: u64) -> u64 {
        let choices = [value, value, value, value.saturating_sub(1), value / 2, value + 1];
        *choices.choose(self.rng).expect("not empty")
    }

    fn limit(&mut self, feature: Feature, value: Option<u64>) -> Option<u64> {
        value.filter(|_| self.uses(feature)).map(|value| self.at_most(value))
    }

    fn limit_regions(&mut self, criteria: &mut Criteria, instance: &Instance, plan: &[usize]) {
        for (index, division) in instance.divisions().enumerate() {
            let split = division.regions.split_by(plan);
            let splits = || split.iter().map(|&(_, districts)| districts as u64 - 1);
            let [in_all, each] = [splits().sum(), splits().max().unwrap_or(0)]
                .map(|value| self.limit(Feature::RegionLimits, Some(value)).map(|it| it as usize));
            match index.checked_sub(1).map(|further| &mut criteria.region_kinds[further]) {
                Some(kind) => (kind.max_splits, kind.max_splits_each) = (in_all, each),
                None => criteria.max_splits_each = each,
            }
        }
        if instance.graph().regions_of_kind(TOWN).is_some() && self.uses(Feature::Within) {
            criteria.within = Some(TOWN.into());
        }
    }

    fn limit_measures(&mut self, criteria: &mut Criteria, report: &Report) {
        let share = self.limit(Feature::Share, Some(report.margin_percent().hundredths()));
        criteria.max_margin_percent = share.map(Percent::from_hundredths);
        let splits = self.limit(Feature::Splits, report.splits().map(|splits| splits as u64));
        criteria.max_splits = splits.map(|splits| splits as usize);
        let cut_edges = self.limit(Feature::CutEdges, Some(report.cut_edges() as u64));
        criteria.max_cut_edges = cut_edges.map(|cut_edges| cut_edges as usize);
        criteria.max_moved = self.limit(Feature::Moved, report.moved());
        if let Some(longest) = report.longest_distance().filter(|_| self.rng.random_bool(0.4)) {
            criteria.max_distance =
                Some(Distance::from_millionths(self.at_most(longest.millionths())));
        }

        for (rule, &found) in criteria.majorities.iter_mut().zip(report.majorities()) {
            rule.districts = self.at_least(found as u64) as usize;
        }
        criteria.majorities.retain(|_| self.uses(Feature::Quotas));
    }

    /// Each rule is near what the plan has in one contest, and holds in all or in some.
    fn limit_wins(&mut self, criteria: &mut Criteria, instance: &Instance, report: &Report) {
        let graph = instance.graph();
        let contest = instance.contests().choose(self.rng).expect("there is one");
        let mut wins = Vec::new();
        if self.uses(Feature::Quotas) && self.rng.random_bool(0.7) {
            wins.push(if self.rng.random() { Wins::Proportional } else { Wins::Nearest });
        }
        for color in 0..graph.color_count() {
            if self.uses(Feature::Quotas) {
                let found = report.wins_in(contest, color) as u64;
                let min = if self.rng.random_bool(0.7) { self.at_least(found) } else { 0 };
                let max = self.rng.random_bool(0.5).then(|| self.at_most(found) as usize);
                wins.push(Wins::between(graph.color_name(color), min as usize, max));
            }
        }
        let close = report.close_in(contest, criteria.close_within) as u64;
        let min_close = self.uses(Feature::Close).then(|| self.at_least(close) as usize);
        for (wins, min_close) in
            wins.into_iter().map(|it| (Some(it), None)).chain(min_close.map(|it| (None, Some(it))))
        {
            let is_scoped = (self.supports)(Feature::Quotas) && self.rng.random_bool(0.75);
            let Some(name) = contest.name(instance).filter(|_| is_scoped) else {
                criteria.wins.extend(wins);
                criteria.min_close = min_close;
                continue;
            };
            let mut rule = ElectionRule::default();
            (rule.wins, rule.min_close) = (wins, min_close);
            if self.rng.random_bool(0.3) {
                rule.election = Some(name.into());
            } else {
                rule.elections = Some(self.rng.random_range(1..=criteria.elections.len()));
            }
            criteria.election_rules.push(rule);
        }
    }

    fn rule_named_districts(&mut self, criteria: &mut Criteria, report: &Report, plan: &[usize]) {
        let k = criteria.districts.len();
        if k == 0 {
            return;
        }
        // These rules need names, which a third of the cases lack, so they get a second chance.
        if self.uses(Feature::DistrictSizes) || self.uses(Feature::DistrictSizes) {
            for (district, totals) in criteria.districts.iter_mut().zip(report.districts()) {
                district.min_size = self.rng.random_bool(0.5).then(|| self.at_least(totals.size()));
                district.max_size = self.rng.random_bool(0.5).then(|| self.at_most(totals.size()));
            }
        }
        if self.uses(Feature::Allowed) && !criteria.start.is_empty() {
            criteria.districts[self.rng.random_range(0..k)].locked = true;
        }
        if self.uses(Feature::Allowed) || self.uses(Feature::Allowed) {
            for (v, &own) in plan.iter().enumerate() {
                if self.rng.random_bool(0.4) {
                    let chance = |place: usize| if place == own { 0.92 } else { 0.3 };
                    let places = (0..k).filter(|&place| self.rng.random_bool(chance(place)));
                    criteria.allowed.insert(v, places.collect());
                }
            }
        }
    }

    fn objective(&mut self, report: &Report) -> Option<Objective> {
        let mut choices = vec![None, Some(Objective::Margin)];
        choices.extend((self.supports)(Feature::Share).then_some(Some(Objective::Share)));
        choices.extend((self.supports)(Feature::Close).then_some(Some(Objective::Close)));
        if report.splits().is_some() && (self.supports)(Feature::Splits) {
            choices.extend([Some(Objective::Splits); 2]);
        }
        if report.moved().is_some() && (self.supports)(Feature::Moved) {
            choices.extend([Some(Objective::Moved); 3]);
        }
        choices.extend((self.supports)(Feature::Quotas).then_some(Some(Objective::Proportional)));
        if report.communities().is_some() && (self.supports)(Feature::Communities) {
            choices.extend([Some(Objective::Communities); 4]);
        }
        if report.distance().is_some() {
            choices.extend([Some(Objective::Distance); 8]);
        }
        *choices.choose(self.rng).expect("not empty")
    }

    fn plain_rules(&mut self, k: usize, report: &Report) -> Rules {
        let sizes = || report.districts().iter().map(|district| district.size());
        let (smallest, largest) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        let min_size = if self.rng.random_bool(0.5) { self.at_least(smallest) } else { 0 };
        let max_size = self.rng.random_bool(0.5).then(|| self.at_most(largest));
        let max_margin = self.rng.random_bool(0.3).then(|| self.at_most(report.margin()));
        Rules::new(k).with_min_size(min_size).with_max_size(max_size).with_max_margin(max_margin)
    }
}
