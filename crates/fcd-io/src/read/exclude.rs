//! Units that the user leaves out, such as water or all but one city.

use fcd_core::Graph;

use super::options::Reader;
use super::vertices::describe;
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::table::roles::{Role, require};
use crate::table::{Column, Table, loose_name};
use crate::words::{plural, quoted, sample, tidy};

/// The rows that `--include` and `--exclude` leave, or `None` if that is all of them.
pub(super) fn kept_rows(
    reader: &Reader,
    table: &Table,
    ids: &Column,
    notices: &mut Vec<String>,
) -> Result<Option<Vec<usize>>> {
    let mut is_kept = vec![reader.includes.is_empty(); table.rows];
    let includes = reader.includes.iter().map(|rule| (rule, true));
    for ([name, pattern], keeps) in includes.chain(reader.excludes.iter().map(|rule| (rule, false)))
    {
        let column = match table.find(name)? {
            None if loose_name(name) == "id" => ids,
            _ => require(table, name, Role::Labels)?,
        };
        let tidied = tidy(pattern);
        let is_match = |&row: &usize| matches(&tidied, &tidy(&column.get(row).to_string()));
        let rows: Vec<usize> = (0..table.rows).filter(is_match).collect();
        for &row in &rows {
            is_kept[row] = keeps;
        }
        let option = if keeps { "⟦include⟧" } else { "⟦exclude⟧" };
        let option = format!("{option} {}", quoted(format_args!("{name}={pattern}")));
        let units = plural(rows.len(), "unit");
        notices.push(if rows.is_empty() {
            let like = sample(column.values().take(3).map(quoted), 3);
            format!("{option} matches no unit; the values are like {like}")
        } else if keeps {
            format!("{option} keeps {units}")
        } else {
            format!(
                "{option} leaves out {units}: {}",
                sample(rows.iter().map(|&row| ids.get(row)), 10)
            )
        });
    }
    let kept: Vec<usize> = (0..table.rows).filter(|&row| is_kept[row]).collect();
    if kept.is_empty() && table.rows > 0 {
        fail!("{} leaves no unit", reader.filter_name());
    }
    Ok(Some(kept).filter(|kept| kept.len() < table.rows))
}

impl Reader {
    /// What a message blames for a unit that is left out.
    pub(super) fn filter_name(&self) -> &'static str {
        match (self.includes.is_empty(), self.excludes.is_empty()) {
            (true, _) => "⟦exclude⟧",
            (false, true) => "⟦include⟧",
            (false, false) => "⟦include⟧ or ⟦exclude⟧",
        }
    }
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
