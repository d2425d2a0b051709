//! Edges that the user adds or removes.

use std::collections::BTreeSet;

use fcd_core::Graph;

use super::dataset::Dataset;
use super::options::Pair;
use crate::Assignment;
use crate::error::{Error, Result, fail};
use crate::notes::{Notes, within};
use crate::table::Cell;
use crate::table::ids::IdIndex;
use crate::words::{plural, quoted, sample};
use fcd_geo::{Shapes, bridges};

/// Two vertices.
type Link = (usize, usize);

fn ordered((u, v): Link) -> Link {
    (u.min(v), u.max(v))
}

impl Dataset {
    /// Applies `--add-edges`, `--unlink`, `--link` and `--link-islands`, in that order.
    pub(super) fn edit_edges(&mut self, notices: &mut Notes) -> Result<()> {
        let reader = self.reader.clone();
        let path = self.path.clone();
        for file in &reader.added_edges {
            within(file, notices, |notices| {
                let rows = self.with_units(|units| {
                    reader.read_edges(file, units, notices).map(|(edges, _)| edges)
                })?;
                let vertex = |row: u32| self.vertex_of(row as usize);
                let mut added: Vec<Link> =
                    rows.iter().filter_map(|&(u, v)| vertex(u).zip(vertex(v))).collect();
                if added.len() < rows.len() {
                    let dropped = plural(rows.len() - added.len(), "edge");
                    notices.edges_to_excluded(dropped, reader.filter_name());
                }
                added.retain(|&(u, v)| !self.graph().has_edge(u, v));
                notices.added_edges(plural(added.len(), "new edge"));
                self.change_edges(&added, &[])
            })?;
        }
        within(&path, notices, |notices| {
            let removed = self.resolve("⟦unlink⟧", &reader.unlinks)?;
            let added = self.resolve("⟦link⟧", &reader.links)?;
            let mut say = |links: &[Link], [if_neighbors, if_not]: [&str; 2]| {
                for &(u, v) in links {
                    let done = if self.graph().has_edge(u, v) { if_neighbors } else { if_not };
                    notices.link(self.words((u, v)), done);
                }
            };
            say(&removed, ["are no longer neighbours", "were not neighbours"]);
            say(&added, ["were neighbours already", "are now linked"]);
            let mut removed: Vec<Link> = removed.into_iter().map(ordered).collect();
            removed.sort_unstable();
            let restored = |added: &[Link]| {
                added.iter().copied().find(|&link| removed.contains(&ordered(link)))
            };
            if let Some(link) = restored(&added) {
                fail!("⟦link⟧ and ⟦unlink⟧ both name {}", self.words(link));
            }
            self.change_edges(&added, &removed)?;
            if reader.link_islands {
                let added = link_islands(self.graph(), self.shapes.as_ref(), notices)?;
                self.add_island_links(added)?;
            }
            Ok(())
        })
    }

    fn add_island_links(&mut self, added: Vec<Link>) -> Result<()> {
        let parted = self.resolve("⟦unlink⟧", &self.reader.unlinks)?;
        if let Some(&link) =
            added.iter().find(|&&link| parted.iter().any(|&it| ordered(it) == ordered(link)))
        {
            fail!(
                "⟦link_islands⟧ would join {}, which ⟦unlink⟧ parts; give the island a neighbour with ⟦link⟧",
                self.words(link)
            );
        }
        self.change_edges(&added, &[])?;
        let mut added = Vec::from_iter(added.into_iter().map(ordered));
        added.sort_unstable();
        self.edit().island_links = added;
        Ok(())
    }

    /// Whether `--link-islands` has linked any.
    pub fn has_island_links(&self) -> bool {
        !self.island_links.is_empty()
    }

