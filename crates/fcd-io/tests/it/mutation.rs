//! No parser panics on a damaged file, and whatever it accepts can be drawn and saved.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fcd_io::{Encoding, Entries, Frame, Plot, Reader, ResultFormat, Results};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::options::Options;
use crate::sample::{self, reader};
use crate::{Folder, memory, packed, read, streams};

/// For each of `FCD_CASES`, which is 500 by default.
const MUTANTS: u64 = 2;
const SPLINTERS: &str = "\" ' [ ] { } < > , ; & # - . 0 9 \n \r \t \0 é \u{FEFF} null NaN [] {} \
                         1e999 1e-320 -1 4294967295 18446744073709551616 &#0; \\u0000 id";

fn mutant(original: &[u8], seed: u64) -> Vec<u8> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut bytes = original.to_vec();
    let splinters: Vec<&str> = SPLINTERS.split(' ').collect();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..=bytes.len());
        let word = bytes[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let end = (at + rng.random_range(0..24)).min(bytes.len());
        let (replaced, with) = match rng.random_range(0..6) {
            0 => (at..end, Vec::new()),
            1 => (at..at, bytes[at..end].to_vec()),
            2 => (at..end.min(at + 1), vec![rng.random()]),
            3 => (at..end.min(at + 4), vec![*[0, 0x7F, 0xFF].choose(&mut rng).unwrap(); 4]),
            _ => (at..at + word, splinters.choose(&mut rng).unwrap().as_bytes().to_vec()),
        };
        bytes.splice(replaced, with);
    }
    bytes
}

/// Gives `parse` every prefix and many mutants. It returns whether it accepted the bytes.
fn damage(what: &str, original: &[u8], parse: impl Fn(&[u8]) -> bool) {
    assert!(parse(original), "{what} is refused undamaged");
    let prefixes = (0..original.len()).map(|length| original[..length].to_vec());
    let (seed, cases) = fcd_testkit::seed_and_cases();
    let seeds = (0..MUTANTS * cases as u64).map(|number| seed.rotate_left(32) ^ number);
    let mut refused = 0;
    for bytes in prefixes.chain(seeds.map(|seed| mutant(original, seed))) {
        let accepted = catch_unwind(AssertUnwindSafe(|| parse(&bytes)));
        let accepted = accepted.unwrap_or_else(|_| panic!("{what}: {}", bytes.escape_ascii()));
        refused += usize::from(!accepted);
    }
    assert!(refused > 0, "{what}: no damage was noticed");
}

fn reads_and_draws(reader: &Reader, path: impl AsRef<std::path::Path>, bytes: &[u8]) -> bool {
    let Ok(dataset) = reader.read_from(path, bytes) else { return false };
    let mut draft = dataset.draft().clone();
    draft.k = Some(2);
    let instance = draft.to_instance().unwrap();
    if let Ok(plan) = dataset.plan_in_column("red") {
        let plot = Plot::new(&instance, &plan).unwrap().with_dataset(&dataset);
        assert!(plot.html().ends_with("</html>\n"));
        plot.write_geojson(std::io::sink()).unwrap();
    }
    true
}

#[test]
fn maps_and_graphs() {
    for (name, text) in sample::complete_texts() {
        damage(name, text.as_bytes(), |bytes| reads_and_draws(&reader(), name, bytes));
    }
}

#[test]
fn instances_and_bare_graphs() {
    let mut packed = Vec::new();
    let instance = read("a.json", sample::instance()).unwrap();
    Encoding::MessagePack.write(instance.draft(), &mut packed).unwrap();
    let files = [
        ("a.msgpack", packed),
        ("a.json", sample::instance().into()),
        ("a.gal", sample::gal().into()),
        ("a.gr", sample::numbered("").into()),
        ("a.col", sample::numbered("e ").into()),
        ("edges.csv", sample::edges_csv().into()),
        ("lists.json", sample::neighbor_lists().into()),
    ];
    for (name, original) in files {
        damage(name, &original, |bytes| read(name, bytes).is_ok());
    }
}

#[test]
fn shapefiles() {
    let parts = sample::shapefile(true);
    let reader = reader().with_link_islands(true);
    for (name, original) in &parts[..3] {
        let folder = Folder::new();
        for (name, bytes) in &parts {
            _ = folder.put(name, bytes);
        }
        damage(name, original, |bytes| {
            let main = folder.put(name, bytes).with_extension("shp");
            reads_and_draws(&reader, &main, &std::fs::read(&main).unwrap())
        });
    }
    damage("zip", &sample::zipped(&parts), |bytes| reads_and_draws(&reader, "a.zip", bytes));
}

