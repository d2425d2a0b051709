//! Files as people save them give the result of a clean one.

use encoding_rs::WINDOWS_1252;
use fcd_io::{Dataset, DecimalMark, Error, Reader};

use crate::options::Options;
use crate::sample::{self, UNITS, assert_same, reader};
use crate::{Folder, counts, ids, read, sizes};

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("empty lines", text.replace('\n', "\n\n").into()),
        ("no last line end", text.trim_end().into()),
        ("end-of-file mark", format!("{text}\x1A").into()),
    ]
}

fn read_table(reader: Reader, units: impl AsRef<[u8]>) -> Result<Dataset, Error> {
    let folder = Folder::new();
    reader.with_edges(folder.put("e.csv", sample::edges_csv())).read_from("u.csv", units.as_ref())
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (name, text) in sample::complete_texts() {
        for (way, bytes) in savings(&text) {
            assert_same(&reader().read_from(name, &bytes).expect(way), way);
            let named = reader().with_id("name").read_from(name, &bytes).unwrap();
            assert_eq!(ids(named.graph()), UNITS.map(|unit| unit.1), "{name}, {way}");
        }
    }
    let clean = read("a.json", sample::instance()).unwrap();
    for (way, bytes) in savings(&sample::instance()) {
        assert_eq!(read("a.json", bytes).expect(way).draft(), clean.draft(), "{way}");
    }
    let tables = savings(&sample::units_csv()).into_iter().zip(savings(&sample::edges_csv()));
    for ((way, units), (_, edges)) in tables {
        let folder = Folder::new();
        let reader = reader().with_edges(folder.put("edges.csv", edges));
        assert_same(&reader.read_from("units.csv", &units).expect(way), way);
    }
}

#[test]
fn text_that_does_not_decode_is_an_error_only_where_it_is_used() {
    for (name, text) in sample::complete_texts() {
        let bytes = WINDOWS_1252.encode(&text).0;
        assert_same(&reader().read_from(name, &bytes).unwrap(), name);
        let named = reader().with_id("name");
        if !bytes.is_ascii() {
            crate::assert_refused(named.read_from(name, &bytes), "--encoding");
        }
        let utf_16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for (encoding, bytes) in
            [("latin1", &*bytes), ("utf-16le", &utf_16), ("latin1", text.as_bytes())]
        {
            let stated = named.clone().with_encoding(encoding).read_from(name, bytes).unwrap();
            assert_eq!(ids(stated.graph()), UNITS.map(|unit| unit.1), "{name}");
        }
    }
}

#[test]
fn tables_may_be_laid_out_as_spreadsheets_do() {
    let clean = sample::units_csv();
    let (header, rows) = clean.split_once('\n').unwrap();
    let semicolons = clean.replace(',', ";");
    let grouped = |text: &str, mark: &str| {
        text.replace("1276", &format!("1{mark}276"))
            .replace("1234567", &format!("1{mark}234{mark}567"))
    };
    let layouts = [
        semicolons.clone(),
        clean.replace(',', "\t"),
        clean.replace(',', "|"),
        clean.replace(',', " , "),
        format!("sep=;\n{semicolons}"),
        format!("Results 2024\n\n{clean}"),
        format!("Results 2024,,,,\nby precinct,,,,\n,,,,\n{clean},,,,\n"),
        format!("Results, by precinct\n{semicolons}"),
        format!("{}\n{rows}", header.to_uppercase()),
        format!("{clean}Total,,2340,1235626,2006605\n"),
        clean.replace('\n', ",,\n"),
        clean.replace("01001", "=\"01001\""),
        clean.replace("02001", &format!("{header}\n02001")),
        clean.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect(),
        clean.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\", \""))).collect(),
        clean.replace("1276", "\"1,276\""),
        clean.replace("1276", "1276.0").replace("2000000", "2E+06"),
        semicolons.replace("1276", "1276,0").replace(";15", ";15,00"),
        grouped(&semicolons, "."),
        grouped(&semicolons, ","),
        grouped(&clean, "\u{A0}"),
        grouped(&clean, "'"),
    ];
    for text in layouts {
        assert_same(&read_table(reader(), &text).expect(&text), &text);
    }
}

#[test]
fn an_ambiguous_number_is_refused_until_the_mark_is_stated() {
    let text = sample::units_csv().replace("1276", "1.276");
    let error = read_table(reader(), &text).unwrap_err().to_string();
    assert!(error.contains("unit \"01001\", column \"red\"") && error.contains("--decimal-mark"));
    for (mark, expected) in [(DecimalMark::Point, 1), (DecimalMark::Comma, 1276)] {
        let dataset = read_table(reader().with_decimal_mark(mark), &text).unwrap();
        assert_eq!(counts(dataset.graph())[0][0], expected);
    }
}

#[test]
fn a_gap_names_its_unit_and_column_or_counts_as_zero() {
    for gap in ["null", "NaN", "\"\"", "\"N/A\""] {
        let text = sample::adjacency().replace("1276", gap);
        let error = reader().read_from("a.json", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains("unit \"01001\", column \"red\""), "{error}");
        let lenient = reader().with_missing_as_zero(true).read_from("a.json", text.as_bytes());
        assert_eq!(counts(lenient.unwrap().graph())[0], [0, 40]);
    }
    let negative = sample::units_csv().replace("1276", "-1");
    assert!(read_table(reader().with_missing_as_zero(true), negative).is_err());
}

#[test]
fn fractions_round_halves_up_with_one_notice_for_the_column() {
    let text = sample::adjacency().replace("2500", "2500.5").replace("4000", "3999.49");
    let mut dataset = reader().read_from("a.json", text.as_bytes()).unwrap();
    assert_eq!(sizes(dataset.graph()), [2501, 2_000_000, 30, 3999, 15, 60]);
    let notice = "a.json: column \"people\": rounded 2 fractional values, halves up, \
                  which changes the total by +0.01 to 2,006,605";
    assert_eq!(dataset.take_notices(), [notice]);
}

#[test]
fn stray_spaces_make_no_new_colour_in_an_instance() {
    let text = r#"{"vertices": ["red", " red ", {"counts": {"red": 1, "red ": 2}}, "Red"],
                   "edges": [[0, 1]]}"#;
    let mut dataset = read("a.json", text).unwrap();
    assert_eq!(counts(dataset.graph()), [[1, 0], [1, 0], [3, 0], [0, 1]]);
    assert_eq!(dataset.take_notices(), ["a.json: read the colour \" red \" as \"red\"",]);
}

#[test]
fn composed_and_decomposed_accents_are_one_label() {
    let text = "graph [ node [ id 1 color \"caf\u{E9}\" ] node [ id 2 color \"cafe\u{301}\" ] ]";
    assert_eq!(read("a.gml", text).unwrap().graph().color_totals(), [2]);
}

#[test]
fn coordinates_with_a_gap_are_left_out_with_a_notice() {
    let text = "graph [ node [ id 1 lon 3.5 lat 50.5 ] node [ id 2 lon \"n/a\" lat 51.5 ] ]";
    let mut dataset = read("a.gml", text).unwrap();
    assert_eq!(dataset.graph().position(0), None);
    assert!(dataset.take_notices()[0].contains("unit \"2\", column \"lon\""));
}