    /// Links each island anew: to its own district of a plan if that has units elsewhere, and else to the nearest unit.
    pub fn link_islands_within(&mut self, plan: &Assignment) -> Result<(), Error> {
        let (districts, old) = (plan.districts(), self.island_links.clone());
        if old.is_empty() || districts.len() != self.graph().vertex_count() {
            return Ok(());
        }
        let edges = self.graph().edges().filter(|&edge| old.binary_search(&ordered(edge)).is_err());
        let apart = self.graph().with_edges(edges).map_err(Error::new)?;
        let component_of = apart.components().1;
        let pieces = BTreeSet::from_iter(districts.iter().zip(&component_of));
        let pieces = Vec::from_iter(pieces.into_iter().map(|(&district, _)| district));
        let mut links = Vec::new();
        for own in pieces
            .chunk_by(|a, b| a == b)
            .filter(|own| own.len() > 1 && own[0] < plan.labels().len())
        {
            links.extend(bridges(&apart, self.shapes.as_ref(), |v| districts[v] == own[0]));
        }
        let joined =
            apart.with_edges(apart.edges().chain(links.iter().copied())).map_err(Error::new)?;
        links.extend(bridges(&joined, self.shapes.as_ref(), |_| true));
        let new = Vec::from_iter(
            links.iter().filter(|&&link| old.binary_search(&ordered(link)).is_err()),
        );
        if new.is_empty() {
            return Ok(());
        }
        let pairs = sample(new.iter().map(|&&link| self.words(link)), 200);
        self.note(format!("so that islands stay with their districts of the start plan, these are linked instead: {pairs}"));
        let contents = self.edit();
        (contents.draft.graph, contents.measures) = (apart.into(), Default::default());
        self.add_island_links(links)
    }

    /// `removed` must be sorted, and each of its pairs too.
    fn change_edges(&mut self, added: &[Link], removed: &[Link]) -> Result<()> {
        if !added.is_empty() || !removed.is_empty() {
            let graph = self.graph();
            let kept = graph.edges().filter(|&edge| removed.binary_search(&ordered(edge)).is_err());
            self.edit().draft.graph =
                graph.with_edges(kept.chain(added.iter().copied())).map_err(Error::new)?.into();
        }
        Ok(())
    }

    fn words(&self, (u, v): Link) -> String {
        format!("{} and {}", quoted(self.graph().id(u)), quoted(self.graph().id(v)))
    }

    fn resolve(&self, flag: &str, pairs: &[Pair]) -> Result<Vec<Link>> {
        if pairs.is_empty() {
            return Ok(Vec::new());
        }
        let graph = self.all_rows().graph();
        let index = IdIndex::of_graph(graph);
        let vertex = |id: &str| {
            let Some(row) = index.find(Cell::Text(id)) else {
                let like = quoted(graph.id(0));
                fail!("{flag}: no unit has the id {}; the ids are like {like}", quoted(id));
            };
            let excluded = || {
                Error::new(format_args!(
                    "{flag}: {} leaves out the unit {}",
                    self.reader.filter_name(),
                    quoted(id)
                ))
            };
            self.vertex_of(row).ok_or_else(excluded)
        };
        let link = |pair: &Pair| {
            let [a, b] = match pair {
                Pair::Ids([a, b]) => [&**a, &**b],
                Pair::Unsplit(text) => split(flag, text, &index)?,
            };
            let (u, v) = (vertex(a)?, vertex(b)?);
            if u == v {
                fail!("{flag} needs two different units, and has {} twice", quoted(a));
            }
            Ok((u, v))
        };
        pairs.iter().map(link).collect()
    }
}

/// Cuts the text at the one comma that has an id on either side.
fn split<'a>(flag: &str, text: &'a str, index: &IdIndex<'_>) -> Result<[&'a str; 2]> {
    let halves = text.match_indices(',').map(|(at, _)| [&text[..at], &text[at + 1..]]);
    let are_ids = |ids: &[&str; 2]| ids.iter().all(|id| index.find(Cell::Text(id)).is_some());
    match halves.filter(are_ids).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => fail!("{flag}: no comma in {} has the id of a unit on either side", quoted(text)),
        _ => fail!(
            "{flag}: {} can be cut into two ids in several ways; put each in double quotes",
            quoted(text)
        ),
    }
}

/// The edges that join every island to its nearest neighbour.
fn link_islands(graph: &Graph, shapes: Option<&Shapes>, notices: &mut Notes) -> Result<Vec<Link>> {
    let added = bridges(graph, shapes, |_| true);
    let left = graph.components().0.saturating_sub(added.len() + 1);
    let unplaced = || {
        sample(
            (0..graph.vertex_count()).filter(|&v| graph.position(v).is_none()).map(|v| graph.id(v)),
            5,
        )
    };
    if left > 0 && added.is_empty() {
        fail!(
            "⟦link_islands⟧ needs polygons or coordinates, and there are none for {}; use ⟦link A,B⟧",
            unplaced()
        );
    }
    if !added.is_empty() {
        let pairs = added.iter().map(|&(u, v)| format!("{} to {}", graph.id(u), graph.id(v)));
        notices.linked_islands(plural(added.len(), "island"), sample(pairs, 200));
    }
    if left > 0 {
        notices.unlinked_islands(plural(left, "island"), unplaced());
    }
    Ok(added)
}
