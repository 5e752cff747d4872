//! Chooses among the ways to read and number the points, by what makes the triangulations valid.

use std::cmp::Reverse;

use fd_tri::Triangulation;

use super::build::Entry;
use super::geometry::{PlaceKey, leaves_most_unused, place_key};
use super::shared::{SharedPoints, height_note, point_set};
use crate::document::{Document, Origin, Points, Reading, Rows};
use crate::error::{Error, Result};
use crate::{Numbering, ReadOptions, Trees};

/// A probe is a triangulation on which the readings are tried. After so many, the likeliest is taken.
const MAX_PROBES: usize = 3;

/// One reading of the points with one numbering.
struct Candidate<'a> {
    points: &'a Points,
    numbering: Numbering,
}

impl Candidate<'_> {
    fn fits(&self, reading: &Reading) -> bool {
        reading.cells.stray(&self.numbering, self.points.xy.len()).is_none()
    }

    /// How well it has a point for each number. Greater is better.
    fn score(&self, probes: &[&Entry]) -> impl Ord + use<> {
        let readings = || probes.iter().map(|probe| &probe.list.readings);
        let likeliest = readings().filter(|all| self.fits(&all[0])).count();
        let fits: Vec<bool> = readings().map(|all| all.iter().any(|r| self.fits(r))).collect();
        let first = fits.iter().position(|&fits| fits);
        // Where all have a stray number, the fewest strays give the most telling error.
        let numbers = readings().filter(|_| first.is_none()).flat_map(|all| all[0].cells.flat().0);
        let strays = numbers.filter(|&&n| self.numbering.inner(n) as usize >= self.points.xy.len());
        (
            fits.iter().filter(|&&fits| fits).count(),
            likeliest,
            first.map(Reverse),
            Reverse(strays.count()),
        )
    }

    /// The choice that is open if `self` and a later `other` are both valid, with its remedy.
    fn doubt(&self, other: &Self, probe: &Entry) -> Option<&'static str> {
        let is_by_id = self.points.ids.as_ref() == Some(&self.numbering);
        if self.points.omission != other.points.omission {
            other.points.omission.or(self.points.omission)
        } else if !std::ptr::eq(self.points, other.points) {
            other.points.doubt.or(self.points.doubt)
        } else if is_by_id {
            (!self.points.are_ids_named && self.numbering.first().is_none()).then_some(
                "whether they refer to its first column or to its rows; call the column id, or count \
                 the rows with --index-base 0 or --index-base 1",
            )
        } else {
            (probe.list.origin == Origin::Table).then_some(
                "whether its points count from 0 or from 1; say which with --index-base 0 or --index-base 1",
            )
        }
    }
}

impl SharedPoints {
    pub(crate) fn choose(
        name: &str,
        document: Document,
        entries: &[&Entry],
        options: &ReadOptions,
    ) -> Result<Self> {
        let shared = Self::likeliest(name, document, entries, options)?;
        // Files are written alike, so one that does not begin with `0,1,2` shows that none has a header.
        let mut given = entries.iter().filter(|entry| !entry.list.is_delaunay());
        let is_open =
            given.all(|entry| matches!(entry.list.readings[0].rows, Rows::MayHaveHeader { .. }));
        Ok(Self { has_header: if is_open { options.header } else { Some(false) }, ..shared })
    }

