//! Rules that no plan can keep get a reason, and rules that make no sense an error.

use super::{MAP, assert_says, scratch};

const TABLES: [(&str, &str); 9] = [
    ("small.csv", "district,max_size\nN,300\nS,400\n"),
    ("large.csv", "district,min_size\nN,500\nS,400\n"),
    ("tight.csv", "district,max_size\nN,200\nS,600\n"),
    ("seats.csv", "district,seats\nN,3\nS,1\n"),
    ("apart.csv", "id,district\na,N\nd,N\nb,S\nf,S\n"),
    ("three.csv", "id,district\na,N\nb,N\nc,N\n"),
    ("stranger.csv", "id,district\na,N\nb,Q\n"),
    ("nobody.csv", "id,district\nz,N\n"),
    ("south.csv", "id,district\na,S\n"),
];

#[test]
fn a_contradiction_is_infeasible_with_its_numbers_ids_and_labels() {
    let cases = [
        (
            "-k 2 --max-margin 13%",
            "leads by 106 of 800 votes, so some district has a margin of at least 13.25%",
        ),
        ("-k 2 --min-close 3", "they ask for 3 close districts, and k is 2"),
        ("-k 4 --tolerance 0 --min-close 4", "no plan beats 3 close districts"),
        (
            "-k 4 --tolerance 0 --region county --max-splits 1",
            "at least 2 splits, above the limit of 1",
        ),
        ("-k 4 --max-cut-edges 2", "at least 3 cut edges, above the limit of 2"),
        ("-k 4 --tolerance 0 --majority 3:group/people", "but no plan has more than 2"),
        ("-k 4 --tolerance 0 --majority 2:group/people", "breaks one of the rules"),
        ("--start-column old --tolerance 0 --max-moved 99", "no plan beats 100 moved"),
        ("--district-rules small.csv", "largest sizes add up to 700, below the total size of 800"),
        ("--district-rules large.csv", "smallest sizes add up to 900, above the total size of 800"),
        ("--allowed apart.csv", "vertices a and d must both be in district N"),
        (
            "--district-rules tight.csv --allowed three.csv",
            "district N have size 300, above its maximum of 200",
        ),
        (
            "--start-column old --lock S --tolerance 0",
            "district N have size 500, above its maximum of 400",
        ),
        ("--start-column old --lock S --allowed south.csv", "allowed for vertex a"),
    ];
    let scratch = scratch(&TABLES);
    for (flags, reason) in cases {
        for command in ["solve", "frontier"] {
            let sizes = if flags.contains("--tolerance") { "" } else { "--tolerance none" };
            let result = scratch.on_map(command, &format!("{flags} {sizes}"), 1);
            assert_eq!(result["status"], "infeasible");
            assert_says(result["reason"].as_str().unwrap(), reason);
        }
    }
}

#[test]
fn a_rule_that_lacks_what_it_reads_is_an_error() {
    let cases = [
        ("-k 2 --max-splits 1", "--region"),
        ("-k 2 --region shire", "shire"),
        ("-k 2 --objective moved", "--start"),
        ("-k 2 --max-moved 5%", "--start"),
        ("-k 2 --lock N", "--start"),
        ("-k 2 --objective fair", "margin, share, close, moved, splits, distance, proportional or"),
        ("-k 2 --close-within 101%", "from 0% to 100%"),
        ("-k 2 --max-margin 5% --max-margin 6%", "once in counts and once in percent"),
        ("-k 2 --majority 1:group", "GROUP/TOTAL"),
        ("-k 2 --majority 1:tribe/people", "tribe"),
        ("--start-column old --lock Q", "no district \"Q\"; it has N, S"),
        ("--start-column old --allowed stranger.csv", "no district \"Q\"; the districts are N, S"),
        ("--start-column old --allowed nobody.csv", "nobody.csv"),
        ("--start-column old -k 3", "the plan has 2 districts, but k is 3"),
        ("--district-rules seats.csv", "need a --tolerance"),
        ("--district-rules small.csv -k 1", "but k is 1"),
    ];
    let scratch = scratch(&TABLES);
    for (flags, error) in cases {
        for command in ["solve", "frontier"] {
            assert_says(&scratch.run(&format!("{command} {MAP} {flags}")).exits(2).stderr, error);
        }
    }
    let without_votes = "solve units.csv --edges edges.csv --size people -k 2 --objective close";
    assert_says(&scratch.run(without_votes).exits(2).stderr, "--counts");
}
