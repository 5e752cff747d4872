//! The compact format, and the only module that knows bincode.
//!
//! A file is the magic number, the version as four little-endian bytes, a kind, and one of the
//! structures below in bincode's standard encoding. Changing them needs a new version.

use std::io::{self, Write};

use bincode::config::{self, Config};
use fd_proof::{Certificate, Cut, CutCertificate, CutSet, Node, Part, Proof};
use fd_tri::{Edge, Flip, Side, Triangle};
use serde::{Deserialize, Serialize};

use super::Export;
use crate::document::{Cells, Document, List, Origin, Places, Points};
use crate::error::{Error, Result};
use crate::limits::{self, Capped, MAX_POINTS, MAX_ROWS, MAX_TRIANGULATIONS};
use crate::trees::Notation;
use crate::{Numbering, Trees};

/// The high bit and the line ends show damage from a transfer as text.
const MAGIC: &[u8; 8] = b"\x89FDB\r\n\x1a\n";
const INSTANCE_VERSION: u32 = 1;
/// The latest that is read. A result is written in the earliest that holds it.
const RESULT_VERSION: u32 = 2;
const INSTANCE: u8 = b'I';
const RESULT: u8 = b'R';
/// Bytes of decoded numbers: room for ten triangulations of ten million points.
const DECODING_LIMIT: usize = u32::MAX as usize;
const NOTATIONS: [Notation; 3] = [Notation::Word, Notation::Newick, Notation::Sage];

/// Vertices are positions from 0.
#[derive(Serialize, Deserialize)]
struct StoredInstance<'a> {
    points: Capped<[f64; 2], MAX_POINTS>,
    heights: Capped<f64, MAX_POINTS>,
    first_number: u32,
    /// Empty if the numbers are consecutive.
    ids: Capped<u32, MAX_POINTS>,
    triangulations: Capped<Capped<Triangle, MAX_ROWS>, MAX_TRIANGULATIONS>,
    fixed: Capped<[u32; 2], MAX_ROWS>,
    /// Borrowed, because bincode would allocate for a string whatever length it claims.
    uid: Option<&'a str>,
    /// Empty, or for each triangulation its position in `NOTATIONS` and its leaves' labels.
    trees: Capped<(u8, Capped<&'a str, MAX_POINTS>), MAX_TRIANGULATIONS>,
}

#[derive(Serialize, Deserialize)]
struct StoredResult {
    flips: Capped<[[u32; 2]; 2], MAX_ROWS>,
    lower_bound: usize,
    /// The proof's tree in prefix order, so that decoding does not recurse.
    proof: Capped<Step, MAX_ROWS>,
}

#[derive(Serialize, Deserialize)]
enum Step {
    MissingEdges,
    Weights(Option<StoredWeights>),
    Search(usize),
    Parts(Capped<(Triangle, usize), MAX_ROWS>),
    // From version 2 on.
    Cuts(Option<StoredLeaf>),
    Branches(Option<Capped<StoredNode, MAX_ROWS>>),
}

type StoredWeights = (i64, Capped<(Triangle, i64), MAX_ROWS>);
/// Each cut has whether its end is the target, its set and its price.
type StoredLeaf = (StoredWeights, Capped<(bool, StoredSet, i64), MAX_ROWS>);

#[derive(Serialize, Deserialize)]
enum StoredSet {
    Edges(Capped<[u32; 2], MAX_ROWS>),
    Triangles(Capped<Triangle, MAX_ROWS>),
}

#[derive(Serialize, Deserialize)]
enum StoredNode {
    /// Whether its end is the target, and its flip.
    Branch(bool, [[u32; 2]; 2]),
    Leaf(StoredLeaf),
}

fn configuration() -> impl Config {
    config::standard().with_limit::<DECODING_LIMIT>()
}

pub(crate) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..4])
}

fn encode(
    mut out: &mut dyn Write,
    version: u32,
    kind: u8,
    content: impl Serialize,
) -> io::Result<()> {
    out.write_all(&[&MAGIC[..], &version.to_le_bytes(), &[kind]].concat())?;
    match bincode::serde::encode_into_std_write(content, &mut out, configuration()) {
        Ok(_) => Ok(()),
        Err(bincode::error::EncodeError::Io { inner, .. }) => Err(inner),
        Err(other) => Err(io::Error::other(other.to_string())),
    }
}

fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8], wanted: u8) -> Result<T> {
    let Some((version, [kind, body @ ..])) =
        bytes.strip_prefix(MAGIC).and_then(<[u8]>::split_first_chunk)
    else {
        return Err(Error::new(
            "it does not begin as flipdist's binary format does; it may have been copied as text",
        ));
    };
    let latest = if *kind == INSTANCE { INSTANCE_VERSION } else { RESULT_VERSION };
    let version = u32::from_le_bytes(*version);
    limits::check_version(version.into(), latest)?;
    match (version, *kind) {
        (1.., kind) if kind == wanted => {}
        (1.., RESULT) => return Err(Error::not_an_instance("a solution")),
        (1.., INSTANCE) => {
            return Err(Error::new(
                "it holds an instance, not a solution; give a result or a list of flips",
            ));
        }
        _ => return Err(damaged("its header is wrong")),
    }
    match bincode::serde::borrow_decode_from_slice(body, configuration()) {
        Ok((content, length)) if length == body.len() => Ok(content),
        Ok(_) => Err(damaged("there are bytes after its end")),
        Err(bincode::error::DecodeError::UnexpectedEnd { .. }) => Err(damaged("it is cut short")),
        Err(other) => Err(damaged(other)),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("the binary file is damaged: {cause}; write it again"))
}

pub(crate) fn write_instance(out: &mut dyn Write, export: &Export) -> io::Result<()> {
    let first = export.numbering.first();
    let ids = (0..export.points.len() as u32).filter(|_| first.is_none());
    let trees = export.trees.iter().map(|tree| {
        let position = NOTATIONS.iter().take_while(|&&known| known != tree.notation).count();
        (position as u8, Capped(tree.labels.iter().map(String::as_str).collect()))
    });
    let stored = StoredInstance {
        points: Capped(export.points.iter().map(|p| [p.x, p.y]).collect()),
        heights: Capped(export.heights.to_vec()),
        first_number: first.unwrap_or(0),
        ids: Capped(ids.map(|vertex| export.numbering.outer(vertex)).collect()),
        triangulations: Capped(export.triangulations.iter().cloned().map(Capped).collect()),
        fixed: Capped(export.fixed.clone()),
        uid: export.uid,
        trees: Capped(trees.collect()),
    };
    encode(out, INSTANCE_VERSION, INSTANCE, stored)
}

pub(crate) fn read_instance(bytes: &[u8]) -> Result<Document> {
    let stored: StoredInstance = decode(bytes, INSTANCE)?;
    let count = stored.points.0.len();
    if [stored.heights.0.len(), stored.ids.0.len()]
        .iter()
        .any(|&length| length != 0 && length != count)
    {
        return Err(damaged("its lists differ in length"));
    }
    let numbering = match &stored.ids.0[..] {
        [] if stored.first_number.checked_add(count as u32).is_some() => {
            Some(Numbering::counting_from(stored.first_number))
        }
        ids => Numbering::from_ids(ids),
    };
    let numbering = numbering.ok_or_else(|| damaged("its vertex numbers are wrong"))?;
    let mut points = Points::with_places(Places::named("points"));
    for (at, [x, y]) in stored.points.0.into_iter().enumerate() {
        points.push(x, y, stored.heights.0.get(at).copied(), 0)?;
    }
    let outer = |vertex| numbering.outer(vertex);
    let mut lists = Vec::new();
    for (at, Capped(mut triangles)) in stored.triangulations.0.into_iter().enumerate() {
        let origin = match &stored.trees.0[..] {
            [] => Some(Origin::Other),
            _ if triangles.len() + 2 != count || numbering.first() != Some(0) => None,
            trees => {
                trees.get(at).and_then(|(notation, labels)| tree(*notation, &labels.0, count - 1))
            }
        };
        let origin = origin.ok_or_else(|| damaged("its trees are wrong"))?;
        triangles.iter_mut().for_each(|triangle| *triangle = triangle.map(outer));
        lists.push(List {
            origin,
            ..List::element(format!("triangulations[{at}]"), Cells::Triangles(triangles))
        });
    }
    Ok(Document {
        // Trees bring their own polygon.
        points: Vec::from_iter(stored.trees.0.is_empty().then_some(points)),
        lists,
        fixed: stored.fixed.0.iter().map(|ends| ends.map(outer)).collect(),
        uid: stored.uid.map(String::from),
        numbering: Some(numbering),
        ..Document::default()
    })
}

fn tree(notation: u8, labels: &[&str], leaves: usize) -> Option<Origin> {
    let notation = *NOTATIONS.get(usize::from(notation))?;
    let is_sound = leaves >= 2 && (labels.is_empty() || labels.len() == leaves);
    let labels = labels.iter().map(|&label| label.into()).collect();
    is_sound.then_some(Origin::Tree(Trees { leaves: leaves as u32, notation, labels }))
}

pub(crate) fn write_result(
    out: &mut dyn Write,
    version: u32,
    (flips, lower_bound, proof): (&[Flip], usize, &Proof),
) -> io::Result<()> {
    let flips =
        Capped(flips.iter().map(|flip| [flip.remove().ends(), flip.insert().ends()]).collect());
    let mut steps = Vec::new();
    flatten(proof, &mut steps)?;
    encode(out, version, RESULT, StoredResult { flips, lower_bound, proof: Capped(steps) })
}

