//! From an instance file and a result's rules to a [`Problem`].

use std::collections::{BTreeMap, BTreeSet};

use super::{District, LimitEnd, NO_LIMIT, Problem, Unit, WHOLE};
use crate::files::{
    self, Entry, HUNDREDTHS, Limit, MILLIONTHS, Name, Number, Objective, Rules, Vertex, VertexSet,
};
use crate::sites::{self, Site};
use crate::{Claim, Error, Instance, Result, require};

const LARGEST_TOTAL: i128 = 1 << 60;

fn limit(given: Option<u64>) -> i128 {
    given.map_or(NO_LIMIT, |given| NO_LIMIT.min(given.into()))
}

fn share(percent: Number) -> Result<i128> {
    let share = percent.scaled(HUNDREDTHS)?;
    require(share <= WHOLE, "a percentage is above 100").map(|()| share)
}

/// Numbers names in the order in which they come.
fn number_of(names: &mut BTreeMap<String, usize>, name: String) -> usize {
    let next = names.len();
    *names.entry(name).or_insert(next)
}

impl Problem {
    /// The instance's graph under the claim's rules.
    pub fn new(instance: &Instance, claim: &Claim) -> Result<Problem> {
        let rules = claim.rules.as_ref().ok_or(Error("the result lists no rules".into()))?;
        let k =
            rules.k.filter(|&k| k > 0).ok_or(Error("the rules need a k of 1 or more".into()))?;
        let kinds: BTreeSet<_> = rules.region_kinds.iter().map(|kind| &kind.name).collect();
        require(kinds.len() == rules.region_kinds.len(), "the rules list a kind of region twice")?;
        let mut plain = BTreeMap::new();
        for entry in &instance.vertices {
            if let Entry::Color(color) = entry {
                plain
                    .entry(color)
                    .or_insert_with(|| Vertex { color: Some(color.clone()), ..Vertex::default() });
            }
        }
        let vertices = instance.vertices.iter().map(|entry| match entry {
            Entry::Color(color) => &plain[color],
            Entry::Vertex(vertex) => &**vertex,
        });
        let vertices: Vec<&Vertex> = vertices.collect();
        let ids = vertices
            .iter()
            .enumerate()
            .map(|(v, it)| it.id.as_ref().map_or(v.to_string(), Name::text));
        let has_ids = claim.ids.as_ref().is_none_or(|stated| stated.iter().cloned().eq(ids));
        require(has_ids, "the result's ids are not those of the instance, in its order")?;

        let further = rules.region_kinds.iter().map(|kind| [kind.max_splits, kind.max_splits_each]);
        let max_splits = [[rules.max_splits, rules.max_splits_each]].into_iter().chain(further);
        let majority = |rule: &files::Majority| {
            Ok([rule.districts.into(), rule.percent.map_or(Ok(WHOLE / 2), share)?])
        };
        let mut problem = Problem {
            units: Vec::new(),
            neighbors: neighbors(vertices.len(), &instance.edges)?,
            places: Vec::new(),
            colors: BTreeMap::new(),
            k,
            sizes: [0; 2],
            districts: Vec::new(),
            max_margin: limit(rules.max_margin),
            max_share: rules.max_margin_percent.map_or(Ok(WHOLE), share)?,
            close_within: rules.close_within.map_or(Ok(WHOLE / 10), share)?,
            contests: Vec::new(),
            choices: Vec::new(),
            min_close_in_all: 0,
            max_seats_off: NO_LIMIT,
            limits: rules
                .limits
                .iter()
                .zip(rules.majorities.len()..)
                .map(limit_ends)
                .collect::<Result<_>>()?,
            together: sets(&rules.together, &instance.rules.together, vertices.len())?,
            // Those that are only measured may be missing.
            communities: if instance.rules.communities.is_empty() {
                Vec::new()
            } else {
                sets(&rules.communities, &instance.rules.communities, vertices.len())?
            },
            keep_share: rules.keep_share.map_or(Ok(9 * WHOLE / 10), share)?,
            min_communities: rules.min_communities.unwrap_or(0).into(),
            majorities: rules.majorities.iter().map(majority).collect::<Result<_>>()?,
            max_splits: max_splits.map(|limits| limits.map(limit)).collect(),
            max_cut_edges: limit(rules.max_cut_edges),
            max_moved: limit(rules.max_moved),
            max_distance: rules.max_distance.map_or(Ok(NO_LIMIT), |it| it.scaled(MILLIONTHS))?,
            max_mean_distance: NO_LIMIT,
            max_added_distance: rules
                .max_added_distance
                .map_or(Ok(NO_LIMIT), |it| it.scaled(MILLIONTHS))?,
            travel: Vec::new(),
            has_start: false,
        };
        problem.read_units(&vertices, rules)?;
        problem.read_contests(rules)?;
        let labels = claim.labels.clone().unwrap_or_else(|| instance.labels());
        problem.read_districts(&vertices, rules, &labels)?;
        if !rules.travel.is_empty() {
            problem.read_travel(&instance.rules, &labels)?;
        }
        for (measure, is_limited) in [
            (
                Objective::Moved,
                rules.max_moved.is_some()
                    || rules.max_added_distance.is_some()
                    || rules.districts.iter().any(|it| it.locked),
            ),
            (Objective::Splits, rules.max_splits.or(rules.max_splits_each).is_some()),
            (Objective::Distance, rules.max_distance.or(rules.max_added_distance).is_some()),
            (Objective::Communities, rules.min_communities.is_some()),
        ] {
            if is_limited {
                problem.require_data_for(&measure)?;
            }
        }
        Ok(problem)
    }

