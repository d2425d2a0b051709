//! What a page says to a lay reader: names, rules, changes, and several plans.

use serde_json::{Value, json};

use super::{MAP, assert_says, scratch};
use crate::Scratch;

/// The cells of each row of a table.
fn rows(page: &str, id: &str) -> Vec<Vec<String>> {
    let (_, table) = page.split_once(&format!("id=\"{id}\"")).unwrap_or_else(|| panic!("no {id}"));
    let text =
        |cell: &str| cell.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect();
    let body = table.split_once("<tbody>").unwrap().1.split_once("</tbody>").unwrap().0;
    let cells = |row: &str| row.split("<td").skip(1).map(text).collect();
    body.split("<tr").skip(1).map(|row| cells(row.trim_end())).collect()
}

fn page(scratch: &Scratch, command: &str, code: i32) -> String {
    scratch.run(&format!("{command} --plot p.html")).exits(code);
    scratch.text("p.html")
}

/// A strip of squares with one person each. Each is given by its left edge and its district.
fn strip(squares: &[(u32, &str)]) -> Scratch {
    let feature = |(id, &(x, plan)): (usize, &(u32, &str))| {
        let ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]];
        let properties = json!({"id": format!("u{id}"), "plan": plan});
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features: Vec<Value> = squares.iter().enumerate().map(feature).collect();
    let map = json!({"type": "FeatureCollection", "features": features});
    Scratch::with(&[("map.geojson", &map.to_string())])
}

#[test]
fn each_rule_is_answered_and_no_flag_comes_before_the_appendix() {
    let flags = "columns: --tolerance 0 --region county --max-splits 1 --min-close 3 --majority 1:Renters=group/people";
    let page = page(&scratch(&[]), &format!("check {MAP} {flags}"), 1);
    let answers = Vec::from_iter(rows(&page, "rules").iter().map(|row| row[..2].join(" ")));
    let expected = [
        "Districts ✓ yes",
        "Connected ✓ yes",
        "Sizes ✓ yes",
        "Close districts ✓ yes",
        "Majorities ✓ yes",
        "Splits ✗ NO",
    ];
    assert_eq!(answers, expected);
    assert_says(&page, ">Renters/people<");
    let main = page.split_once("<main>").unwrap().1.split_once("id=\"appendix\"").unwrap().0;
    assert!(!main.contains(" --"), "{main}");
}

#[test]
fn one_name_cannot_stand_for_two_columns() {
    for flags in [
        "--majority 1:A=group/people --limit A=red=50%",
        "--majority 1:red=group/people --limit red=50%",
    ] {
        let run = scratch(&[]).run(&format!("check {MAP} columns: {flags}")).exits(2);
        assert_says(&run.stderr, "stands for two different columns");
    }
}

#[test]
fn regions_get_their_names_from_a_file_or_a_column() {
    let scratch = scratch(&[
        ("n.csv", "code,name\nw,<Westmark>\nE,Eastmark\nX,Elsewhere\n"),
        ("more.csv", "id,title\na,West\nb,West\nc,East\nd,East\ne,West\nf,West\ng,East\nh,East\n"),
    ]);
    let check = format!(
        "check {MAP} columns: --join more.csv --region County=county --max-splits County=2"
    );
    let named = |source: &str| {
        let page = page(&scratch, &format!("{check} --names {source}"), 0);
        assert_says(&page, "County: 2 of 2 regions are split");
        Vec::from_iter(rows(&page, "splits").into_iter().map(|row| row[0].clone()))
    };
    assert_eq!(named("n.csv"), ["Eastmark", "&lt;Westmark&gt;"]);
    assert_eq!(named("county=title"), ["East", "West"]);
    for (source, words) in
        [("county=old", "has both"), ("old=title", "no page shows it"), ("edges.csv", "two names")]
    {
        assert_says(&scratch.run(&format!("{check} --names {source}")).exits(2).stderr, words);
    }
}

#[test]
fn what_moved_is_listed_by_area_and_by_pair_of_districts() {
    let scratch = scratch(&[("new.csv", "id,district\na,S\nb,N\nc,N\nd,N\ne,S\nf,N\ng,N\nh,N\n")]);
    let page = page(&scratch, &format!("check {MAP} new.csv --start-column old"), 0);
    assert_eq!(rows(&page, "areas"), [["1", "S", "N", "200", "f, g"], ["2", "N", "S", "100", "a"]]);
    assert_eq!(
        rows(&page, "flows"),
        [["N", "S", "1", "100", "20.00%"], ["S", "N", "2", "200", "66.67%"]]
    );
}

#[test]
fn several_plans_share_a_page_and_are_paired_whatever_their_labels() {
    let scratch =
        scratch(&[("halves.csv", "id,district\na,2\nb,2\nc,1\nd,1\ne,2\nf,2\ng,1\nh,1\n")]);
    let page = page(&scratch, &format!("check {MAP} county: halves.csv old: --tolerance 0"), 1);
    assert_says(&page, "old breaks the rules");
    assert_eq!(rows(&page, "rules")[2], ["Sizes", "400", "✓ yes", "✓ yes", "✗ NO"]);
    let apart = rows(&page, "apart");
    assert_eq!(
        apart[..2],
        [["halves", "county", "0", "0.00%"], ["old", "county", "300", "37.50%"]]
    );
    scratch.run(&format!("check {MAP} county: old: --plot p.svg")).exits(2);
}

#[test]
fn a_samples_page_names_its_plan_and_ranks_each_group() {
    let scratch = scratch(&[]);
    let flags =
        "-k 4 --tolerance 0 --start-column columns --region county --majority 0:group/people";
    let result = scratch.on_map("sample", &format!("{flags} --plot p.html"), 0);
    let shares =
        [1, 2, 3, 4].map(|rank| &result["measures"][format!("share.group/people.{rank}")]["start"]);
    assert_eq!(json!(shares), json!([10.0, 10.0, 40.0, 60.0]));
    let page = scratch.text("p.html");
    for words in [
        "How columns compares with",
        "The votes: red, blue.",
        "spanning trees",
        "share of group/people",
    ] {
        assert_says(&page, words);
    }
    assert_eq!(rows(&page, "borders")[1][..2], ["splits", "2"]);
}

#[test]
fn a_far_island_gets_a_frame_and_is_tied_to_its_district_of_the_start_plan() {
    let scratch = strip(&[(0, "A"), (1, "A"), (2, "B"), (3, "B"), (4, "B"), (90, "A")]);
    let check = "check map.geojson plan: --link-islands";
    assert_says(&scratch.run(check).exits(1).stdout, "district A is not connected");
    let page = page(&scratch, &format!("{check} --start-column plan"), 0);
    assert_says(&page, "Far off, at its own scale");
    let result = scratch.run("improve map.geojson plan: --link-islands --objective moved --json");
    assert_eq!(result.exits(0).json()["moved"], 0);
    scratch
        .run("batch map.geojson --link-islands --start-column plan --objective moved -o r.jsonl")
        .exits(0);
    assert_eq!(scratch.results("r.jsonl")[0].moved, Some(0));
    scratch.put("p.csv", "id,district\nu0,A\nu1,A\nu2,B\nu3,B\nu4,B\nu5,A\n");
    for job in ["solve map.geojson --start -", "improve map.geojson -"] {
        let run = scratch.pipe("p.csv", &format!("{job} --link-islands --objective moved --json"));
        assert_eq!(run.exits(0).json()["moved"], 0);
    }
}
