//! Units that the user leaves out, such as water.

use fcd_core::Graph;

use super::vertices::describe;
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::table::roles::{Role, require};
use crate::table::{Column, Table, loose_name};
use crate::words::{plural, quoted, sample, tidy};

/// The rows that no pattern matches, or `None` if that is all of them.
pub(super) fn kept_rows(
    table: &Table,
    ids: &Column,
    excludes: &[[String; 2]],
    notices: &mut Vec<String>,
) -> Result<Option<Vec<usize>>> {
    let mut is_kept = vec![true; table.rows];
    for [name, pattern] in excludes {
        let column = match table.find(name)? {
            None if loose_name(name) == "id" => ids,
            _ => require(table, name, Role::Labels)?,
        };
        let tidied = tidy(pattern);
        let is_match = |&row: &usize| matches(&tidied, &tidy(&column.get(row).to_string()));
        let rows: Vec<usize> = (0..table.rows).filter(is_match).collect();
        for &row in &rows {
            is_kept[row] = false;
        }
        let option = format!("⟦exclude⟧ {}", quoted(format_args!("{name}={pattern}")));
        notices.push(if rows.is_empty() {
            format!(
                "{option} matches no unit; the values are like {}",
                sample(column.values().take(3).map(quoted), 3)
            )
        } else {
            let listed = sample(rows.iter().map(|&row| ids.get(row)), 10);
            format!("{option} leaves out {}: {listed}", plural(rows.len(), "unit"))
        });
    }
    let kept: Vec<usize> = (0..table.rows).filter(|&row| is_kept[row]).collect();
    if kept.is_empty() && table.rows > 0 {
        fail!("⟦exclude⟧ leaves no unit");
    }
    Ok(Some(kept).filter(|kept| kept.len() < table.rows))
}

/// `*` is any text, and all else stands for itself.
fn matches(pattern: &str, text: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = text.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    let rest = pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

/// The layer of the kept rows alone. The others' cells are never read, so they may hold anything.
pub(super) fn select(layer: &Layer, kept: &[usize]) -> Layer {
    let place = |row: u32| Some(kept.binary_search(&(row as usize)).ok()? as u32);
    let among_kept = |&(u, v)| place(u).zip(place(v));
    Layer {
        table: layer.table.select(kept),
        edges: layer.edges.as_ref().map(|edges| edges.iter().filter_map(among_kept).collect()),
        shapes: layer.shapes.as_ref().map(|shapes| shapes.select(kept)),
        borders: layer.borders.clone(),
        ..Layer::default()
    }
}

/// A vertex for every row, to write plans by. Those that are left out count for nothing.
pub(super) fn whole_graph(
    part: &Graph,
    layer: &Layer,
    ids: &Column,
    kept: &[usize],
) -> Result<Graph> {
    let mut builder = Graph::builder();
    for color in 0..part.color_count() {
        _ = builder.color(part.color_name(color));
    }
    for row in 0..layer.table.rows {
        match kept.binary_search(&row) {
            Ok(v) => builder.add_vertex(part.counts(v), Some(part.size(v))),
            Err(_) => builder.add_vertex(None, Some(0)),
        };
    }
    describe(&mut builder, layer, ids, None);
    for (v, &row) in kept.iter().enumerate() {
        if let Some(position) = part.position(v) {
            builder.set_position(row, position);
        }
    }
    builder.build().map_err(Error::new)
}

#[test]
fn a_star_is_any_text() {
    for (pattern, text) in [("*ZZ", "1ZZ"), ("*", ""), ("a*b*c", "abbc"), ("", ""), ("a**", "a")] {
        assert!(matches(pattern, text), "{pattern}");
    }
    for (pattern, text) in
        [("*ZZ", "ZZ1"), ("a*a", "a"), ("a", "ab"), ("a*b*b", "ab"), ("a.", "ab")]
    {
        assert!(!matches(pattern, text), "{pattern}");
    }
}
