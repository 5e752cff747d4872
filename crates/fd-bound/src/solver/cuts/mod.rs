//! The cuts of a program, and which flips are in them.
//!
//! A *witness* of a cut is a triangle that shows a flip to be in it. Every witness has a row, and
//! that row has a tag, so the four rows of a flip tell all its cuts.
//!
//! | Cut | Witnesses | A flip is in it if |
//! |---|---|---|
//! | Edges K | Triangles on an edge of K that cross none of K | It removes two on the same edge |
//! | Triangles U | U | It makes one and removes none |

mod crossings;
mod edges;
mod subset;
mod triangles;
mod waits;
mod ways;

use fd_tri::{Edge, Flip, Side, Triangle};
use rustc_hash::FxHashMap;

pub use self::crossings::Crossings;
use super::ends::{Ends, opposite, seen_from};
use super::kernel::gain;
use super::program::{Prices, Program};
use super::region::{Region, Scratch};
use super::rows::Rows;
use super::triangle::{canonical, cross, sides_of, triangles_of};

/// The search for cuts of one end that the program's x violates.
pub(super) struct Separation<'a> {
    pub(super) end: Side,
    pub(super) region: &'a Region,
    pub(super) ends: &'a Ends<'a>,
    pub(super) rows: &'a Rows,
    pub(super) cuts: &'a Cuts,
    pub(super) program: &'a Program,
    /// The searches in a row that have found no cut.
    pub(super) failures: u32,
}

impl Separation<'_> {
    /// Returns new cuts and the work. Triangle cuts are looked for within the `allowance`.
    pub(super) fn run(&self, allowance: Option<usize>) -> (Vec<(Side, Set)>, usize) {
        let (sets, work) =
            allowance.map_or_else(|| self.edge_cuts(), |work| self.triangle_cuts(work));
        let is_new =
            |set: &Set| !self.cuts.list.iter().any(|cut| cut.end == self.end && cut.set == *set);
        (sets.into_iter().filter(is_new).map(|set| (self.end, set)).collect(), work)
    }
}

/// What a cut lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Edges. These cuts are quick to find, and do nearly all the work.
    Edges,
    /// Triangles.
    Triangles,
}

/// What defines a cut, together with an end. Each list is sorted, but that a cut on the way to a
/// centre may have another item first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Set {
    Edges(Vec<Edge>),
    Triangles(Vec<Triangle>),
}

/// Triangles, and for each the place in K of its edge.
type Witnesses = (Vec<Triangle>, Vec<u32>);

impl Set {
    pub(super) fn witnesses(&self, region: &Region, ends: &Ends, end: Side) -> Witnesses {
        match self {
            Self::Edges(edges) => edge_witnesses(region, ends, end, edges).into_iter().unzip(),
            Self::Triangles(triangles) => (triangles.clone(), vec![0; triangles.len()]),
        }
    }
}

#[derive(Clone)]
pub(super) struct Cut {
    pub(super) end: Side,
    pub(super) set: Set,
    /// Rows, each with the place in K of its edge.
    witnesses: Vec<(u32, u32)>,
    /// How often in a row it was found to have no price and room to spare.
    idle: u8,
}

/// A cut that has been idle this often is dropped.
const MAX_IDLE: u8 = 2;

impl Cut {
    /// Gives rows to the witnesses.
    pub(super) fn new(
        (end, set): (Side, Set),
        (triangles, places): Witnesses,
        rows: &mut Rows,
        program: &mut Program,
    ) -> Self {
        let witnesses = rows.find_or_add(&triangles, program).into_iter().zip(places).collect();
        Self { end, set, witnesses, idle: 0 }
    }

    /// Whether every sequence between these ends makes one of its flips.
    pub(super) fn holds(&self, ends: &Ends) -> bool {
        let [own, other] = [self.end, opposite(self.end)].map(|end| ends.edges(end));
        match &self.set {
            Set::Edges(edges) => {
                edges.iter().all(|&edge| own.find(edge).is_some())
                    && edges.iter().any(|&edge| other.find(edge).is_none())
            }
            Set::Triangles(triangles) => {
                !triangles.iter().any(|&triangle| own.has_sides(triangle))
                    && triangles.iter().any(|&triangle| other.has_sides(triangle))
            }
        }
    }

