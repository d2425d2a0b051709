//! Checks each number in a reason why there is no plan. Vertices must have their positions as ids.

use fcd_core::{Criteria, Instance, NamedDistrict, Objective, Reason, Report, check};

use crate::least::{least, least_cost, least_of_plans};

pub(crate) fn is_true(instance: &Instance, reason: &Reason) -> bool {
    about_sizes(instance, reason)
        .or_else(|| about_measures(instance, reason))
        .or_else(|| about_named_districts(instance, reason))
        .unwrap_or(false)
}

fn vertex(id: &str) -> usize {
    id.parse().expect("ids are positions")
}

fn about_sizes(instance: &Instance, reason: &Reason) -> Option<bool> {
    let graph = instance.graph();
    let rules = instance.rules().relaxed();
    let n = graph.vertex_count();
    let whole = graph.total_size();
    let (count, component_of) = graph.components();
    let (smallest, largest) = (rules.min_size(), rules.max_size().unwrap_or(u64::MAX));
    let times = |k: usize, size: u64| k as u128 * u128::from(size);
    let members = |component: usize| {
        let component_of = &component_of;
        (0..n).filter(move |&v| component_of[v] == component)
    };
    let size_of = |component: usize| members(component).map(|v| graph.size(v)).sum::<u64>();
    let shares = |component: usize| {
        let size = u128::from(size_of(component));
        let fits = move |&k: &usize| (times(k, smallest)..=times(k, largest)).contains(&size);
        (1..=members(component).count()).filter(fits)
    };
    Some(match *reason {
        Reason::TooFewVertices { k, vertices } => (k, vertices) == (rules.k(), n) && k > n,
        Reason::TooManyComponents { k, components } => {
            (k, components) == (rules.k(), count) && count > k
        }
        Reason::EmptySizeRange { min_size, max_size } => {
            let is_it = |district| instance.rules().size_range(district) == (min_size..=max_size);
            min_size > max_size && (0..rules.k()).any(is_it)
        }
        Reason::VertexTooLarge { ref id, size, max_size } => {
            (size, max_size) == (graph.size(vertex(id)), largest) && size > max_size
        }
        Reason::TotalTooLarge { k, total, max_size } => {
            (k, total, max_size) == (rules.k(), whole, largest) && times(k, largest) < total.into()
        }
        Reason::TotalTooSmall { k, total, min_size } => {
            (k, total, min_size) == (rules.k(), whole, smallest)
                && times(k, smallest) > total.into()
        }
        Reason::ComponentMisfit { ref id, size, min_size, max_size } => {
            let component = component_of[vertex(id)];
            (size, min_size, max_size) == (size_of(component), smallest, largest.min(whole))
                && shares(component).next().is_none()
        }
        Reason::ComponentsMissK { k, fewest, most } => {
            Some(fewest) == (0..count).map(|each| shares(each).min()).sum()
                && Some(most) == (0..count).map(|each| shares(each).max()).sum()
                && k == rules.k()
                && !(fewest..=most).contains(&k)
        }
        Reason::BottleneckTooLarge { ref id, size, max_size } => {
            max_size == largest
                && size > max_size
                && size <= forced_size(instance, vertex(id), smallest)
        }
        _ => return None,
    })
}

/// The size of `center` with the parts that hang on it and are below `min_size`.
fn forced_size(instance: &Instance, center: usize, min_size: u64) -> u64 {
    let graph = instance.graph();
    let apart = graph.with_edges(graph.edges().filter(|&(u, v)| u != center && v != center));
    let (count, piece_of) = apart.expect("they are the graph's own edges").components();
    let mut pieces = vec![0; count];
    for v in 0..piece_of.len() {
        pieces[piece_of[v]] += graph.size(v);
    }
    let touches = |piece: usize| graph.neighbors(center).any(|w| piece_of[w] == piece);
    let stuck = (0..count).filter(|&piece| touches(piece) && pieces[piece] < min_size);
    graph.size(center) + stuck.map(|piece| pieces[piece]).sum::<u64>()
}

/// The least `value` of a plan once `lift` has taken a rule away.
fn least_without(
    instance: &Instance,
    lift: impl Fn(&mut Criteria),
    value: impl Fn(&Report) -> u64,
) -> u64 {
    let mut criteria = instance.rules().criteria().clone();
    lift(&mut criteria);
    let open = instance.with_rules(instance.rules().clone().with_criteria(criteria));
    least(&open.expect("fewer rules still fit"), value).unwrap_or(u64::MAX)
}

