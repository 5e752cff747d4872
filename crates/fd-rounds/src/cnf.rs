//! Clauses, numbered as in DIMACS.

use std::io::{self, Write};

/// A conjunction of clauses over the variables from 1 to `variables`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cnf {
    pub(crate) variables: usize,
    /// Each clause ends with a 0.
    pub(crate) literals: Vec<i32>,
}

impl Cnf {
    /// Adds so many variables, and returns the first.
    pub(crate) fn fresh(&mut self, count: usize) -> i32 {
        self.variables += count;
        (self.variables - count + 1) as i32
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = i32>) {
        self.literals.extend(clause);
        self.literals.push(0);
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split_inclusive(|&literal| literal == 0).map(|c| &c[..c.len() - 1])
    }

    /// One clause a line.
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.literals.iter().try_for_each(|literal| match literal {
            0 => writeln!(out, "0"),
            _ => write!(out, "{literal} "),
        })
    }

    /// An estimate that includes a solver's copy.
    pub(crate) fn bytes(&self) -> usize {
        self.variables * 160 + self.literals.len() * 20
    }
}
