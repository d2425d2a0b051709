//! The reader's options as calls that can be chained.

use std::path::Path;

use fcd_io::{Adjacency, Colors, DecimalMark, Pair, Reader};

pub(crate) trait Options: Sized {
    fn with(self, change: impl FnOnce(&mut Reader)) -> Reader;

    fn with_color(self, column: &str) -> Reader {
        self.with(|reader| reader.colors = Colors::Labels(column.into()))
    }

    fn with_id(self, column: &str) -> Reader {
        self.with(|reader| reader.id = Some(column.into()))
    }

    fn with_encoding(self, name: &str) -> Reader {
        self.with(|reader| reader.encoding = Some(name.into()))
    }

    fn with_decimal_mark(self, mark: DecimalMark) -> Reader {
        self.with(|reader| reader.decimal_mark = Some(mark))
    }

    fn with_missing_as_zero(self, is_zero: bool) -> Reader {
        self.with(|reader| reader.missing_as_zero = is_zero)
    }

    fn with_edges(self, path: impl AsRef<Path>) -> Reader {
        self.with(|reader| reader.edges = Some(path.as_ref().into()))
    }

    fn with_join(self, path: impl AsRef<Path>) -> Reader {
        self.with(|reader| reader.joins.push(path.as_ref().into()))
    }

    fn with_join_id(self, column: &str) -> Reader {
        self.with(|reader| reader.join_id = Some(column.into()))
    }

    fn with_adjacency(self, rule: Adjacency) -> Reader {
        self.with(|reader| reader.adjacency = Some(rule))
    }

    fn with_snap(self, gap: f64) -> Reader {
        self.with(|reader| reader.snap = gap)
    }

    fn with_link(self, a: &str, b: &str) -> Reader {
        self.with(|reader| reader.links.push(Pair::Ids([a.into(), b.into()])))
    }

    fn with_unlink(self, a: &str, b: &str) -> Reader {
        self.with(|reader| reader.unlinks.push(Pair::Ids([a.into(), b.into()])))
    }

    fn with_add_edges(self, path: impl AsRef<Path>) -> Reader {
        self.with(|reader| reader.added_edges.push(path.as_ref().into()))
    }

    fn with_exclude(self, column: &str, pattern: &str) -> Reader {
        self.with(|reader| reader.excludes.push([column.into(), pattern.into()]))
    }

    fn with_include(self, column: &str, pattern: &str) -> Reader {
        self.with(|reader| reader.includes.push([column.into(), pattern.into()]))
    }

    fn with_add_map(self, path: impl AsRef<Path>) -> Reader {
        self.with(|reader| reader.added_maps.push(path.as_ref().into()))
    }

    fn with_layer(self, name: &str) -> Reader {
        self.with(|reader| reader.layers.push(name.into()))
    }

    fn with_link_islands(self, links: bool) -> Reader {
        self.with(|reader| reader.link_islands = links)
    }
}

impl Options for Reader {
    fn with(mut self, change: impl FnOnce(&mut Reader)) -> Reader {
        change(&mut self);
        self
    }
}
