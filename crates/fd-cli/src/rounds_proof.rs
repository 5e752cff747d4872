//! A proof about rounds in words.

use fd_dag::RoundsProof;

use crate::job::Job;
use crate::words::count;

/// Why it takes at least `bound` rounds.
pub(crate) fn reason(job: &Job, proof: &RoundsProof, bound: usize) -> String {
    let fewer = count(bound.saturating_sub(1), "round");
    match proof {
        _ if bound == 0 => "start and target are the same".into(),
        RoundsProof::Crossings if bound == 1 => "start and target differ".into(),
        RoundsProof::Crossings => {
            format!("an edge of one end crosses more of the other than {fewer} can remove")
        }
        RoundsProof::Reachability(Some(triangle)) => {
            let mut corners = triangle.map(job.outer());
            corners.sort_unstable();
            let [a, b, c] = corners;
            format!("triangle {a}-{b}-{c} is out of the other end's reach in {fewer}")
        }
        RoundsProof::Reachability(None) => {
            format!("start and target are out of each other's reach in {fewer}")
        }
        RoundsProof::Sat(sat) => {
            let place = sat.vertices().map(|some| format!(" on {} of the points", some.len()));
            let limit = match proof.checkable_bound(bound) {
                less if less < bound => {
                    format!(" (without --certificate, `verify` can confirm only {less})")
                }
                _ => String::new(),
            };
            format!("a SAT solver refutes {fewer}{}{limit}", place.unwrap_or_default())
        }
        _ => proof.kind().into(),
    }
}