    fn read_units(&mut self, vertices: &[&Vertex], rules: &Rules) -> Result<()> {
        let of_kind = |vertex: &Vertex, kind: &String| vertex.regions.as_ref()?.get(kind)?.clone();
        let attribute =
            |vertex: &Vertex, name: &String| vertex.attributes.as_ref()?.get(name).copied();
        let majorities = rules.majorities.iter().map(|rule| [&rule.group, &rule.total]);
        let limits =
            rules.limits.iter().map(|it| [&it.column, it.total.as_ref().unwrap_or(&it.column)]);
        let groups: Vec<[&String; 2]> = majorities.chain(limits).collect();
        let votes = rules.elections.iter().flat_map(|election| election.counts.values());
        for name in groups.iter().flatten().copied().chain(votes) {
            let total = vertices
                .iter()
                .filter_map(|it| attribute(it, name))
                .map(i128::from)
                .reduce(|a, b| a + b);
            require(
                total.is_some(),
                &format!("the result needs the attribute {name:?}, which the instance lacks"),
            )?;
            require(total <= Some(LARGEST_TOTAL), "an attribute adds up to more than 2^60")?;
        }
        for kind in rules.region_kinds.iter().map(|kind| &kind.name).chain(&rules.within) {
            let is_there = vertices.iter().any(|vertex| of_kind(vertex, kind).is_some());
            require(
                is_there,
                &format!("the result needs regions of {kind:?}, which the instance lacks"),
            )?;
        }
        let mut regions = BTreeMap::new();
        let mut region = |name: Option<Name>| Some(number_of(&mut regions, name?.text()));
        for vertex in vertices {
            require(
                vertex.color.is_some() != vertex.counts.is_some(),
                "a vertex needs a color or counts",
            )?;
            let counts = vertex
                .color
                .iter()
                .map(|color| (color, &1))
                .chain(vertex.counts.iter().flat_map(|it| it.iter()));
            let numbered = |(name, &count): (&String, &u64)| {
                (number_of(&mut self.colors, name.clone()), count.into())
            };
            let mut unit = Unit { counts: counts.map(numbered).collect(), ..Unit::default() };
            unit.size = vertex.size.map_or(unit.votes(), i128::from);
            let value = |name| attribute(vertex, name).unwrap_or(0).into();
            unit.groups = groups.iter().map(|names| names.map(value)).collect();
            let further = rules.region_kinds.iter().map(|kind| of_kind(vertex, &kind.name));
            unit.regions =
                [vertex.region.clone()].into_iter().chain(further).map(&mut region).collect();
            unit.within = region(rules.within.as_ref().and_then(|kind| of_kind(vertex, kind)));
            require(
                unit.within.is_some() == rules.within.is_some(),
                "a vertex is in no region of `within`",
            )?;
            self.units.push(unit);
        }
        for election in &rules.elections {
            require(
                election.counts.keys().eq(self.colors.keys()),
                "an election needs an attribute for each colour",
            )?;
            for (unit, vertex) in self.units.iter_mut().zip(vertices) {
                let votes = election
                    .counts
                    .values()
                    .map(|name| attribute(vertex, name).unwrap_or(0).into());
                unit.elections.push(Unit {
                    counts: self.colors.values().copied().zip(votes).collect(),
                    ..Unit::default()
                });
            }
        }
        let votes: i128 = self.units.iter().map(Unit::votes).sum();
        require(
            votes.max(self.total_size()) <= LARGEST_TOTAL,
            "sizes or counts add up to more than 2^60",
        )
    }

    fn read_travel(&mut self, instance: &Rules, labels: &[String]) -> Result<()> {
        require(!labels.is_empty(), "travel times need named districts")?;
        for label in labels {
            let mut own = instance.travel.iter().filter(|it| it.label == *label);
            let only =
                own.next().filter(|it| it.values.len() == self.units.len() && own.next().is_none());
            let values = &only
                .ok_or_else(|| {
                    Error(format!(
                        "the result needs travel times to {label:?}, which the instance lacks"
                    ))
                })?
                .values;
            require(
                values.iter().flatten().all(|it| (0.0..=2e9).contains(it)),
                "a travel time is out of range",
            )?;
            self.travel.push(values.iter().map(|value| value.map(sites::millionths)).collect());
        }
        Ok(())
    }