/// Only the districts' own sizes.
fn sizes_of(criteria: &Criteria) -> Criteria {
    let mut sizes = Criteria::default();
    for own in &criteria.districts {
        let district = sizes.districts.push_mut(NamedDistrict::new(&own.label));
        (district.min_size, district.max_size) = (own.min_size, own.max_size);
    }
    sizes
}

fn about_measures(instance: &Instance, reason: &Reason) -> Option<bool> {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let k = rules.k();
    let is_floor = |measure, cost| least_cost(instance, measure).is_none_or(|least| cost <= least);
    Some(match *reason {
        Reason::Exhausted { k: stated } => {
            stated == k && least(&instance.relaxed(), |_| 0).is_none()
        }
        Reason::ExhaustedCriteria { k: stated } => stated == k && !rules.is_plain(),
        Reason::BoundAboveLimit { bound, max_margin } => {
            Some(max_margin) == rules.max_margin()
                && bound > max_margin
                && is_floor(Objective::Margin, bound)
        }
        Reason::OutOfReach { measure, bound, limit, ref proof } => {
            let misses = match measure {
                Objective::Close if criteria.elections.is_empty() => {
                    Some(limit as usize) == criteria.min_close && bound < limit
                }
                Objective::Communities => {
                    Some(limit as usize) == criteria.min_communities && bound < limit
                }
                _ => {
                    Some(rules.cost(measure, limit)) == rules.cost_limit(measure)
                        && rules.cost(measure, bound) > rules.cost(measure, limit)
                }
            };
            misses && !proof.is_empty() && is_floor(measure, rules.cost(measure, bound))
        }
        Reason::TooManySplits { splits, max_splits, ref region, size, districts } => {
            let region = (0..graph.region_count()).find(|&r| graph.region_name(r) == region)?;
            let members = (0..graph.vertex_count()).filter(|&v| graph.region(v) == Some(region));
            let touched = |report: &Report| {
                let split = report.split_regions().iter().find(|split| split.0 == region);
                split.map_or(1, |split| split.1 as u64)
            };
            let lift = |criteria: &mut Criteria| criteria.max_splits = None;
            let all_splits = |report: &Report| report.splits().unwrap_or(0) as u64;
            Some(max_splits) == criteria.max_splits
                && splits > max_splits
                && size == members.map(|v| graph.size(v)).sum::<u64>()
                && splits as u64 <= least_without(instance, lift, all_splits)
                && districts as u64 <= least_without(instance, lift, touched)
        }
        Reason::TooManyCutEdges { cut_edges, max_cut_edges } => {
            let lift = |criteria: &mut Criteria| criteria.max_cut_edges = None;
            Some(max_cut_edges) == criteria.max_cut_edges
                && cut_edges > max_cut_edges
                && cut_edges as u64 <= least_without(instance, lift, |r| r.cut_edges() as u64)
        }
        Reason::QuotaOutOfReach { test, most, ref proof, .. } => {
            let list = instance.quotas().list;
            let asked = list
                .iter()
                .filter(|quota| quota.test == test)
                .map(|quota| quota.districts)
                .max()?;
            // It has to hold under the sizes alone.
            let open = instance
                .with_rules(rules.clone().with_max_margin(None).with_criteria(sizes_of(criteria)))
                .ok()?;
            let place = list.iter().position(|quota| quota.test == test)?;
            let failing = |plan: &[usize]| (k - check(instance, plan).passing()[place]) as u64;
            most < asked
                && !proof.is_empty()
                && least_of_plans(&open, failing).is_none_or(|least| k - most <= least as usize)
        }
        Reason::RegionsMisfit { ref proof }
        | Reason::CannotBeTogether { ref proof, .. }
        | Reason::OnSmallerMap { ref proof, .. } => {
            !proof.is_empty() && least(instance, |_| 0).is_none()
        }
        Reason::QuotasConflict { ref proof } => {
            // It has to hold with no other rules than the quotas and the sizes.
            let mut quotas = sizes_of(criteria);
            quotas.min_close = criteria.min_close;
            quotas.close_within = criteria.close_within;
            quotas.wins.clone_from(&criteria.wins);
            quotas.elections.clone_from(&criteria.elections);
            quotas.election_rules.clone_from(&criteria.election_rules);
            quotas.limits.clone_from(&criteria.limits);
            quotas.majorities.clone_from(&criteria.majorities);
            let rules = rules.clone().with_max_margin(None).with_criteria(quotas);
            !proof.is_empty() && least(&instance.with_rules(rules).ok()?, |_| 0).is_none()
        }
        _ => return None,
    })
}

