//! A lower bound as a DIMACS formula with a DRAT proof, for checkers that know nothing of flips.

use std::io::{self, Write};

use fd_bound::solver::Region;
use fd_dag::{Atom, RoundsProof};
use fd_search::Options;
use fd_search::internal::Limits;
use fd_tri::{Instance, Triangle};
use rustc_hash::FxHashMap;

use crate::check::{CheckError, cone_of, pruned, refuted_rounds};
use crate::closure;
use crate::cnf::Cnf;
use crate::cone::{Cone, MOST_ROUNDS};
use crate::end::End;
use crate::formula::Formula;
use crate::graph::Graph;
use crate::quad::{Round, sides};
use crate::rup;
use crate::sat::Sat;
use crate::watch::{Halt, Watch};

/// A formula that any schedule with fewer rounds than a bound would satisfy, and a proof that
/// nothing does.
#[derive(Clone, Debug)]
pub struct Refutation {
    rounds: Round,
    /// Whether an atom speaks of its round or any before it.
    is_cumulative: bool,
    /// Whether the atoms count the rounds from the target.
    is_reversed: bool,
    atoms: Vec<Atom>,
    formula: Cnf,
    lemmas: Cnf,
}

impl Refutation {
    /// Spells out the `proof` of a `bound` of 1 or more, and checks it. If the SAT solver's lemmas
    /// were left out, it runs again.
    pub fn new(
        instance: &Instance,
        bound: usize,
        proof: &RoundsProof,
        options: &Options,
    ) -> Result<Self, CheckError> {
        let limits = Limits::new(options);
        let (watch, ends) = (Watch::new(&limits), End::both(instance));
        let (rounds, too_weak) = (refuted_rounds(bound)?, CheckError::TooWeak(bound));
        let of_triangle = |triangle: Option<Triangle>| {
            let region = Region::new(instance.start());
            let (triangle, cone) = cone_of(triangle.ok_or(too_weak)?, &ends, &region, rounds)?;
            Self::of_cone(cone, triangle, ends[0].has(triangle), watch).map_err(CheckError::from)
        };
        let refutation = match proof {
            RoundsProof::Crossings => of_triangle(crossed_triangle(&ends, rounds))?,
            RoundsProof::Reachability(Some(triangle)) if rounds <= MOST_ROUNDS => {
                of_triangle(Some(*triangle))?
            }
            RoundsProof::Sat(proof) => {
                let graph = pruned(&ends, rounds, watch)?;
                Self::of_graph(&graph, proof.vertices(), proof.lemmas(), watch)?
            }
            _ => {
                // What pruning would drop is left for the checker to find.
                let graph = closure::whole(&ends, rounds, watch)?;
                match graph.stranded().filter(|_| rounds <= MOST_ROUNDS) {
                    None => Self::of_graph(&graph, None, None, watch)?,
                    stranded => of_triangle(stranded)?,
                }
            }
        };
        let holds = rup::refutes(&refutation.formula, &refutation.lemmas, watch)?;
        if holds { Ok(refutation) } else { Err(too_weak) }
    }

    fn of_graph(
        graph: &Graph,
        vertices: Option<&[u32]>,
        lemmas: Option<&fd_dag::Lemmas>,
        watch: Watch,
    ) -> Result<Self, CheckError> {
        let watch = watch.beside(graph.bytes());
        let formula = Formula::new(graph, vertices, watch)?;
        let lemmas = match lemmas {
            Some(lemmas) => formula.number(graph, lemmas).ok_or(CheckError::UnknownVariable)?,
            None => {
                let mut sat = Sat::new(&formula.cnf, true, watch)?;
                sat.solve(usize::MAX)?;
                sat.take_lemmas().unwrap_or_default()
            }
        };
        let (rounds, atoms) = (graph.rounds, formula.atoms(graph).collect());
        Ok(Self {
            rounds,
            is_cumulative: false,
            is_reversed: false,
            atoms,
            formula: formula.cnf,
            lemmas,
        })
    }

