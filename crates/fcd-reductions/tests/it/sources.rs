use fcd_core::Budget;
use fcd_reductions::{BalancedPartition, Form, GridTiling, NaeFormula, Reduction};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[test]
fn dimacs_is_read_as_it_is_published() {
    let expected = NaeFormula::new(4, vec![[1, -2, 3], [-4, 2, 1]]).unwrap();
    for text in [
        &expected.to_string(),
        "c a comment\np cnf 4  2 \n 1 -2 3 0\n-4 2 1 0\n%\n0\n\n",
        "\u{feff}p cnf 4 2\r\n1 -2\r\nc between\r\n3 0 -4\t2 1",
        "p cnf 4 2\n1 -2 3 0\n-4 2 1 0\n0\n",
    ] {
        assert_eq!(NaeFormula::from_dimacs(text).as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn bad_dimacs_names_the_line_and_the_cause() {
    for (text, message) in [
        ("1 2 3 0", "line 1: expected the header `p cnf VARIABLES CLAUSES`"),
        ("p cnf 3 1\n1 2 0", "line 2: clause 1 is (1 2), but it must be three distinct literals"),
        (
            "p cnf 3 1\n1 2 1 0",
            "line 2: clause 1 is (1 2 1), but it must be three distinct literals",
        ),
        ("p cnf 3 2\n1 2 3 0\n0", "line 3: clause 2 is (), but it must be three distinct literals"),
        (
            "p cnf 3 1\n1 2 -4 0",
            "line 2: clause 1 has the literal -4, but the variables are 1 to 3",
        ),
        ("p cnf 3 1\n1 x 3 0", "line 2: expected a literal, found \"x\""),
        ("p cnf 3 5\n1 2 3 0", "line 1: the header announces 5 clauses, but 1 follow"),
        ("p cnf 3 0", "the formula has no clause"),
        (
            "p cnf 999999999 1\n1 2 3 0",
            "the number of variables must be from 2 to 4999999, not 999999999",
        ),
    ] {
        assert_eq!(NaeFormula::from_dimacs(text).unwrap_err().to_string(), message);
    }
}

#[test]
fn mutated_dimacs_is_refused_or_reads_back() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let mut accepted = 0;
    for seed in 0..5000 {
        let mut bytes = NaeFormula::random(5, 3, seed).unwrap().to_string().into_bytes();
        for _ in 0..rng.random_range(1..4) {
            let position = rng.random_range(0..bytes.len());
            bytes[position] = b"0129 \n-%cp\xff"[rng.random_range(0..11)];
        }
        bytes.truncate(rng.random_range(0..4 * bytes.len()));
        if let Ok(formula) = NaeFormula::from_dimacs(&String::from_utf8_lossy(&bytes)) {
            assert_eq!(NaeFormula::from_dimacs(&formula.to_string()), Ok(formula));
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}

#[test]
fn the_satlib_formula_is_read() {
    let Some(path) = fcd_testkit::public_data("cnf/uf20-01.cnf") else { return };
    let text = std::fs::read_to_string(path).unwrap();
    let formula = NaeFormula::from_dimacs(&text).unwrap();
    assert_eq!((formula.variable_count(), formula.clauses().len()), (20, 91));
    assert_eq!(formula.solve(&Budget::default()), Ok(None));
}

#[test]
fn tilings_are_normalised_only_when_they_need_it() {
    let cell = vec![[1, 1], [1, 2], [2, 1]];
    let with_last =
        |last| GridTiling::new(vec![vec![cell.clone(); 2], vec![cell.clone(), last]]).unwrap();
    for (last, tiles) in [
        (vec![[2, 1], [1, 2], [1, 1], [1, 1]], 3),
        (vec![[1, 1], [1, 2], [2, 2]], 5),
        (vec![[0, 1], [2, 2], [2, 1]], 3),
        (vec![], 5),
    ] {
        let source = with_last(last);
        assert_eq!(source.is_normal(), tiles == 3);
        assert_eq!(source.vertex_count(Form::Contracted), Ok(1 + 4 * tiles));
    }
    // Two tiles a cell would give false plans.
    assert!(!GridTiling::new(vec![vec![vec![[1, 2], [2, 1]]; 2]; 2]).unwrap().is_normal());
}

#[test]
fn invalid_sources_are_refused() {
    let message = |cells| GridTiling::new(cells).unwrap_err().to_string();
    assert_eq!(
        message(vec![vec![vec![[1, 1]]]]),
        "the grid is 1 by 1, but the gadget needs at least 2 by 2"
    );
    assert!(message(vec![vec![vec![]; 2], vec![vec![]]]).ends_with("cells[1] has length 1"));
    let source = BalancedPartition::random(4, 0, 1).unwrap();
    assert!(source.clone().with_anchors(1, 1).is_err() && source.with_anchors(1, 4).is_err());
}
