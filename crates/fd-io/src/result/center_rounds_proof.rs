//! The JSON of a proof about the rounds to a centre.

use fd_dag::{CenterAtom, CenterRoundsProof, Lemmas, PairBound};
use fd_tri::{Edge, Flip};
use serde::{Deserialize, Serialize};

use super::rounds_proof::StoredRoundsProof;
use crate::error::{Error, Result, quote};
use crate::limits::{Capped, MAX_ROWS};

type List<T> = Capped<T, MAX_ROWS>;

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(crate) struct StoredCenterRoundsProof {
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

impl From<CenterRoundsProof> for StoredCenterRoundsProof {
    fn from(proof: CenterRoundsProof) -> Self {
        let pair = |PairBound { members, rounds, proof, .. }| StoredPair {
            members,
            rounds,
            proof: proof.into(),
        };
        let lemmas =
            |Lemmas { atoms, clauses, .. }| (list(atoms, StoredAtom::new), list(clauses, Capped));
        let kind = proof.kind().into();
        let (atoms, lemmas) = proof.lemmas.map(lemmas).unzip();
        let nogoods = Some(list(proof.nogoods, Capped)).filter(|list| !list.0.is_empty());
        Self { kind, pairs: list(proof.pairs, pair), nogoods, atoms, lemmas }
    }
}

impl StoredCenterRoundsProof {
    pub(crate) fn into_proof(self) -> Result<CenterRoundsProof> {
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
        let mut proof = CenterRoundsProof::default();
        proof.pairs = self.pairs.0.into_iter().map(pair).collect::<Result<_>>()?;
        proof.nogoods = self.nogoods.map(rows).unwrap_or_default();
        proof.lemmas = self.lemmas.map(|clauses| Lemmas::new(atoms.collect(), rows(clauses)));
        Ok(proof)
    }
}

impl StoredAtom {
    fn new(atom: CenterAtom) -> Self {
        match atom {
            CenterAtom::CenterEdge(edge) => Self::CenterEdge(edge.ends()),
            CenterAtom::CenterTriangle(triangle) => Self::CenterTriangle(triangle),
            CenterAtom::Ends(member, round) => Self::Ends(member, round),
            CenterAtom::Within(member, round) => Self::Within(member, round),
            CenterAtom::Triangle(member, round, t) => Self::Triangle(member, round, t),
            CenterAtom::Flip(member, round, flip) => {
                Self::Flip(member, round, flip.remove().ends(), flip.insert().ends())
            }
        }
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

fn list<T, U>(items: Vec<T>, store: impl Fn(T) -> U) -> List<U> {
    Capped(items.into_iter().map(store).collect())
}

fn rows<T>(list: List<List<T>>) -> Vec<Vec<T>> {
    list.0.into_iter().map(|row| row.0).collect()
}
