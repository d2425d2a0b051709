//! The checker and the oracle against the definitions, over all k^n assignments. Nothing here calls
//! the library's own arithmetic.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fcd_core::{Budget, Objective, Status, Wins, check, exhaustive, for_each_plan};
use fcd_testkit::{Case, assert_law, draw, least_cost, random_mix};

/// 100% in hundredths.
const WHOLE: u128 = 10_000;

#[derive(Debug, Default, PartialEq)]
struct Measures {
    margin: u64,
    share: u64,
    close: u64,
    moved: u64,
    splits: usize,
    cut_edges: usize,
    /// The mean and the longest, in millionths.
    distances: Option<[u64; 2]>,
    seats_off: u64,
    communities: u64,
}

impl Measures {
    fn value(&self, objective: Objective) -> u64 {
        match objective {
            Objective::Margin => self.margin,
            Objective::Share => self.share,
            Objective::Close => self.close,
            Objective::Moved => self.moved,
            Objective::Splits => self.splits as u64,
            Objective::Distance => self.distances.unwrap()[0],
            Objective::Proportional => self.seats_off,
            Objective::Communities => self.communities,
            unknown => panic!("{unknown} has no definition here"),
        }
    }
}

fn is_connected(case: &Case, members: &[usize]) -> bool {
    let mut reached: BTreeSet<usize> = members.iter().copied().take(1).collect();
    for _ in members {
        for &(u, v) in case.edges.iter().filter(|(u, v)| members.contains(u) && members.contains(v))
        {
            if reached.contains(&u) || reached.contains(&v) {
                reached.extend([u, v]);
            }
        }
    }
    !members.is_empty() && reached.len() == members.len()
}

fn distance(case: &Case, v: usize, district: usize) -> Option<u64> {
    match case.rules.criteria().travel.get(district) {
        Some(travel) => Some(travel.values[v]?.millionths()),
        None => straight_line(case, v, district),
    }
}

fn straight_line(case: &Case, v: usize, district: usize) -> Option<u64> {
    let [x, y] = case.rules.criteria().districts.get(district)?.site?.point;
    Some(((case.positions[v][0] - x).hypot(case.positions[v][1] - y) * 1e6).round() as u64)
}

fn distances(case: &Case, plan: &[usize]) -> Option<[u64; 2]> {
    let (mut sum, mut longest) = (0, 0);
    for (v, &size) in case.sizes.iter().enumerate() {
        let own = distance(case, v, plan[v])?;
        sum += u128::from(size) * u128::from(own);
        longest = longest.max(if size > 0 { own } else { 0 });
    }
    Some([sum.div_ceil(case.sizes.iter().sum::<u64>().max(1).into()) as u64, longest])
}

