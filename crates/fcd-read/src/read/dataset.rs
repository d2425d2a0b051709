//! What reading a file gives.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fcd_core::{Draft, Graph};

use super::measure::Cache;
use super::options::Reader;
use crate::error::{Error, Result};
use crate::formats::layer::Borders;
use crate::notes::{Loss, Notes, within};
use crate::spelling::with_flags;
use crate::table::Table;
use crate::table::ids::ids_of;
use crate::table::roles::{Role, candidates};
use crate::table::units::{KeyKind, Units};
use crate::words::{quoted, sample};
use fcd_geo::Shapes;

/// A graph with the rules, the columns and the polygons that its file holds.
///
/// Those never change once they are read, and clones share them. Each clone has notices of its own, so
/// jobs that run side by side do not hear each other's.
#[derive(Clone, Debug)]
pub struct Dataset {
    contents: Arc<Contents>,
    pub(super) notices: Notices,
}

impl Deref for Dataset {
    type Target = Contents;

    fn deref(&self) -> &Contents {
        &self.contents
    }
}

/// What the clones of a [`Dataset`] share.
#[derive(Clone, Debug)]
pub struct Contents {
    pub(crate) path: PathBuf,
    pub(crate) reader: Reader,
    pub(crate) draft: Draft,
    pub(crate) table: Table,
    pub(crate) shapes: Option<Shapes>,
    pub(crate) borders: Borders,
    pub(crate) measures: Cache,
    /// The edges that `--link-islands` added, in order, each with its lower vertex first.
    pub(crate) island_links: Vec<(usize, usize)>,
    pub(crate) colored: bool,
    /// Whether the file came with its edges.
    pub(crate) is_graph: bool,
    /// The column that the ids are from. `None` if they are row numbers.
    pub(super) id_name: Option<String>,
    /// `None` unless `--exclude` left out some rows.
    pub(super) whole: Option<Arc<Whole>>,
}

/// The input with the rows that `--exclude` left out.
#[derive(Debug)]
pub(super) struct Whole {
    pub(super) dataset: Dataset,
    /// The row of each vertex, ascending.
    pub(super) kept: Vec<usize>,
}

/// Behind a lock, since methods that only borrow the dataset have things to say too.
#[derive(Debug, Default)]
pub(super) struct Notices(Mutex<Vec<String>>);

impl Notices {
    fn lock(&self) -> MutexGuard<'_, Vec<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn extend(&self, more: Notes) {
        self.add(more.into_sentences());
    }

    /// Keeps each only once.
    fn add(&self, more: Vec<String>) {
        let mut notices = self.lock();
        for notice in more {
            if !notices.contains(&notice) {
                notices.push(notice);
            }
        }
    }
}

impl Clone for Notices {
    fn clone(&self) -> Notices {
        Notices(Mutex::new(self.lock().clone()))
    }
}

impl From<Contents> for Dataset {
    fn from(contents: Contents) -> Dataset {
        Dataset { contents: contents.into(), notices: Notices::default() }
    }
}

impl Contents {
    /// An instance, which has no columns and no shapes.
    pub(super) fn new(path: &Path, reader: &Reader, draft: Draft) -> Contents {
        Contents {
            path: path.into(),
            reader: reader.clone(),
            draft,
            table: Table::default(),
            shapes: None,
            borders: Borders::default(),
            measures: Cache::default(),
            island_links: Vec::new(),
            colored: true,
            is_graph: true,
            id_name: Some("id".into()),
            whole: None,
        }
    }
}

impl Dataset {
    /// For the reader, while it is still at work.
    pub(crate) fn edit(&mut self) -> &mut Contents {
        Arc::make_mut(&mut self.contents)
    }

    /// The units' polygons or points, if the file has any.
    pub fn shapes(&self) -> Option<&Shapes> {
        self.shapes.as_ref()
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.draft.graph
    }

