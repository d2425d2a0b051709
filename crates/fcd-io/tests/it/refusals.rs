//! Bad input, and input past the limits, gets a message with the file, the place and the cause.

use fcd_io::Reader;

use crate::options::Options;
use crate::sample::{self, reader};
use crate::{Folder, read};

fn messages(cases: &[(&str, &[u8])]) -> String {
    cases.iter().map(|(name, bytes)| format!("{}\n", read(name, bytes).unwrap_err())).collect()
}

#[test]
fn malformed_files() {
    insta::assert_snapshot!(messages(&[
        ("empty.json", b" \n"),
        ("binary.dat", b"\x7FELF\x02\x01\x01\0\0\0"),
        ("map.json.gz", b"\x1F\x8B\x08"),
        ("map.gpkg", b"SQLite format 3\0"),
        ("votes.xls", b"\xD0\xCF\x11\xE0\xA1"),
        ("map.topojson", br#"{"type": "Topology", "objects": {}}"#),
        ("cut.json", br#"{"vertices": ["red", "#),
        ("typo.json", br#"{"vertices": ["a"], "edges": [], "max_margn": 1}"#),
        ("range.json", br#"{"vertices": ["a"], "edges": [[0, 1]]}"#),
        ("many.jsonl", b"{\"vertices\": [\"a\"], \"edges\": []}\n{}"),
        ("twins.json", br#"{"nodes": [{"id": 7}, {"id": "7"}], "links": []}"#),
        ("stray.json", br#"{"nodes": [{"id": "07"}], "links": [{"source": "07", "target": 8}]}"#),
        ("one.geojson", br#"{"type": "Feature", "geometry": null}"#),
        ("open.gml", b"graph [\nnode [ id 1 label \"a ]\n]"),
        ("page.graphml", b"<html></html>"),
        ("cut.graphml", b"<graphml>\n<graph>\n<node id='a'/>"),
        ("range.gr", b"p tw 2 1\n1 3\n"),
        ("formula.cnf", b"p cnf 3 1\n1 2 3 0\n"),
        ("short.gal", b"2\na 2\nb\nb 1\na\n"),
        ("quote.csv", b"id,red\na,1\n\"b,2\nc,3\n"),
        ("wide.csv", b"id,red\na,1\nb,1,276\nc,3\n"),
        ("lonely.csv", b"id,red\na,1\n"),
    ]));
}

#[test]
fn headers_that_claim_more_than_the_file_holds() {
    let patched = |part: usize, at: usize| {
        let mut parts = sample::shapefile(false);
        parts[part].1[at..at + 4].copy_from_slice(&[0x7F; 4]);
        sample::zipped(&parts)
    };
    insta::assert_snapshot!(messages(&[
        ("edges.gr", b"p tw 3 4000000000\n1 2\n"),
        ("vertices.gr", b"p tw 40000000 1\n1 2\n"),
        ("units.gal", b"40000000\na 0\n"),
        ("list.msgpack", b"\x81\xA8vertices\xDD\x7F\xFF\xFF\xFF\xA1a"),
        ("text.msgpack", b"\x81\xA4name\xDB\xFF\xFF\xFF\xFFa"),
        ("shp-length.zip", &patched(0, 24)),
        ("shp-record.zip", &patched(0, 104)),
        ("shp-points.zip", &patched(0, 148)),
        ("dbf-records.zip", &patched(2, 4)),
    ]));
}

#[test]
fn input_past_the_limits() {
    let deep = |start: &str, open: &str| format!("{start}{}", open.repeat(100_000)).into_bytes();
    let columns: String = (0..20_001).map(|column| format!("c{column},")).collect();
    let entities = "<!DOCTYPE g [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>\n\
                    <graphml><graph><node id='1'><data key='k'>&b;</data></node></graph></graphml>";
    insta::assert_snapshot!(messages(&[
        ("huge.gr", b"p tw 50000001 0\n"),
        ("wide.csv", columns.as_bytes()),
        ("deep.geojson", &deep(r#"{"features": [{"geometry": {"coordinates": "#, "[")),
        ("deep.json", &deep(r#"{"nodes": [{"a": "#, "[")),
        ("deep.gml", &deep("graph [ ", "a [ ")),
        ("deep.graphml", &deep("<graphml>", "<a>")),
        ("deep.msgpack", &[&b"\x81\xA5notes"[..], &[0x91; 100_000]].concat()),
        ("entities.graphml", entities.as_bytes()),
    ]));
}

#[test]
fn options_that_do_not_fit_the_file() {
    let folder = Folder::new();
    let readers = [
        Reader::default().with_counts(["red", "bleu"]),
        Reader::default().with_counts(["red", "RED"]),
        Reader::default().with_counts(["name"]),
        Reader::default().with_color("party"),
        reader().with_id("code"),
        reader().with_encoding("klingon"),
        reader().with_link("1009", "02003"),
        reader().with_join(folder.put("other.csv", "code,green\nx,1\ny,2\n")),
        reader().with_edges(folder.put("edges.csv", "01001,01002\n01001,09999\n")),
    ];
    let refusal = |reader: Reader| {
        folder.local(reader.read_from("map.gml", sample::gml().as_bytes()).unwrap_err())
    };
    let mut lines = readers.map(refusal).to_vec();
    lines.push(read("map.gml", sample::gml()).unwrap().require_colors().unwrap_err().to_string());
    lines
        .push(reader().read_from("a.json", sample::instance().as_bytes()).unwrap_err().to_string());
    insta::assert_snapshot!(lines.join("\n"));
}
