//! Theorem 4: Not-All-Equal 3-SAT.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. For n variables and m clauses the gadget
//! has O(n m (n + m)) vertices, or 2n + 2 if contracted. Building it takes about that long.

mod dimacs;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Rules, Stop};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::error::{require, require_count};
use crate::sketch::Sketch;
use crate::{Error, Form, MAX_VERTICES, Reduction};

/// Not-All-Equal 3-SAT: give each clause a true and a false literal.
///
/// A literal is a variable's number, from 1, or its negative. A solution is the value of each
/// variable. A formula displays as DIMACS CNF.
///
/// The inner vertices of the gadget are two centres and then the literals 1, -1, 2, -2 and so on.
/// One district holds the true literals and the other the false ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NaeFormula {
    variables: usize,
    clauses: Vec<[i32; 3]>,
}

const MAX_VARIABLES: usize = MAX_VERTICES / 2 - 1;

fn variable(literal: i32) -> usize {
    literal.unsigned_abs() as usize - 1
}

fn is_mixed(clause: &[i32; 3], values: &[bool]) -> bool {
    let [a, b, c] = clause.map(|literal| values[variable(literal)] == (literal > 0));
    a != b || b != c
}

/// What is wrong with a clause, if anything.
fn fault_in(clause: &[i32], variables: usize) -> Option<String> {
    let shown: Vec<String> = clause.iter().take(8).map(i32::to_string).collect();
    let unknown = |literal: &&i32| !(1..=variables).contains(&(literal.unsigned_abs() as usize));
    match (clause, clause.iter().find(unknown)) {
        (_, Some(literal)) => {
            Some(format!("has the literal {literal}, but the variables are 1 to {variables}"))
        }
        ([a, b, c], _) if a != b && b != c && a != c => None,
        _ => Some(format!("is ({}), but it must be three distinct literals", shown.join(" "))),
    }
}

impl NaeFormula {
    /// Fails unless there is a clause, and each is three distinct literals of these variables.
    pub fn new(variables: usize, clauses: Vec<[i32; 3]>) -> Result<NaeFormula, Error> {
        require(!clauses.is_empty(), || "the formula has no clause".into())?;
        require_count("variables", variables, 2, MAX_VARIABLES)?;
        for (number, clause) in (1..).zip(&clauses) {
            if let Some(fault) = fault_in(clause, variables) {
                return Err(Error::Source { why: format!("clause {number} {fault}") });
            }
        }
        Ok(NaeFormula { variables, clauses })
    }

    /// Reads DIMACS CNF. Clauses may share or span lines, and a `%` ends the formula, as in SATLIB.
    pub fn from_dimacs(text: &str) -> Result<NaeFormula, Error> {
        dimacs::read(text)
    }

    /// Clauses of three different variables with random signs. About half of the formulas with two
    /// clauses per variable have a solution. The same arguments give the same formula.
    pub fn random(variables: usize, clauses: usize, seed: u64) -> Result<NaeFormula, Error> {
        NaeFormula::generate(variables, clauses, seed, false)
    }

    /// Like [`random`](Self::random), but with a solution.
    pub fn planted(variables: usize, clauses: usize, seed: u64) -> Result<NaeFormula, Error> {
        NaeFormula::generate(variables, clauses, seed, true)
    }

    fn generate(
        variables: usize,
        clauses: usize,
        seed: u64,
        planted: bool,
    ) -> Result<NaeFormula, Error> {
        require_count("variables", variables, 3, MAX_VARIABLES)?;
        require_count("clauses", clauses, 1, MAX_VERTICES)?;
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let hidden: Vec<bool> = (0..variables).map(|_| rng.random()).collect();
        let mut literal =
            || rng.random_range(1..=variables as i32) * if rng.random() { 1 } else { -1 };
        let drawn = std::iter::repeat_with(|| [literal(), literal(), literal()]).filter(|clause| {
            let [a, b, c] = clause.map(variable);
            a != b && b != c && a != c && (!planted || is_mixed(clause, &hidden))
        });
        Ok(NaeFormula { variables, clauses: drawn.take(clauses).collect() })
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// The clauses.
    pub fn clauses(&self) -> &[[i32; 3]] {
        &self.clauses
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let n = self.variables;
        let z = 2 * n as u128 * self.clauses.len() as u128 + 1;
        let vertex_of = |literal: i32| 2 + 2 * variable(literal) + usize::from(literal < 0);
        let mut sketch =
            Sketch::new("nae3sat", Rules::new(2).with_max_margin(0), "hub", 2 + 2 * n)?;
        for filler in ["filler1", "filler2"] {
            let color = sketch.add_color(filler);
            for centre in 0..2 {
                sketch.add_leaves(centre, color, 3 * z)?;
            }
        }
        for i in 1..=n as i32 {
            let color = sketch.add_color(format!("x{i}"));
            for v in [i, -i].map(vertex_of) {
                sketch.edges.extend([(0, v), (1, v)]);
                sketch.add_leaves(v, color, 3 * z - i as u128)?;
            }
        }
        for (j, clause) in (1..).zip(&self.clauses) {
            let color = sketch.add_color(format!("clause{j}"));
            for &literal in clause {
                sketch.add_leaves(vertex_of(literal), color, z + j)?;
            }
        }
        Ok(sketch)
    }
}

impl Reduction for NaeFormula {
    type Solution = Vec<bool>;

    fn solve(&self, budget: &Budget) -> Result<Option<Vec<bool>>, Stop> {
        let mut meter = Meter::new(budget);
        // A clause is tested as soon as its last variable has a value.
        let mut ending_at = vec![Vec::new(); self.variables];
        for clause in &self.clauses {
            let [a, b, c] = clause.map(variable);
            ending_at[a.max(b).max(c)].push(clause);
        }
        let mut values = vec![true];
        loop {
            let clauses = &ending_at[values.len() - 1];
            meter.tick(10 + 5 * clauses.len() as u64)?;
            if !clauses.iter().all(|clause| is_mixed(clause, &values)) {
                // The opposite of a solution is a solution, so the first variable stays true.
                let Some(last @ 1..) = values.iter().rposition(|&value| value) else {
                    return Ok(None);
                };
                values.truncate(last);
                values.push(false);
            } else if values.len() == self.variables {
                return Ok(Some(values));
            } else {
                values.push(true);
            }
        }
    }

    fn is_solved_by(&self, values: &Vec<bool>) -> bool {
        values.len() == self.variables && self.clauses.iter().all(|clause| is_mixed(clause, values))
    }

    fn vertex_count(&self, form: Form) -> Result<u64, Error> {
        Ok(self.sketch()?.vertex_count(form))
    }

    fn gadget(&self, form: Form) -> Result<Instance, Error> {
        self.sketch()?.build(form)
    }

    fn encode(&self, values: &Vec<bool>, form: Form) -> Result<Vec<usize>, Error> {
        self.is_solved_by(values).then_some(()).ok_or(Error::NotASolution)?;
        let literals = values.iter().flat_map(|&value| [usize::from(!value), usize::from(value)]);
        self.sketch()?.extend([0, 1].into_iter().chain(literals).collect(), form)
    }

    fn decode(&self, assignment: &[usize]) -> Result<Vec<bool>, Error> {
        let districts = self.sketch()?.inner_part(assignment)?;
        Ok(districts[2..].iter().step_by(2).map(|&district| district == districts[0]).collect())
    }
}