    /// Notes how the cut is doing, with x a `surplus` above its need, and returns whether it is
    /// worth keeping.
    pub(super) fn age(&mut self, price: f32, surplus: f32) -> bool {
        self.idle = if price == 0.0 && surplus > 0.01 { self.idle + 1 } else { 0 };
        self.idle < MAX_IDLE
    }
}

fn edge_witnesses(region: &Region, ends: &Ends, end: Side, set: &[Edge]) -> Vec<(Triangle, u32)> {
    let (mesh, mut scratch, mut witnesses) = (ends.mesh(end), Scratch::default(), Vec::new());
    let is_clear =
        |side: [u32; 2]| !set.iter().any(|&edge| cross(mesh.points(), side.into(), edge));
    for (&edge, place) in set.iter().zip(0..) {
        let id = ends.edges(end).find(edge).expect("a cut's edges are in its end");
        if mesh.is_boundary(id) || mesh.is_fixed(id) {
            continue;
        }
        for own @ [a, b, _] in id.halves().into_iter().filter_map(|half| mesh.triangle(half)) {
            let tips = region.tips(own, &mut scratch).into_iter();
            let clear = tips.filter(|&c| is_clear([a, c]) && is_clear([b, c]));
            witnesses.extend(clear.map(|c| (canonical([a, b, c]), place)));
        }
    }
    witnesses
}

