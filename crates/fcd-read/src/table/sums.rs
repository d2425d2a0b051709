//! What stands wherever a column of counts is named: `A`, `A+B` or `NAME=A+B`.

use super::roles::{Role, require};
use super::{Column, Table};
use crate::error::{Result, fail};
use crate::words::{quoted, tidy};

pub(crate) struct Sum<'a> {
    pub(crate) name: String,
    pub(crate) terms: Vec<&'a Column>,
}

impl<'a> Sum<'a> {
    /// Columns can have `+` and `=` in their names, so the longest name that exists is taken.
    pub(crate) fn parse(table: &'a Table, expression: &str) -> Result<Sum<'a>> {
        let unnamed = terms(table, expression).map(|terms| {
            let names: Vec<&str> = terms.iter().map(|column| column.name.as_str()).collect();
            Sum { name: names.join("+"), terms }
        });
        match expression.split_once('=') {
            Some((name, sum)) if unnamed.is_err() && !name.trim().is_empty() => {
                Ok(Sum { name: tidy(name), terms: terms(table, sum)? })
            }
            _ => unnamed,
        }
    }
}

fn terms<'a>(table: &'a Table, sum: &str) -> Result<Vec<&'a Column>> {
    let pieces: Vec<&str> = sum.split('+').collect();
    let mut terms = Vec::new();
    let mut start = 0;
    while start < pieces.len() {
        let name = |end: usize| pieces[start..end].join("+");
        let exists = |&end: &usize| !matches!(table.find(&name(end)), Ok(None));
        let end = (start + 2..=pieces.len()).rfind(exists).unwrap_or(start + 1);
        if pieces.len() > 1 && name(end).trim().is_empty() {
            fail!("the sum {} lacks a column beside a +", quoted(sum));
        }
        terms.push(require(table, &name(end), Role::Numbers)?);
        start = end;
    }
    Ok(terms)
}
