//! The edges that are still uncovered, with a trail to take choices back.

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};

pub(super) struct Residue<'a> {
    graph: &'a Graph,
    /// The uncovered edges at each vertex. A vertex with none is out of play.
    degrees: Vec<usize>,
    is_taken: Vec<bool>,
    /// The vertices that searches look at, and those of them that are taken, in order.
    part: Vec<usize>,
    trail: Vec<usize>,
    /// Vertices that have lost a neighbour since they were last examined.
    changed: Vec<usize>,
    is_changed: Vec<bool>,
    clique_of: Vec<usize>,
    /// Steps that the meter has not seen yet.
    work: u64,
}

const NONE: usize = usize::MAX;
/// Above this degree, looking for dominated neighbours and mirrors costs more than it saves.
const EXAMINED_DEGREE: usize = 24;

impl<'a> Residue<'a> {
    pub(super) fn new(graph: &'a Graph, forced: &[usize]) -> Residue<'a> {
        let n = graph.vertex_count();
        let mut residue = Residue {
            graph,
            degrees: (0..n).map(|v| graph.degree(v)).collect(),
            is_taken: vec![false; n],
            part: (0..n).collect(),
            trail: Vec::new(),
            changed: (0..n).collect(),
            is_changed: vec![true; n],
            clique_of: vec![NONE; n],
            work: 10 * n as u64,
        };
        for &v in forced {
            residue.take(v);
        }
        residue.trail.clear();
        residue
    }

    /// Turns to one component. What is taken so far stays taken, but is no longer listed.
    pub(super) fn focus(&mut self, part: Vec<usize>) {
        self.part = part;
        self.trail.clear();
        // A reduction left over from another component would count against this one.
        for v in self.changed.drain(..) {
            self.is_changed[v] = false;
        }
    }

    pub(super) fn taken(&self) -> impl Iterator<Item = usize> + '_ {
        self.trail.iter().copied()
    }

