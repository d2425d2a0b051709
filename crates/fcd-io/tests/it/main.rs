//! Tests of `fcd-io`, and through it of `fcd-read` and `fcd-geo`: most write a file and read it back.

mod accounts;
mod columns;
mod containers;
mod edits;
mod formats;
mod frozen;
mod geometry;
mod gis_output;
mod keys;
mod memory;
mod messy;
mod mutation;
mod options;
mod packed;
mod pairing;
mod pictures;
mod plans;
mod public_data;
mod refusals;
mod reports;
mod sample;
mod shapes;
mod streams;
mod tables;
mod whole_maps;
mod written;

use std::fs;
use std::path::PathBuf;

use fcd_core::Graph;
use fcd_io::{Dataset, Error, Reader};

/// A folder that goes away with the test.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        // Some file systems flush a file that is overwritten, which takes a thousand times as long.
        _ = fs::remove_file(&path);
        fs::write(&path, content).unwrap();
        path
    }

    /// A message without the folder's random name.
    fn local(&self, message: impl ToString) -> String {
        let prefix = format!("{}{}", self.0.path().display(), std::path::MAIN_SEPARATOR);
        message.to_string().replace(&prefix, "")
    }

    fn notices(&self, dataset: &mut Dataset) -> Vec<String> {
        dataset.take_notices().into_iter().map(|notice| self.local(notice)).collect()
    }
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Dataset, Error> {
    Reader::default().read_from(name, content.as_ref())
}

/// Fails unless some notice holds these words.
#[track_caller]
fn assert_noticed(dataset: &mut Dataset, words: &str) {
    let notices = dataset.take_notices();
    assert!(notices.iter().any(|notice| notice.contains(words)), "{notices:#?}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// A row of unit squares with these properties, as GeoJSON.
fn strip(properties: serde_json::Value) -> String {
    let feature = |(properties, x): (&serde_json::Value, i32)| {
        let ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]];
        let geometry = serde_json::json!({"type": "Polygon", "coordinates": [ring]});
        serde_json::json!({"properties": properties, "geometry": geometry})
    };
    let features: Vec<_> = properties.as_array().unwrap().iter().zip(0..).map(feature).collect();
    serde_json::json!({"features": features}).to_string()
}

fn ids(graph: &Graph) -> Vec<String> {
    (0..graph.vertex_count()).map(|v| graph.id(v).to_string()).collect()
}

fn edges(graph: &Graph) -> Vec<(usize, usize)> {
    let mut edges: Vec<_> = graph.edges().collect();
    edges.sort_unstable();
    edges
}

fn sizes(graph: &Graph) -> Vec<u64> {
    (0..graph.vertex_count()).map(|v| graph.size(v)).collect()
}

/// Each vertex's count of each colour.
fn counts(graph: &Graph) -> Vec<Vec<u64>> {
    let of_vertex = |v| {
        let mut row = vec![0; graph.color_count()];
        for (color, count) in graph.counts(v) {
            row[color] = count;
        }
        row
    };
    (0..graph.vertex_count()).map(of_vertex).collect()
}
