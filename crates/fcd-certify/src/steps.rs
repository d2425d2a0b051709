//! Changes to a problem under which each of its plans stays one. They may drop rules, and add none but
//! what follows from the others.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::problem::{NO_LIMIT, Seats, Unit, WHOLE};
use crate::{Problem, Result, require};

/// A change that a certificate asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Step {
    /// Removes the edges that `within` and the locks cut in every plan.
    Cut,
    /// Makes each connected piece of a locked district one vertex.
    MergeLocks,
    /// Merges each connected piece of a region, if none may be split.
    MergeRegions,
    /// In turn, each of these has one neighbour left and is no district by itself, and so joins that.
    Fold(Vec<usize>),
    /// A colour that is never ahead of two others changes no margin.
    #[expect(missing_docs, reason = "that says it")]
    DropColor { color: String, behind: [String; 2] },
}

impl Problem {
    /// False if the step is not justified.
    pub(crate) fn take(&mut self, step: &Step) -> Result<bool> {
        match step {
            Step::Cut => self.cut(),
            Step::MergeLocks => self.merge_equal(|problem, v| problem.lock_of(v)),
            Step::MergeRegions if !self.max_splits[0].contains(&0) => return Ok(false),
            Step::MergeRegions => self.merge_equal(|problem, v| problem.units[v].regions[0]),
            Step::Fold(leaves) => return self.fold(leaves),
            Step::DropColor { color, behind } => return self.drop_color(color, behind),
        }
        Ok(true)
    }

    fn cut(&mut self) {
        let sides: Vec<_> =
            self.vertices().map(|v| (self.units[v].within, self.lock_of(v))).collect();
        for (u, neighbors) in self.neighbors.iter_mut().enumerate() {
            let cut = neighbors.extract_if(.., |&mut v| sides[u] != sides[v]);
            self.max_cut_edges -= cut.filter(|&v| u < v).count() as i128;
        }
    }

    fn merge_equal(&mut self, key: impl Fn(&Problem, usize) -> Option<usize>) {
        self.merge(&self.components(|u, v| key(self, u).is_some() && key(self, u) == key(self, v)));
    }

    /// Every plan has to keep each group in one district. The rules on single vertices are dropped.
    pub(crate) fn merge(&mut self, groups: &[Vec<usize>]) {
        let mut group_of = vec![0; self.units.len()];
        for (group, members) in groups.iter().enumerate() {
            for &v in members {
                group_of[v] = group;
            }
        }
        let neighbors = |(group, members): (usize, &Vec<usize>)| {
            let all = members.iter().flat_map(|&v| &self.neighbors[v]).map(|&w| group_of[w]);
            Vec::from_iter(all.filter(|&other| other != group).collect::<BTreeSet<_>>())
        };
        self.neighbors = groups.iter().enumerate().map(neighbors).collect();
        let unit = |members: &Vec<usize>| Unit {
            start: None,
            allowed: None,
            site_of: None,
            within: None,
            ..self.sum(members)
        };
        self.units = groups.iter().map(unit).collect();
        for district in &mut self.districts {
            (district.is_locked, district.site) = (false, None);
        }
        (self.max_moved, self.max_mean_distance) = (NO_LIMIT, NO_LIMIT);
        (self.travel, self.together, self.communities) = Default::default();
        self.min_communities = 0;
    }

    /// The vertices that are left keep their order.
    fn fold(&mut self, leaves: &[usize]) -> Result<bool> {
        let mut sums = self.units.clone();
        let mut groups: Vec<Vec<usize>> = self.vertices().map(|v| vec![v]).collect();
        for &leaf in leaves {
            self.require_vertex(leaf)?;
            let own = std::mem::take(&mut sums[leaf]);
            let is_district = (self.sizes[0]..=self.sizes[1]).contains(&own.size)
                && own.margin() <= self.max_margin;
            let left: Vec<usize> =
                self.neighbors[leaf].iter().copied().filter(|&w| !groups[w].is_empty()).collect();
            let mut members = std::mem::take(&mut groups[leaf]);
            let ([host], false) = (&left[..], is_district || members.is_empty()) else {
                return Ok(false);
            };
            sums[*host].absorb(&own);
            // The shorter list joins the longer, so that a long path takes no quadratic time.
            if members.len() > groups[*host].len() {
                std::mem::swap(&mut members, &mut groups[*host]);
            }
            groups[*host].append(&mut members);
        }
        groups.retain(|members| !members.is_empty());
        self.merge(&groups);
        Ok(true)
    }

    /// In a district, a colour leads another by at least its lead on the map less the most of it that
    /// can lie outside. Only the limit on the margin survives of the rules on votes.
    fn drop_color(&mut self, color: &str, behind: &[String; 2]) -> Result<bool> {
        let minor = self.color(color);
        let majors = behind.each_ref().map(|name| self.color(name));
        let are_three = BTreeSet::from([color, &behind[0], &behind[1]]).len() == 3;
        require(are_three, "a colour has to be behind two others")?;
        let never_trails = |major: usize| {
            let lead = |v: usize| self.units[v].count(major) - self.units[v].count(minor);
            self.vertices().map(lead).sum::<i128>()
                >= self.most_worth(self.total_size() - self.sizes[0], lead)
        };
        if !majors.into_iter().all(never_trails) {
            return Ok(false);
        }
        self.limit_margin_by_share();
        (self.max_share, self.min_close_in_all, self.max_seats_off) = (WHOLE, 0, NO_LIMIT);
        self.choices.clear();
        for contest in &mut self.contests {
            contest.seats = Seats::default();
        }
        for unit in &mut self.units {
            unit.counts.remove(&minor);
        }
        Ok(true)
    }

    /// Only so many votes fit a district.
    pub(crate) fn limit_margin_by_share(&mut self) {
        if self.max_share < WHOLE {
            let votes = self.most_worth(self.sizes[1], |v| self.units[v].votes());
            self.max_margin = self.max_margin.min((self.max_share * votes).div_euclid(WHOLE));
        }
    }

    /// Margins are multiples of what divides all counts or, with two colours, all margins of vertices.
    /// If each of those has the parity of its vertex's size, so has that of a district.
    pub(crate) fn round_margin_down(&mut self) {
        let counts =
            || self.units.iter().flat_map(|unit| &unit.counts).filter(|&(_, &count)| count > 0);
        let has_two_colors = counts().map(|(color, _)| color).collect::<BTreeSet<_>>().len() <= 2;
        let step = if has_two_colors {
            self.units.iter().map(Unit::margin).fold(0, gcd)
        } else {
            counts().map(|(_, &count)| count).fold(0, gcd)
        };
        let [min, max] = self.sizes;
        if has_two_colors
            && min == max
            && self.units.iter().all(|unit| (unit.margin() - unit.size) % 2 == 0)
        {
            self.max_margin -= (self.max_margin - min).rem_euclid(2);
        }
        self.max_margin -= self.max_margin.rem_euclid(step.max(1));
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
