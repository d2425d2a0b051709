//! Edges as rows of ids: a pair a row, or a unit and all its neighbours.

use fcd_geo::Adjacency;
use rustc_hash::FxHashSet;

use super::delimited::{Grid, IsId, Row};
use super::layer::{Layer, NamedEdges};
use super::matrix;
use super::settings::Settings;
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::ids::IdIndex;
use crate::table::{Cell, loose_name};
use crate::words::{plural, quoted, sample};

const END_NAMES: [[&str; 2]; 7] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["u", "v"],
    ["id1", "id2"],
    ["node1", "node2"],
    ["focal", "neighbor"],
];
/// What a column for the length of the shared border is called.
const LENGTHS: [&str; 4] = ["length", "shared_perim", "len", "weight"];

/// The columns of the two ends, if the header calls them by usual names.
fn end_columns(header: &[&str]) -> Option<[usize; 2]> {
    let names: Vec<String> = header.iter().map(|name| loose_name(name)).collect();
    let column = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|&[from, to]| Some([column(from)?, column(to)?]))
}

/// Whether a table with this header is a list of edges and not of units.
pub(super) fn is_header<'a>(header: impl Iterator<Item = &'a str>) -> bool {
    let header: Vec<&str> = header.collect();
    match end_columns(&header) {
        Some([1, 2]) => ["", "Unnamed: 0"].contains(&header[0]),
        columns => columns == Some([0, 1]),
    }
}

/// The graph of an edge list on its own, with its vertices in the order they first appear.
pub(super) fn parse_graph(
    grid: &Grid<'_>,
    settings: Settings<'_>,
    notices: &mut Notes,
) -> Result<Layer> {
    let edges = parse(grid, &|_| false, 0, settings.adjacency, notices)?;
    let index = IdIndex::of_column(&edges.ends, 2 * edges.count);
    let mut layer = Layer::with_ids()?;
    for end in (0..2 * edges.count).filter(|&end| index.find(edges.ends.get(end)) == Some(end)) {
        layer.table.set(0, edges.ends.get(end));
        layer.table.end_row()?;
    }
    layer.connect(&edges, notices)?;
    Ok(layer)
}

/// Reads pairs, lists of neighbours or a matrix, for a map with this many `units`.
pub(crate) fn parse(
    grid: &Grid<'_>,
    is_id: IsId<'_>,
    units: usize,
    adjacency: Option<Adjacency>,
    notices: &mut Notes,
) -> Result<NamedEdges> {
    // NetworkX and SNAP start their files with comments.
    let is_comment = |row: &Row| row.text(0).starts_with('#') && !is_id(row.cell(0));
    let is_header = |row: &Row| end_columns(&row.texts().collect::<Vec<_>>()).is_some();
    let mut body = grid.body(is_id, notices)?.skip_while(|row| is_comment(row) && !is_header(row));
    let Some(first) = body.next() else { fail!("the file is empty") };
    let header: Vec<&str> = first.texts().collect();
    if let Some([from, to]) =
        end_columns(&header).filter(|ends| !ends.iter().all(|&end| is_id(first.cell(end))))
    {
        let names = || header.iter().map(|name| loose_name(name));
        for name in [from, to].map(|end| loose_name(header[end])) {
            if names().filter(|other| *other == name).count() > 1 {
                fail!("there are two columns {}", quoted(name));
            }
        }
        let others = (0..first.width).filter(|&column| column != from && column != to);
        let others =
            sample(others.map(|c| header[c]).filter(|name| !name.is_empty()).map(quoted), 10);
        if !others.is_empty() {
            notices.edge_columns(others);
        }
        let mut edges = NamedEdges::default();
        let length = names().position(|name| LENGTHS.contains(&&*name));
        for row in body {
            if length.is_some_and(|column| row.text(column).parse() == Ok(0.0)) {
                let cause = "this edge has length 0, as at a corner; ⟦adjacency rook⟧ drops such edges, and ⟦adjacency queen⟧ keeps them";
                if adjacency.ok_or_else(|| Error::new(cause).on_line(row.line))? == Adjacency::Rook
                {
                    continue;
                }
            }
            edges.push(row.cell(from), row.cell(to), row.line);
            crate::limits::check_row(grid.watch, edges.count)?;
        }
        return Ok(edges);
    }
    let mut rows = vec![first];
    for row in body {
        rows.push(row);
        crate::limits::check_row(grid.watch, rows.len())?;
    }
    if let Some(edges) = matrix::parse(&rows, is_id, units, notices)? {
        return Ok(edges);
    }
    // The column without a name is a row number.
    let start = usize::from(rows[0].text(0).is_empty() && rows[0].width > 2);
    let is_end = |cell: Cell<'_>| is_id(cell) || cell.to_string().parse::<i64>().is_ok();
    if start == 1 || !(is_end(rows[0].cell(0)) || is_end(rows[0].cell(1))) {
        let header = rows.remove(0);
        let names = sample(header.texts().map(quoted), 4);
        notices.edge_header(header.line, names);
    }
    unnamed_rows(&rows, start, is_id, notices)
}

