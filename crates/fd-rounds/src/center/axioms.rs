//! The clauses that every centre with its paths satisfies. There are too many to write down, so
//! each belongs to one statement, and is made when that statement comes up.
//!
//! - The centre has the boundary, the sides of its triangles, and a triangle on either side of each
//!   inner edge. It has no triangle that a path cannot reach in its rounds.
//! - A path has the centre's triangles at its end.
//! - A triangle of a path was there a round before, or a flip has made it.
//! - A flip has its old triangles before it and its new ones after it.
//! - At one moment, at most one triangle lies on one side of an edge. See [`Fact::places`].
//!
//! A path's time counts from its member, and it stays at the centre once it has ended. So only the
//! clauses with [`Fact::Ends`] or [`Fact::Within`] depend on the lengths.

use fd_dag::CenterAtom;
use fd_tri::Edge;
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use crate::quad::Round;

/// The moment after a round of a member's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Moment {
    pub(super) member: u32,
    pub(super) round: Round,
}

/// A [`CenterAtom`] in the numbers of the [`Atlas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    CenterEdge(u32),
    CenterTriangle(u32),
    Ends(Moment),
    Within(Moment),
    Triangle(Moment, u32),
    Flip(Moment, u32),
}

/// One side of an edge, at a moment or in the centre.
pub(super) type Place = (Option<Moment>, u32);

/// Takes a clause: if all of the first facts hold, then one of the second does.
pub(super) type Sink<'a> = dyn FnMut(&[Fact], &[Fact]) + 'a;

impl Moment {
    pub(super) fn new(member: usize, round: Round) -> Self {
        Self { member: member as u32, round }
    }

    fn before(self) -> Self {
        Self { round: self.round - 1, ..self }
    }

    pub(super) fn reaches(self, atlas: &Atlas, triangle: u32) -> bool {
        atlas.earliest(self.member as usize, triangle) <= self.round
    }
}

impl Fact {
    /// The places that it fills. No two facts that hold fill the same one.
    pub(super) fn places(self, atlas: &Atlas) -> Option<[Place; 3]> {
        let (moment, triangle) = match self {
            Self::CenterTriangle(triangle) => (None, triangle),
            Self::Triangle(moment, triangle) => (Some(moment), triangle),
            _ => return None,
        };
        Some(atlas.graph.node(triangle).halves.map(|half| (moment, half)))
    }

    /// Its clauses, apart from [`Self::joints`]. Of several ways, the more promising come first.
    pub(super) fn clauses(self, atlas: &Atlas, sink: &mut Sink) {
        match self {
            Self::CenterEdge(edge) => {
                for wings in [0, 1].map(|side| atlas.wings.of(2 * edge + side)) {
                    let mut wings = wings.to_vec();
                    let members = 0..atlas.horizon.len();
                    wings.sort_by_cached_key(|&triangle| {
                        members.clone().map(|at| atlas.earliest(at, triangle)).sum::<Round>()
                    });
                    match wings.is_empty() {
                        true => sink(&[], &[self]),
                        false => sink(
                            &[self],
                            &Vec::from_iter(wings.into_iter().map(Self::CenterTriangle)),
                        ),
                    }
                }
            }
            Self::CenterTriangle(triangle) => {
                for half in atlas.graph.node(triangle).halves {
                    sink(&[self], &[Self::CenterEdge(half / 2)]);
                }
                for member in 0..atlas.horizon.len() {
                    if let Some(round) = atlas.earliest(member, triangle).checked_sub(1) {
                        sink(&[self, Self::Within(Moment::new(member, round))], &[]);
                    }
                }
            }
            Self::Ends(moment) => sink(&[self], &[Self::Within(moment)]),
            Self::Within(moment) if moment.round < atlas.horizon[moment.member as usize] => {
                sink(&[self], &[Self::Within(Moment { round: moment.round + 1, ..moment })]);
            }
            Self::Triangle(moment, triangle) if moment.round > 0 => {
                sink(&[self], &origins(atlas, moment, triangle));
            }
            Self::Flip(moment, link) if moment.round > 0 => {
                let [old, made] = atlas.graph.links[link as usize].nodes;
                made.into_iter().for_each(|t| sink(&[self], &[Self::Triangle(moment, t)]));
                old.into_iter().for_each(|t| sink(&[self], &[Self::Triangle(moment.before(), t)]));
            }
            Self::Within(_) | Self::Triangle(..) | Self::Flip(..) => {}
        }
    }

