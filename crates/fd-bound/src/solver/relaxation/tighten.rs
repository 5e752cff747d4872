//! Changes the program: by cuts, and by the two cases of a branch.

use fd_tri::{Edge, Flip, Side};
use rayon::prelude::*;

use super::Relaxation;
use crate::solver::cuts::{Cut, Cuts, Form, Separation, Set};
use crate::solver::ends::seen_from;
use crate::solver::pricing::column_key;
use crate::solver::triangle::{sides_of, triangles_of};
use crate::solver::{Stopped, Watch};

/// The search for triangle cuts gets a twentieth of the work so far, within these limits.
const TRIANGLE_WORK: std::ops::Range<usize> = 200_000..1 << 24;
/// With fewer columns than this, edge cuts are found too quickly for a second thread.
const MANY_COLUMNS: usize = 5000;
/// The limits are looked at after this many new cuts.
const BATCH: usize = 16;

impl Relaxation<'_> {
    /// Adds cuts that x violates, and drops some that it has no use for. Triangle cuts are dearer,
    /// and are looked for only if there is no edge cut or the search is to be `thorough`. Returns
    /// whether it found any.
    pub fn separate(&mut self, thorough: bool, watch: &mut Watch) -> Result<bool, Stopped> {
        let (mut sets, work) = self.violated_cuts(Form::Edges);
        self.work += work;
        watch(self.bytes())?;
        if sets.is_empty() || thorough {
            let (more, work) = self.violated_cuts(Form::Triangles);
            self.work += work;
            sets.extend(more);
        }
        self.failures = if sets.is_empty() { self.failures + 1 } else { 0 };
        if sets.is_empty() {
            self.pace.lift_caps();
            return Ok(false);
        }
        let mut sums = self.program.cut_sums().into_iter();
        let mut cuts = self.cuts.take(&self.program);
        cuts.retain_mut(|(cut, price)| {
            cut.age(*price, sums.next().expect("one for each cut") - 1.0)
        });
        // In a large region, one edge can have hundreds of witnesses, and they take long to find.
        let least = if self.region.is_large() { 1 } else { BATCH };
        for batch in sets.chunks(BATCH) {
            let find = |(end, set): &(Side, Set)| set.witnesses(self.region, &self.ends, *end);
            let found: Vec<_> = batch.par_iter().with_min_len(least).map(find).collect();
            for (set, witnesses) in batch.iter().cloned().zip(found) {
                cuts.push((Cut::new(set, witnesses, &mut self.rows, &mut self.program), 0.0));
            }
            watch(self.bytes())?;
        }
        self.set_cuts(cuts);
        Ok(true)
    }

    /// New cuts that x violates, and the work.
    pub(super) fn violated_cuts(&self, form: Form) -> (Vec<(Side, Set)>, usize) {
        let allowance = (form == Form::Triangles)
            .then(|| (TRIANGLE_WORK.start + self.work / 20).min(TRIANGLE_WORK.end));
        let Self { region, ends, rows, cuts, program, .. } = self;
        let failures = self.failures;
        let find =
            |end| Separation { end, region, ends, rows, cuts, program, failures }.run(allowance);
        let (start, target) = if program.x().len() > MANY_COLUMNS || allowance.is_some() {
            rayon::join(|| find(Side::Start), || find(Side::Target))
        } else {
            (find(Side::Start), find(Side::Target))
        };
        ([start.0, target.0].concat(), start.1 + target.1)
    }

    pub(super) fn new_cut(&mut self, set: (Side, Set)) -> (Cut, f32) {
        let witnesses = set.1.witnesses(self.region, &self.ends, set.0);
        (Cut::new(set, witnesses, &mut self.rows, &mut self.program), 0.0)
    }

    fn set_cuts(&mut self, mut cuts: Vec<(Cut, f32)>) {
        // The bound rests on this test, and not on how the cuts were found.
        cuts.retain(|(cut, _)| cut.holds(&self.ends));
        self.install_cuts(cuts);
    }

    pub(super) fn install_cuts(&mut self, cuts: Vec<(Cut, f32)>) {
        self.cuts = Cuts::new(cuts, &self.ends, &self.rows, &mut self.program);
        self.work += 5 * self.program.x().len() + 20 * self.cuts.tag_count();
        self.pace.disturb();
    }

    /// Makes a flip that the end allows.
    pub fn advance(&mut self, end: Side, flip: Flip) {
        let triangles = seen_from(end, triangles_of(flip, &self.rows.points));
        let rows = self.rows.find_or_add(&triangles, &mut self.program);
        let column: [u32; 4] = rows.try_into().expect("four triangles");
        if self.columns.insert(column_key(column)) {
            self.program.add_column(column, 0, 0.0);
        }
        let is_it = |&index: &usize| column_key(self.program.column(index)) == column_key(column);
        let index = (0..self.program.x().len()).find(is_it).expect("it is a column");
        self.program.settle(index);
        self.ends.advance(end, flip);
        let cuts = self.cuts.take(&self.program);
        self.set_cuts(cuts);
    }

    /// Leaves only the sequences in which a flip that the end allows does not come first.
    pub fn postpone(&mut self, end: Side, flip: Flip) {
        self.pace.lift_caps();
        self.ends.postpone(end, flip);
        self.add_edge_cut(end, sides_of(flip).into_iter().chain([flip.remove()]).collect());
    }

    /// Adds the cut on all edges of the start, which has no flip if all are postponed.
    pub fn enclose_start(&mut self) {
        let start = self.ends.mesh(Side::Start);
        self.add_edge_cut(Side::Start, start.edge_ids().map(|id| start.edge(id)).collect());
    }

    fn add_edge_cut(&mut self, end: Side, mut edges: Vec<Edge>) {
        edges.sort_unstable();
        let mut cuts = self.cuts.take(&self.program);
        cuts.push(self.new_cut((end, Set::Edges(edges))));
        self.set_cuts(cuts);
    }
}
