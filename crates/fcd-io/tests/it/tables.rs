//! Tables as offices make them: with titles, totals, footnotes, formulas and a row for each party.

use fcd_io::{Dataset, DecimalMark, Error, Reader};
use serde_json::json;

use crate::options::Options;
use crate::packed::{sheet, stored, workbook, workbook_members};
use crate::{Folder, assert_noticed, assert_refused, counts, read, strip};

fn map() -> String {
    strip(json!([{"id": "u1"}, {"id": "u2"}]))
}

fn joined(columns: &str, table: impl AsRef<[u8]>) -> Result<Dataset, Error> {
    let folder = Folder::new();
    let reader = Reader::default().with_counts(columns.split(','));
    reader.with_join(folder.put("votes", table)).read_from("-", map().as_bytes())
}

fn of_xml(xml: String) -> Vec<u8> {
    stored(&workbook_members(&[("Sheet1", xml)]))
}

fn merged(csv: &str, range: &str) -> Vec<u8> {
    let cells = format!("</sheetData><mergeCells><mergeCell ref=\"{range}\"/></mergeCells>");
    of_xml(sheet(csv).replace("</sheetData>", &cells))
}

fn capacities(reader: Reader, table: &str) -> Result<Vec<(String, Option<u64>)>, Error> {
    let dataset = reader.read_from("-", map().as_bytes())?;
    let (rows, _) = dataset.read_districts(&Folder::new().put("r.csv", table), ["max_size"])?;
    Ok(rows.into_iter().map(|(_, label, [most], _)| (label, most)).collect())
}

#[test]
fn rules_have_the_numbers_totals_and_footnotes_of_any_table() {
    let expected = [("Elm".into(), Some(2500)), ("Oak".into(), None)];
    for table in [
        "district;max_size\nElm;2 500\nOak;\n",
        "Places in 2031\n\nDistrict,Max size\nElm,2500.00\nOak,NA\n",
        "district,max_size\nElm,\"2,500\"\nOak,\nTotal,2500\nas of May,\n",
        "district,max_size\nTotal,2500\nElm,2500\nOak,-\nSource: the council\n* estimated\n",
    ] {
        assert_eq!(capacities(Reader::default(), table).unwrap(), expected, "{table}");
    }
    let dotted = "district;max_size\nElm;2.500\nOak;\n";
    assert_refused(capacities(Reader::default(), dotted), "a fraction or thousands");
    let reader = Reader::default().with_decimal_mark(DecimalMark::Comma);
    assert_eq!(capacities(reader, dotted).unwrap(), expected);
    for (table, words) in [
        ("district,max_size\nElm,2.5\n", "line 2: district \"Elm\", column \"max_size\""),
        ("district,max_size,Max-Size\nElm,2,3\n", "two columns max_size"),
    ] {
        assert_refused(capacities(Reader::default(), table), words);
    }
}

#[test]
fn a_header_may_have_a_title_two_rows_or_a_note_beside_it() {
    let rows = "u1,5,4\nu2,3,2";
    for (columns, table, notice) in [
        ("a,b", format!("Results,2031\n\nid,a,b\n{rows}"), "lines 1 and 3 as one header"),
        ("a,b", format!(",Mayor\nid,a,b\n{rows}"), "lines 1 and 2 as one header"),
        ("Mayor a,Clerk a", format!(",Mayor,Clerk\nid,a,a\n{rows}"), "as one header"),
        ("a,b", format!("id,a,b\n{rows},,checked"), "beside the table: E3"),
    ] {
        let mut dataset = joined(columns, workbook(&table)).expect(&table);
        assert_eq!(counts(dataset.graph()), [[5, 4], [3, 2]]);
        assert_noticed(&mut dataset, notice);
    }
}

#[test]
fn a_formula_without_a_value_is_named() {
    let with = |value: &str, calculation: &str| {
        let xml =
            sheet("id,a,b\nu1,5,4\nu2,7,2").replace("<v>7</v>", &format!("<f>1+1</f>{value}"));
        let mut members = workbook_members(&[("Sheet1", xml)]);
        let (_, book) = members.iter_mut().find(|(name, _)| name == "xl/workbook.xml").unwrap();
        *book = String::from_utf8_lossy(book)
            .replace("</sheets>", &format!("</sheets>{calculation}"))
            .into();
        stored(&members)
    };
    let pending = "<calcPr fullCalcOnLoad=\"1\"/>";
    for unsaved in [with("", ""), with("<v></v>", ""), with("<v>0</v>", pending)] {
        assert_refused(joined("a,b", &unsaved), "cell B3 is a formula with no saved value");
        assert_eq!(counts(joined("b", unsaved).unwrap().graph()), [[4], [2]]);
    }
    for (saved, count) in [(with("<v>0</v>", ""), 0), (with("<v>2</v>", pending), 2)] {
        assert_eq!(counts(joined("a", saved).unwrap().graph())[1], [count]);
    }
}

