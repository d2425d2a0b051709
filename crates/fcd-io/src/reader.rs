//! The options of reading, and the way from a path to a dataset.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use fcd_core::Draft;

use crate::dataset::within;
use crate::error::{Result, fail};
use crate::formats::{self, Content, archive, instance};
use crate::layer::Layer;
use crate::text::{decode, encoding_named, read_bytes};
use crate::words::quoted;
use crate::{Adjacency, Dataset, DecimalMark, Error, labels, links};

/// Reads any supported file, detecting its format.
///
/// Each option is the command-line flag of the same name, and messages call it by that flag.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(crate) colors: Colors,
    pub(crate) size: Option<String>,
    pub(crate) id: Option<String>,
    encoding: Option<String>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) missing_as_zero: bool,
    pub(crate) edges: Option<PathBuf>,
    pub(crate) joins: Vec<PathBuf>,
    pub(crate) join_id: Option<String>,
    pub(crate) adjacency: Adjacency,
    pub(crate) snap: f64,
    links: Vec<[String; 2]>,
    link_islands: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Colors {
    #[default]
    Unchosen,
    Counts(Vec<String>),
    Labels(String),
}

impl Reader {
    /// Takes each of these columns as the counts of one colour.
    #[must_use]
    pub fn with_counts(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Reader {
        Reader { colors: Colors::Counts(columns.into_iter().map(Into::into).collect()), ..self }
    }

    /// Takes this column as the name of each unit's colour. The default is a column `color`.
    #[must_use]
    pub fn with_color(self, column: impl Into<String>) -> Reader {
        Reader { colors: Colors::Labels(column.into()), ..self }
    }

    /// Takes this column as the size. The default is the sum of the counts.
    #[must_use]
    pub fn with_size(self, column: impl Into<String>) -> Reader {
        Reader { size: Some(column.into()), ..self }
    }

    /// Takes this column as the id.
    #[must_use]
    pub fn with_id(self, column: impl Into<String>) -> Reader {
        Reader { id: Some(column.into()), ..self }
    }

    /// Reads text that has no byte-order mark in this encoding, such as `windows-1250`.
    #[must_use]
    pub fn with_encoding(self, name: impl Into<String>) -> Reader {
        Reader { encoding: Some(name.into()), ..self }
    }

    /// Settles whether `1.234` is a fraction or thousands.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Reader {
        Reader { decimal_mark: Some(mark), ..self }
    }

    /// Reads an empty, null or NaN count as 0, where the default is to refuse it.
    #[must_use]
    pub fn with_missing_as_zero(self, missing_as_zero: bool) -> Reader {
        Reader { missing_as_zero, ..self }
    }

    /// Takes the edges from this file: pairs of ids, or a graph in any text format.
    #[must_use]
    pub fn with_edges(self, path: impl Into<PathBuf>) -> Reader {
        Reader { edges: Some(path.into()), ..self }
    }

    /// Adds the columns of a CSV file, matching its rows by id. Each call adds a file.
    #[must_use]
    pub fn with_join(mut self, path: impl Into<PathBuf>) -> Reader {
        self.joins.push(path.into());
        self
    }

    /// Names the joined files' column of ids. The default is the one that matches best.
    #[must_use]
    pub fn with_join_id(self, column: impl Into<String>) -> Reader {
        Reader { join_id: Some(column.into()), ..self }
    }

    /// Sets when two polygons are neighbours.
    #[must_use]
    pub fn with_adjacency(self, adjacency: Adjacency) -> Reader {
        Reader { adjacency, ..self }
    }

    /// Counts boundaries as touching across gaps up to this wide, in the map's own units.
    #[must_use]
    pub fn with_snap(self, distance: f64) -> Reader {
        Reader { snap: if distance > 0.0 { distance.min(1e30) } else { 0.0 }, ..self }
    }

    /// Adds an edge between the units with these ids. Each call adds one.
    #[must_use]
    pub fn with_link(mut self, a: impl Into<String>, b: impl Into<String>) -> Reader {
        self.links.push([a.into(), b.into()]);
        self
    }

