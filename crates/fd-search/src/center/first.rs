//! A first centre, in time near linear in the crossings between the members.

use fd_bound::solver::Crossings;
use fd_tri::{Collection, Edge, EdgeId, Triangulation};

use crate::control::Control;

/// The first member, flipped for as long as that saves crossings with all members together. Those
/// of an edge with one member are raised to the `power`.
pub(crate) fn few_crossings(
    collection: &Collection,
    power: i32,
    control: &Control,
) -> Triangulation {
    let mut mesh = collection.members()[0].clone();
    let everywhere = vec![true; mesh.points().len()];
    let members: Vec<Crossings> =
        collection.members().iter().map(|member| Crossings::new(member, &everywhere)).collect();
    let mut crossed = Vec::new();
    let mut count = |edge: Edge| {
        let with = |member: &Crossings| {
            crossed.clear();
            member.list(edge, &mut crossed);
            (crossed.len() as f64).powi(power)
        };
        members.iter().map(with).sum::<f64>()
    };
    let mut counts = vec![None; mesh.edge_count()];
    let mut waiting: Vec<EdgeId> = mesh.edge_ids().collect();
    while let Some(id) = waiting.pop().filter(|_| control.check().is_ok()) {
        let Ok(flip) = mesh.peek_flip(id) else { continue };
        let before = *counts[id.index()].get_or_insert_with(|| count(flip.remove()));
        let after = count(flip.insert());
        if after < before {
            mesh.flip(id).expect("it can be flipped");
            counts[id.index()] = Some(after);
            waiting.extend(mesh.neighbours(id));
        }
    }
    mesh
}