#[test]
fn a_merged_name_holds_for_each_row_and_a_merged_number_for_none() {
    let table = "id,town,a\nu1,Elm,5\nu2,,3";
    let dataset = joined("a", merged(table, "B2:B3")).unwrap();
    assert_eq!(dataset.labels_in("town").unwrap(), [Some("Elm".into()), Some("Elm".into())]);
    assert_refused(joined("a", merged("id,a\nu1,5\nu2", "B2:B3")), "merged with the cell above");
}

#[test]
fn results_may_have_a_row_for_each_unit_and_party() {
    let table = "year,id,party,n\n2031,u1,ash,30\n2031,u2,Oak,9\n2031,u1,oak,20\n2031,u1,yew,1\n";
    let mut dataset = joined("ash,oak", table).unwrap();
    assert_eq!(counts(dataset.graph()), [[30, 20], [0, 9]]);
    assert_noticed(&mut dataset, "and left out \"yew\"");
    assert_refused(
        joined("ash,oak", format!("{table}2031,u1,ash,4\n")),
        "line 6: the unit \"u1\" has a second",
    );
    let two = "id,party,early,late\nu1,ash,1,2\nu1,oak,3,4\nu2,ash,5,6\n";
    assert_refused(joined("ash,oak", two), "could be in \"early\", \"late\"");
}

#[test]
fn what_is_left_out_is_totalled_by_colour() {
    let map = strip(
        json!([{"a": 1, "n": 5, "in": "x"}, {"a": 2, "n": "?", "in": "y"}, {"a": 4, "n": 6, "in": "y"}]),
    );
    let reader = Reader::default().with_counts(["a"]).with_size("n");
    for reader in [reader.clone().with_exclude("in", "y"), reader.with_include("in", "x")] {
        let mut dataset = reader.read_from("-", map.as_bytes()).unwrap();
        assert_noticed(&mut dataset, "2 rows: 6 of 7 votes (a 6 of 7), and a size of 6 of 11");
    }
}

#[test]
fn no_first_row_and_no_repeated_name_goes_unnoticed() {
    let plan = Folder::new();
    let plan =
        read("-", map()).unwrap().read_plan(plan.put("p.csv", "u9,Elm\nu1,Oak\nu2,Oak\n"), None);
    assert_refused(plan, "line 1: this looks like data");
    let table = "id,a,b,b\nu1,1,2,3\nu2,1,2,3\n";
    assert_eq!(counts(joined("a", table).unwrap().graph()), [[1], [1]]);
    assert_refused(joined("b", table), "could mean");
    let twice = map().replacen("\"id\":\"u1\"", "\"id\":\"u1\",\"a\":1,\"a\":2", 1);
    assert_refused(read("-", twice).unwrap().labels_in("a"), "has \"a\" twice");
    assert_refused(read("e.csv", "source,target,target\na,b,c\n"), "two columns \"target\"");
}

#[test]
fn shift_jis_is_not_message_pack() {
    let folder = Folder::new();
    let reader = Reader::default().with_edges(folder.put("e.csv", "source,target\na,b\n"));
    let units = b"\x8e\xa9\x8e\xa1,n\na,1\nb,2\n";
    for (reader, name) in [(reader.clone(), "u.csv"), (reader.with_encoding("cp932"), "-")] {
        assert_eq!(reader.read_from(name, units).unwrap().graph().vertex_count(), 2);
    }
}

#[test]
fn a_code_has_the_zeros_that_its_sheet_shows() {
    let xml = sheet("id,code\nu1,901\nu2,12").replace("<c r=\"B2\"", "<c r=\"B2\" s=\"1\"");
    let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;
    let mut members = workbook_members(&[("Sheet1", xml)]);
    members.push(("xl/styles.xml".into(), styles.into()));
    let codes = joined("code", stored(&members)).unwrap().labels_in("code").unwrap();
    assert_eq!(codes, [Some("00901".into()), Some("12".into())]);
}