    fn read_districts(
        &mut self,
        vertices: &[&Vertex],
        rules: &Rules,
        labels: &[String],
    ) -> Result<()> {
        let total = self.total_size();
        let sizes = |own: &files::District| {
            let min = own.min_size.or(rules.min_size).unwrap_or(1);
            [(total + 1).min(min.into()), total.min(limit(own.max_size.or(rules.max_size)))]
        };
        let plain = files::District::default();
        self.sizes = sizes(&plain);
        if labels.is_empty() {
            let needs_names = !rules.districts.is_empty() || rules.restricted_vertices.is_some();
            return require(
                !needs_names,
                "the rules are about named districts, but the result names none",
            );
        }
        let places: BTreeMap<&String, usize> = labels.iter().zip(0..).collect();
        require(
            [labels.len(), places.len()] == [self.k; 2],
            "the result does not have k different labels",
        )?;
        let place = |label: &String| {
            places
                .get(label)
                .copied()
                .ok_or_else(|| Error(format!("the result has no district {label:?}")))
        };
        let on_earth =
            rules.districts.iter().find_map(|own| own.site).map(|site| site.lon.is_some());
        if let Some(on_earth) = on_earth {
            self.places = sites::places(vertices, on_earth)?;
        }
        let mut stated = vec![None; self.k];
        for own in &rules.districts {
            require(
                stated[place(&own.label)?].replace(own).is_none(),
                "the rules list a district twice",
            )?;
        }
        for (number, own) in stated.into_iter().map(|own| own.unwrap_or(&plain)).enumerate() {
            let site = own
                .site
                .map(|site| Site::new(site, &self.places, on_earth == Some(true)))
                .transpose()?;
            let is_taken = site
                .as_ref()
                .is_some_and(|it| self.units[it.vertex].site_of.replace(number).is_some());
            require(!is_taken, "two sites are at one vertex")?;
            self.districts.push(District { sizes: sizes(own), is_locked: own.locked, site });
        }
        let all = self.districts.iter().map(|own| own.sizes);
        self.sizes =
            all.fold([NO_LIMIT, 0], |widest, own| [widest[0].min(own[0]), widest[1].max(own[1])]);
        for (unit, vertex) in self.units.iter_mut().zip(vertices) {
            unit.start = vertex
                .start
                .as_ref()
                .and_then(Option::as_ref)
                .map(|label| place(&label.text()))
                .transpose()?;
            let allowed = vertex.allowed.as_ref().filter(|_| rules.restricted_vertices.is_some());
            unit.allowed =
                allowed.map(|all| all.iter().map(|it| place(&it.text())).collect()).transpose()?;
        }
        self.has_start = vertices.iter().any(|vertex| vertex.start.is_some());
        let restricted = self.units.iter().filter(|unit| unit.allowed.is_some()).count();
        require(
            restricted == rules.restricted_vertices.unwrap_or(0),
            "the instance restricts other vertices than the result",
        )
    }
}

fn limit_ends((rule, group): (&Limit, usize)) -> Result<[Option<LimitEnd>; 2]> {
    let is_ratio = rule.total.is_some();
    let is_clear = if is_ratio {
        rule.min.or(rule.max).is_none()
    } else {
        rule.min_percent.or(rule.max_percent).is_none()
    };
    require(is_clear, "a limit is on a sum or on a ratio")?;
    let end = |sum: Option<u64>, ratio: Option<Number>, sign: i128| {
        let of_sum = sum.map(|it| LimitEnd {
            group,
            factors: [sign, 0],
            offset: -sign * i128::from(it).min(LARGEST_TOTAL + 1),
        });
        let of_ratio = ratio.map(share).transpose()?.map(|it| LimitEnd {
            group,
            factors: [sign * WHOLE, -sign * it],
            offset: 0,
        });
        Ok::<_, Error>(of_sum.or(of_ratio))
    };
    Ok([end(rule.min, rule.min_percent, -1)?, end(rule.max, rule.max_percent, 1)?])
}

/// The vertices of the sets that a result has `named`, which only the instance can give.
fn sets(named: &[VertexSet], own: &[VertexSet], vertices: usize) -> Result<Vec<Vec<usize>>> {
    let by_name: BTreeMap<_, _> = own.iter().map(|set| (&set.name, &set.vertices)).collect();
    let names: BTreeSet<_> = named.iter().map(|set| &set.name).collect();
    require(
        [by_name.len(), names.len()] == [own.len(), named.len()],
        "two sets of vertices have one name",
    )?;
    let members = |VertexSet { name, .. }: &VertexSet| {
        let found = by_name
            .get(name)
            .ok_or_else(|| Error(format!("the result needs {name:?}, which the instance lacks")))?;
        let fits =
            found.is_sorted_by(|a, b| a < b) && found.last().is_some_and(|&last| last < vertices);
        require(fits, "a set needs some of the vertices, in ascending order")
            .map(|()| found.to_vec())
    };
    named.iter().map(members).collect()
}

/// Without loops and repeats.
fn neighbors(vertices: usize, edges: &[[usize; 2]]) -> Result<Vec<Vec<usize>>> {
    let mut neighbors = vec![Vec::new(); vertices];
    for &[u, v] in edges {
        require(u.max(v) < vertices, "an edge names a vertex that is not there")?;
        if u != v {
            neighbors[u].push(v);
            neighbors[v].push(u);
        }
    }
    for own in &mut neighbors {
        own.sort_unstable();
        own.dedup();
    }
    Ok(neighbors)
}
