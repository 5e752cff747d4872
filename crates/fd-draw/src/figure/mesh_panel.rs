//! One triangulation, whole or close up, with marks on it.

use std::f64::consts::TAU;

use fd_tri::{Edge, EdgeId, Flip, Triangulation};
use rustc_hash::FxHashMap;

use crate::Drawing;
use crate::plane::{Plane, Window, outline};
use crate::sheet::Frame;
use crate::style::{GREY, INK, Pen, REGION, Role, YELLOW};
use crate::svg::{Font, Path, Svg, Xy};

/// Room around the mesh for the vertex numbers.
const PADDING: f64 = 20.0;
/// All vertices are numbered if they lie this many pixels apart on average.
const LABEL_SPACING: f64 = 30.0;

/// What is pointed out in a panel.
#[derive(Default)]
pub(super) struct Marks {
    pub(super) quadrilaterals: Vec<[u32; 4]>,
    pub(super) edges: Vec<(Edge, Pen)>,
    pub(super) rings: Vec<(u32, Pen)>,
}

impl Marks {
    pub(super) fn of_flips(flips: &[Flip]) -> Self {
        let mut marks = Self::default();
        for flip in flips {
            let ([a, c], [b, d]) = (flip.remove().ends(), flip.insert().ends());
            marks.quadrilaterals.push([a, b, c, d]);
            marks.edges.extend([(flip.insert(), Pen::INSERT), (flip.remove(), Pen::REMOVE)]);
        }
        marks
    }

    fn vertices(&self) -> impl Iterator<Item = u32> + Clone {
        let ends = self.edges.iter().flat_map(|(edge, _)| edge.ends());
        self.quadrilaterals.iter().flatten().copied().chain(ends)
    }
}

pub(super) struct MeshPanel<'a> {
    drawing: &'a Drawing<'a>,
    plane: &'a Plane,
    size: Xy,
    centre: Xy,
    scale: f64,
    is_close_up: bool,
}

impl<'a> MeshPanel<'a> {
    /// All of the region in a panel of this width, which is about as high as its shape needs.
    pub(super) fn whole(drawing: &'a Drawing, plane: &'a Plane, width: f64) -> Self {
        let Window { centre, size: [across, down] } = plane.whole;
        let room = width - 2.0 * PADDING;
        let scale = (room / across).min(if drawing.as_trees { 0.7 } else { 1.0 } * room / down);
        let size = [width, down * scale + 2.0 * PADDING];
        Self { drawing, plane, size, centre, scale, is_close_up: false }
    }

    /// The surroundings of the marks, of which there must be some.
    pub(super) fn close_up(
        drawing: &'a Drawing,
        plane: &'a Plane,
        size: Xy,
        marks: &Marks,
    ) -> Self {
        let window = Window::around(marks.vertices().map(|v| plane.at(v)));
        let fit = |axis: usize| 0.62 * size[axis] / window.size[axis].max(f64::EPSILON);
        Self {
            drawing,
            plane,
            size,
            centre: window.centre,
            scale: fit(0).min(fit(1)),
            is_close_up: true,
        }
    }

    pub(super) fn size(&self) -> Xy {
        self.size
    }

    /// Whether the vertices of the whole mesh are far enough apart to be numbered.
    pub(super) fn is_legible(&self) -> bool {
        self.spacing(self.plane.vertices.len()) >= LABEL_SPACING
    }

    pub(super) fn draw(&self, caption: [String; 2], mesh: &Triangulation, marks: &Marks) -> Frame {
        let visible: Vec<u32> =
            self.plane.vertices.iter().copied().filter(|&v| self.may_show(&[self.at(v)])).collect();
        let spacing = self.spacing(visible.len());
        let weight = (spacing / 60.0).sqrt().clamp(0.25, 1.0);
        let mut svg = Svg::default();

        self.draw_region(&mut svg, mesh);
        for corners in &marks.quadrilaterals {
            svg.fill(&Path::line(corners.map(|v| self.at(v))), YELLOW);
        }
        self.draw_edges(&mut svg, mesh, weight);
        for &(edge, pen) in &marks.edges {
            svg.stroke(&Path::line(edge.ends().map(|v| self.at(v))), pen.scaled(weight.max(0.7)));
        }
        if spacing >= 10.0 {
            svg.dots(visible.iter().map(|&v| self.at(v)), INK, 5.5 * weight);
        }
        for &(vertex, pen) in &marks.rings {
            svg.plate(self.at(vertex), [17.0; 2], 8.5, "none", Some(pen));
        }
        let labelled = if spacing >= LABEL_SPACING { &visible[..] } else { &[] };
        self.draw_labels(&mut svg, mesh, marks, labelled);
        if self.is_close_up {
            let (centre, size) =
                (self.size.map(|side| side / 2.0), self.size.map(|side| side - 1.0));
            svg.plate(centre, size, 0.0, "none", Some(Pen::solid(GREY, 1.0)));
        }
        Frame { caption, size: self.size, content: svg }
    }

    /// Shows in a frame of this panel what `close_up` covers.
    pub(super) fn locate(&self, close_up: &Self, frame: &mut Frame) {
        let size = close_up.size.map(|side| (side * self.scale / close_up.scale).max(14.0));
        frame.content.plate(
            self.pixel(close_up.centre),
            size,
            0.0,
            "none",
            Some(Pen::solid(INK, 2.0)),
        );
    }