/// Whether a postponed flip is no member of the cut on these sorted edges: while they are all
/// there, so are its triangles.
fn encloses(set: &[Edge], flip: Flip) -> bool {
    sides_of(flip).iter().chain([&flip.remove()]).all(|edge| set.binary_search(edge).is_ok())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tag {
    cut: u32,
    place: u32,
}

#[derive(Clone, Default)]
pub(super) struct Cuts {
    list: Vec<Cut>,
    /// The tags of row r are `tags[starts[r]..starts[r + 1]]`, sorted. Later rows have none.
    tags: Vec<Tag>,
    starts: Vec<u32>,
    /// Cuts, each with the two rows that a postponed flip removes, sorted.
    exceptions: Vec<(u32, [u32; 2])>,
    classes: FxHashMap<Vec<u32>, u32>,
}

impl Cuts {
    /// Makes these the cuts of the program, with these prices.
    pub(super) fn new(
        cuts: Vec<(Cut, f32)>,
        ends: &Ends,
        rows: &Rows,
        program: &mut Program,
    ) -> Self {
        let (list, prices): (Vec<Cut>, Vec<f32>) = cuts.into_iter().unzip();
        let mut cuts = Self { list, ..Self::default() };
        cuts.tag_rows();
        for (cut, number) in cuts.list.iter().zip(0..) {
            let Set::Edges(set) = &cut.set else { continue };
            for flip in ends.postponed(cut.end).filter(|&flip| encloses(set, flip)) {
                let [a, b, _, _] = triangles_of(flip, &rows.points).map(|half| rows.find(half));
                cuts.exceptions.push((number, [a.min(b), a.max(b)]));
            }
        }
        cuts.exceptions.sort_unstable();
        program.cuts = Prices::new(prices);
        let mut members = Vec::new();
        for index in 0..program.columns.len() {
            let class = cuts.class(program.column(index), &mut program.cuts, &mut members);
            program.columns.classes[index] = class;
        }
        cuts
    }

    fn tag_rows(&mut self) {
        let all = || {
            self.list.iter().zip(0..).flat_map(|(cut, number)| {
                cut.witnesses.iter().map(move |&(row, place)| (row, Tag { cut: number, place }))
            })
        };
        let mut tagged: Vec<(u32, Tag)> = all().collect();
        tagged.sort_by_key(|entry| entry.0);
        for (&(row, tag), at) in tagged.iter().zip(0..) {
            self.starts.resize(row as usize + 1, at);
            self.tags.push(tag);
        }
        self.starts.push(tagged.len() as u32);
    }

    pub(super) fn list(&self) -> &[Cut] {
        &self.list
    }

    /// The cuts with their prices, to be changed and put back.
    pub(super) fn take(&mut self, program: &Program) -> Vec<(Cut, f32)> {
        std::mem::take(self).list.into_iter().zip(program.cuts.prices().iter().copied()).collect()
    }

    /// Follows rows that have got new numbers.
    pub(super) fn renumber(cuts: &mut [(Cut, f32)], new_row: &[u32]) {
        let witnesses = cuts.iter_mut().flat_map(|(cut, _)| &mut cut.witnesses);
        witnesses.for_each(|(row, _)| *row = new_row[*row as usize]);
    }

    pub(super) fn tag_count(&self) -> usize {
        self.tags.len()
    }

    pub(super) fn bytes(&self) -> usize {
        2 * super::bytes(&self.tags) + super::bytes(&self.starts) + 64 * self.classes.capacity()
    }

    #[inline]
    fn tags(&self, row: u32) -> &[Tag] {
        match self.starts.get(row as usize..) {
            Some(&[from, to, ..]) => &self.tags[from as usize..to as usize],
            _ => &[],
        }
    }

    pub(super) fn is_witness(&self, row: u32) -> bool {
        !self.tags(row).is_empty()
    }

    /// Calls `visit` once for each cut that the flip is in. A triangle with no row counts as row 0.
    #[inline]
    pub(super) fn of_flip(&self, column: [u32; 4], mut visit: impl FnMut(u32)) {
        let tags = column.map(|row| self.tags(row));
        let has = |at: usize, tag: &Tag| tags[at].binary_search(tag).is_ok();
        for (at, own) in tags.into_iter().enumerate() {
            for tag in own {
                let cut = &self.list[tag.cut as usize];
                let [a, b, c, d] = seen_from(cut.end, [0, 1, 2, 3]);
                let is_member = match cut.set {
                    Set::Edges(_) => {
                        let pair = [column[a].min(column[b]), column[a].max(column[b])];
                        at == a
                            && has(b, tag)
                            && self.exceptions.binary_search(&(tag.cut, pair)).is_err()
                    }
                    Set::Triangles(_) => {
                        (at == c || at == d && !has(c, tag)) && !has(a, tag) && !has(b, tag)
                    }
                };
                if is_member {
                    visit(tag.cut);
                }
            }
        }
    }

    /// By how much a flip gains less than 1 under the weights `y`, with the `price` of each of its cuts.
    #[inline]
    pub(super) fn slack(
        &self,
        column: [u32; 4],
        y: &[f32],
        mut price: impl FnMut(usize) -> f32,
    ) -> f32 {
        let mut slack = 1.0 - gain(y, column);
        self.of_flip(column, |cut| slack -= price(cut as usize));
        slack
    }

    /// The class of a column, which is added to `prices` if it is new. `members` is a buffer.
    #[inline]
    pub(super) fn class(
        &mut self,
        column: [u32; 4],
        prices: &mut Prices,
        members: &mut Vec<u32>,
    ) -> u32 {
        if self.list.is_empty() {
            return 0;
        }
        members.clear();
        self.of_flip(column, |cut| members.push(cut));
        if members.is_empty() {
            return 0;
        }
        members.sort_unstable();
        self.classes.get(members).copied().unwrap_or_else(|| {
            let class = prices.add_class(members);
            self.classes.insert(members.clone(), class);
            class
        })
    }

    /// At least any price, and any sum of the prices that one triangle is a witness of.
    pub(super) fn largest_share(&self, prices: &[f32]) -> f32 {
        let price = |tag: &Tag| prices[tag.cut as usize].max(0.0);
        let sums = (0..self.starts.len() as u32).map(|row| self.tags(row).iter().map(price).sum());
        sums.chain(prices.iter().copied()).fold(0.0, f32::max)
    }

    /// Shares each price out among the witnesses, so that the shares of a flip's four triangles
    /// are at least its prices. Each row has a share for being removed and one for being made.
    pub(super) fn share_out(&self, prices: &[i32], shares: &mut [[i32; 2]]) {
        for (cut, &price) in self.list.iter().zip(prices).filter(|(_, price)| **price > 0) {
            let [removed, _, made, _] = seen_from(cut.end, [0, 0, 1, 1]);
            let (role, share) = match cut.set {
                Set::Edges(_) => (removed, price - price / 2),
                Set::Triangles(_) => (made, price),
            };
            cut.witnesses.iter().for_each(|&(row, _)| shares[row as usize][role] += share);
        }
    }
}
