//! The clauses of a [`Graph`], with a variable for each triangle, edge and flip in each round.
//!
//! - A given triangle is there at its moment, and a triangle that is there has its edges.
//! - A flip has its old triangles before it and its new ones after it. The edge that it removes is
//!   gone after it, which keeps any other flip of the round away from its triangles.
//! - A triangle that comes is made by a flip, and one that goes is used up by a flip.
//!
//! Every schedule within the graph satisfies each of these. So any selection of them that is
//! unsatisfiable is a proof, and that is all that a relaxation is.

use std::ops::Range;

use fd_dag::{Atom, Lemmas};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cnf::Cnf;
use crate::graph::Graph;
use crate::quad::{Quad, Round};
use crate::watch::{Halt, Watch};

/// One variable for each of some rounds.
#[derive(Clone, Default)]
struct Row {
    first: i32,
    rounds: Range<Round>,
}

impl Row {
    fn new(cnf: &mut Cnf, rounds: Range<Round>) -> Self {
        Self { first: cnf.fresh(rounds.len()), rounds }
    }

    /// `None` where the statement is known to be false.
    fn at(&self, round: Round) -> Option<i32> {
        self.rounds.contains(&round).then(|| self.first + (round - self.rounds.start) as i32)
    }

    fn all(&self) -> impl Iterator<Item = (Round, i32)> + use<> {
        self.rounds.clone().zip(self.first..)
    }
}

pub(crate) struct Formula {
    pub(crate) cnf: Cnf,
    nodes: Vec<Row>,
    edges: Vec<Row>,
    links: Vec<Row>,
}

impl Formula {
    /// The clauses for the triangles on `vertices`. Without vertices they are for all triangles,
    /// and the models are the graph's schedules.
    pub(crate) fn new(graph: &Graph, vertices: Option<&[u32]>, watch: Watch) -> Result<Self, Halt> {
        let inside: Option<FxHashSet<&u32>> = vertices.map(|vertices| vertices.iter().collect());
        let is_inside = |vertex| inside.as_ref().is_none_or(|inside| inside.contains(vertex));
        let tracked: Vec<bool> =
            graph.nodes.iter().map(|node| node.corners.iter().all(is_inside)).collect();
        let mut formula = Self::variables(graph, &tracked, watch)?;
        formula.add_edges(graph, watch)?;
        formula.add_flips(graph, watch)?;
        (0..2).try_for_each(|side| formula.add_changes(graph, &tracked, side, watch))?;
        if !graph.is_feasible() {
            formula.cnf.add([]);
        }
        Ok(formula)
    }

    /// About as many variables as the whole formula has.
    pub(crate) fn size(graph: &Graph) -> usize {
        2 * graph.links.iter().map(|link| graph.span(link).len()).sum::<usize>()
    }

    fn variables(graph: &Graph, tracked: &[bool], watch: Watch) -> Result<Self, Halt> {
        let (mut cnf, mut is_used) = (Cnf::default(), tracked.to_vec());
        let mut links = Vec::with_capacity(graph.links.len());
        for (step, link) in graph.links.iter().enumerate() {
            watch.tick(step, cnf.bytes())?;
            let nodes = link.nodes.as_flattened();
            let is_needed = nodes.iter().any(|&node| tracked[node as usize]);
            nodes.iter().for_each(|&node| is_used[node as usize] |= is_needed);
            links.push(Row::new(&mut cnf, if is_needed { graph.span(link) } else { 0..0 }));
        }
        let mut lives = vec![0..0; graph.edges.len()];
        let mut nodes = Vec::with_capacity(graph.nodes.len());
        for (step, (node, is_used)) in graph.nodes.iter().zip(is_used).enumerate() {
            watch.tick(step, cnf.bytes())?;
            let life = if is_used { graph.life(node) } else { 0..0 };
            for half in node.halves.into_iter().filter(|_| !life.is_empty()) {
                let known = &mut lives[half as usize / 2];
                let start = if known.end == 0 { life.start } else { life.start.min(known.start) };
                *known = start..life.end.max(known.end);
            }
            nodes.push(Row::new(&mut cnf, life));
        }
        let edges = lives.into_iter().map(|life| Row::new(&mut cnf, life)).collect();
        Ok(Self { cnf, nodes, edges, links })
    }

    fn add_edges(&mut self, graph: &Graph, watch: Watch) -> Result<(), Halt> {
        for (step, (node, row)) in graph.nodes.iter().zip(&self.nodes).enumerate() {
            watch.tick(step, self.cnf.bytes())?;
            for (moment, there) in row.all() {
                for half in node.halves {
                    let edge = self.edges[half as usize / 2].at(moment);
                    self.cnf.add([-there].into_iter().chain(edge));
                }
            }
        }
        Ok(())
    }