/// The measures of a valid plan.
fn judge(case: &Case, plan: &[usize]) -> Option<Measures> {
    let rules = &case.rules;
    let criteria = case.rules.criteria();
    let vertices = 0..plan.len();
    let mut found = Measures::default();
    let mut majorities = vec![0; criteria.majorities.len()];

    for district in 0..rules.k() {
        let members: Vec<usize> = vertices.clone().filter(|&v| plan[v] == district).collect();
        let sum = |value: &dyn Fn(usize) -> u64| members.iter().map(|&v| value(v)).sum::<u64>();
        let own = criteria.districts.get(district);
        let min_size = own.and_then(|own| own.min_size).unwrap_or(rules.min_size());
        let max_size = own.and_then(|own| own.max_size).or(rules.max_size()).unwrap_or(u64::MAX);
        let changed = |v: usize| (criteria.start[v] == Some(district)) != (plan[v] == district);
        let nearest =
            vertices.clone().filter_map(|v| Some((straight_line(case, v, district)?, v))).min();
        if !is_connected(case, &members)
            || nearest.is_some_and(|(_, v)| plan[v] != district)
            || !(min_size..=max_size).contains(&sum(&|v| case.sizes[v]))
            || own.is_some_and(|own| own.locked) && vertices.clone().any(changed)
        {
            return None;
        }
        let colors = 0..case.counts[0].len();
        let mut votes: Vec<u64> = colors.map(|color| sum(&|v| case.counts[v][color])).collect();

        votes.push(0);
        votes.sort_by(|a, b| b.cmp(a));
        let margin = votes[0] - votes[1];
        let all = u128::from(votes.iter().sum::<u64>());
        let share = (u128::from(margin) * WHOLE).div_ceil(all.max(1)) as u64;
        found.margin = found.margin.max(margin);
        found.share = found.share.max(share);

        let [group, total] = [0, 1].map(|i| sum(&|v| case.groups[v].map_or(0, |pair| pair[i])));
        for limit in &criteria.limits {
            let [part, whole] = [u128::from(group) * WHOLE, total.into()];
            let is_kept = limit.min.is_none_or(|min| group >= min)
                && limit.max.is_none_or(|max| group <= max)
                && limit.min_percent.is_none_or(|min| part >= whole * u128::from(min.hundredths()))
                && limit.max_percent.is_none_or(|max| part <= whole * u128::from(max.hundredths()));
            is_kept.then_some(())?;
        }
        for (rule, count) in criteria.majorities.iter().zip(&mut majorities) {
            let needed = u128::from(total) * u128::from(rule.percent.hundredths());
            *count += usize::from(total > 0 && u128::from(group) * WHOLE >= needed);
        }
    }
    let pieces: BTreeSet<_> =
        vertices.clone().filter_map(|v| Some((case.regions[v]?, plan[v]))).collect();
    found.splits = pieces.len() - case.regions.iter().flatten().collect::<BTreeSet<_>>().len();
    let cut = case.edges.iter().filter(|&&(u, v)| plan[u] != plan[v]);
    found.cut_edges = cut.map(|&(u, v)| (u.min(v), u.max(v))).collect::<BTreeSet<_>>().len();
    let moved = (0..criteria.start.len()).filter(|&v| criteria.start[v] != Some(plan[v]));
    found.moved = moved.map(|v| case.sizes[v]).sum();
    found.distances = distances(case, plan);
    let contests: Vec<Contest> =
        (0..criteria.elections.len().max(1)).map(|it| Contest::new(case, plan, it)).collect();
    found.close = contests.iter().map(|it| it.close as u64).sum();
    found.seats_off = (100.0 * contests.iter().map(Contest::seats_off).sum::<f64>()
        / contests.len() as f64
        + 1e-9)
        .round() as u64;
    found.communities =
        criteria.communities.iter().filter(|it| is_kept(case, plan, &it.vertices)).count() as u64;
    let is_held = |rule: &fcd_core::ElectionRule| {
        let holds = |it: &Contest| it.keeps(rule.wins.as_slice(), rule.min_close);
        match &rule.election {
            Some(name) => holds(&contests[name[1..].parse::<usize>().unwrap()]),
            None => contests.iter().filter(|it| holds(it)).count() >= rule.elections.unwrap(),
        }
    };
    let adds_little = |v: usize| {
        let before = criteria.start.get(v).and_then(|&home| distance(case, v, home?));
        let limit = before
            .zip(criteria.max_added_distance)
            .map(|(before, most)| before + most.millionths());
        case.sizes[v] == 0 || limit.is_none() || distance(case, v, plan[v]) <= limit
    };

    let keeps_splits =
        |region: &dyn Fn(usize) -> Option<usize>, in_all: Option<usize>, each: Option<usize>| {
            let splits = [0, 1, 2].map(|own| {
                let members = (0..plan.len()).filter(|&v| region(v) == Some(own));
                members.map(|v| plan[v]).collect::<BTreeSet<_>>().len().saturating_sub(1)
            });
            in_all.is_none_or(|most| splits.iter().sum::<usize>() <= most)
                && each.is_none_or(|most| splits.iter().all(|&splits| splits <= most))
        };
    let town = |v: usize| Some(case.towns[v]);
    let is_within = |v: usize| (0..v).all(|u| plan[u] != plan[v] || town(u) == town(v));
    let kept = keeps_splits(&|v| case.regions[v], None, criteria.max_splits_each)
        && criteria
            .region_kinds
            .iter()
            .all(|it| keeps_splits(&town, it.max_splits, it.max_splits_each))
        && (criteria.within.is_none() || (0..plan.len()).all(is_within))
        && rules.max_margin().is_none_or(|most| found.margin <= most)
        && criteria.max_margin_percent.is_none_or(|most| found.share <= most.hundredths())
        && contests.iter().all(|it| it.keeps(&criteria.wins, criteria.min_close))
        && criteria.election_rules.iter().all(is_held)
        && criteria
            .together
            .iter()
            .all(|set| set.vertices.windows(2).all(|it| plan[it[0]] == plan[it[1]]))
        && criteria.min_communities.is_none_or(|least| found.communities >= least as u64)
        && (criteria.travel.is_empty() || found.distances.is_some())
        && vertices.clone().all(adds_little)
        && criteria.max_splits.is_none_or(|most| found.splits <= most)
        && criteria.max_cut_edges.is_none_or(|most| found.cut_edges <= most)
        && criteria.max_moved.is_none_or(|most| found.moved <= most)
        && criteria
            .max_distance
            .is_none_or(|most| found.distances.unwrap()[1] <= most.millionths())
        && criteria.majorities.iter().zip(majorities).all(|(rule, count)| count >= rule.districts)
        && criteria.allowed.iter().all(|(&v, places)| places.contains(&plan[v]));
    kept.then_some(found)
}

