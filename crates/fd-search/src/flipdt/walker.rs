//! The normal mode's depth-first search over actions.
//!
//! Take any shortest sequence. Each triangle is destroyed by the flip of one of its three sides, so
//! NDTRV's guess is which side that is. Look at the triangle ahead of the current edge: either the
//! edge's own flip destroys it, or the walk moves to the side whose flip does. That side then
//! *holds* the triangle, which stays as it is until the side is flipped. Therefore:
//!
//! - An edge that was moved to holds the triangle behind it. It has three choices and not five: be
//!   flipped, or move to one of the two other sides ahead. The necessary edge at the bottom of the
//!   walk first finishes with one of its triangles, and then turns to the other.
//! - The walk never faces a held triangle, whose holder is lower on the walk and is flipped later.
//! - Each D_F is met in exactly one order, so independent flips are never permuted.
//!
//! A sequence has one flip for each necessary edge, one more for each edge of the target that it
//! removes, and one more for each other edge that it inserts. The *slack* is k less all of those
//! that are certain, and a branch ends when it cannot pay for its next action.

use fd_tri::Flip;

use super::memo::Memo;
use super::outcome::Counts;
use super::patch::{Half, Patch};

/// The first of the three choices. The other two are the moves.
const STAY: u8 = 0;
const CHOICES: u8 = 3;

/// A stretch of the search: the choices that lead to a node, and the first choice to try there.
/// Branches compare in the order in which a single thread visits them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Branch(Vec<u8>);

impl Branch {
    pub(super) fn whole() -> Self {
        Self(vec![STAY])
    }
}

pub(super) enum State {
    Solved(Vec<Flip>),
    Exhausted,
    Paused,
}

/// An edge on the walk.
#[derive(Clone, Copy)]
struct Visit {
    /// The half in the triangle ahead.
    ahead: Half,
    /// The slack already paid for its flip. `None` while it holds no triangle behind it.
    paid: Option<u8>,
}

/// A node of the search on the way to the current one.
struct Node {
    top: Visit,
    slack: usize,
    next_choice: u8,
    /// Whether the walk was empty, so that the node is a whole triangulation.
    begins_iteration: bool,
    /// The walker's unsaved work on arrival.
    unsaved: usize,
}

pub(super) struct Walker<'m, 'a> {
    patch: Patch<'a>,
    memo: &'m Memo<'a>,
    k: usize,
    walk: Vec<Visit>,
    /// For each half-edge, whether it holds its triangle.
    holds: Vec<bool>,
    nodes: Vec<Node>,
    /// The nodes before this one have nothing left for this walker.
    floor: usize,
    /// The nodes before this one are partly another walker's.
    first_own: usize,
    /// Work that the memo would not save if it had to be done again.
    unsaved: usize,
    counts: Counts,
}

impl<'m, 'a> Walker<'m, 'a> {
    /// Goes to the beginning of `branch`. `start` has from 1 to `k` necessary edges.
    pub(super) fn new(start: Patch<'a>, memo: &'m Memo<'a>, k: usize, branch: &Branch) -> Self {
        let (&first_choice, way) = branch.0.split_last().expect("a branch has a first choice");
        let slack = k - start.necessary_count();
        let mut walker = Self {
            patch: start,
            memo,
            k,
            walk: Vec::new(),
            holds: Vec::new(),
            nodes: Vec::new(),
            floor: way.len(),
            first_own: way.len() + usize::from(first_choice != STAY),
            unsaved: 0,
            counts: Counts::default(),
        };
        walker.arrive(slack);
        for (depth, &choice) in way.iter().enumerate() {
            walker.nodes[depth].next_choice = choice;
            let slack = walker.try_next().expect("another walker has come this way");
            walker.arrive(slack);
        }
        walker.nodes[way.len()].next_choice = first_choice;
        walker.counts = Counts::default();
        walker
    }

    pub(super) fn counts(&self) -> Counts {
        self.counts
    }

    /// Searches on for about this many actions.
    pub(super) fn advance(&mut self, actions: u64) -> State {
        let pause = self.counts.actions + actions;
        while self.nodes.len() > self.floor {
            if self.counts.actions >= pause {
                return State::Paused;
            }
            if self.nodes[self.nodes.len() - 1].next_choice == CHOICES {
                self.leave();
            } else if let Some(slack) = self.try_next() {
                if self.patch.necessary_count() == 0 {
                    return State::Solved(self.patch.flips());
                } else if self.walk.is_empty() && self.is_refuted() {
                    self.take_back();
                } else {
                    self.arrive(slack);
                }
            }
        }
        State::Exhausted
    }

