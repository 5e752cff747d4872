//! The JSON of a proof about the rounds to a centre.

use fd_dag::{CenterAtom, CenterRoundsProof, Lemmas, PairBound};
use fd_tri::{Edge, Flip};
use serde::{Deserialize, Serialize};

use super::rounds_proof::StoredRoundsProof;
use super::values::List;
use crate::error::{Error, Result, quote};
use crate::limits::Capped;

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(super) struct StoredCenterRoundsProof {
    kind: String,
    pairs: List<StoredPair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nogoods: Option<List<List<(usize, u32)>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    atoms: Option<List<StoredAtom>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lemmas: Option<List<List<i32>>>,
}

#[derive(Deserialize, Serialize)]
struct StoredPair {
    members: [usize; 2],
    rounds: usize,
    proof: StoredRoundsProof,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum StoredAtom {
    CenterEdge([u32; 2]),
    CenterTriangle([u32; 3]),
    Ends(usize, u32),
    Within(usize, u32),
    Triangle(usize, u32, [u32; 3]),
    Flip(usize, u32, [u32; 2], [u32; 2]),
}

impl From<&CenterRoundsProof> for StoredCenterRoundsProof {
    fn from(proof: &CenterRoundsProof) -> Self {
        let pair = |pair: &PairBound| StoredPair {
            members: pair.members(),
            rounds: pair.rounds(),
            proof: pair.proof().into(),
        };
        // The atoms end before one of a new kind, so that a clause with it is refused when it is read.
        let atoms =
            |atoms: &[_]| Capped(atoms.iter().copied().map_while(StoredAtom::new).collect());
        Self {
            kind: proof.kind().into(),
            pairs: Capped(proof.pairs().iter().map(pair).collect()),
            nogoods: Some(proof.nogoods()).filter(|list| !list.is_empty()).map(lists),
            atoms: proof.lemmas().map(|lemmas| atoms(lemmas.atoms())),
            lemmas: proof.lemmas().map(|lemmas| lists(lemmas.clauses())),
        }
    }
}

impl StoredCenterRoundsProof {
    pub(super) fn into_proof(self) -> Result<CenterRoundsProof> {
        if !["pairs", "sat"].contains(&self.kind.as_str()) {
            return Err(Error::new(format_args!(
                "the proof's kind is {}, but one about a centre by rounds is pairs or sat",
                quote(&self.kind)
            )));
        }
        let pair = |StoredPair { members, rounds, proof }| {
            Ok(PairBound::new(members, rounds, proof.into_proof()?))
        };
        let atoms = self.atoms.into_iter().flat_map(|list| list.0).map(StoredAtom::into_atom);
        Ok(CenterRoundsProof::new(
            self.pairs.0.into_iter().map(pair).collect::<Result<_>>()?,
            self.nogoods.map(rows).unwrap_or_default(),
            self.lemmas.map(|clauses| Lemmas::new(atoms.collect(), rows(clauses))),
        ))
    }
}

impl StoredAtom {
    fn new(atom: CenterAtom) -> Option<Self> {
        Some(match atom {
            CenterAtom::CenterEdge(edge) => Self::CenterEdge(edge.ends()),
            CenterAtom::CenterTriangle(triangle) => Self::CenterTriangle(triangle),
            CenterAtom::Ends(member, round) => Self::Ends(member, round),
            CenterAtom::Within(member, round) => Self::Within(member, round),
            CenterAtom::Triangle(member, round, t) => Self::Triangle(member, round, t),
            CenterAtom::Flip(member, round, flip) => {
                Self::Flip(member, round, flip.remove().ends(), flip.insert().ends())
            }
            _ => return None,
        })
    }

    fn into_atom(self) -> CenterAtom {
        match self {
            Self::CenterEdge(ends) => CenterAtom::CenterEdge(ends.into()),
            Self::CenterTriangle(triangle) => CenterAtom::CenterTriangle(triangle),
            Self::Ends(member, round) => CenterAtom::Ends(member, round),
            Self::Within(member, round) => CenterAtom::Within(member, round),
            Self::Triangle(member, round, t) => CenterAtom::Triangle(member, round, t),
            Self::Flip(member, round, remove, insert) => {
                CenterAtom::Flip(member, round, Flip::new(Edge::from(remove), Edge::from(insert)))
            }
        }
    }
}

fn lists<T: Clone>(rows: &[Vec<T>]) -> List<List<T>> {
    Capped(rows.iter().cloned().map(Capped).collect())
}

fn rows<T>(list: List<List<T>>) -> Vec<Vec<T>> {
    list.0.into_iter().map(|row| row.0).collect()
}