    /// A triangle needs one of the flips that make it, and a flip needs its old triangles. Of the
    /// two, only one that is out of reach is followed. Unit propagation refutes this.
    fn of_cone(
        mut cone: Cone,
        triangle: Triangle,
        is_reversed: bool,
        watch: Watch,
    ) -> Result<Self, Halt> {
        let (rounds, mut formula, mut names) = (cone.rounds, Cnf::default(), Names::default());
        formula.add([names.of(Atom::Triangle(rounds, triangle))]);
        let mut next = 0;
        while let Some(&atom) = names.atoms.get(next) {
            next += 1;
            watch.tick(next, 64 * names.atoms.len() + 8 * formula.literals.len())?;
            let Atom::Triangle(moment, triangle) = atom else { continue };
            let mut clause = vec![-(next as i32)];
            let [earliest, left] = cone.crossing_rule(triangle);
            let moment = moment.min(rounds.saturating_sub(left));
            if earliest == 0 && left <= rounds {
                continue;
            }
            let makers =
                if moment < earliest || left > rounds { Vec::new() } else { cone.makers(triangle) };
            for (quad, last) in makers {
                let (round, known) = (last.min(moment), names.atoms.len());
                let flip = names.of(Atom::Flip(round, quad.flip()));
                clause.push(flip);
                if names.atoms.len() > known {
                    let mut old = quad.old();
                    old.sort_by_key(|&t| std::cmp::Reverse(cone.earliest(t)));
                    let is_late =
                        cone.may_exist(old[0], round - 1, usize::MAX, watch)? == Some(false);
                    formula.add([
                        -flip,
                        names.of(Atom::Triangle(round - 1, old[usize::from(!is_late)])),
                    ]);
                }
            }
            formula.add(clause);
        }
        formula.variables = names.atoms.len();
        Ok(Self {
            rounds,
            is_cumulative: true,
            is_reversed,
            atoms: names.atoms,
            formula,
            lemmas: Cnf::default(),
        })
    }

    /// Writes the formula. Its comments say what each variable means, with vertices as `rename`
    /// gives them.
    pub fn write_dimacs(&self, out: &mut dyn Write, rename: impl Fn(u32) -> u32) -> io::Result<()> {
        let origin = if self.is_reversed { "target" } else { "start" };
        let when = if self.is_cumulative { "by" } else { "at" };
        writeln!(
            out,
            "c flipdist: every schedule of at most {} rounds satisfies this.",
            self.rounds
        )?;
        writeln!(out, "c Rounds count from the {origin}. The crossing rule is taken as given.")?;
        for (variable, &atom) in (1..).zip(&self.atoms) {
            match atom {
                Atom::Edge(round, edge) => {
                    writeln!(out, "c {variable} edge {} {when} {round}", edge.map(&rename))?;
                }
                Atom::Triangle(round, triangle) => {
                    let [a, b, c] = triangle.map(&rename);
                    writeln!(out, "c {variable} triangle {a}-{b}-{c} {when} {round}")?;
                }
                Atom::Flip(round, flip) => {
                    writeln!(out, "c {variable} flip {} {when} {round}", flip.map(&rename))?;
                }
                _ => {}
            }
        }
        writeln!(out, "p cnf {} {}", self.formula.variables, self.formula.clauses().count())?;
        self.formula.write(out)
    }

    /// Writes the proof, as DRAT in text. Every step follows by unit propagation.
    pub fn write_drat(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lemmas.write(out)?;
        writeln!(out, "0")
    }
}

/// Numbers atoms as they come.
#[derive(Default)]
struct Names {
    atoms: Vec<Atom>,
    variables: FxHashMap<Atom, i32>,
}

impl Names {
    fn of(&mut self, atom: Atom) -> i32 {
        *self.variables.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.atoms.len() as i32
        })
    }
}

/// A triangle of one end that the crossing rule puts more than `rounds` from the other.
fn crossed_triangle(ends: &[End; 2], rounds: Round) -> Option<Triangle> {
    (0..2).find_map(|side| {
        let is_far = |edge| ends[1 - side].rounds_to(edge, rounds + 1) > rounds;
        ends[side].mesh.triangles().find(|&triangle| sides(triangle).into_iter().any(is_far))
    })
}
