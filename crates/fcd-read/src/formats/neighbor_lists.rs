//! A JSON object with the list of each unit's neighbours, as Dave's Redistricting publishes it.

use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};

use super::json::{AsCell, Entries, Object, Seed, visit};
use super::layer::{Layer, Listing, NamedEdges};
use crate::error::Result;
use crate::notes::Notes;
use crate::table::Cell;
use fcd_geo::Watch;

/// Stands for all that lies beyond the state's border. As a unit it would join the far sides.
const OUTSIDE: &str = "OUT_OF_STATE";

pub(crate) fn parse(text: &str, watch: &Watch, notices: &mut Notes) -> Result<Layer> {
    let edges = NamedEdges { listing: Listing::Directed, ..NamedEdges::default() };
    let mut lists = Lists { layer: Layer::with_ids()?, edges, has_outside: false, watch };
    visit(text, Object(&mut lists))?;
    if lists.has_outside {
        notices.outside(OUTSIDE);
    }
    lists.edges.lines.clear();
    lists.layer.connect(&lists.edges, notices)?;
    Ok(lists.layer)
}

struct Lists<'a> {
    layer: Layer,
    edges: NamedEdges,
    has_outside: bool,
    watch: &'a Watch,
}

impl<'de> Entries<'de> for Lists<'_> {
    const WHAT: &'static str = "the lists of neighbours";

    fn entry<A: MapAccess<'de>>(&mut self, id: &str, map: &mut A) -> Result<(), A::Error> {
        if id != OUTSIDE {
            let table = &mut self.layer.table;
            table.set(0, Cell::Text(id));
            table
                .end_row()
                .and(crate::limits::check_row(self.watch, table.rows))
                .map_err(Error::custom)?;
        }
        self.has_outside |= id == OUTSIDE;
        map.next_value_seed(Seed(Neighbors { of: id, lists: self }))
    }
}

struct Neighbors<'a, 'w> {
    of: &'a str,
    lists: &'a mut Lists<'w>,
}

impl<'de> Visitor<'de> for Neighbors<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of neighbours")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let mut add = |other: Cell<'_>| {
            if self.of == OUTSIDE || other == Cell::Text(OUTSIDE) {
                self.lists.has_outside = true;
            } else {
                self.lists.edges.push(Cell::Text(self.of), other, 0);
            }
        };
        while list.next_element_seed(Seed(AsCell(&mut add)))?.is_some() {}
        Ok(())
    }
}
