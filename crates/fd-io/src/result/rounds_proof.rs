//! The JSON of a proof about rounds.

use fd_dag::{Atom, Lemmas, RoundsProof, SatProof};
use fd_tri::{Edge, Flip};
use serde::{Deserialize, Serialize};

use super::values::{List, Vertex};
use crate::error::{Error, Result, quote};
use crate::limits::Capped;

#[derive(Default, Deserialize, Serialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(super) struct StoredRoundsProof {
    kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    triangle: Option<[Vertex; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checkable_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertices: Option<List<Vertex>>,
    /// A round, and then the vertices of an edge, a triangle or a flip.
    #[serde(skip_serializing_if = "Option::is_none")]
    atoms: Option<List<List<u32>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lemmas: Option<List<List<i32>>>,
}

impl From<&RoundsProof> for StoredRoundsProof {
    fn from(proof: &RoundsProof) -> Self {
        let mut stored = Self { kind: proof.kind().into(), ..Self::default() };
        match proof {
            RoundsProof::Reachability(triangle) => {
                stored.triangle = triangle.map(|t| t.map(Vertex))
            }
            RoundsProof::Sat(sat) => {
                stored.checkable_bound = Some(sat.checkable_bound());
                stored.vertices =
                    sat.vertices().map(|list| Capped(list.iter().copied().map(Vertex).collect()));
                if let Some(lemmas) = sat.lemmas() {
                    let (atoms, clauses) = (lemmas.atoms().iter(), lemmas.clauses().iter());
                    stored.atoms = Some(Capped(atoms.copied().map(row).map(Capped).collect()));
                    stored.lemmas = Some(Capped(clauses.cloned().map(Capped).collect()));
                }
            }
            _ => {}
        }
        stored
    }
}

impl StoredRoundsProof {
    pub(super) fn into_proof(self) -> Result<RoundsProof> {
        match self.kind.as_str() {
            "crossings" => Ok(RoundsProof::Crossings),
            "reachability" => Ok(RoundsProof::Reachability(self.triangle.map(|t| t.map(|v| v.0)))),
            "sat" => {
                let vertices = self.vertices.map(|list| list.0.iter().map(|v| v.0).collect());
                let atoms = self.atoms.iter().flat_map(|atoms| &atoms.0).map(|row| atom(&row.0));
                let atoms = atoms.collect::<Result<_>>()?;
                let clauses = self.lemmas.map(|list| list.0.into_iter().map(|c| c.0).collect());
                let lemmas = clauses.map(|clauses| Lemmas::new(atoms, clauses));
                Ok(RoundsProof::Sat(SatProof::new(
                    self.checkable_bound.unwrap_or(0),
                    vertices,
                    lemmas,
                )))
            }
            other => Err(Error::new(format_args!(
                "the proof's kind is {}, but one about rounds is crossings, reachability or sat",
                quote(other)
            ))),
        }
    }
}

fn row(atom: Atom) -> Vec<u32> {
    match atom {
        Atom::Edge(round, edge) => [&[round][..], &edge.ends()].concat(),
        Atom::Triangle(round, triangle) => [&[round][..], &triangle].concat(),
        Atom::Flip(round, flip) => {
            [&[round][..], &flip.remove().ends(), &flip.insert().ends()].concat()
        }
        // It is refused when it is read.
        _ => Vec::new(),
    }
}

fn atom(row: &[u32]) -> Result<Atom> {
    match *row {
        [round, a, b] => Ok(Atom::Edge(round, Edge::new(a, b))),
        [round, a, b, c] => Ok(Atom::Triangle(round, [a, b, c])),
        [round, a, b, c, d] => Ok(Atom::Flip(round, Flip::new(Edge::new(a, b), Edge::new(c, d)))),
        _ => Err(Error::new(format_args!(
            "an atom of the proof is a round and 2 to 4 vertices, but one has {} numbers",
            row.len()
        ))),
    }
}
