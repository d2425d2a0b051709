//! The graph as the search reads it, at full detail or coarsened.

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Outlines, Stop};

use super::communities::Memberships;
use super::costs::KINDS;
use super::weights::{WeightTable, Weights};

/// Vertices of higher degree get no masks of links among their neighbours.
pub(super) const MASKED_DEGREE: usize = u32::BITS as usize;
/// No vertex, district or region.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) to: u32,
    /// How many edges of the full graph it stands for.
    pub(crate) weight: u32,
    /// Which arcs of the same vertex lead to a neighbour of `to`.
    pub(super) links: u32,
}

/// What the criteria know of a vertex. Where one of these matters, coarsening keeps it apart.
#[derive(Clone, Copy)]
pub(crate) struct Tag {
    /// One of each kind.
    pub(crate) regions: [u32; KINDS],
    /// Its district in the start plan.
    pub(crate) home: u32,
    /// The number of its set of allowed districts.
    pub(crate) class: u32,
    /// The vertices of the full graph that it stands for.
    pub(crate) units: u32,
    /// One of those.
    pub(super) vertex: u32,
}

/// The geometry of the vertices, and the length of the boundary along each arc.
#[derive(Default)]
pub(crate) struct Geometry {
    pub(crate) areas: Vec<f64>,
    pub(crate) perimeters: Vec<f64>,
    shared: Vec<f64>,
}

pub(crate) struct Level {
    ends: Vec<u32>,
    arcs: Vec<Arc>,
    /// Unit vertices of one colour share a row.
    row_of: Vec<u32>,
    rows: WeightTable,
    /// Empty if no criterion needs them.
    pub(crate) tags: Vec<Tag>,
    pub(crate) memberships: Memberships,
    pub(crate) geometry: Option<Geometry>,
    /// What moving a typical vertex does to a size and to a margin.
    pub(crate) size_step: f64,
    pub(crate) margin_step: f64,
    pub(crate) mean_weighted_degree: f64,
}

impl Level {
    /// `attributes` are the columns that quotas read.
    pub(super) fn new(
        graph: &Graph,
        attributes: &[&[u64]],
        tags: Vec<Tag>,
        outlines: Option<&Outlines>,
        meter: &mut Meter<'_>,
    ) -> Result<Level, Stop> {
        let mut level = Level::empty(WeightTable::new(graph.color_count(), attributes.len()));
        let mut unit_rows = vec![NONE; graph.color_count()];
        for v in 0..graph.vertex_count() {
            meter.tick(30 * (1 + graph.degree(v)) as u64)?;
            let mut own = NONE;
            let unit = graph.unit_color(v).filter(|_| attributes.is_empty());
            let row = unit.map_or(&mut own, |color| &mut unit_rows[color]);
            if *row == NONE {
                *row = level.rows.len() as u32;
                let own_attributes = attributes.iter().map(|values| values[v]);
                level.rows.push(graph.size(v), graph.counts(v), own_attributes);
            }
            level.row_of.push(*row);
            level.arcs.extend(graph.neighbors(v).map(|w| Arc {
                to: w as u32,
                weight: 1,
                links: 0,
            }));
            level.ends.push(level.arcs.len() as u32);
        }
        level.tags = tags;
        level.geometry = outlines.map(|outlines| {
            let lengths = |v: usize| graph.neighbors(v).map(move |w| outlines.shared(v, w));
            Geometry {
                areas: outlines.areas().to_vec(),
                perimeters: outlines.perimeters().to_vec(),
                shared: (0..graph.vertex_count()).flat_map(lengths).collect(),
            }
        });
        Ok(level.finished())
    }

    fn empty(rows: WeightTable) -> Level {
        Level {
            ends: vec![0],
            arcs: Vec::new(),
            row_of: Vec::new(),
            rows,
            tags: Vec::new(),
            memberships: Memberships::default(),
            geometry: None,
            size_step: 1.0,
            margin_step: 1.0,
            mean_weighted_degree: 1.0,
        }
    }

    /// Fills in the links and the scales.
    fn finished(mut self) -> Level {
        let mut bit_of = vec![0_u32; self.len()];
        for v in 0..self.len() {
            if self.span(v).len() > MASKED_DEGREE {
                continue;
            }
            for (index, arc) in self.arcs(v).iter().enumerate() {
                bit_of[arc.to as usize] = 1 << index;
            }
            for index in self.span(v) {
                let onward = self.arcs(self.arcs[index].to as usize).iter().take(2 * MASKED_DEGREE);
                self.arcs[index].links =
                    onward.fold(0, |links, arc| links | bit_of[arc.to as usize]);
            }
            for arc in self.arcs(v) {
                bit_of[arc.to as usize] = 0;
            }
        }
        self.size_step = self.typical(|weights| weights.size() as f64);
        self.margin_step = self.typical(|weights| {
            let counts = weights.counts().iter();
            (counts.clone().max().unwrap_or(&0) - counts.min().unwrap_or(&0)) as f64
        });
        let arc_weights: f64 = self.arcs.iter().map(|arc| f64::from(arc.weight)).sum();
        self.mean_weighted_degree = arc_weights.max(1.0) / self.len() as f64;
        self
    }