fn flatten(proof: &Proof, steps: &mut Vec<Step>) -> io::Result<()> {
    match proof {
        Proof::MissingEdges => steps.push(Step::MissingEdges),
        Proof::Weights(weights) => steps.push(Step::Weights(weights.as_ref().map(store_weights))),
        Proof::Cuts(leaf) => steps.push(Step::Cuts(leaf.as_ref().map(store_leaf).transpose()?)),
        Proof::Branches(nodes) => {
            let store = |nodes: &Vec<Node>| nodes.iter().map(store_node).collect::<io::Result<_>>();
            steps.push(Step::Branches(nodes.as_ref().map(store).transpose()?.map(Capped)));
        }
        Proof::Search { checkable_bound, checkable, .. } => {
            steps.push(Step::Search(*checkable_bound));
            flatten(checkable, steps)?;
        }
        Proof::Parts(parts) => {
            steps.push(Step::Parts(Capped(
                parts.iter().map(|p| (p.triangle(), p.lower_bound())).collect(),
            )));
            parts.iter().try_for_each(|part| flatten(part.proof(), steps))?;
        }
        _ => return Err(unknown_kind()),
    }
    Ok(())
}

fn unknown_kind() -> io::Error {
    io::Error::other("this kind of proof cannot be stored")
}

fn store_weights(certificate: &Certificate) -> StoredWeights {
    (certificate.scale(), Capped(certificate.weights().to_vec()))
}

fn store_leaf(certificate: &CutCertificate) -> io::Result<StoredLeaf> {
    let cut = |cut: &Cut| {
        let set = match cut.set() {
            CutSet::Edges(list) => {
                StoredSet::Edges(Capped(list.iter().map(|e| e.ends()).collect()))
            }
            CutSet::Triangles(list) => StoredSet::Triangles(Capped(list.clone())),
            _ => return Err(unknown_kind()),
        };
        Ok((cut.end() == Side::Target, set, cut.price()))
    };
    let cuts = certificate.cuts().iter().map(cut).collect::<io::Result<_>>()?;
    Ok((store_weights(certificate.weights()), Capped(cuts)))
}

fn store_node(node: &Node) -> io::Result<StoredNode> {
    match node {
        Node::Branch { end, flip, .. } => {
            let edges = [flip.remove(), flip.insert()].map(Edge::ends);
            Ok(StoredNode::Branch(*end == Side::Target, edges))
        }
        Node::Leaf(certificate) => store_leaf(certificate).map(StoredNode::Leaf),
        _ => Err(unknown_kind()),
    }
}

/// The flips, the lower bound and its proof.
pub(crate) fn read_result(bytes: &[u8]) -> Result<(Vec<Flip>, usize, Proof)> {
    let stored: StoredResult = decode(bytes, RESULT)?;
    let flips = stored.flips.0.into_iter().map(|[a, b]| Flip::new(a.into(), b.into()));
    let mut steps = stored.proof.0.into_iter();
    let proof = unflatten(&mut steps, 0).filter(|_| steps.next().is_none());
    let proof = proof.ok_or_else(|| damaged("its proof is malformed"))?;
    Ok((flips.collect(), stored.lower_bound, proof))
}

fn unflatten(steps: &mut impl Iterator<Item = Step>, depth: usize) -> Option<Proof> {
    const MAX_DEPTH: usize = 8;
    Some(match steps.next().filter(|_| depth < MAX_DEPTH)? {
        Step::MissingEdges => Proof::MissingEdges,
        Step::Weights(stored) => Proof::Weights(stored.map(load_weights)),
        Step::Cuts(stored) => Proof::Cuts(stored.map(load_leaf)),
        Step::Branches(stored) => {
            Proof::Branches(stored.map(|Capped(nodes)| nodes.into_iter().map(load_node).collect()))
        }
        Step::Search(checkable_bound) => {
            Proof::search(checkable_bound, unflatten(steps, depth + 1)?)
        }
        Step::Parts(Capped(parts)) => {
            let part =
                |(triangle, bound)| Some(Part::new(triangle, bound, unflatten(steps, depth + 1)?));
            Proof::Parts(parts.into_iter().map(part).collect::<Option<_>>()?)
        }
    })
}

fn load_weights((scale, Capped(weights)): StoredWeights) -> Certificate {
    Certificate::new(scale, weights)
}

fn load_leaf((weights, Capped(cuts)): StoredLeaf) -> CutCertificate {
    let cut = |(is_target, set, price)| match set {
        StoredSet::Edges(Capped(edges)) => {
            Cut::edges(end(is_target), edges.into_iter().map(Edge::from).collect(), price)
        }
        StoredSet::Triangles(Capped(triangles)) => Cut::triangles(end(is_target), triangles, price),
    };
    CutCertificate::new(load_weights(weights), cuts.into_iter().map(cut).collect())
}

fn load_node(node: StoredNode) -> Node {
    match node {
        StoredNode::Branch(is_target, [remove, insert]) => {
            Node::branch(end(is_target), Flip::new(remove.into(), insert.into()))
        }
        StoredNode::Leaf(leaf) => Node::Leaf(load_leaf(leaf)),
    }
}

fn end(is_target: bool) -> Side {
    if is_target { Side::Target } else { Side::Start }
}