fn is_kept(case: &Case, plan: &[usize], community: &[usize]) -> bool {
    let size = |is_in: &dyn Fn(usize) -> bool| {
        (0..plan.len()).filter(|&v| is_in(v)).map(|v| u128::from(case.sizes[v])).sum::<u128>()
    };
    let share = u128::from(case.rules.criteria().keep_share.hundredths());
    (0..case.rules.k()).any(|district| {
        let piece = WHOLE * size(&|v| plan[v] == district && community.contains(&v));
        piece > 0
            && (piece >= share * size(&|v| community.contains(&v))
                || piece >= share * size(&|v| plan[v] == district))
    })
}

/// A plan in one election, or else by the counts.
struct Contest {
    k: usize,
    totals: Vec<i128>,
    wins: Vec<usize>,
    close: usize,
}

impl Contest {
    fn new(case: &Case, plan: &[usize], election: usize) -> Contest {
        let (k, colors) = (case.rules.k(), case.counts[0].len());
        let mut contest = Contest { k, totals: vec![0; colors], wins: vec![0; colors], close: 0 };
        for district in 0..k {
            let mut votes = vec![0; colors];
            for v in (0..plan.len()).filter(|&v| plan[v] == district) {
                let own = if case.rules.criteria().elections.is_empty() {
                    &case.counts[v]
                } else {
                    &case.votes[v][election]
                };
                for color in 0..colors {
                    votes[color] += u128::from(own[color]);
                    contest.totals[color] += i128::from(own[color]);
                }
            }
            for (color, &own) in votes.iter().enumerate() {
                let as_strong = votes.iter().filter(|&&other| other >= own).count();
                contest.wins[color] += usize::from(own > 0 && as_strong == 1);
            }
            votes.push(0);
            votes.sort_by(|a, b| b.cmp(a));
            let band = votes.iter().sum::<u128>()
                * u128::from(case.rules.criteria().close_within.hundredths());
            contest.close += usize::from(votes[0] > 0 && (votes[0] - votes[1]) * WHOLE <= band);
        }
        contest
    }

    fn all(&self) -> i128 {
        self.totals.iter().sum()
    }

    /// By colour: its wins less its due, times all votes.
    fn surpluses(&self) -> impl Iterator<Item = i128> {
        self.wins
            .iter()
            .zip(&self.totals)
            .map(|(&won, total)| won as i128 * self.all().max(1) - self.k as i128 * total)
    }

