//! DIMACS CNF, as it is found in published collections.

use std::fmt;

use super::{NaeFormula, fault_in};
use crate::Error;

pub(super) fn read(text: &str) -> Result<NaeFormula, Error> {
    let numbered = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    let content = numbered.take_while(|(_, text)| !text.starts_with('%'));
    let mut lines = content.filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
    let (header_line, header) = lines.next().unwrap_or((1, ""));
    let counts = match header.split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => variables.parse().ok().zip(clauses.parse().ok()),
        _ => None,
    };
    let Some::<(usize, usize)>((variables, announced)) = counts else {
        let why = "expected the header `p cnf VARIABLES CLAUSES`".into();
        return Err(Error::Syntax { line: header_line, why });
    };

    let mut words = lines
        .flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)))
        .peekable();
    let mut clauses = Vec::new();
    let mut clause = Vec::new();
    while let Some((line, word)) = words.next() {
        let why = || format!("expected a literal, found {word:.20?}");
        let literal: i32 = word.parse().map_err(|_| Error::Syntax { line, why: why() })?;
        let is_last = words.peek().is_none();
        clause.extend((literal != 0).then_some(literal));
        // Some files omit the last 0, and some add one.
        if literal != 0 && !is_last || is_last && clause.is_empty() && clauses.len() == announced {
            continue;
        }
        if let Some(fault) = fault_in(&clause, variables) {
            return Err(Error::Syntax {
                line,
                why: format!("clause {} {fault}", clauses.len() + 1),
            });
        }
        clauses.push([clause[0], clause[1], clause[2]]);
        clause.clear();
    }
    if clauses.len() != announced {
        let why = format!("the header announces {announced} clauses, but {} follow", clauses.len());
        return Err(Error::Syntax { line: header_line, why });
    }
    NaeFormula::new(variables, clauses)
}

impl fmt::Display for NaeFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "p cnf {} {}", self.variables, self.clauses.len())?;
        self.clauses.iter().try_for_each(|[a, b, c]| writeln!(f, "{a} {b} {c} 0"))
    }
}