    fn draw_region(&self, svg: &mut Svg, mesh: &Triangulation) {
        let mut region = Path::default();
        for walk in outline(mesh) {
            // Of a stretch that stays beyond one side of the panel, only the ends matter.
            let mut kept: Vec<Xy> = Vec::new();
            for point in walk.into_iter().map(|v| self.at(v)) {
                if kept.last_chunk().is_some_and(|&[p, q]| !self.may_show(&[p, q, point])) {
                    kept.pop();
                }
                kept.push(point);
            }
            region.add_line(kept);
        }
        svg.fill(&region, REGION);
    }

    fn draw_edges(&self, svg: &mut Svg, mesh: &Triangulation, weight: f64) {
        let mut paths = Role::ALL.map(|_| (Path::default(), 0));
        for id in mesh.edge_ids().filter(|&id| self.is_close_up || self.plane.shows(mesh, id)) {
            let ends = mesh.edge(id).ends().map(|v| self.at(v));
            if self.may_show(&ends) {
                let (path, count) = &mut paths[self.drawing.role(mesh, id) as usize];
                path.add_line(ends);
                *count += 1;
            }
        }
        for (role, (path, count)) in Role::ALL.into_iter().zip(&paths) {
            // A few differing edges have to stand out from a fine mesh.
            let own = if role == Role::Common { 0.0 } else { self.spacing(*count) / 40.0 };
            svg.stroke(path, role.pen().scaled(own.clamp(weight, 1.0)));
        }
    }

    /// Numbers the marked vertices and `others`, leaving out a number that would cover another.
    fn draw_labels(&self, svg: &mut Svg, mesh: &Triangulation, marks: &Marks, others: &[u32]) {
        let font = Font::new(if self.size[0] < 320.0 { 10.0 } else { 12.0 }).centred().haloed();
        let marked = marks.vertices().filter(|_| self.is_close_up || !others.is_empty());
        let vertices: Vec<u32> = marked.chain(others.iter().copied()).collect();
        let mut directions = self.free_directions(mesh, &vertices);
        let mut taken: Vec<(Xy, Xy)> = Vec::new();
        for vertex in vertices {
            let Some(angle) = directions.remove(&vertex) else { continue };
            let text = (self.drawing.number)(vertex).to_string();
            let half = [font.width(&text) / 2.0, 0.45 * font.size];
            let gap = if marks.rings.iter().any(|ring| ring.0 == vertex) { 12.0 } else { 6.0 };
            let way = [angle.cos(), angle.sin()];
            let at = [0, 1].map(|i| self.at(vertex)[i] + way[i] * (half[i] + gap));
            let covers = |&(other, reach): &(Xy, Xy)| {
                (0..2).all(|i| (at[i] - other[i]).abs() < half[i] + reach[i] + 1.0)
            };
            let fits = (0..2).all(|i| (half[i]..self.size[i] - half[i]).contains(&at[i]));
            if fits && !taken.iter().any(covers) {
                svg.text(at, font, &text);
                taken.push((at, half));
            }
        }
    }

    /// For each vertex, the middle of the widest angle between its edges. An angle outside the
    /// region is preferred, since it stays free in every frame.
    fn free_directions(&self, mesh: &Triangulation, vertices: &[u32]) -> FxHashMap<u32, f64> {
        let mut spokes: FxHashMap<u32, Vec<(f64, bool)>> =
            vertices.iter().map(|&v| (v, Vec::new())).collect();
        for half in mesh.edge_ids().flat_map(EdgeId::halves) {
            if let Some(list) = spokes.get_mut(&mesh.origin(half)) {
                let [from, to] = [half, half.twin()].map(|end| self.at(mesh.origin(end)));
                // Angles on the screen grow clockwise, towards the right of a half-edge.
                let is_open = mesh.next(half.twin()).is_none();
                list.push(((to[1] - from[1]).atan2(to[0] - from[0]), is_open));
            }
        }
        let middle = |mut spokes: Vec<(f64, bool)>| {
            spokes.sort_by(|a, b| a.0.total_cmp(&b.0));
            spokes.push((spokes.first()?.0 + TAU, false));
            let room = |[a, b]: &[(f64, bool); 2]| (b.0 - a.0) * if a.1 { 4.0 } else { 1.0 };
            let [from, to] = spokes.array_windows().max_by(|a, b| room(a).total_cmp(&room(b)))?;
            Some(from.0.midpoint(to.0))
        };
        spokes.into_iter().filter_map(|(vertex, list)| Some((vertex, middle(list)?))).collect()
    }

    fn spacing(&self, vertices: usize) -> f64 {
        let [across, down] =
            [0, 1].map(|axis| self.size[axis].min(self.plane.whole.size[axis] * self.scale));
        (across * down / vertices.max(1) as f64).sqrt()
    }

    /// Whether the box around the points meets the panel.
    fn may_show(&self, points: &[Xy]) -> bool {
        (0..2).all(|axis| {
            points.iter().any(|p| p[axis] >= 0.0)
                && points.iter().any(|p| p[axis] <= self.size[axis])
        })
    }

    fn at(&self, vertex: u32) -> Xy {
        self.pixel(self.plane.at(vertex))
    }

    fn pixel(&self, position: Xy) -> Xy {
        [0, 1].map(|axis| (position[axis] - self.centre[axis]) * self.scale + self.size[axis] / 2.0)
    }
}