    /// Joins each island to the nearest unit outside it, until the graph is connected.
    #[must_use]
    pub fn with_link_islands(self, link_islands: bool) -> Reader {
        Reader { link_islands, ..self }
    }

    /// Reads a file, a folder with one shapefile, or standard input for `-`.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset, Error> {
        let path = path.as_ref();
        let path = archive::main_file(path).map_err(|error| error.in_file(path))?;
        self.read_from(&path, &read_bytes(&path)?)
    }

    /// Reads a file that is already in memory. `path` names it, and locates a shapefile's parts.
    pub fn read_from(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Dataset, Error> {
        let path = path.as_ref();
        self.read_with(path, |notices| formats::parse(path, bytes, self.encoding()?, notices))
    }

    /// Reads one record of a stream.
    pub(crate) fn read_record(
        &self,
        path: &Path,
        bytes: &[u8],
        encoding: crate::Encoding,
    ) -> Result<Dataset> {
        self.read_with(path, |notices| match encoding {
            crate::Encoding::MessagePack => {
                instance::from_message_pack(bytes).map(Content::Instance)
            }
            crate::Encoding::Json => {
                formats::parse_json(&decode(bytes, self.encoding()?, notices)?, notices)
            }
        })
    }

    fn read_with(
        &self,
        path: &Path,
        parse: impl FnOnce(&mut Vec<String>) -> Result<Content>,
    ) -> Result<Dataset> {
        let mut notices = Vec::new();
        // What was noticed on the way is often the cause: ids that did not match, a skipped row.
        match within(path, &mut notices, parse)
            .and_then(|content| self.build(path, content, &mut notices))
        {
            Ok(dataset) => Ok(Dataset { notices, ..dataset }),
            Err(error) => Err(error.after(notices)),
        }
    }

    fn build(&self, path: &Path, content: Content, notices: &mut Vec<String>) -> Result<Dataset> {
        let (mut draft, layer, colored) = match content {
            Content::Instance(draft) => {
                self.refuse_column_options().map_err(|error| error.in_file(path))?;
                (draft, Layer::default(), true)
            }
            Content::Layer(mut layer) => {
                let (graph, colored) = self.assemble(path, &mut layer, notices)?;
                let mut draft = Draft::new(graph);
                let stem = path.file_stem().filter(|&stem| stem != "-");
                draft.name = stem.map(|stem| stem.to_string_lossy().into());
                (draft, *layer, colored)
            }
        };
        let Layer { table, shapes, .. } = layer;
        within(path, notices, |notices| {
            if let Some(tidied) = labels::tidy_colors(&draft.graph, notices)? {
                draft.graph = tidied.into();
            }
            labels::report_lookalikes(labels::color_names(&draft.graph), "colours", notices);
            if !self.links.is_empty() {
                draft.graph = links::link(&draft.graph, &self.links, notices)?.into();
            }
            if self.link_islands {
                draft.graph = links::link_islands(&draft.graph, shapes.as_ref(), notices)?.into();
            }
            Ok(())
        })?;
        let (path, reader) = (path.into(), self.clone());
        Ok(Dataset { path, reader, draft, table, shapes, colored, notices: Vec::new() })
    }

    fn refuse_column_options(&self) -> Result<()> {
        let given = [
            ("--counts", matches!(self.colors, Colors::Counts(_))),
            ("--color", matches!(&self.colors, Colors::Labels(name) if name != "color")),
            ("--size", self.size.as_ref().is_some_and(|name| name != "size")),
            ("--id", self.id.as_ref().is_some_and(|name| name != "id")),
            ("--edges", self.edges.is_some()),
            ("--join", !self.joins.is_empty()),
        ];
        if let Some((flag, _)) = given.iter().find(|(_, given)| *given) {
            fail!("an instance file has its own colours, sizes, ids and edges; leave out {flag}");
        }
        Ok(())
    }

    pub(crate) fn encoding(&self) -> Result<Option<&'static Encoding>> {
        let Some(name) = &self.encoding else { return Ok(None) };
        match encoding_named(name) {
            None => fail!("{} is not an encoding; one is windows-1252", quoted(name)),
            found => Ok(found),
        }
    }
}