    /// The square of the mean root of the vertices' positive values, which a few giants do not
    /// dominate.
    pub(crate) fn typical(&self, value: impl Fn(Weights<'_>) -> f64) -> f64 {
        let roots: Vec<f64> =
            (0..self.rows.len()).map(|row| value(self.rows.get(row)).sqrt()).collect();
        let positive =
            self.row_of.iter().map(|&row| roots[row as usize]).filter(|&root| root > 0.0);
        let (count, sum) =
            positive.fold((0.0, 0.0), |(count, sum), root| (count + 1.0, sum + root));
        if count > 0.0 { (sum / count) * (sum / count) } else { 1.0 }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.row_of.len()
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    #[inline]
    fn span(&self, v: usize) -> std::ops::Range<usize> {
        self.ends[v] as usize..self.ends[v + 1] as usize
    }

    #[inline]
    pub(crate) fn arcs(&self, v: usize) -> &[Arc] {
        &self.arcs[self.span(v)]
    }

    #[inline]
    pub(crate) fn neighbors(&self, v: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.arcs(v).iter().map(|arc| arc.to as usize)
    }

    /// Each neighbour with the length of the common boundary. None without geometry.
    #[inline]
    pub(crate) fn borders(&self, v: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let lengths = self.geometry.as_ref().map_or(&[][..], |all| &all.shared[self.span(v)]);
        self.neighbors(v).zip(lengths.iter().copied())
    }

    #[inline]
    pub(crate) fn weights(&self, v: usize) -> Weights<'_> {
        self.rows.get(self.row_of[v] as usize)
    }

    #[inline]
    pub(crate) fn size(&self, v: usize) -> i64 {
        self.weights(v).size()
    }

    /// Whether an edge leaves a region of the first kind, and a number that grows with the importance
    /// of the further kinds whose regions it leaves.
    #[inline]
    pub(crate) fn crossing(&self, v: usize, w: usize) -> (bool, u32) {
        let (own, other) = (&self.tags[v].regions, &self.tags[w].regions);
        let further = own[1..].iter().zip(&other[1..]);
        (own[0] != other[0], further.fold(0, |tier, (a, b)| 2 * tier + u32::from(a != b)))
    }

    pub(crate) fn colors(&self) -> usize {
        self.rows.colors()
    }

    /// The numbers in a vertex's weights.
    pub(crate) fn width(&self) -> usize {
        self.rows.width()
    }

    /// So many sums of weights, all 0.
    pub(crate) fn sums(&self, count: usize) -> WeightTable {
        self.rows.zeroed(count)
    }

    /// The sum of the weights of `vertices`, as row 0.
    pub(crate) fn sum_of(&self, vertices: impl IntoIterator<Item = usize>) -> WeightTable {
        let mut sum = self.sums(1);
        for v in vertices {
            sum.add(0, self.weights(v), 1);
        }
        sum
    }

    /// The vertices not yet `seen` that `start` reaches through `allowed` ones, nearest first.
    pub(crate) fn reach(
        &self,
        start: usize,
        seen: &mut [bool],
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut is_new = |&v: &usize| allowed(v) && !std::mem::replace(&mut seen[v], true);
        let mut order: Vec<usize> = Some(start).into_iter().filter(&mut is_new).collect();
        let mut head = 0;
        while let Some(&v) = order.get(head) {
            head += 1;
            order.extend(self.neighbors(v).filter(&mut is_new));
        }
        order
    }

    /// Merges the vertices of each of the `groups`, and drops those whose group is [`NONE`].
    pub(crate) fn contracted(&self, group_of: &[u32], groups: usize) -> Level {
        let mut first = vec![NONE; groups];
        let mut next = vec![NONE; self.len()];
        for v in (0..self.len()).filter(|&v| group_of[v] != NONE) {
            next[v] = std::mem::replace(&mut first[group_of[v] as usize], v as u32);
        }
        let mut level = Level::empty(self.sums(groups));
        level.row_of = (0..groups as u32).collect();
        let mut geometry = Geometry::default();
        let mut arc_to = vec![NONE; groups];
        let mut members = Vec::new();
        for group in 0..groups {
            let successor = |&v: &usize| (next[v] != NONE).then_some(next[v] as usize);
            members.clear();
            members.extend(std::iter::successors(Some(first[group] as usize), successor));
            let start = level.arcs.len() as u32;
            for &v in &members {
                level.rows.add(group, self.weights(v), 1);
                for arc in self.arcs(v) {
                    let to = group_of[arc.to as usize];
                    let Some(slot) = arc_to.get_mut(to as usize) else { continue };
                    if *slot != NONE && *slot >= start {
                        level.arcs[*slot as usize].weight += arc.weight;
                    } else if to as usize != group {
                        *slot = level.arcs.len() as u32;
                        level.arcs.push(Arc { to, ..*arc });
                    }
                }
            }
            level.ends.push(level.arcs.len() as u32);
            level.memberships.push_sum(&self.memberships, &members);
            if let Some(&tag) = self.tags.get(members[0]) {
                let units = members.iter().map(|&v| self.tags[v].units).sum();
                level.tags.push(Tag { units, ..tag });
            }
            if let Some(fine) = &self.geometry {
                geometry.shared.resize(level.arcs.len(), 0.0);
                let mut perimeter: f64 = members.iter().map(|&v| fine.perimeters[v]).sum();
                for (w, length) in members.iter().flat_map(|&v| self.borders(v)) {
                    match group_of[w] {
                        NONE => {}
                        own if own as usize == group => perimeter -= length,
                        other => geometry.shared[arc_to[other as usize] as usize] += length,
                    }
                }
                geometry.areas.push(members.iter().map(|&v| fine.areas[v]).sum());
                geometry.perimeters.push(perimeter);
            }
        }
        level.geometry = self.geometry.is_some().then_some(geometry);
        level.finished()
    }
}
