//! A complete search whose refutation is a certificate.
//!
//! A flip that is possible at one end either comes first, and then it is made, or it does not, and
//! then it is postponed. Both children are bounded by weights and cuts again. The search ends: once
//! all flips of the start are postponed, the cut on all its edges is empty.

use fd_bound::solver::{Relaxation, Stopped, Watch};
use fd_proof::Node;
use fd_tri::{Flip, Side};

use super::dive::dive;
use super::sequence::backwards;

/// How near a node comes to the value of its program.
const TOLERANCE: f64 = 0.05;
/// A node goes on adding cuts while a round of them gains this much.
const WORTHWHILE_GAIN: f64 = 0.05;
/// The x of the best flip to branch on. Above a half, the first child is the likelier one.
const DOUBTFUL: f32 = 0.6;

pub(super) enum Outcome {
    Open,
    /// A sequence, which may be longer than was asked for.
    Found(Vec<Flip>),
    /// The tree in preorder, if it was recorded.
    Refuted(Option<Vec<Node>>),
}

/// Looks for a sequence of at most `length` flips, depth first.
pub(super) struct Tree<'a> {
    length: usize,
    pending: Vec<Branch<'a>>,
    nodes: Option<Vec<Node>>,
    node_bytes: usize,
    visited: u64,
}

#[derive(Clone)]
struct Branch<'a> {
    relaxation: Relaxation<'a>,
    /// The flips made from the start and from the target.
    made: [Vec<Flip>; 2],
}

impl<'a> Tree<'a> {
    pub(super) fn new(root: &Relaxation<'a>, length: usize, with_certificate: bool) -> Self {
        let root = Branch { relaxation: root.clone(), made: Default::default() };
        let nodes = with_certificate.then(Vec::new);
        Self { length, pending: vec![root], nodes, node_bytes: 0, visited: 0 }
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn bytes(&self) -> usize {
        self.node_bytes + self.pending.iter().map(|branch| branch.relaxation.bytes()).sum::<usize>()
    }

    /// Visits one node, and adds what that takes to `work`. If it is stopped, the node is lost, and
    /// the tree must not be used again.
    pub(super) fn step(&mut self, work: &mut usize, watch: &mut Watch) -> Result<Outcome, Stopped> {
        let Some(mut branch) = self.pending.pop() else {
            return Ok(Outcome::Refuted(self.nodes.take()));
        };
        self.visited += 1;
        let (held, before) = (self.bytes(), branch.relaxation.work());
        let watch = &mut |bytes| watch(held + bytes);
        let enough = (self.length + 1).saturating_sub(branch.made.iter().map(Vec::len).sum());
        let mut value = f64::NEG_INFINITY;
        let weights = loop {
            let Some(weights) = branch.relaxation.refine(TOLERANCE, enough, watch)? else {
                continue;
            };
            let earlier = std::mem::replace(&mut value, branch.relaxation.estimate());
            if weights.bound() >= enough
                || value < earlier + WORTHWHILE_GAIN
                || !branch.relaxation.separate(false, watch)?
            {
                break weights;
            }
        };
        *work += branch.relaxation.work() - before;
        if weights.bound() >= enough {
            if let Some(nodes) = &mut self.nodes {
                nodes.push(Node::Leaf(weights.cut_certificate()));
                self.node_bytes += 2 * weights.bytes();
            }
            return Ok(Outcome::Open);
        }
        let between = dive(&branch.relaxation, self.visited, work, watch)?;
        let [from_start, from_target] = &branch.made;
        let flips = from_start.iter().copied().chain(between).chain(backwards(from_target));
        let flips: Vec<Flip> = flips.collect();
        let is_permitted = flips.iter().all(|&flip| branch.relaxation.region().permits(flip));
        if flips.len() > self.length || !is_permitted {
            self.split(branch);
        }
        Ok(if is_permitted { Outcome::Found(flips) } else { Outcome::Open })
    }

    fn split(&mut self, mut later: Branch<'a>) {
        let Some((end, flip)) = choose(&later.relaxation) else {
            later.relaxation.enclose_start();
            return self.pending.push(later);
        };
        let mut first = later.clone();
        first.relaxation.advance(end, flip);
        first.made[usize::from(end == Side::Target)].push(flip);
        later.relaxation.postpone(end, flip);
        self.nodes.iter_mut().for_each(|nodes| nodes.push(Node::branch(end, flip)));
        self.pending.extend([later, first]);
    }
}

/// A flip that may come first, and about which x is in two minds if there is one.
fn choose(relaxation: &Relaxation) -> Option<(Side, Flip)> {
    let (ends, x) = (relaxation.ends(), relaxation.program().x());
    let from_both_ends = |column: usize| {
        let flip = relaxation.flip(column);
        [(x[column], (Side::Start, flip)), (x[column], (Side::Target, flip.reversed()))]
    };
    let used = (0..x.len()).filter(|&column| x[column] > 0.01).flat_map(from_both_ends);
    let start = ends.mesh(Side::Start);
    let possible = start.edge_ids().filter_map(|id| start.peek_flip(id).ok());
    let doubt = |x: f32| if x == 0.0 { f32::INFINITY } else { (x - DOUBTFUL).abs() };
    (used.chain(possible.map(|flip| (0.0, (Side::Start, flip)))))
        .filter(|&(_, (end, flip))| ends.allows(end, flip))
        .filter(|&(_, (end, flip))| end == Side::Target || relaxation.region().permits(flip))
        .min_by(|a, b| doubt(a.0).total_cmp(&doubt(b.0)))
        .map(|(_, choice)| choice)
}
