//! NetworkX and GerryChain JSON, in the adjacency and the node-link layout.

use std::fmt;

use serde::de::{MapAccess, SeqAccess, Visitor};

use super::json::{Entries, Object, Objects, Seed, next_cell, read_cell, skip, visit};
use crate::error::{Result, fail};
use crate::formats::layer::{Borders, Layer, Listing, NamedEdges};
use crate::notes::Notes;
use crate::table::ids::IdIndex;
use crate::table::{Cell, Column, Table};
use crate::words::quoted;
use fcd_geo::Watch;

pub(crate) fn parse(text: &str, watch: &Watch, notices: &mut Notes) -> Result<Layer> {
    let mut file = File::default();
    file.nodes.1 = watch.clone();
    file.nodes.0.column_number("id")?;
    visit(text, Object(&mut file))?;
    let File { nodes: Nodes(mut table, _), links, adjacency, directed } = file;
    let has_ids = table.columns[0].values().len() > 0;
    if !has_ids {
        let ends =
            adjacency.as_ref().map(|all| &all.neighbors).or(links.as_ref().map(|all| &all.0.ends));
        let key = ends.and_then(|ends| key_named_by(ends, &table));
        if let Some(key) = key {
            notices.link_key(quoted(&key.name));
        }
        table.columns[0] = key.map_or_else(|| Column::row_numbers(table.rows), Column::clone);
        table.columns[0].name = "id".into();
    }
    let ids = &table.columns[0];
    let (mut edges, lengths) = match (adjacency, links) {
        (Some(adjacency), _) => (adjacency.edges(ids, table.rows)?, adjacency.lengths),
        (None, Some(Links(edges, lengths))) => {
            (by_position_if_need_be(edges, ids, table.rows, notices), lengths)
        }
        (None, None) => fail!("there are \"nodes\", but no \"adjacency\", \"links\" or \"edges\""),
    };
    if directed {
        edges.listing = Listing::Directed;
    }
    let mut layer = Layer { table, id_column: Some(0), ..Layer::default() };
    layer.connect(&edges, notices)?;
    if lengths.values().len() > 0 {
        layer.borders = Borders { ends: edges.ends, lengths, count: edges.count };
    }
    Ok(layer)
}

/// NetworkX lets the writer choose the key of the ids. Where the ends could be positions too, as
/// D3 writes them, only a key with a usual name comes before those.
fn key_named_by<'a>(ends: &Column, table: &'a Table) -> Option<&'a Column> {
    let usual = ["name", "key", "label", "node", "id"].map(|name| table.find_any(&[name]));
    let is_position = |end| matches!(end, Cell::Int(row) if (0..table.rows as i64).contains(&row));
    let others = if ends.values().all(is_position) { &[] } else { &table.columns[..] };
    usual.into_iter().flatten().chain(others).find(|column| {
        IdIndex::unique(column, table.rows).is_some_and(|index| {
            ends.values().len() > 0 && ends.values().all(|end| index.find(end).is_some())
        })
    })
}

/// NetworkX 1 and D3 write links as positions in `nodes`, even when the nodes have names.
fn by_position_if_need_be(
    edges: NamedEdges,
    ids: &Column,
    rows: usize,
    notices: &mut Notes,
) -> NamedEdges {
    let position = |end| match end {
        Cell::Int(row) => usize::try_from(row).ok().filter(|&row| row < rows),
        _ => None,
    };
    let index = IdIndex::of_column(ids, rows);
    let ends = (0..2 * edges.count).map(|end| edges.ends.get(end));
    let positions = ends.map(|end| position(end).filter(|_| index.find(end).is_none()));
    let Some(positions) = positions.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
    else {
        return edges;
    };
    notices.links_by_position();
    let mut ends = Column::default();
    for (end, row) in positions.into_iter().enumerate() {
        ends.set(end, ids.get(row));
    }
    NamedEdges { ends, ..edges }
}

#[derive(Default)]
struct File {
    nodes: Nodes,
    links: Option<Links>,
    adjacency: Option<Adjacency>,
    directed: bool,
}

impl<'de> Entries<'de> for File {
    const WHAT: &'static str = "the graph";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "nodes" => map.next_value_seed(Seed(Objects(&mut self.nodes))),
            "links" | "edges" => {
                map.next_value_seed(Seed(Objects(self.links.get_or_insert_default())))
            }
            "adjacency" => map.next_value_seed(Seed(self.adjacency.get_or_insert_default())),
            "directed" => next_cell(map, |cell| self.directed = cell == Cell::Json("true")),
            _ => skip(map),
        }
    }
}

#[derive(Default)]
struct Nodes(Table, Watch);

impl<'de> Entries<'de> for Nodes {
    const WHAT: &'static str = "each node";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        read_cell(&mut self.0, key, map)
    }

    fn end(&mut self) -> Result<()> {
        self.0.end_row()?;
        crate::limits::check_row(&self.1, self.0.rows)
    }
}

/// The edges, and the `shared_perim` of each.
#[derive(Default)]
struct Links(NamedEdges, Column);

impl<'de> Entries<'de> for Links {
    const WHAT: &'static str = "each link";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        let row = 2 * self.0.count;
        match key {
            "source" | "from" => next_cell(map, |cell| self.0.ends.set(row, cell)),
            "target" | "to" => next_cell(map, |cell| self.0.ends.set(row + 1, cell)),
            "shared_perim" => next_cell(map, |cell| self.1.set(self.0.count, cell)),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        self.0.count += 1;
        Ok(())
    }
}

#[derive(Default)]
struct Adjacency {
    neighbors: Column,
    /// The `shared_perim` of each neighbour.
    lengths: Column,
    /// The node whose list holds each neighbour.
    owners: Vec<usize>,
    lists: usize,
}

impl Adjacency {
    fn edges(&self, ids: &Column, nodes: usize) -> Result<NamedEdges> {
        if self.lists != nodes {
            fail!("there are {nodes} nodes, but {} lists in \"adjacency\"", self.lists);
        }
        let mut ends = Column::default();
        for (edge, &owner) in self.owners.iter().enumerate() {
            ends.set(2 * edge, ids.get(owner));
            ends.set(2 * edge + 1, self.neighbors.get(edge));
        }
        let count = self.owners.len();
        Ok(NamedEdges { ends, count, listing: Listing::Directed, ..NamedEdges::default() })
    }
}

impl<'de> Entries<'de> for Adjacency {
    const WHAT: &'static str = "each neighbour";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "id" => next_cell(map, |cell| self.neighbors.set(self.owners.len(), cell)),
            "shared_perim" => next_cell(map, |cell| self.lengths.set(self.owners.len(), cell)),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        self.owners.push(self.lists);
        Ok(())
    }
}

impl<'de> Visitor<'de> for &mut Adjacency {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of neighbours for each node")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut lists: A) -> Result<(), A::Error> {
        while lists.next_element_seed(Seed(Objects(&mut *self)))?.is_some() {
            self.lists += 1;
        }
        Ok(())
    }
}