    /// The graph with whatever rules the file states. Only our own format states any.
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.table.columns.iter().map(|column| column.name.as_str())
    }

    /// The names of the columns, with those of objects replaced by the dotted names within them.
    pub fn leaf_columns(&self) -> impl Iterator<Item = &str> {
        self.table.leaves().map(|column| column.name.as_str())
    }

    /// Fails if no file that was read so far had one of the reader's `layers`.
    pub fn require_layers(&self) -> Result<(), Error> {
        self.reader.require_layers()
    }

    /// States a loss if the user has accepted it, and else fails.
    pub fn loss(&self, loss: Loss, what: &str, remedy: &str) -> Result<(), Error> {
        self.noting(&self.path, |notices| notices.loss(loss, &self.reader.accepted, what, remedy))
    }

    /// Whether the units are polygons.
    pub fn has_polygons(&self) -> bool {
        self.polygons_for(self.graph()).is_some()
    }

    /// The polygons, if there are any and they can be those of `graph`.
    pub fn polygons_for(&self, graph: &Graph) -> Option<&Shapes> {
        let same_units = graph.vertex_count() == self.graph().vertex_count();
        self.shapes.as_ref().filter(|shapes| same_units && shapes.has_polygons())
    }

    /// The columns, if they can be those of `graph`.
    pub fn table_for(&self, graph: &Graph) -> Option<&Table> {
        Some(&self.table).filter(|table| table.rows == graph.vertex_count())
    }

    /// Takes the sentences that say how the files were read, and which losses were accepted. Show them to the user.
    pub fn take_notices(&mut self) -> Vec<String> {
        self.take_unspelt_notices().iter().map(|notice| with_flags(notice)).collect()
    }

    /// Takes the notices, with their options still to be spelt.
    pub fn take_unspelt_notices(&self) -> Vec<String> {
        std::mem::take(&mut self.notices.lock())
    }

    /// Fails if no columns were chosen as the colours, listing those that would fit.
    pub fn require_colors(&self) -> Result<(), Error> {
        if self.colored {
            return Ok(());
        }
        let advice = if self.table.columns.len() <= 1 {
            "The file has no columns; add some with ⟦join FILE.csv⟧".into()
        } else {
            let [numbers, labels] =
                [Role::Numbers, Role::Labels].map(|r| candidates(&self.table, r));
            format!("{numbers}. {labels}")
        };
        let cause = format!("choose the colours with ⟦counts A,B⟧ or ⟦color COLUMN⟧. {advice}");
        Err(Error::new(cause).in_file(&self.path))
    }

    /// Whether the sizes are from a column that the user chose.
    pub fn has_size_column(&self) -> bool {
        self.reader.size.is_some()
    }

    /// A warning to go with a written plan, if its ids are row numbers and a column would do better.
    pub fn row_number_warning(&self) -> Option<String> {
        if self.id_name.is_some() {
            return None;
        }
        self.with_units(|units| {
            let keys =
                units.keys.iter().filter(|key| key.kind == KeyKind::Column && !key.is_position());
            let mut names: Vec<&str> = keys.map(|key| &*key.column.name).collect();
            names.sort_by_key(|name| !name.to_lowercase().contains("id"));
            (!names.is_empty()).then(|| {
                let names = sample(names.iter().map(quoted), 5);
                format!(
                    "the plan's ids are row numbers, from 0; ⟦id⟧ takes them from a column: {names}"
                )
            })
        })
    }

    /// For each row of the input, its vertex, or `None` if `--exclude` left it out.
    pub fn vertices_by_row(&self) -> impl Iterator<Item = Option<usize>> {
        (0..self.all_rows().graph().vertex_count()).map(|row| self.vertex_of(row))
    }

    /// The input with the rows that `--exclude` left out. Other files may name those too.
    pub fn all_rows(&self) -> &Dataset {
        self.whole.as_ref().map_or(self, |whole| &whole.dataset)
    }

    /// `None` for a row that `--exclude` left out.
    pub fn vertex_of(&self, row: usize) -> Option<usize> {
        self.whole.as_ref().map_or(Some(row), |whole| whole.kept.binary_search(&row).ok())
    }

    /// Lends the keys of [`all_rows`](Self::all_rows).
    pub(super) fn with_units<T>(&self, work: impl FnOnce(&Units<'_>) -> T) -> T {
        let table = &self.all_rows().table;
        let graph = self.all_rows().graph();
        let ids = self.id_name.as_ref().map(|name| {
            let mut ids = ids_of(graph);
            ids.name.clone_from(name);
            ids
        });
        work(&self.reader.units(table, graph.vertex_count(), ids.as_ref()))
    }

    /// Leaves a notice that concerns no one file.
    pub fn note(&self, notice: String) {
        self.notices.add(vec![crate::words::printable(&notice).into_owned()]);
    }

    /// Names a file in the error and the notices of the work, and keeps the notices.
    pub fn noting<T>(&self, path: &Path, work: impl FnOnce(&mut Notes) -> Result<T>) -> Result<T> {
        let mut notices = Notes::default();
        let result = within(path, &mut notices, work);
        self.notices.extend(notices);
        result
    }
}
