//! From a layer and the files beside it to a dataset.

use std::path::Path;
use std::sync::Arc;

use fcd_core::Draft;
use fcd_geo::Adjacency;

use super::dataset::{Contents, Dataset, Whole};
use super::exclude;
use super::options::Reader;
use crate::error::{Result, fail};
use crate::formats::archive::{Source, without_gz};
use crate::formats::delimited::IsId;
use crate::formats::layer::Layer;
use crate::formats::settings::Purpose;
use crate::notes::{Notes, within};
use crate::table::ids::unique_ids;
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::units::KeyKind;
use crate::table::{Column, join};
use crate::words::quoted;

impl Reader {
    pub(super) fn assemble(
        &self,
        path: &Path,
        mut layer: Layer,
        notices: &mut Notes,
    ) -> Result<Dataset> {
        for file in &self.added_maps {
            within(file, notices, |notices| {
                let settings = self.settings(Purpose::Input)?;
                let source = Source::open(file, settings, notices)?;
                layer.append(&source.document(settings, notices)?.layer(
                    &|_| false,
                    settings,
                    notices,
                )?)
            })?;
        }
        let is_graph = layer.edges.is_some();
        if self.adjacency == Some(Adjacency::Rook) {
            layer.drop_corners();
        }
        let mut ids = within(path, notices, |notices| {
            layer.prepare(notices)?;
            self.ids(&layer, notices)
        })?;
        if let Some(file) = &self.edges {
            let units = self.units(&layer.table, layer.table.rows, ids.as_ref());
            let (edges, key) =
                within(file, notices, |notices| self.read_edges(file, &units, notices))?;
            // Units without ids get those that their edges use.
            let adopted =
                (ids.is_none() && key.kind == KeyKind::Column).then(|| key.column.as_ref().clone());
            layer.edges = Some(edges);
            ids = ids.or(adopted);
        }
        let mut unused_filters: Vec<&String> =
            self.join_where.iter().map(|[name, _]| name).collect();
        let joins = self.joins.iter().map(|file| (file, false));
        for (file, is_spread) in joins.chain(self.spreads.iter().map(|file| (file, true))) {
            within(file, notices, |notices| {
                let units = self.units(&layer.table, layer.table.rows, ids.as_ref());
                let other = self.read_layer(file, &|id| units.knows(id), notices)?;
                unused_filters.retain(|name| matches!(other.table.find(name), Ok(None)));
                let other = exclude::rows_where(&self.join_where, other)?;
                let (source, kept) = if is_spread {
                    // The sizes that its counts are shared by are the input's.
                    let size = self.size.iter().flat_map(|it| Sum::parse(&layer.table, it));
                    let kept = size.flat_map(|sum| sum.terms).map(|it| it.name.clone()).collect();
                    (self.spread(file, other, &layer, notices)?, kept)
                } else {
                    let key = self.join_id.as_deref();
                    let table = join::widened(&units, other.table, key, &self.accepted, notices)?;
                    let (source, our_key) = join::match_rows(&units, file, table, key, notices)?;
                    (source, vec![our_key])
                };
                source.add_columns(&mut layer.table, &kept)
            })?;
        }
        if let Some(name) = unused_filters.first() {
            fail!("⟦join_where⟧: no joined file has a column {}", quoted(name));
        }
        let id_name = ids.as_ref().map(|ids| ids.name.clone());
        // Ids stay text when they are written, even if they are all digits.
        let is_ids = |column: &&mut Column| Some(&column.name) == id_name.as_ref();
        for column in layer.table.columns.iter_mut().filter(is_ids) {
            column.untyped = false;
        }
        let ids = ids.unwrap_or_else(|| Column::row_numbers(layer.table.rows));
        let mut dataset = within(path, notices, |notices| {
            let Some(kept) = exclude::kept_rows(self, &layer.table, &ids, notices)? else {
                return self.dataset(path, layer, &ids, id_name, notices);
            };
            let kept_ids = ids.select(kept.iter().copied().map(Some));
            let mut part =
                self.dataset(path, exclude::select(&layer, &kept), &kept_ids, id_name, notices)?;
            let gone: Vec<usize> =
                (0..layer.table.rows).filter(|row| kept.binary_search(row).is_err()).collect();
            self.note_left_out(&layer.table, &gone, part.graph(), notices);
            let draft = Draft::new(exclude::whole_graph(&layer, &ids)?);
            let all =
                Contents { draft, table: layer.table, shapes: layer.shapes, ..(*part).clone() };
            part.edit().whole = Some(Arc::new(Whole { dataset: all.into(), kept }));
            Ok(part)
        })?;
        dataset.edit().is_graph = is_graph;
        Ok(dataset)
    }

    fn dataset(
        &self,
        path: &Path,
        mut layer: Layer,
        ids: &Column,
        id_name: Option<String>,
        notices: &mut Notes,
    ) -> Result<Dataset> {
        ids.require_text(&layer.table.lines)?;
        let overlaps = self.connect_polygons(&mut layer, ids, notices)?;
        let (graph, colored) = self.graph(&layer, ids, notices)?;
        self.check_overlaps(&overlaps, &graph, notices)?;
        if id_name.is_none() && layer.shapes.is_some() {
            self.check_repeats(&layer.table, &graph, notices)?;
        }
        let mut draft = Draft::new(graph);
        let name = without_gz(path);
        draft.name =
            name.file_stem().filter(|&stem| stem != "-").map(|stem| stem.to_string_lossy().into());
        let Layer { table, shapes, borders, .. } = layer;
        Ok(Contents {
            table,
            shapes,
            borders,
            colored,
            id_name,
            ..Contents::new(path, self, draft)
        }
        .into())
    }

    /// The chosen column, or the format's own ids, or a column `id`.
    fn ids(&self, layer: &Layer, notices: &mut Notes) -> Result<Option<Column>> {
        let table = &layer.table;
        let column = match (&self.id, layer.id_column) {
            (Some(name), _) => require(table, name, Role::Ids)?,
            (None, Some(own)) => return Ok(Some(table.columns[own].clone())),
            (None, None) => match table.find_any(&["id"]) {
                Some(column) => column,
                None => return Ok(None),
            },
        };
        match unique_ids(table, column) {
            Ok(_) => Ok(Some(column.clone())),
            // Polygons find their neighbours without ids.
            Err(flaw) if self.id.is_none() && layer.shapes.is_some() => {
                notices.numbered_units(flaw);
                Ok(None)
            }
            Err(flaw) => Err(flaw),
        }
    }

    /// Another file's table with its shapes.
    pub(super) fn read_layer(
        &self,
        file: &Path,
        is_id: IsId<'_>,
        notices: &mut Notes,
    ) -> Result<Layer> {
        let settings = self.settings(Purpose::Table)?;
        let source = Source::open(file, settings, notices)?;
        source.document(settings, notices)?.layer(is_id, settings, notices)
    }
}