#[test]
fn coordinate_systems() {
    let degrees =
        r#"GEOGCS["a",DATUM["b",SPHEROID["c",6378137,298.257]],PRIMEM["d",0],UNIT["e",0.0157]]"#;
    let projected = format!(
        r#"PROJCS["f",{degrees},PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",9],UNIT["g",1]]"#
    );
    for wkt in [degrees, &projected] {
        damage("wkt", wkt.as_bytes(), |bytes| {
            let frame = Frame {
                geometries: Some((0..6).map(|v| Some(packed::wkb(&sample::square(v)))).collect()),
                crs: Some(String::from_utf8_lossy(bytes).into()),
                ..memory::frame()
            };
            reader().read_frame("frame", frame).is_ok_and(|mut dataset| {
                dataset.take_notices();
                dataset.shape_scores(&[0; 6]).is_some() && dataset.take_notices().is_empty()
            })
        });
    }
}

#[test]
fn geopackages_and_binary_shapes() {
    damage("gpkg", &packed::geopackage(""), |bytes| reads_and_draws(&reader(), "a.gpkg", bytes));
    damage("wkb", &packed::wkb(&sample::square(0)), |bytes| {
        let frame = Frame { geometries: Some(vec![Some(bytes.into()); 6]), ..memory::frame() };
        Reader::default().read_frame("frame", frame).is_ok()
    });
}

#[test]
fn workbooks_and_gzip() {
    damage("gzip", &packed::gzipped(sample::gml()), |bytes| read("a.gz", bytes).is_ok());
    let members = packed::workbook_members(&[("Edges", packed::sheet("from,to\n1,2.125\n1,a"))]);
    damage("xlsx", &packed::stored(&members), |bytes| read("a.xlsx", bytes).is_ok());
    // A checksum stops most damage to the archive, so each member is damaged before it is packed.
    for (index, (name, original)) in members.iter().enumerate() {
        damage(name, original, |bytes| {
            let mut members = members.clone();
            members[index].1 = bytes.into();
            read("a.xlsx", packed::stored(&members)).is_ok()
        });
    }
}

#[test]
fn tables_and_plans() {
    let folder = Folder::new();
    let units = sample::units_csv();
    let edges = sample::edges_csv();
    let with_edges = |bytes: &[u8]| reader().with_edges(folder.put("edges.csv", bytes));
    damage("edges", edges.as_bytes(), |bytes| {
        with_edges(bytes).read_from("u.csv", units.as_bytes()).is_ok()
    });
    for form in ["01001,01002,02001\n01002,\"[01003]\"\n", ",01001,01002\n01001,0,1\n01002,1,0\n"] {
        damage(form, form.as_bytes(), |bytes| {
            with_edges(bytes).read_from("u.csv", units.as_bytes()).is_ok()
        });
    }
    let clean = with_edges(edges.as_bytes());
    damage("units", units.as_bytes(), |bytes| clean.read_from("u.csv", bytes).is_ok());
    damage("join", units.as_bytes(), |bytes| {
        let joined = reader().with_join(folder.put("join.csv", bytes));
        joined.read_from("a.gal", sample::gal().as_bytes()).is_ok()
    });
    let dataset = read("a.json", sample::instance()).unwrap();
    let rows = "id,district\n01001,1\n01002,1\n01003,1\n02001,2\n02002,2\n02003,2\n";
    let districtr = r#"{"assignment": {"01001": [0], "01002": -1}, "idColumn": {"key": "id"}}"#;
    for plan in [
        rows,
        "1,01001\nZZ,01002\n",
        districtr,
        r#"{"status": "optimal", "assignment": [0, 0, 0, 1, 1, 1]}"#,
    ] {
        damage("plan", plan.as_bytes(), |bytes| {
            dataset.clone().read_plan(folder.put("plan", bytes), None).is_ok()
        });
    }
}

#[test]
fn streams_of_instances_and_of_results() {
    let folder = Folder::new();
    for (name, encoding) in [("a.jsonl", Encoding::Json), ("a.msgpack", Encoding::MessagePack)] {
        damage(name, &streams::instances(encoding), |bytes| {
            let entries = Entries::new(&[folder.put(name, bytes)], None).unwrap();
            entries.filter(|entry| entry.read(&Reader::default()).is_ok()).count() == 3
        });
    }
    for name in streams::RESULT_FILES {
        damage(name, &streams::results(ResultFormat::of(name)).concat(), |bytes| {
            Results::new(folder.put(name, bytes)).all(|record| record.is_ok())
        });
    }
}