/// The first id of each row is in the column `start`.
fn unnamed_rows(
    rows: &[Row],
    start: usize,
    is_id: IsId<'_>,
    notices: &mut Notes,
) -> Result<NamedEdges> {
    let lists: Vec<Vec<&str>> = rows.iter().map(|row| neighbors(row, start, is_id)).collect();
    let has_further = lists.iter().any(|list| list.len() > 1);
    let are_lists = has_further && are_lists(rows, start, &lists, is_id)?;
    if has_further && !are_lists {
        let longer = plural(lists.iter().filter(|list| list.len() > 1).count(), "row");
        notices.edge_weights(longer);
    }
    let mut edges = NamedEdges::default();
    for (row, list) in rows.iter().zip(&lists) {
        let unit = row.cell(start);
        if are_lists && list.is_empty() && !is_id(unit) {
            return Err(
                Error::new(format!("no unit has the id {}", quoted(unit))).on_line(row.line)
            );
        } else if are_lists {
            for &other in list {
                edges.push(unit, Cell::Text(other), row.line);
            }
        } else if let Some(&other) = list.first() {
            edges.push(unit, Cell::Text(other), row.line);
        } else if is_id(unit) {
            notices.no_neighbor(row.line, quoted(unit));
        } else {
            edges.push(unit, Cell::Missing, row.line);
        }
    }
    Ok(edges)
}

/// What follows a row's first id. A GIS puts all the neighbours in one cell: `b,c` or `['b', 'c']`.
fn neighbors<'a>(row: &'a Row, start: usize, is_id: IsId<'_>) -> Vec<&'a str> {
    let cells: Vec<&str> = row.entries().filter(|cell| cell.0 > start).map(|cell| cell.1).collect();
    match cells[..] {
        [only] if !is_id(Cell::Text(only)) => {
            let marks: &[char] = if only.contains([',', ';']) { &[',', ';'] } else { &[' '] };
            let pieces = only.split(marks).map(|id| id.trim_matches(['[', ']', '\'', '"', ' ']));
            let ids: Vec<&str> = pieces.filter(|id| !id.is_empty()).collect();
            if ids.iter().all(|id| is_id(Cell::Text(id))) { ids } else { cells }
        }
        _ => cells,
    }
}

/// Whether what follows the second id of a row is more neighbours, and not a weight or a remark.
fn are_lists(rows: &[Row], start: usize, lists: &[Vec<&str>], is_id: IsId<'_>) -> Result<bool> {
    let further = || lists.iter().flat_map(|list| list.iter().skip(1));
    let ids = further().filter(|text| is_id(Cell::Text(text))).count();
    if 2 * ids <= further().count() {
        return Ok(false);
    }
    if further().any(|text| text.parse::<f64>().is_err()) {
        return Ok(true);
    }
    // Numbers may be weights. A list names each unit first once, and no neighbour twice.
    let units: FxHashSet<&str> = rows.iter().map(|row| row.text(start)).collect();
    let mut arcs = FxHashSet::default();
    let is_simple = units.len() == rows.len()
        && rows.iter().zip(lists).all(|(row, list)| {
            let unit = row.text(start);
            list.iter().all(|&other| other != unit && arcs.insert((unit, other)))
        });
    if lists.iter().any(|list| list.len() != lists[0].len()) {
        return Ok(units.len() == rows.len() || lists.iter().any(|list| list.len() > 2));
    }
    if !is_simple || ids < further().count() {
        return Ok(false);
    }
    if arcs.iter().all(|&(unit, other)| arcs.contains(&(other, unit))) {
        return Ok(true);
    }
    fail!(
        "the third column could hold weights or more neighbours; for weights add the header source,target,weight, and for neighbours put one pair in each row"
    )
}