    pub(super) fn taken_count(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn checkpoint(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn restore(&mut self, checkpoint: usize) {
        for v in self.trail.split_off(checkpoint).into_iter().rev() {
            self.is_taken[v] = false;
            for w in self.graph.neighbors(v).filter(|&w| !self.is_taken[w]) {
                self.degrees[v] += 1;
                self.degrees[w] += 1;
            }
        }
    }

    fn neighbors(&self, v: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.graph.neighbors(v).filter(|&w| !self.is_taken[w])
    }

    fn take(&mut self, v: usize) {
        if std::mem::replace(&mut self.is_taken[v], true) {
            return;
        }
        self.work += 10 + 6 * self.graph.degree(v) as u64;
        self.trail.push(v);
        self.degrees[v] = 0;
        for w in self.graph.neighbors(v).filter(|&w| !self.is_taken[w]) {
            self.degrees[w] -= 1;
            if !std::mem::replace(&mut self.is_changed[w], true) {
                self.changed.push(w);
            }
        }
    }

    pub(super) fn take_neighbors(&mut self, v: usize) {
        for w in self.graph.neighbors(v) {
            self.take(w);
        }
    }

    /// A mirror of `v` is two steps away and sees all neighbours of `v` but a clique. Some smallest
    /// cover either omits `v` or holds `v` and all its mirrors (Fomin, Grandoni and Kratsch).
    pub(super) fn take_with_mirrors(&mut self, v: usize) {
        let near: Vec<usize> = self.neighbors(v).collect();
        let mut mirrors = Vec::new();
        if near.len() <= EXAMINED_DEGREE {
            mirrors.extend(near.iter().flat_map(|&w| self.neighbors(w)));
            self.work += 20 * (mirrors.len() * near.len()) as u64;
            mirrors.sort_unstable();
            mirrors.dedup();
            mirrors.retain(|&u| {
                let unseen = near.iter().filter(|&&w| !self.graph.has_edge(u, w));
                let mut pairs = unseen.clone().flat_map(|a| unseen.clone().map(move |b| (a, b)));
                !near.contains(&u) && pairs.all(|(&a, &b)| a == b || self.graph.has_edge(a, b))
            });
        }
        for u in mirrors.into_iter().chain([v]) {
            self.take(u);
        }
    }

    /// Takes vertices that some smallest cover holds, if it has at most `room` more: those with more
    /// neighbours than that, and those that see all that one of their neighbours sees.
    pub(super) fn reduce(&mut self, room: usize, meter: &mut Meter<'_>) -> Result<(), Stop> {
        meter.tick(std::mem::take(&mut self.work) + 3 * self.part.len() as u64)?;
        for index in 0..self.part.len() {
            if self.degrees[self.part[index]] > room {
                self.take(self.part[index]);
            }
        }
        while let Some(u) = self.changed.pop() {
            self.is_changed[u] = false;
            let degree = self.degrees[u];
            if (1..=EXAMINED_DEGREE).contains(&degree) {
                meter.tick(std::mem::take(&mut self.work) + 15 * self.graph.degree(u) as u64)?;
                let dominates = |&v: &usize| {
                    self.degrees[v] >= degree
                        && self.neighbors(u).all(|w| w == v || self.graph.has_edge(w, v))
                };
                let dominating = self.neighbors(u).find(dominates);
                if let Some(v) = dominating {
                    self.take(v);
                }
            }
        }
        Ok(())
    }

    pub(super) fn busiest(&self) -> Option<usize> {
        self.part.iter().copied().max_by_key(|&v| self.degrees[v]).filter(|&v| self.degrees[v] > 0)
    }

    fn by_degree(&self) -> Vec<usize> {
        let mut order: Vec<usize> =
            self.part.iter().copied().filter(|&v| self.degrees[v] > 0).collect();
        order.sort_unstable_by_key(|&v| (self.degrees[v], v));
        order
    }

    /// Splits the vertices into cliques. A cover omits at most one vertex of each.
    pub(super) fn lower_bound(&mut self) -> usize {
        let order = self.by_degree();
        // For each clique, its size and how much of it the current vertex sees.
        let mut cliques: Vec<(usize, usize)> = Vec::new();
        for &v in &order {
            self.work += 40 + 6 * self.graph.degree(v) as u64;
            let around =
                || self.graph.neighbors(v).map(|w| self.clique_of[w]).filter(|&c| c != NONE);
            for clique in around() {
                cliques[clique].1 += 1;
            }
            let whole =
                around().filter(|&c| cliques[c].0 == cliques[c].1).max_by_key(|&c| cliques[c].0);
            for clique in around() {
                cliques[clique].1 = 0;
            }
            self.clique_of[v] = whole.unwrap_or(cliques.len());
            cliques.extend(whole.is_none().then_some((0, 0)));
            cliques[self.clique_of[v]].0 += 1;
        }
        for &v in &order {
            self.clique_of[v] = NONE;
        }
        order.len() - cliques.len()
    }

    /// Leaves out vertices of small degree first.
    pub(super) fn greedy_cover(&mut self) -> Vec<usize> {
        for v in self.by_degree() {
            if !self.is_taken[v] {
                self.take_neighbors(v);
            }
        }
        let cover = self.trail.clone();
        self.restore(0);
        cover
    }

    /// The components of the uncovered edges, smallest first.
    pub(super) fn components(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.degrees.len()];
        let mut parts = Vec::new();
        for start in (0..seen.len()).filter(|&v| self.degrees[v] > 0) {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut part = vec![start];
            let mut next = 0;
            while let Some(&v) = part.get(next) {
                part.extend(self.neighbors(v).filter(|&w| !std::mem::replace(&mut seen[w], true)));
                next += 1;
            }
            parts.push(part);
        }
        parts.sort_by_key(Vec::len);
        parts
    }
}
