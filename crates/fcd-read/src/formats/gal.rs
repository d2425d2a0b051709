//! GeoDa's `.gal`: a header, then for each unit `ID COUNT` and a line of its neighbours.

use super::words::word_lines;
use crate::error::{Error, Result, fail};
use crate::formats::layer::{Layer, Listing, NamedEdges};
use crate::limits::check_vertices;
use crate::notes::Notes;
use crate::table::Cell;
use crate::words::quoted;

/// The header is `UNITS`, or `0 UNITS FILE COLUMN`.
fn announced(text: &str) -> Option<usize> {
    match word_lines(text).next()?.1.take(5).collect::<Vec<_>>()[..] {
        [units] | ["0", units, ..] => units.parse().ok(),
        _ => None,
    }
}

/// Without its extension, a header `0 5` is more likely an edge.
pub(crate) fn is_gal(text: &str) -> bool {
    let mut widths = word_lines(text).map(|(_, words)| words.count());
    announced(text).is_some() && matches!((widths.next(), widths.next()), (Some(1 | 4), Some(2)))
}

pub(crate) fn parse(text: &str, notices: &mut Notes) -> Result<Layer> {
    let Some(units) = announced(text) else {
        return Err(Error::new("expected the number of units, alone or after a 0").on_line(1));
    };
    check_vertices(units)?;
    let mut layer = Layer::with_ids()?;
    let header: Vec<&str> = word_lines(text).take(1).flat_map(|(_, words)| words).collect();
    layer.key_name = header.last().filter(|_| header.len() >= 4).map(|&name| name.into());
    let mut edges = NamedEdges { listing: Listing::Directed, ..NamedEdges::default() };
    let mut lines = word_lines(text).skip(1);
    while let Some((line, mut words)) = lines.next() {
        let (Some(id), Some(Ok(count)), None) =
            (words.next(), words.next().map(str::parse::<usize>), words.next())
        else {
            return Err(
                Error::new("expected a unit's id and its number of neighbours").on_line(line)
            );
        };
        layer.table.set(0, Cell::Text(id));
        layer.table.lines.push(line);
        layer.table.end_row()?;
        let before = edges.count;
        if let Some((line, neighbors)) = (count > 0).then(|| lines.next()).flatten() {
            for other in neighbors {
                edges.push(Cell::Text(id), Cell::Text(other), line);
            }
        }
        let listed = edges.count - before;
        if listed != count {
            let cause =
                format!("unit {} announces {count} neighbours, but lists {listed}", quoted(id));
            return Err(Error::new(cause).on_line(line));
        }
    }
    if layer.table.rows != units {
        fail!("the header announces {units} units, but the file holds {}", layer.table.rows);
    }
    layer.connect(&edges, notices)?;
    Ok(layer)
}
