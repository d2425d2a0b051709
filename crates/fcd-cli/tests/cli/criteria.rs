//! The objectives and rules beyond the paper's, on a map small enough to work out by hand.

mod batches;
mod certify;
mod communities;
mod config;
mod elections;
mod judging;
mod limits;
mod mishaps;
mod pages;
mod redrawing;
mod refusals;
mod regions;
mod reports;
mod sample;
mod sites;
mod solving;
mod travel;
mod wins;

use serde_json::{Value, json};

use crate::Scratch;

/// Two rows of four units with 100 people each:
///
/// ```text
///  red of 100 votes     county      group of 100    old
///  a 70  b 60  c 65  d 90    W W E E    80 10 10 10    N N N N
///  e 30  f 42  g 36  h 60    W W E E    40 10 10 70    S S S N
/// ```
///
/// In pairs, the columns have margins of 0, 4, 2 and 100. In halves, west and east have 4 and 102.
const UNITS: &str = "\
id,red,blue,people,county,group,old,columns
a,70,30,100,W,80,N,1
b,60,40,100,W,10,N,2
c,65,35,100,E,10,N,3
d,90,10,100,E,10,N,4
e,30,70,100,W,40,S,1
f,42,58,100,W,10,S,2
g,36,64,100,E,10,S,3
h,60,40,100,E,70,N,4
";
const EDGES: &str = "from,to\na,b\nb,c\nc,d\ne,f\nf,g\ng,h\na,e\nb,f\nc,g\nd,h\n";
const MAP: &str = "units.csv --edges edges.csv --id id --counts red,blue --size people";

fn scratch(files: &[(&str, &str)]) -> Scratch {
    Scratch::with(&[&[("units.csv", UNITS), ("edges.csv", EDGES)], files].concat())
}

impl Scratch {
    /// The JSON of a command on the map.
    #[track_caller]
    fn on_map(&self, command: &str, flags: &str, code: i32) -> Value {
        self.run(&format!("{command} {MAP} {flags} --json")).exits(code).json()
    }
}

/// The values of these fields, which are separated by spaces.
pub(crate) fn fields(result: &Value, names: &str) -> Value {
    json!(names.split(' ').map(|name| &result[name]).collect::<Vec<_>>())
}

/// Each unit's label, joined.
pub(crate) fn labels(result: &Value) -> String {
    let label =
        |place: &Value| result["labels"][place.as_u64().unwrap() as usize].as_str().unwrap();
    result["assignment"].as_array().unwrap().iter().map(label).collect()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{text:?} does not say {words:?}");
}