    /// The clauses that join a path to the centre in one triangle, if the path ends at `moment`.
    pub(super) fn joints(moment: Moment, triangle: u32, sink: &mut Sink) {
        let (own, central) = (Self::Triangle(moment, triangle), Self::CenterTriangle(triangle));
        sink(&[central, Self::Ends(moment)], &[own]);
        sink(&[own, Self::Ends(moment)], &[central]);
    }

    pub(super) fn atom(self, atlas: &Atlas) -> CenterAtom {
        let graph = &atlas.graph;
        match self {
            Self::CenterEdge(edge) => CenterAtom::CenterEdge(graph.edges[edge as usize]),
            Self::CenterTriangle(t) => CenterAtom::CenterTriangle(graph.node(t).corners),
            Self::Ends(at) => CenterAtom::Ends(at.member as usize, at.round),
            Self::Within(at) => CenterAtom::Within(at.member as usize, at.round),
            Self::Triangle(at, t) => {
                CenterAtom::Triangle(at.member as usize, at.round, graph.node(t).corners)
            }
            Self::Flip(at, link) => {
                let flip = graph.quad(&graph.links[link as usize]).flip();
                CenterAtom::Flip(at.member as usize, at.round, flip)
            }
        }
    }

    /// The facts that `atoms` name, unless one is about something that does not exist.
    pub(super) fn of_atoms(atoms: &[CenterAtom], atlas: &Atlas) -> Option<Vec<Self>> {
        let edges: FxHashMap<Edge, u32> = atlas.graph.edges.iter().copied().zip(0..).collect();
        let at = |member, round| (member < atlas.horizon.len()).then(|| Moment::new(member, round));
        let fact = |atom: &CenterAtom| {
            Some(match *atom {
                CenterAtom::CenterEdge(edge) => Self::CenterEdge(*edges.get(&edge)?),
                CenterAtom::CenterTriangle(t) => Self::CenterTriangle(atlas.find(t)?),
                CenterAtom::Ends(member, round) => Self::Ends(at(member, round)?),
                CenterAtom::Within(member, round) => Self::Within(at(member, round)?),
                CenterAtom::Triangle(member, round, t) => {
                    Self::Triangle(at(member, round)?, atlas.find(t)?)
                }
                CenterAtom::Flip(member, round, flip) => {
                    Self::Flip(at(member, round)?, atlas.find_flip(flip)?)
                }
                _ => return None,
            })
        };
        atoms.iter().map(fact).collect()
    }
}

/// The ways in which a path can have the triangle at a moment after its start.
fn origins(atlas: &Atlas, moment: Moment, triangle: u32) -> Vec<Fact> {
    let before = moment.before();
    let earliest = |triangle| i64::from(atlas.earliest(moment.member as usize, triangle));
    let mut ways = Vec::new();
    if before.reaches(atlas, triangle) {
        ways.push(((earliest(triangle), 0), Fact::Triangle(before, triangle)));
    }
    for &link in atlas.makers.of(triangle) {
        let [old, made] = atlas.graph.links[link as usize].nodes;
        if old.iter().all(|&old| before.reaches(atlas, old)) {
            let ([a, b], [c, d]) = (old.map(earliest), made.map(earliest));
            ways.push(((a.max(b), a + b - c - d), Fact::Flip(moment, link)));
        }
    }
    ways.sort_by_key(|&(promise, _)| promise);
    ways.into_iter().map(|(_, way)| way).collect()
}
