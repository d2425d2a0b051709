//! Lists the sets of edges whose deletion cuts a valid district, around the root, off a region.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Stop, margin_of_victory};

use super::FREE;
use super::region::Region;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Untouched,
    Bordering,
    Inside,
    /// Its edges to the district are deleted.
    CutOff,
    /// It is in an earlier district.
    Gone,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    size: u64,
    deleted: usize,
    /// The fewest districts, and the size, beyond the bridges that are deleted.
    districts_beyond: usize,
    size_beyond: u64,
}

/// The choice made for one bordering vertex, and how things stood before it.
struct Choice {
    taken: bool,
    tally: Tally,
    border_len: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Heading {
    Forward,
    Back,
    #[default]
    Done,
}

/// A depth-first walk that can stop and go on. Choice `i` is about vertex `i` of the border.
#[derive(Default)]
pub(super) struct Boundaries {
    region: Region,
    /// The districts that follow this one.
    later: usize,
    min_size: u64,
    max_size: u64,
    marks: Vec<Mark>,
    border: Vec<usize>,
    choices: Vec<Choice>,
    tally: Tally,
    counts: Vec<u64>,
    heading: Heading,
}

impl Boundaries {
    pub(super) fn bytes(graph: &Graph) -> usize {
        250 * graph.vertex_count() + 16 * graph.color_count()
    }

    /// Begins on the free vertices. False if they clearly cannot form this many districts; for a
    /// single district that is exact, and there is nothing to list.
    pub(super) fn start(
        &mut self,
        graph: &Graph,
        district_of: &[usize],
        districts: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        self.heading = Heading::Done;
        meter.tick(50 + 6 * (graph.vertex_count() + graph.edge_count()) as u64)?;
        if !self.region.survey(graph, district_of, districts, limits)
            || !can_absorb(self.region.counts.iter().copied(), districts, limits)
        {
            return Ok(false);
        }
        if districts == 1 {
            return Ok(true);
        }
        self.later = districts - 1;
        let left_by =
            |each: u64| self.region.size.saturating_sub(each.saturating_mul(self.later as u64));
        self.min_size = limits.min_size.max(left_by(limits.max_size));
        self.max_size = limits.max_size.min(left_by(limits.min_size));
        self.marks.clear();
        let mark = |&label: &usize| if label == FREE { Mark::Untouched } else { Mark::Gone };
        self.marks.extend(district_of.iter().map(mark));
        self.marks[self.region.root] = Mark::Bordering;
        self.border.clear();
        self.border.push(self.region.root);
        self.choices.clear();
        self.counts.clear();
        self.counts.resize(graph.color_count(), 0);
        self.tally = Tally::default();
        self.heading = Heading::Forward;
        Ok(true)
    }

    /// The vertices of the district last returned.
    pub(super) fn members(&self) -> impl Iterator<Item = usize> + '_ {
        self.border.iter().copied().filter(|&v| self.marks[v] == Mark::Inside)
    }

    /// Moves to the next valid district and returns its margin.
    pub(super) fn next(
        &mut self,
        graph: &Graph,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<u64>, Stop> {
        while self.heading != Heading::Done {
            let next = self.border.get(self.choices.len()).copied();
            meter.tick(6 + next.map_or(self.counts.len(), |v| 2 * graph.degree(v)) as u64)?;
            match next {
                _ if self.heading == Heading::Back => self.turn_back(graph, limits),
                Some(v) => {
                    if !self.take(graph, v) && !self.cut_off(graph, v, limits) {
                        self.heading = Heading::Back;
                    }
                }
                None => {
                    self.heading = Heading::Back;
                    if self.tally.size >= self.min_size {
                        let margin = margin_of_victory(self.counts.iter().copied());
                        let rest =
                            self.region.counts.iter().zip(&self.counts).map(|(all, own)| all - own);
                        if margin <= limits.max_margin && can_absorb(rest, self.later, limits) {
                            return Ok(Some(margin));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// The bound of Proposition 6, for the root's component.
    fn most_deleted(&self) -> usize {
        self.region.cycles + self.later - self.region.districts_elsewhere
    }

    fn edges_to(&self, graph: &Graph, v: usize, mark: Mark) -> usize {
        graph.neighbors(v).filter(|&w| self.marks[w] == mark).count()
    }

    #[inline]
    fn take(&mut self, graph: &Graph, v: usize) -> bool {
        let size = self.tally.size + graph.size(v);
        if size > self.max_size {
            return false;
        }
        let deleted = self.tally.deleted + self.edges_to(graph, v, Mark::CutOff);
        if deleted > self.most_deleted() {
            return false;
        }
        self.choices.push(Choice { taken: true, tally: self.tally, border_len: self.border.len() });
        self.tally = Tally { size, deleted, ..self.tally };
        self.marks[v] = Mark::Inside;
        for (color, count) in graph.counts(v) {
            self.counts[color] += count;
        }
        for w in graph.neighbors(v) {
            if self.marks[w] == Mark::Untouched {
                self.marks[w] = Mark::Bordering;
                self.border.push(w);
            }
        }
        true
    }

    #[inline]
    fn cut_off(&mut self, graph: &Graph, v: usize, limits: Limits) -> bool {
        let mut tally = self.tally;
        tally.deleted += self.edges_to(graph, v, Mark::Inside);
        if v == self.region.root || tally.deleted > self.most_deleted() {
            return false;
        }
        if let Some((size, vertices)) = self.region.beyond[v] {
            if size < limits.min_size {
                return false;
            }
            let range = limits.district_range(size, vertices);
            tally.districts_beyond += range.start();
            tally.size_beyond += size;
            if range.is_empty()
                || tally.districts_beyond + self.region.districts_elsewhere > self.later
                || self.region.component_size - tally.size_beyond < self.min_size
            {
                return false;
            }
        }
        self.choices.push(Choice {
            taken: false,
            tally: self.tally,
            border_len: self.border.len(),
        });
        self.tally = tally;
        self.marks[v] = Mark::CutOff;
        true
    }

    /// Undoes the latest choice and, if it took a vertex, cuts that vertex off instead.
    #[inline]
    fn turn_back(&mut self, graph: &Graph, limits: Limits) {
        let Some(choice) = self.choices.pop() else {
            self.heading = Heading::Done;
            return;
        };
        let v = self.border[self.choices.len()];
        self.tally = choice.tally;
        self.marks[v] = Mark::Bordering;
        if choice.taken {
            for (color, count) in graph.counts(v) {
                self.counts[color] -= count;
            }
            for w in self.border.drain(choice.border_len..) {
                self.marks[w] = Mark::Untouched;
            }
            if self.cut_off(graph, v, limits) {
                self.heading = Heading::Forward;
            }
        }
    }
}

/// False if no split of these counts into this many districts keeps the margin.
fn can_absorb(counts: impl Iterator<Item = u64>, districts: usize, limits: Limits) -> bool {
    if districts == 1 {
        return margin_of_victory(counts) <= limits.max_margin;
    }
    let (top, all) = counts.fold((0, 0), |(top, all), count| (count.max(top), all + count));
    top.saturating_sub(all - top) <= limits.max_margin.saturating_mul(districts as u64)
}
