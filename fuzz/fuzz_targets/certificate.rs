//! The checker never confirms a bound above the distance that a breadth-first search finds.

#![no_main]

use std::sync::LazyLock;

use fd_proof::{Certificate, Cut, CutCertificate, Node, Part, Proof};
use fd_testkit::{Family, bfs_distance};
use fd_tri::{Edge, Flip, Instance, Side, Triangulation};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

static INSTANCES: LazyLock<Vec<(Instance, usize)>> = LazyLock::new(|| {
    let pairs = Family::ALL.into_iter().flat_map(|family| family.pairs(16, 5..=8));
    pairs.map(|pair| (pair.instance.clone(), bfs_distance(&pair.instance))).collect()
});

/// Mostly a triangle of the instance, since the checker would pass over most others.
fn triangle(bytes: &mut Unstructured, instance: &Instance) -> Result<[u32; 3]> {
    let own: Vec<_> = instance.start().triangles().chain(instance.target().triangles()).collect();
    Ok(match bytes.int_in_range(0..=7)? {
        0 => bytes.arbitrary()?,
        1..=3 => {
            bytes.arbitrary::<[u8; 3]>()?.map(|v| u32::from(v) % instance.points().len() as u32)
        }
        _ => *bytes.choose(&own)?,
    })
}

fn number(bytes: &mut Unstructured) -> Result<i64> {
    if bytes.ratio(1, 16)? { bytes.arbitrary() } else { bytes.int_in_range(-4..=4) }
}

fn weights(bytes: &mut Unstructured, instance: &Instance) -> Result<Certificate> {
    let (scale, count) = (number(bytes)?, bytes.int_in_range(0..=40)?);
    let weights = (0..count).map(|_| Ok((triangle(bytes, instance)?, number(bytes)?)));
    Ok(Certificate::new(scale, weights.collect::<Result<_>>()?))
}

/// One end, and its position in a pair.
fn end(bytes: &mut Unstructured) -> Result<(Side, usize)> {
    bytes.choose(&[(Side::Start, 0), (Side::Target, 1)]).copied()
}

/// Mostly a set of the mesh's edges.
fn edges(bytes: &mut Unstructured, mesh: &Triangulation) -> Result<Vec<Edge>> {
    let chosen: u32 = bytes.arbitrary()?;
    let own = mesh.edge_ids().filter(|id| chosen >> id.index() & 1 == 1).map(|id| mesh.edge(id));
    let other = bytes.ratio(1, 16)?.then(|| bytes.arbitrary::<[u32; 2]>()).transpose()?;
    Ok(own.chain(other.map(Edge::from)).collect())
}

fn leaf(bytes: &mut Unstructured, ends: &[Triangulation; 2]) -> Result<CutCertificate> {
    let instance = Instance::from_triangulations(ends[0].clone(), ends[1].clone()).unwrap();
    let weights = weights(bytes, &instance)?;
    let cuts = (0..bytes.int_in_range(0..=6)?).map(|_| {
        let ((end, at), price) = (end(bytes)?, number(bytes)?);
        if bytes.arbitrary()? {
            return Ok(Cut::edges(end, edges(bytes, &ends[at])?, price));
        }
        let triangles = (0..bytes.int_in_range(0..=12)?).map(|_| triangle(bytes, &instance));
        Ok(Cut::triangles(end, triangles.collect::<Result<_>>()?, price))
    });
    Ok(CutCertificate::new(weights, cuts.collect::<Result<_>>()?))
}

/// Mostly a whole tree of possible flips, whose leaves speak of their own ends.
fn nodes(bytes: &mut Unstructured, root: [Triangulation; 2]) -> Result<Vec<Node>> {
    let (mut nodes, mut pending) = (Vec::new(), vec![root]);
    while let Some(mut ends) = pending.pop() {
        let (end, at) = end(bytes)?;
        let id = bytes.choose_iter(ends[at].edge_ids())?;
        match (bytes.int_in_range(0..=31)?, ends[at].quadrilateral(id)) {
            (31, _) => {}
            (30, _) => pending.extend([ends.clone(), ends]),
            (16.., Some([a, b, c, d])) => {
                nodes.push(Node::branch(end, Flip::new(Edge::new(a, c), Edge::new(b, d))));
                pending.push(ends.clone());
                ends[at].flip(id).ok();
                pending.push(ends);
            }
            _ => nodes.push(Node::Leaf(leaf(bytes, &ends)?)),
        }
    }
    Ok(nodes)
}

fn proof(bytes: &mut Unstructured, instance: &Instance, depth: usize) -> Result<Proof> {
    let ends = || [instance.start().clone(), instance.target().clone()];
    Ok(match bytes.int_in_range(0..=if depth < 3 { 5 } else { 3 })? {
        0 => Proof::MissingEdges,
        1 => Proof::Weights(Some(weights(bytes, instance)?)),
        2 => Proof::Cuts(Some(leaf(bytes, &ends())?)),
        3 => Proof::Branches(Some(nodes(bytes, ends())?)),
        4 => Proof::search(number(bytes)? as usize, proof(bytes, instance, depth + 1)?),
        _ => {
            let parts = (0..bytes.int_in_range(0..=4)?).map(|_| {
                let (triangle, bound) = (triangle(bytes, instance)?, number(bytes)? as usize);
                Ok(Part::new(triangle, bound, proof(bytes, instance, depth + 1)?))
            });
            Proof::Parts(parts.collect::<Result<_>>()?)
        }
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = Unstructured::new(bytes);
    if let Ok((instance, distance)) = bytes.choose(&INSTANCES)
        && let Ok(proof) = proof(&mut bytes, instance, 0)
    {
        assert!(fd_proof::check(instance, &proof).unwrap_or(0) <= *distance, "{proof:?}");
    }
});
