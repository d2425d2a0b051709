//! One way to divide the vertices into regions, such as counties or towns.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// Regions, numbered in the order in which they were first named.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Regions {
    /// It ends at the last vertex that has a region.
    of_vertex: Vec<Option<u32>>,
    names: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, u32>,
}

impl Regions {
    /// From the name of each vertex's region.
    pub(crate) fn named<'a>(names: impl Iterator<Item = Option<&'a str>>) -> Regions {
        let mut regions = Regions::default();
        for (v, name) in names.enumerate().filter_map(|(v, name)| Some((v, name?))) {
            regions.set(v, name);
        }
        regions
    }

    pub(crate) fn set(&mut self, v: usize, name: &str) {
        let region = self.numbers.get(name).copied().unwrap_or_else(|| {
            let region = self.names.len() as u32;
            let name = Arc::<str>::from(name);
            self.numbers.insert(name.clone(), region);
            self.names.push(name);
            region
        });
        self.of_vertex.resize(self.of_vertex.len().max(v + 1), None);
        self.of_vertex[v] = Some(region);
    }

    /// The region of `v`.
    #[inline]
    pub fn of(&self, v: usize) -> Option<usize> {
        self.of_vertex.get(v)?.map(|region| region as usize)
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// The name of one.
    pub fn name(&self, region: usize) -> &str {
        &self.names[region]
    }

    /// The name of the region that all `members` are in.
    pub(crate) fn shared_by(&self, members: &[usize]) -> Option<&str> {
        let region = self.of(members[0])?;
        members.iter().all(|&v| self.of(v) == Some(region)).then(|| self.name(region))
    }

    /// Each region that an assignment splits, and the number of districts that it touches.
    pub fn split_by(&self, assignment: &[usize]) -> Box<[(usize, usize)]> {
        let piece = |(v, &district): (usize, &usize)| Some((self.of(v)?, district));
        // A region's vertices mostly repeat one district, and need not all be sorted.
        let mut last = vec![None; self.count()];
        let is_news =
            |&(region, district): &(usize, usize)| last[region].replace(district) != Some(district);
        let mut pieces: Vec<_> =
            assignment.iter().enumerate().filter_map(piece).filter(is_news).collect();
        pieces.sort_unstable();
        pieces.dedup();
        let regions = pieces.chunk_by(|a, b| a.0 == b.0);
        regions
            .filter(|pieces| pieces.len() > 1)
            .map(|pieces| (pieces[0].0, pieces.len()))
            .collect()
    }
}