    /// Gives away the untried choices of the topmost node that has any.
    pub(super) fn split(&mut self) -> Option<Branch> {
        let depth = (self.floor..self.nodes.len() - 1)
            .find(|&depth| self.nodes[depth].next_choice < CHOICES)?;
        (self.floor, self.first_own) = (depth + 1, depth + 1);
        let way = self.nodes[..depth].iter().map(|node| node.next_choice - 1);
        Some(Branch(way.chain([self.nodes[depth].next_choice]).collect()))
    }

    fn arrive(&mut self, slack: usize) {
        let begins_iteration = self.walk.is_empty();
        if begins_iteration {
            // Any necessary edge will do. This order finishes one region before it begins the next.
            let ahead = self.patch.necessary().next().expect("this is not the target");
            self.walk.push(Visit { ahead, paid: None });
        }
        let (top, unsaved) = (self.walk[self.walk.len() - 1], self.unsaved);
        self.nodes.push(Node { top, slack, next_choice: STAY, begins_iteration, unsaved });
        self.unsaved += 1;
    }

    fn leave(&mut self) {
        let node = self.nodes.pop().expect("there is a node to leave");
        if node.begins_iteration {
            self.walk.pop();
            // A state is worth remembering if searching it again costs more than comparing it.
            if self.nodes.len() >= self.first_own
                && self.unsaved - node.unsaved >= self.patch.necessary_count()
            {
                self.memo.refute(&self.patch, self.flips_left());
                self.unsaved = node.unsaved;
            }
        }
        if self.nodes.len() > self.floor {
            self.take_back();
        }
    }

    fn is_refuted(&self) -> bool {
        self.memo.is_refuted(&self.patch, self.flips_left())
    }

    fn flips_left(&self) -> usize {
        self.k - self.patch.depth()
    }

    /// Makes the current node's next choice if it is possible, and returns the slack after it.
    fn try_next(&mut self) -> Option<usize> {
        let node = self.nodes.last_mut()?;
        let (top, slack, choice) = (node.top, node.slack, node.next_choice);
        node.next_choice += 1;
        let sides = self.patch.other_sides(top.ahead)?;
        match (choice, top.paid) {
            (STAY, Some(paid)) => self.flip(top.ahead, slack + usize::from(paid)),
            (STAY, None) => {
                let (visit, slack) = self.cross(top.ahead, slack)?;
                *self.walk.last_mut()? = visit;
                Some(slack)
            }
            _ => {
                let (visit, slack) = self.cross(sides[usize::from(choice - 1)], slack)?;
                self.walk.push(visit);
                self.counts.actions += 1;
                Some(slack)
            }
        }
    }

    /// Undoes the current node's latest choice.
    fn take_back(&mut self) {
        let Node { top, next_choice, .. } = self.nodes[self.nodes.len() - 1];
        let was_move = next_choice - 1 != STAY;
        if !was_move && top.paid.is_some() {
            self.patch.undo();
            self.holds[top.ahead ^ 1] = true;
        } else if let Some(visit) = self.walk.pop() {
            self.holds[visit.ahead ^ 1] = false;
        }
        if !was_move {
            self.walk.push(top);
        }
    }

    /// Lets `side` hold its triangle and face the one beyond, and pays what is certain of its flip.
    fn cross(&mut self, side: Half, slack: usize) -> Option<(Visit, usize)> {
        if self.patch.is_rigid(side) {
            return None;
        }
        // The flip will insert an edge from the held triangle's apex.
        let paid = if self.patch.is_necessary(side) {
            u8::from(!self.patch.apex_may_have_target(side))
        } else {
            2
        };
        let slack = slack.checked_sub(usize::from(paid))?;
        let beyond = self.patch.other_sides(side ^ 1)?;
        self.holds.resize(self.patch.half_count(), false);
        if beyond.iter().any(|&half| self.holds[half]) {
            return None;
        }
        self.holds[side] = true;
        Some((Visit { ahead: side ^ 1, paid: Some(paid) }, slack))
    }

    fn flip(&mut self, ahead: Half, slack: usize) -> Option<usize> {
        if self.patch.is_detour(ahead) {
            return None;
        }
        let turn = self.patch.peek(ahead)?;
        let removes_target = !self.patch.is_necessary(ahead);
        let slack =
            slack.checked_sub(usize::from(removes_target) + usize::from(turn.inserts_necessary))?;
        self.patch.flip(turn);
        self.holds[ahead ^ 1] = false;
        self.walk.pop();
        self.counts.actions += 1;
        self.counts.flips += 1;
        self.counts.action_sequences += u64::from(self.walk.is_empty());
        Some(slack)
    }
}