fn about_named_districts(instance: &Instance, reason: &Reason) -> Option<bool> {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let vertices = 0..graph.vertex_count();
    let k = rules.k();
    let ranges = || (0..k).map(|district| rules.size_range(district));
    let place = |label: &str| criteria.districts.iter().position(|each| each.label == label);
    let is_pinned = |v: usize, place: usize| (0..k).all(|d| instance.allows(v, d) == (d == place));
    // Whether `v` is allowed in a district and, if that has pins, can be joined to the first.
    let reaches = |place: usize, v: usize| {
        let pins = vertices.clone().filter(|&pin| is_pinned(pin, place)).take(1);
        instance.allows(v, place) && { pins }.all(|pin| can_join(instance, place, pin, v))
    };
    Some(match *reason {
        Reason::CapacitiesTooSmall { capacity, total } => {
            capacity == ranges().map(|range| *range.end()).sum::<u64>()
                && total == graph.total_size()
                && capacity < total
        }
        Reason::DemandsTooLarge { demand, total } => {
            demand == ranges().map(|range| *range.start()).sum::<u64>()
                && total == graph.total_size()
                && demand > total
        }
        Reason::SitesMisfit { ref proof } if proof.contains("from the nearest site") => {
            let v = vertex(proof.split(' ').nth(1)?);
            let sites = instance.sites()?;
            graph.size(v) > 0
                && (0..k)
                    .filter_map(|d| sites.distance(v, d))
                    .all(|it| Some(it) > criteria.max_distance)
        }
        // Some set of districts has too many vertices that may go nowhere else, or too few for it.
        Reason::SitesMisfit { .. } => (1..1_usize << k).any(|set| {
            let members = || (0..k).filter(|&place| set >> place & 1 == 1);
            let size_of = |is_counted: &dyn Fn(usize) -> bool| -> u64 {
                vertices.clone().filter(|&v| is_counted(v)).map(|v| graph.size(v)).sum()
            };
            let confined =
                size_of(&|v| (0..k).all(|d| set >> d & 1 == 1 || !instance.allows(v, d)));
            let admitted = size_of(&|v| members().any(|d| instance.allows(v, d)));
            confined > members().map(|d| *rules.size_range(d).end()).fold(0, u64::saturating_add)
                || admitted < members().map(|d| *rules.size_range(d).start()).sum()
        }),
        Reason::NoDistrictAllowed { ref id } => !(0..k).any(|place| reaches(place, vertex(id))),
        Reason::PinsApart { ref label, ref first, ref second } => {
            let place = place(label)?;
            let first = vertex(first);
            let second = vertex(second);
            is_pinned(first, place)
                && is_pinned(second, place)
                && !can_join(instance, place, first, second)
        }
        Reason::PinsTooLarge { ref label, size, max_size } => {
            let place = place(label)?;
            let pins = vertices.clone().filter(|&v| is_pinned(v, place));
            size == pins.map(|v| graph.size(v)).sum::<u64>()
                && max_size == *rules.size_range(place).end()
                && size > max_size
        }
        Reason::DistrictOutOfReach { ref label, size, min_size } => {
            let place = place(label)?;
            let within: Vec<usize> = vertices.clone().filter(|&v| reaches(place, v)).collect();
            size == within.iter().map(|&v| graph.size(v)).sum::<u64>()
                && min_size == *rules.size_range(place).start()
                && (size < min_size || within.is_empty())
        }
        _ => return None,
    })
}

/// Whether a path of vertices that are allowed in a district, and fit it together, joins these two.
fn can_join(instance: &Instance, place: usize, from: usize, to: usize) -> bool {
    let graph = instance.graph();
    let rules = instance.rules();
    let mut lightest = vec![None; graph.vertex_count()];
    lightest[from] = Some(graph.size(from));
    for _ in 0..graph.vertex_count() {
        for v in (0..graph.vertex_count()).filter(|&v| instance.allows(v, place)) {
            let onward = graph.neighbors(v).filter_map(|w| Some(lightest[w]? + graph.size(v)));
            lightest[v] = onward.chain(lightest[v]).min();
        }
    }
    lightest[to].is_some_and(|size| size <= *rules.size_range(place).end())
}
