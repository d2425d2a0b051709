//! Edges as pairs of ids, one pair a row.

use super::delimited;
use crate::error::{Result, fail};
use crate::formats::layer::{Layer, NamedEdges};
use crate::table::ids::IdIndex;
use crate::table::{Cell, loose_name};

const END_NAMES: [[&str; 2]; 7] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["u", "v"],
    ["id1", "id2"],
    ["node1", "node2"],
    ["focal", "neighbor"],
];

/// The columns of the two ends, if the header calls them by usual names.
pub(crate) fn end_columns<'a>(header: impl Iterator<Item = &'a str>) -> Option<[usize; 2]> {
    let names: Vec<String> = header.map(loose_name).collect();
    let column = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|&[from, to]| Some([column(from)?, column(to)?]))
}

/// The first row is a header unless one of its ends `is_id`. Other columns are ignored.
pub(crate) fn parse(
    text: &str,
    is_id: impl Fn(Cell<'_>) -> bool,
    notices: &mut Vec<String>,
) -> Result<NamedEdges> {
    let mut rows = delimited::body(text, notices)?.peekable();
    let Some(first) = rows.peek() else { fail!("the file is empty") };
    let named = end_columns(first.texts());
    // The column without a name is a row number.
    let unnamed_index = usize::from(first.text(0).is_empty() && first.width > 2);
    let [from, to] = named.unwrap_or([unnamed_index, unnamed_index + 1]);
    let is_number = |cell: Cell<'_>| cell.to_string().parse::<i64>().is_ok();
    let ends = [first.cell(from), first.cell(to)];
    let is_edge = match named {
        Some(_) => ends.into_iter().all(&is_id),
        None => unnamed_index == 0 && ends.into_iter().any(|end| is_id(end) || is_number(end)),
    };
    let mut edges = NamedEdges::default();
    for row in rows.skip(usize::from(!is_edge)) {
        edges.push(row.cell(from), row.cell(to), row.line);
    }
    Ok(edges)
}

/// The graph of an edge list on its own, with its vertices in the order they first appear.
pub(crate) fn into_layer(edges: &NamedEdges, notices: &mut Vec<String>) -> Result<Layer> {
    let index = IdIndex::of_column(&edges.ends, 2 * edges.count);
    let mut layer = Layer::with_ids()?;
    for end in (0..2 * edges.count).filter(|&end| index.find(edges.ends.get(end)) == Some(end)) {
        layer.table.set(0, edges.ends.get(end));
        layer.table.end_row()?;
    }
    layer.connect(edges, notices)?;
    Ok(layer)
}
