//! Greedy rounds: each makes the flips that save the most crossings with the goal.

use fd_tri::{EdgeId, Triangulation};
use rayon::prelude::*;

use crate::end::End;
use crate::quad::Quad;
use crate::watch::{Halt, Watch};

/// The flips from `from` to `goal`, unless it comes to a place where no flip saves a crossing.
pub(crate) fn rounds(
    from: &Triangulation,
    goal: &End,
    watch: Watch,
) -> Result<Option<Vec<Quad>>, Halt> {
    let mut mesh = from.clone();
    let count = |edge| watch.check(0).map(|()| goal.crossings(edge, u32::MAX));
    let mut changed: Vec<EdgeId> = mesh.edge_ids().collect();
    let now: Result<Vec<u32>, Halt> =
        changed.par_iter().with_min_len(1024).map(|&id| count(mesh.edge(id))).collect();
    let mut now = now?;
    let mut flipped = now.clone();
    let mut taken_in = vec![0; now.len()];
    let mut quads = Vec::new();
    for round in 1_u32.. {
        changed.retain(|id| now[id.index()] > 0);
        let after = |&id: &EdgeId| match mesh.peek_flip(id) {
            Ok(flip) => count(flip.insert()),
            Err(_) => Ok(u32::MAX),
        };
        let counts: Result<Vec<u32>, Halt> =
            changed.par_iter().with_min_len(256).map(after).collect();
        changed.iter().zip(counts?).for_each(|(id, count)| flipped[id.index()] = count);

        // A flip that is passed over has a neighbour that is made, so it comes back as changed.
        let mut useful = std::mem::take(&mut changed);
        useful.retain(|id| flipped[id.index()] < now[id.index()]);
        if useful.is_empty() {
            break;
        }
        useful.sort_by_cached_key(|id| {
            let [now, flipped] = [now[id.index()], flipped[id.index()]].map(u64::from);
            // The squares favour long edges, which are the ones that set the number of rounds.
            std::cmp::Reverse((now * now - flipped * flipped, now))
        });
        for id in useful {
            if taken_in[id.index()] == round {
                continue;
            }
            quads.extend(mesh.quadrilateral(id).map(Quad::new));
            mesh.flip(id).expect("no neighbour has changed since it was tried");
            now[id.index()] = flipped[id.index()];
            for side in mesh.neighbours(id) {
                if std::mem::replace(&mut taken_in[side.index()], round) != round {
                    changed.push(side);
                }
            }
        }
    }
    Ok(now.iter().all(|&crossings| crossings == 0).then_some(quads))
}
