//! What is left of the graph once some districts are taken out.

use fcd_core::Graph;
use fcd_core::toolkit::Limits;

use super::FREE;

/// The free vertices, and the component among them in which the next district will lie. Its buffers
/// serve one region after another.
#[derive(Default)]
pub(super) struct Region {
    /// The next district holds this vertex.
    pub(super) root: usize,
    pub(super) size: u64,
    pub(super) counts: Vec<u64>,
    /// The size of the root's component.
    pub(super) component_size: u64,
    /// The edges of that component beyond those of a spanning tree.
    pub(super) cycles: usize,
    /// The fewest districts that the other components need.
    pub(super) districts_elsewhere: usize,
    /// For the far end of a bridge, seen from the root: the size and the vertices beyond the bridge.
    pub(super) beyond: Vec<Option<(u64, usize)>>,
    degrees: Vec<usize>,
    queue: Vec<usize>,
    seen: Vec<bool>,
    reached_at: Vec<usize>,
    path: Vec<Visit>,
}

struct Visit {
    vertex: usize,
    next_neighbor: usize,
    /// The earliest vertex that an edge from its subtree leads back to.
    earliest: usize,
    size: u64,
}

impl Region {
    /// False if sizes alone show that the free vertices cannot form this many districts.
    pub(super) fn survey(
        &mut self,
        graph: &Graph,
        district_of: &[usize],
        districts: usize,
        limits: Limits,
    ) -> bool {
        let n = graph.vertex_count();
        self.seen.clear();
        self.seen.extend(district_of.iter().map(|&label| label != FREE));
        self.degrees.resize(n, 0);
        self.counts.clear();
        self.counts.resize(graph.color_count(), 0);
        self.queue.clear();
        self.size = 0;
        let (mut fewest, mut most) = (0, 0);
        let mut smallest = (usize::MAX, 0, 0);
        for start in 0..n {
            if std::mem::replace(&mut self.seen[start], true) {
                continue;
            }
            let first = self.queue.len();
            let mut size = 0;
            let mut ends = 0;
            let mut next = first;
            self.queue.push(start);
            while let Some(&v) = self.queue.get(next) {
                next += 1;
                size += graph.size(v);
                for (color, count) in graph.counts(v) {
                    self.counts[color] += count;
                }
                self.degrees[v] = 0;
                for w in graph.neighbors(v).filter(|&w| district_of[w] == FREE) {
                    self.degrees[v] += 1;
                    if !std::mem::replace(&mut self.seen[w], true) {
                        self.queue.push(w);
                    }
                }
                ends += self.degrees[v];
            }
            let vertices = next - first;
            let range = limits.district_range(size, vertices);
            fewest += range.start();
            most += range.end();
            if range.is_empty() || fewest > districts {
                return false;
            }
            self.size += size;
            if vertices < smallest.0 {
                smallest = (vertices, first, *range.start());
                self.component_size = size;
                self.cycles = ends / 2 + 1 - vertices;
            }
        }
        if most < districts {
            return false;
        }
        if districts > 1 {
            self.districts_elsewhere = fewest - smallest.2;
            self.queue.truncate(smallest.1 + smallest.0);
            self.queue.drain(..smallest.1);
            self.choose_root(graph, district_of);
            self.find_bridges(graph, district_of);
        }
        true
    }

    /// The farther a vertex is from all forks, the fewer districts hold it.
    fn choose_root(&mut self, graph: &Graph, district_of: &[usize]) {
        self.root = self.queue.iter().copied().min_by_key(|&v| self.degrees[v]).unwrap_or(0);
        self.queue.retain(|&v| self.degrees[v] > 2);
        let mut next = 0;
        while let Some(&v) = self.queue.get(next) {
            next += 1;
            for w in graph.neighbors(v) {
                if district_of[w] == FREE && self.degrees[w] <= 2 {
                    self.degrees[w] = usize::MAX;
                    self.queue.push(w);
                    self.root = w;
                }
            }
        }
    }

    fn find_bridges(&mut self, graph: &Graph, district_of: &[usize]) {
        self.reached_at.clear();
        self.reached_at.resize(graph.vertex_count(), 0);
        self.beyond.resize(graph.vertex_count(), None);
        let mut clock = 1;
        let visit = |vertex, earliest| Visit {
            vertex,
            next_neighbor: 0,
            earliest,
            size: graph.size(vertex),
        };
        self.reached_at[self.root] = clock;
        self.path.push(visit(self.root, clock));
        while let Some(mut current) = self.path.pop() {
            let parent = self.path.last().map(|parent| parent.vertex);
            if let Some(w) = graph.neighbors(current.vertex).nth(current.next_neighbor) {
                current.next_neighbor += 1;
                let open = district_of[w] == FREE && Some(w) != parent;
                let fresh = open && self.reached_at[w] == 0;
                if open && !fresh {
                    current.earliest = current.earliest.min(self.reached_at[w]);
                }
                self.path.push(current);
                if fresh {
                    clock += 1;
                    self.reached_at[w] = clock;
                    self.path.push(visit(w, clock));
                }
            } else if let Some(parent) = self.path.last_mut() {
                let own = self.reached_at[current.vertex];
                self.beyond[current.vertex] =
                    (current.earliest == own).then_some((current.size, clock + 1 - own));
                parent.earliest = parent.earliest.min(current.earliest);
                parent.size += current.size;
            }
        }
    }
}