    /// Takes the likeliest reading of the points under which the triangulations are valid.
    fn likeliest(
        name: &str,
        mut document: Document,
        entries: &[&Entry],
        options: &ReadOptions,
    ) -> Result<Self> {
        let trees = entries.iter().find(|e| e.file == name).and_then(|entry| entry.trees());
        document.points.extend(trees.map(|trees| Points::polygon(trees.leaves + 1)));
        let build = |candidate: &Candidate| {
            let shared = Self::new(name, candidate, &document, trees, options);
            let mut shared = shared.map_err(|error| error.in_file(name))?;
            if let Some(first) = entries.iter().find(|entry| entry.uses_shared_points()) {
                let numbers = first.list.readings[0].cells.flat().0.iter();
                shared.used_first =
                    shared.corners(numbers.map(|&number| shared.numbering.inner(number)));
            }
            Ok(shared)
        };
        let mut candidates = candidates(&document, options);
        if candidates.is_empty() {
            let cause =
                "it holds no points; give the points first, or put the .node file beside it";
            return Err(Error::new(cause).in_file(name));
        }
        let probes: Vec<&Entry> =
            entries.iter().copied().filter(|e| e.uses_shared_points()).collect();
        keep_best_fitting(&mut candidates, &probes);

        if options.polygon.is_some() && candidates.len() > 1 {
            // Without vertex 0 or N, both ways to count give the same diagonals but for a turn.
            let note = "neither vertex 0 nor the last occurs, so they count from 0; --index-base 1 changes that";
            let mut shared = build(&candidates[0])?;
            shared.notes.extend((!probes.is_empty()).then(|| note.into()));
            return Ok(shared);
        }
        let probes = &probes[..probes.len().min(if candidates.len() > 1 { MAX_PROBES } else { 0 })];
        for probe in probes {
            let valid = |candidate| {
                build(candidate)
                    .ok()
                    .and_then(|shared| Some((shared.build(probe).ok()?.mesh, shared)))
            };
            let found = candidates.iter().enumerate().find_map(|(at, c)| Some((at, valid(c)?)));
            let Some((at, (mesh, shared))) = found else { continue };
            let doubts = candidates[at + 1..]
                .iter()
                .filter_map(|rival| Some((rival, candidates[at].doubt(rival, probe)?)));
            for (rival, doubt) in doubts.clone() {
                let fails = |other: &SharedPoints, probe| {
                    other.build(probe).is_err() && shared.build(probe).is_ok()
                };
                if valid(rival).is_some_and(|(own, other)| {
                    corners(&own) != corners(&mesh) && !probes.iter().any(|p| fails(&other, p))
                }) {
                    return Err(Error::new(format_args!("the triangulations are valid {doubt}"))
                        .in_file(name));
                }
            }
            if leaves_most_unused(&mesh) && (at > 0 || doubts.count() > 0) {
                let cause = "most of its points would be unused, so how to read them is not guessed; \
                    say it with --index-base, --header or --point-columns";
                return Err(Error::new(cause).in_file(name));
            }
            return Ok(shared);
        }
        let mut shared = build(&candidates[0])?;
        // With no vertex numbers to go by, the other readings are at least named.
        let doubt = candidates.iter().find_map(|own| own.points.omission.or(own.points.doubt));
        let is_blind = !entries.iter().any(|entry| entry.uses_shared_points());
        shared.notes.extend(
            doubt.filter(|_| is_blind).map(|doubt| format!("{name}: nothing shows {doubt}")),
        );
        Ok(shared)
    }

    fn new(
        name: &str,
        candidate: &Candidate,
        document: &Document,
        trees: Option<&Trees>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let (read, points) = (candidate.points, point_set(candidate.points)?);
        let mut notes = document.notes.clone();
        let mut suspicion = read.note.as_ref().map(|note| format!("{name}: {note}"));
        notes.extend(suspicion.clone());
        if let Some(note) = height_note(name, read) {
            suspicion.get_or_insert_with(|| note.clone());
            notes.push(note);
        }
        Ok(Self {
            heights: read.z.clone(),
            points_header: read.header,
            numbering: candidate.numbering.clone(),
            is_numbering_forced: options.index_base.is_some(),
            is_doubles: options.exact_doubles,
            is_polygon: options.polygon.is_some(),
            fixed: document.fixed.clone(),
            holes: document.holes.clone(),
            trees: trees.cloned(),
            notes,
            suspicion,
            ..Self::bare(name, if options.exact_doubles { points.as_doubles() } else { points })
        })
    }
}

/// The triangles by their coordinates, to compare them across readings.
fn corners(mesh: &Triangulation) -> Vec<[PlaceKey; 3]> {
    let mut all = Vec::from_iter(
        mesh.triangles().map(|t| t.map(|v| place_key(mesh.points().typed()[v as usize]))),
    );
    all.sort_unstable();
    all
}

fn candidates<'a>(document: &'a Document, options: &ReadOptions) -> Vec<Candidate<'a>> {
    let stated = document.numbering.clone().or(options.index_base.map(Numbering::counting_from));
    let mut candidates = Vec::new();
    for points in &document.points {
        let mut numberings = Vec::from_iter(stated.clone());
        if stated.is_none() {
            numberings.extend(points.ids.clone());
            let bases = [0, 1].map(Numbering::counting_from);
            numberings.extend(bases.into_iter().filter(|base| points.ids.as_ref() != Some(base)));
        }
        candidates.extend(numberings.into_iter().map(|numbering| Candidate { points, numbering }));
    }
    candidates
}

fn keep_best_fitting(candidates: &mut Vec<Candidate>, probes: &[&Entry]) {
    if candidates.len() > 1 {
        let scores: Vec<_> = candidates.iter().map(|candidate| candidate.score(probes)).collect();
        let mut is_best = scores.iter().map(|score| Some(score) == scores.iter().max());
        candidates.retain(|_| is_best.next() == Some(true));
    }
}