    fn seats_off(&self) -> f64 {
        self.surpluses().map(i128::abs).sum::<i128>() as f64 / self.all().max(1) as f64 / 2.0
    }

    fn keeps(&self, rules: &[Wins], min_close: Option<usize>) -> bool {
        let keeps = |rule: &Wins| match rule {
            Wins::Between { color, min, max, .. } => (*min..=max.unwrap_or(self.k))
                .contains(&self.wins[color[1..].parse::<usize>().unwrap()]),
            Wins::Proportional => self.surpluses().all(|surplus| surplus.abs() < self.all().max(1)),
            // Every seat is won, and none would be nearer to proportion with another colour.
            _ => {
                self.all() == 0
                    || self.wins.iter().sum::<usize>() == self.k
                        && self.surpluses().max().unwrap() - self.surpluses().min().unwrap()
                            <= self.all()
            }
        };
        rules.iter().all(keeps) && self.close >= min_close.unwrap_or(0)
    }
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what}: {found:?}, not {expected:?}")) }
}

fn agrees_with_the_definitions(case: &Case) -> Result<(), String> {
    let instance = case.instance();
    let n = case.sizes.len() as u32;
    let k = case.rules.k();
    let mut valid = Vec::new();
    for code in 0..k.pow(n) {
        let plan: Vec<usize> = (0..n).map(|v| code / k.pow(v) % k).collect();
        let report = check(&instance, &plan);
        let checked = report.is_valid().then(|| Measures {
            margin: report.margin(),
            share: report.margin_percent().hundredths(),
            close: report.close() as u64,
            moved: report.moved().unwrap_or(0),
            splits: report.splits().unwrap_or(0),
            cut_edges: report.cut_edges(),
            seats_off: report.seats_off(),
            communities: report.communities().unwrap_or(0) as u64,
            distances: (report.distance().zip(report.longest_distance()))
                .map(|(mean, longest)| [mean.millionths(), longest.millionths()]),
        });
        same(&format!("the checker on {plan:?}"), &checked, &judge(case, &plan))?;
        valid.extend(checked);
    }

    let mut listed = BTreeSet::new();
    let visit = |plan: &[usize], _| {
        assert!(listed.insert(plan.to_vec()) && judge(case, plan).is_some());
        ControlFlow::Continue(())
    };
    for_each_plan(&instance, &Budget::default(), visit).unwrap();
    let labellings = if case.rules.criteria().needs_labels() { 1 } else { (1..=k).product() };
    same("the plans listed", listed.len() * labellings, valid.len())?;

    let outcome = exhaustive(&instance, &Budget::default());
    let measure = case.rules.ranking();
    let values = valid.iter().map(|plan| plan.value(measure));
    let best = if measure.seeks_most() { values.max() } else { values.min() };
    let expected = match (best, case.rules.objective()) {
        (None, _) => return same("the status", outcome.status(), Status::Infeasible),
        (_, None) => (Status::Feasible, None, None),
        (_, Some(_)) => (Status::Optimal, best, best),
    };
    same("the oracle", (outcome.status(), outcome.value(), outcome.bound()), expected)?;
    same(
        "the least cost",
        least_cost(&instance, measure),
        best.map(|best| case.rules.cost(measure, best)),
    )
}

#[test]
fn the_checker_and_the_oracle_follow_the_definitions() {
    assert_law(&draw(1000, |rng| random_mix(rng, 6, &|_| true)), agrees_with_the_definitions);
}

#[test]
fn random_mixes_have_both_answers_under_every_objective() {
    let cases = draw(1000, |rng| random_mix(rng, 8, &|_| true));
    for &objective in Objective::ALL {
        let seeking = || cases.iter().filter(|case| case.rules.objective() == Some(objective));
        let has_plan =
            |case: &&Case| exhaustive(&case.instance(), &Budget::default()).plan().is_some();
        let feasible = seeking().filter(has_plan).count();
        let all = seeking().count();
        assert!((all / 4..all * 9 / 10).contains(&feasible), "{objective}: {feasible} of {all}");
    }
}
