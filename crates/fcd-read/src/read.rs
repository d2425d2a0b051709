//! The way from a path to a dataset.

mod assemble;
mod dataset;
mod double_counts;
mod entries;
mod exclude;
mod frame;
mod left_out;
mod links;
pub(crate) mod measure;
mod neighbors;
mod options;
pub(crate) mod places;
mod plan;
mod rule_inputs;
mod sets;
mod sites;
mod spread;
mod travel;
mod vertices;

use std::path::Path;

pub use dataset::{Contents, Dataset};
pub use entries::{Entries, Entry};
pub use frame::{Frame, Value};
pub use options::{Colors, Pair, Reader};

use crate::error::{Error, Result};
use crate::formats::archive::{self, Source};
use crate::formats::encoding::Encoding;
use crate::formats::settings::{Purpose, Settings};
use crate::formats::{Content, Document};
use crate::notes::{Notes, within};
use crate::text::{decode, read_bytes};
use crate::words::{quoted, tidy};

impl Reader {
    /// Reads a file, a folder with one shapefile, or standard input for `-`.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset, Error> {
        let path = path.as_ref();
        let path = archive::main_file(path).map_err(|error| error.in_file(path))?;
        self.read_from(&path, &read_bytes(&path, &self.watch)?)
    }

    /// Reads a file that is already in memory. `path` names it, and locates a shapefile's parts.
    pub fn read_from(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Dataset, Error> {
        let path = path.as_ref();
        self.read_with(path, |settings, notices| {
            let source = Source::unpack(path, bytes.into(), settings, notices)?;
            source.document(settings, notices)?.content(settings, notices)
        })
    }

    /// Reads units that a program holds in memory, by the rules for files. Messages call them `name`.
    pub fn read_frame(&self, name: &str, frame: Frame) -> Result<Dataset, Error> {
        self.read_with(Path::new(name), |_, notices| frame.into_layer(notices).map(Content::from))
    }

    /// Reads one record of a stream.
    pub(crate) fn read_record(
        &self,
        path: &Path,
        bytes: &[u8],
        encoding: Encoding,
    ) -> Result<Dataset> {
        self.read_with(path, |settings, notices| {
            let document = match encoding {
                Encoding::MessagePack => Document::MessagePack(bytes),
                Encoding::Json => Document::Json(decode(bytes, settings.encoding)),
            };
            document.content(settings, notices)
        })
    }

    fn read_with(
        &self,
        path: &Path,
        parse: impl FnOnce(Settings<'_>, &mut Notes) -> Result<Content>,
    ) -> Result<Dataset> {
        let mut notices = Notes::default();
        let content = within(path, &mut notices, |notices| {
            self.watch.check()?;
            parse(self.settings(Purpose::Input)?, notices)
        });
        // What was noticed on the way is often the cause: ids that did not match, a skipped row.
        match content.and_then(|content| self.build(path, content, &mut notices)) {
            Ok(dataset) => {
                dataset.notices.extend(notices);
                Ok(dataset)
            }
            Err(error) => Err(error.after(notices.into_sentences())),
        }
    }

    fn build(&self, path: &Path, content: Content, notices: &mut Notes) -> Result<Dataset> {
        let mut dataset: Dataset = match content {
            Content::Instance(draft) => {
                self.refuse_column_options().map_err(|error| error.in_file(path))?;
                Contents::new(path, self, *draft).into()
            }
            Content::Layer(layer) => self.assemble(path, *layer, notices)?,
        };
        within(path, notices, |notices| {
            // An instance file's colours are exact, but for stray spaces.
            let untidy = dataset.graph().color_names().find(|name| tidy(name) != *name);
            if let Some(untidy) = untidy {
                notices.tidied_color(quoted(untidy), quoted(tidy(untidy)));
                let tidied = dataset.graph().with_color_names(|it| Some(tidy(it)));
                dataset.edit().draft.graph = tidied.into();
            }
            Ok(())
        })?;
        dataset.edit_edges(notices)?;
        dataset.require_polygons().map_err(|error| error.in_file(path))?;
        Ok(dataset)
    }
}
