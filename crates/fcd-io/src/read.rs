//! The way from a path to a dataset.

mod assemble;
mod dataset;
mod entries;
mod labels;
mod links;
mod options;
mod plan;
pub(crate) mod rebuild;
mod rule_inputs;

use std::path::Path;

use fcd_core::Draft;

pub use dataset::Dataset;
pub use entries::{Entries, Entry};
pub use options::Reader;
pub use rule_inputs::TextTable;

use crate::error::{Error, Result, within};
use crate::formats::layer::Layer;
use crate::formats::{self, Content, archive, instance};
use crate::text::{decode, read_bytes};

impl Reader {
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
        let Layer { table, shapes, borders, .. } = layer;
        within(path, notices, |notices| {
            if let Some(tidied) = labels::tidy_colors(&draft.graph, notices)? {
                draft.graph = tidied.into();
            }
            labels::report_lookalikes(rebuild::color_names(&draft.graph), "colours", notices);
            if !self.links.is_empty() {
                draft.graph = links::link(&draft.graph, &self.links, notices)?.into();
            }
            if self.link_islands {
                draft.graph = links::link_islands(&draft.graph, shapes.as_ref(), notices)?.into();
            }
            Ok(())
        })?;
        let (path, reader) = (path.into(), self.clone());
        Ok(Dataset {
            path,
            reader,
            draft,
            table,
            shapes,
            borders,
            measures: Default::default(),
            colored,
            notices: Vec::new(),
        })
    }
}
