//! Units that the user leaves out, such as water or all but one city.

use std::collections::BTreeSet;

use fcd_core::Graph;
use rustc_hash::FxHashSet;

use super::options::Reader;
use super::vertices::describe;
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::notes::Notes;
use crate::table::roles::{Role, require};
use crate::table::{Column, Table, loose_name};
use crate::words::{normal_form, plural, quoted, sample, tidy};

/// The rows that `--include` and `--exclude` leave, or `None` if that is all of them.
pub(super) fn kept_rows(
    reader: &Reader,
    table: &Table,
    ids: &Column,
    notices: &mut Notes,
) -> Result<Option<Vec<usize>>> {
    let mut is_kept = vec![reader.includes.is_empty(); table.rows];
    let includes = reader.includes.iter().map(|rule| (rule, true));
    for ([name, pattern], keeps) in includes.chain(reader.excludes.iter().map(|rule| (rule, false)))
    {
        let rows = rows_matching(table, ids, table.rows, name, pattern)?;
        for &row in &rows {
            is_kept[row] = keeps;
        }
        // Results keep the notice, so it names neither the pattern nor the units.
        let (option, verb) =
            if keeps { ("⟦include⟧", "keeps") } else { ("⟦exclude⟧", "leaves out") };
        match rows.len() {
            0 => notices.filter(option, "matches", "no unit", quoted(name)),
            count => notices.filter(option, verb, plural(count, "unit"), quoted(name)),
        }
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

/// The rows of another file that match a pattern of each column in `filters` that it has.
pub(super) fn rows_where(filters: &[[String; 2]], layer: Layer) -> Result<Layer> {
    let table = &layer.table;
    let mut kept: Option<Vec<usize>> = None;
    for [name, _] in filters {
        let Some(column) = table.find(name)? else { continue };
        let patterns = filters.iter().filter(|[other, _]| other == name);
        let rows: FxHashSet<usize> =
            patterns.flat_map(|[_, it]| matching_rows(column, table.rows, it, false)).collect();
        let kept = kept.get_or_insert_with(|| (0..table.rows).collect());
        kept.retain(|row| rows.contains(row));
        if kept.is_empty() {
            let values: BTreeSet<String> = column.values().map(quoted).collect();
            fail!(
                "⟦join_where⟧ leaves no row; the column {} has {}",
                quoted(name),
                sample(values, 20)
            );
        }
    }
    Ok(kept.map(|kept| select(&layer, &kept)).unwrap_or(layer))
}

/// Those of so many `rows` whose value in the column of this `name` matches. `id` stands for the `ids`.
pub(super) fn rows_matching(
    table: &Table,
    ids: &Column,
    rows: usize,
    name: &str,
    pattern: &str,
) -> Result<Vec<usize>> {
    let column = match table.find(name)? {
        None if loose_name(name) == "id" => ids,
        _ => require(table, name, Role::Labels)?,
    };
    column.require_text(&table.lines)?;
    Ok(matching_rows(column, rows, pattern, column.name == ids.name))
}

/// The normal form is compared, unless that would make two ids one.
fn matching_rows(column: &Column, rows: usize, pattern: &str, are_ids: bool) -> Vec<usize> {
    let fold: fn(&str) -> String = if pattern.contains('*') { loose_name } else { normal_form };
    let all = |fold: fn(&str) -> String| {
        Vec::from_iter((0..rows).map(|row| fold(&column.get(row).to_string())))
    };
    let mut texts = all(fold);
    let mut pattern_form = fold(pattern);
    if are_ids && texts.iter().collect::<FxHashSet<_>>().len() < rows {
        (texts, pattern_form) = (all(tidy), tidy(pattern));
    }
    (0..rows).filter(|&row| matches(&pattern_form, &texts[row])).collect()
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

/// An empty vertex with the id of each row.
pub(super) fn whole_graph(layer: &Layer, ids: &Column) -> Result<Graph> {
    let mut builder = Graph::builder();
    for _ in 0..layer.table.rows {
        builder.add_vertex(None, Some(0));
    }
    describe(&mut builder, layer, ids, None);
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
