//! The learnt clauses with what each was derived from, so that a certificate has only those it needs.

use super::literal::Lit;

#[derive(Default)]
pub(crate) struct Log {
    literals: Vec<Lit>,
    /// The earlier lemmas that each one rests on.
    parents: Vec<u32>,
    /// Where each lemma ends in those two lists.
    ends: Vec<[usize; 2]>,
    /// The lemmas that something lasting rests on.
    roots: Vec<u32>,
}

impl Log {
    /// Notes a parent of the next lemma.
    pub(super) fn cite(&mut self, lemma: u32) {
        self.parents.push(lemma);
    }

    /// Adds the next lemma, and returns its number.
    pub(super) fn add(&mut self, clause: &[Lit]) -> u32 {
        self.literals.extend(clause);
        self.ends.push([self.literals.len(), self.parents.len()]);
        self.ends.len() as u32 - 1
    }

    pub(super) fn keep(&mut self, lemma: u32) {
        self.roots.push(lemma);
    }

    pub(super) fn bytes(&self) -> usize {
        4 * (self.literals.capacity() + self.parents.capacity()) + 16 * self.ends.capacity()
    }

    /// The lemmas that are kept or `wanted` and those that they rest on, in order.
    pub(crate) fn needed(&self, wanted: &[u32]) -> Vec<&[Lit]> {
        let mut is_needed = vec![false; self.ends.len()];
        self.roots.iter().chain(wanted).for_each(|&lemma| is_needed[lemma as usize] = true);
        let mut needed = Vec::new();
        for (at, end) in self.ends.iter().enumerate().rev() {
            if is_needed[at] {
                let start = at.checked_sub(1).map_or([0; 2], |before| self.ends[before]);
                self.parents[start[1]..end[1]].iter().for_each(|&p| is_needed[p as usize] = true);
                needed.push(&self.literals[start[0]..end[0]]);
            }
        }
        needed.reverse();
        needed
    }
}