    fn add_flips(&mut self, graph: &Graph, watch: Watch) -> Result<(), Halt> {
        for (step, (link, row)) in graph.links.iter().zip(&self.links).enumerate() {
            watch.tick(step, self.cnf.bytes())?;
            for (round, made) in row.all() {
                for (side, [own, other]) in
                    [[round - 1, round], [round, round - 1]].into_iter().enumerate()
                {
                    for node in link.nodes[side] {
                        self.cnf.add([-made].into_iter().chain(self.nodes[node as usize].at(own)));
                    }
                    if let Some(edge) = self.edges[link.diagonals[side] as usize].at(other) {
                        self.cnf.add([-made, -edge]);
                    }
                }
            }
        }
        Ok(())
    }

    /// A triangle that is there stays one moment nearer to `side`, or a flip stands in between.
    fn add_changes(
        &mut self,
        graph: &Graph,
        tracked: &[bool],
        side: usize,
        watch: Watch,
    ) -> Result<(), Halt> {
        let changes = graph.links_by_node(1 - side);
        for (at, node) in (0..).zip(&graph.nodes).filter(|&(at, _)| tracked[at as usize]) {
            watch.tick(at as usize * 8, self.cnf.bytes())?;
            let row = &self.nodes[at as usize];
            for (moment, there) in row.all() {
                let distance = [moment, graph.rounds - moment][side];
                if node.is_given[side] && distance == node.distance[side] {
                    self.cnf.add([there]);
                    continue;
                }
                // Only a given triangle is at distance 0, so the moment before is never negative.
                let (nearer, round) =
                    if side == 0 { (moment - 1, moment) } else { (moment + 1, moment + 1) };
                let flips = changes.of(at).iter().filter_map(|&l| self.links[l as usize].at(round));
                self.cnf.add([-there].into_iter().chain(row.at(nearer)).chain(flips));
            }
        }
        Ok(())
    }

    /// The flips of a model with their rounds, in order.
    pub(crate) fn flips(&self, graph: &Graph, holds: impl Fn(i32) -> bool) -> Vec<(Round, Quad)> {
        let mut flips = Vec::new();
        for (link, row) in graph.links.iter().zip(&self.links) {
            let made = row.all().filter(|&(_, variable)| holds(variable));
            flips.extend(made.map(|(round, _)| (round, graph.quad(link))));
        }
        flips.sort_unstable();
        flips
    }

    /// What each variable means, in their order.
    pub(crate) fn atoms<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Atom> + 'a {
        let flips = graph.links.iter().zip(&self.links).flat_map(|(link, row)| {
            row.rounds.clone().map(|round| Atom::Flip(round, graph.quad(link).flip()))
        });
        let triangles = (graph.nodes.iter().zip(&self.nodes))
            .flat_map(|(node, row)| row.rounds.clone().map(|at| Atom::Triangle(at, node.corners)));
        let edges = (graph.edges.iter().zip(&self.edges))
            .flat_map(|(&edge, row)| row.rounds.clone().map(move |at| Atom::Edge(at, edge)));
        flips.chain(triangles).chain(edges)
    }

    /// The clauses in terms of their own atoms, so that they outlive this numbering.
    pub(crate) fn name(&self, graph: &Graph, clauses: &Cnf) -> Lemmas {
        let mut used: Vec<i32> = clauses.clauses().flatten().map(|literal| literal.abs()).collect();
        used.sort_unstable();
        used.dedup();
        let is_used = |(_, variable): &(Atom, i32)| used.binary_search(variable).is_ok();
        let atoms = self.atoms(graph).zip(1..).filter(is_used).map(|(atom, _)| atom).collect();
        let rename = |&literal: &i32| {
            literal.signum() * used.partition_point(|&v| v <= literal.abs()) as i32
        };
        Lemmas::new(atoms, clauses.clauses().map(|c| c.iter().map(rename).collect()).collect())
    }

    /// The lemmas in this numbering, if it has all their variables.
    pub(crate) fn number(&self, graph: &Graph, lemmas: &Lemmas) -> Option<Cnf> {
        let key = |atom| match atom {
            Atom::Triangle(round, mut corners) => {
                corners.sort_unstable();
                Atom::Triangle(round, corners)
            }
            other => other,
        };
        let mut known: FxHashMap<Atom, Option<i32>> =
            lemmas.atoms().iter().map(|&atom| (key(atom), None)).collect();
        for (atom, variable) in self.atoms(graph).zip(1..) {
            known.entry(key(atom)).and_modify(|known| *known = Some(variable));
        }
        let variables: Vec<Option<i32>> =
            lemmas.atoms().iter().map(|&atom| known[&key(atom)]).collect();
        let number = |&literal: &i32| {
            let variable = variables.get((literal.unsigned_abs() as usize).checked_sub(1)?)?;
            Some(literal.signum() * (*variable)?)
        };
        let mut cnf = Cnf::default();
        for clause in lemmas.clauses() {
            cnf.add(clause.iter().map(number).collect::<Option<Vec<i32>>>()?);
        }
        Some(cnf)
    }
}
