//! The rule of reading, as a property: whatever the layout, labels and extra columns, the result is
//! the same instance or a refusal, never another instance.

use std::collections::BTreeMap;

use fastrand::Rng;
use fd_testkit::Family;

use crate::*;

const LABELS: [&str; 18] = [
    "A",
    "Lot #4",
    "#7",
    "#ff8800",
    "# of trees",
    "% sand",
    "//x",
    "12 Main St #3",
    "Oslo, N",
    "a;1;2",
    "1 2 b",
    "5\" nail",
    "two\nlines",
    "(a (b))",
    "it's",
    "POINT",
    "Triangle (left)",
    "H\u{f6}he",
];

type Rows = Vec<Vec<String>>;
type Layout = fn(&mut Writer) -> String;

struct Writer<'a> {
    rng: &'a mut Rng,
    mesh: &'a Triangulation,
    /// The number of the first point.
    base: u32,
}

impl Writer<'_> {
    fn point(&self, vertex: u32) -> Vec<String> {
        let point = self.mesh.points().typed()[vertex as usize];
        vec![point.x.to_string(), point.y.to_string()]
    }

    fn points(&self) -> Rows {
        (0..self.mesh.points().len() as u32).map(|vertex| self.point(vertex)).collect()
    }

    fn numbered<const N: usize>(&self, cells: impl Iterator<Item = [u32; N]>) -> Rows {
        cells.map(|cell| cell.map(|vertex| (vertex + self.base).to_string()).into()).collect()
    }

    fn triangles(&self) -> Rows {
        self.numbered(self.mesh.triangles())
    }

    fn edges(&self) -> Rows {
        self.numbered(self.mesh.edge_ids().map(|id| self.mesh.edge(id).ends()))
    }

    fn corners(&self) -> Rows {
        self.mesh.triangles().map(|corners| corners.map(|v| self.point(v)).concat()).collect()
    }

    fn rings(&self, between: &str, [open, close]: [&str; 2]) -> Vec<String> {
        let position = |vertex| format!("{open}{}{close}", self.point(vertex).join(between));
        self.mesh.triangles().map(|[a, b, c]| [a, b, c, a].map(position).join(", ")).collect()
    }

    /// Delimited text with any of a title, a header, an index, labels and further numbers.
    fn table(&mut self, names: &str, mut rows: Rows) -> String {
        let rng = &mut *self.rng;
        let delimiter = rng.choice([",", ",", ";", "\t", "|", " "]).unwrap();
        let (has_header, count) = (rng.u8(..3) > 0, rows.len());
        let has_names = has_header && (rng.u8(..4) > 0 || names == "geometry");
        let mut header = Vec::from_iter(names.split(' ').map(String::from));
        let mut add = |name: &str, is_first: bool, field: &mut dyn FnMut(usize) -> String| {
            header.insert(if is_first { 0 } else { header.len() }, name.into());
            for (at, row) in rows.iter_mut().enumerate() {
                row.insert(if is_first { 0 } else { row.len() }, field(at));
            }
        };
        // Without names, nothing could tell a further column before the others from x.
        match rng.u8(..5) {
            0 => add("size", has_names && rng.bool(), &mut |_| format!("{}.5", rng.u8(..9))),
            1 => add("kind", has_names && rng.bool(), &mut |_| rng.usize(..count).to_string()),
            _ => {}
        }
        for _ in 0..rng.u8(..3) {
            let same = rng.bool().then(|| rng.choice(LABELS).unwrap());
            add("name", rng.bool(), &mut |_| same.unwrap_or(rng.choice(LABELS).unwrap()).into());
        }
        if !has_names {
            // Columns that were added to a frame may keep their names.
            let keeps = rng.bool();
            let is_added = |name: &str| keeps && ["size", "kind", "name"].contains(&name);
            let unnamed = header.iter_mut().filter(|name| !is_added(name));
            unnamed.zip(0..).for_each(|(name, at)| *name = at.to_string());
        }
        if rng.u8(..3) == 0 {
            header.insert(0, String::new());
            rows.iter_mut().enumerate().for_each(|(at, row)| row.insert(0, at.to_string()));
        }
        let has_commas = delimiter == ";" && rng.bool() && names != "geometry";
        let field = |field: &String| match field.contains(delimiter) || field.contains(['"', '\n'])
        {
            true => format!("\"{}\"", field.replace('"', "\"\"")),
            false if has_commas => field.replace('.', ","),
            false => field.clone(),
        };
        let title = rng.choice(["", "", "", "# made up\n", "Survey\n\n"]).unwrap();
        let rows = has_header.then_some(&header).into_iter().chain(&rows);
        let lines = rows.map(|row| Vec::from_iter(row.iter().map(field)).join(delimiter) + "\n");
        title.to_owned() + &lines.collect::<String>()
    }

    /// A data frame in one of the layouts of pandas' `to_json`.
    fn frame(&mut self, names: &str, rows: Rows) -> String {
        let numbers = |count: usize| Vec::from_iter((0..count).map(|at| at.to_string()));
        let (index, columns) = match self.rng.bool() {
            true => (numbers(rows.len()), names.split(' ').map(String::from).collect()),
            false => (numbers(rows.len()), numbers(rows[0].len())),
        };
        let object = |keys: &[String], values: &[String]| {
            let fields = keys.iter().zip(values).map(|(key, value)| format!("\"{key}\":{value}"));
            format!("{{{}}}", Vec::from_iter(fields).join(","))
        };
        let each = |keys, rows: &Rows| Vec::from_iter(rows.iter().map(|row| object(keys, row)));
        match self.rng.u8(..5) {
            0 => object(&columns, &each(&index, &columns_of(&rows))),
            1 => object(&index, &each(&columns, &rows)),
            2 => format!(r#"{{"columns":{columns:?},"index":{index:?},"data":{}}}"#, json(rows)),
            3 => format!(r#"{{"schema":{{}},"data":[{}]}}"#, each(&columns, &rows).join(",")),
            _ => each(&columns, &rows).join("\n"),
        }
    }

    /// A row for each column, perhaps with the header and the index that pandas adds.
    fn transposed(&mut self, names: &str, rows: Rows) -> String {
        let (has_header, has_index, has_names) =
            (self.rng.bool(), self.rng.bool(), self.rng.bool());
        let mut lines = columns_of(&rows);
        for ((line, name), at) in lines.iter_mut().zip(names.split(' ')).zip(0..) {
            let label = if has_names { name.into() } else { at.to_string() };
            line.splice(..0, has_index.then_some(label));
        }
        let header = has_index.then(String::new).into_iter();
        let header = header.chain((0..rows.len()).map(|at| at.to_string())).collect();
        let delimiter = self.rng.choice([",", " "]).unwrap();
        let lines = has_header.then_some(header).into_iter().chain(lines);
        lines.map(|line: Vec<String>| line.join(delimiter) + "\n").collect()
    }

    /// Nested lists, as one language or another prints them.
    fn list(&mut self, rows: Rows) -> String {
        let [open, row_open, comma, row_close, between, close] = self
            .rng
            .choice([
                ["[", "[", ", ", "]", ", ", "]"],
                ["T = [", "(", ", ", ")", ",\n", "]"],
                ["[", "[", " ", "]", "\n ", "]"],
                ["array([", "[", ", ", "]", ",\n", "], dtype=float64)"],
                ["T[7] := {", "{", ",", "}", ",", "};"],
                ["{", "(np.float64(", "), np.float64(", "))", ", ", "}"],
                ["t = [", "", " ", "", "; ", "];"],
                ["", "(", ", ", ")", "\n", ""],
            ])
            .unwrap();
        let rows = rows.iter().map(|row| format!("{row_open}{}{row_close}", row.join(comma)));
        format!("{open}{}{close}", Vec::from_iter(rows).join(between))
    }

    /// Each row after its number, as a loop prints them, perhaps below their shape.
    fn numbered_rows(&mut self, rows: Rows) -> String {
        let marks = [[" [", "]"], [": (", ")"], [" ", ""], ["\t", ""], [". ", ""]];
        let ([open, close], base) = (self.rng.choice(marks).unwrap(), self.base);
        let line =
            |(row, at): (&Vec<String>, u32)| format!("{at}{open}{}{close}\n", row.join(", "));
        match self.rng.u8(..4) {
            0 => {
                format!("{} {}\n", rows.len(), rows[0].len())
                    + &each(&Vec::from_iter(rows.iter().map(|row| row.join(" "))), |_, row| {
                        row.clone()
                    })
            }
            _ => rows.iter().zip(base..).map(line).collect(),
        }
    }

    fn flat(&mut self, rows: Rows) -> String {
        let all = [["[", ", ", "]"], ["", ",", ""], ["", " ", "\n"], ["", "\n", "\n"]];
        let [open, between, close] = self.rng.choice(all).unwrap();
        format!("{open}{}{close}", rows.concat().join(between))
    }

    /// Each face with vertices of its own, in any coordinate plane.
    fn unwelded(&mut self, [open, vertex, close]: [&str; 3]) -> String {
        let level = self.rng.usize(..3);
        let corner = |at| {
            let mut position = self.point(at);
            position.insert(level, "7".into());
            format!("{vertex} {}\n", position.join(" "))
        };
        self.mesh.triangles().map(|t| format!("{open}{}{close}", t.map(corner).concat())).collect()
    }

    /// The numbers of points and triangles, and their lines, with vertices from `base`.
    fn sections(&mut self, base: u32) -> (usize, usize, Vec<String>, Vec<String>) {
        self.base = base;
        let lines = |rows: Rows| Vec::from_iter(rows.iter().map(|row| row.join(" ")));
        let (points, triangles) = (lines(self.points()), lines(self.triangles()));
        (points.len(), triangles.len(), points, triangles)
    }
}

fn json(rows: Rows) -> String {
    format!("[[{}]]", Vec::from_iter(rows.iter().map(|row| row.join(","))).join("],["))
}

fn columns_of(rows: &Rows) -> Rows {
    (0..rows[0].len()).map(|at| rows.iter().map(|row| row[at].clone()).collect()).collect()
}

fn each(lines: &[String], line: impl Fn(usize, &String) -> String) -> String {
    lines.iter().zip(1..).map(|(text, at)| line(at, text) + "\n").collect()
}

const POINT_LAYOUTS: [(&str, Layout); 8] = [
    ("point table", |w| w.table("x y", w.points())),
    ("point list", |w| w.list(w.points())),
    ("numbered points", |w| w.numbered_rows(w.points())),
    ("flat points", |w| w.flat(w.points())),
    ("two rows", |w| w.transposed("x y", w.points())),
    ("point frame", |w| w.frame("x y", w.points())),
    ("point objects", |w| {
        let objects = w
            .points()
            .into_iter()
            .map(|p| format!(r##"{{"n": "#1]", "y": {}, "x": {}}}"##, p[1], p[0]));
        format!(r#"{{"points": [{}]}}"#, Vec::from_iter(objects).join(","))
    }),
    ("WKT points", |w| {
        w.table(
            "geometry",
            w.points().iter().map(|p| vec![format!("POINT ({})", p.join(" "))]).collect(),
        )
    }),
];

const CELL_LAYOUTS: [(&str, Layout); 10] = [
    ("triangle table", |w| w.table("v1 v2 v3", w.triangles())),
    ("triangle list", |w| w.list(w.triangles())),
    ("numbered triangles", |w| w.numbered_rows(w.triangles())),
    ("flat triangles", |w| w.flat(w.triangles())),
    ("three rows", |w| w.transposed("a b c", w.triangles())),
    ("triangle frame", |w| w.frame("a b c", w.triangles())),
    ("JSON triangles", |w| format!(r#"{{"name": "[0]", "simplices": {}}}"#, json(w.triangles()))),
    ("edge table", |w| w.table("v1 v2", w.edges())),
    ("edge frame", |w| w.frame("source target", w.edges())),
    ("edge list", |w| w.list(w.edges())),
];

const MESH_LAYOUTS: [(&str, Layout); 10] = [
    ("corner table", |w| w.table("x1 y1 x2 y2 x3 y3", w.corners())),
    ("WKT table", |w| {
        w.table(
            "geometry",
            w.rings(" ", ["", ""]).iter().map(|r| vec![format!("POLYGON (({r}))")]).collect(),
        )
    }),
    ("GeoJSON", |w| {
        let feature = |ring| {
            format!(
                r#"{{"type": "Feature", "geometry": {{"type": "Polygon", "coordinates": [[{ring}]]}}, "points": [1]}}"#
            )
        };
        format!("[{}]", Vec::from_iter(w.rings(",", ["[", "]"]).iter().map(feature)).join(","))
    }),
    ("JSON mesh", |w| {
        format!(r#"{{"vertices": {}, "faces": {}}}"#, json(w.points()), json(w.triangles()))
    }),
    ("OBJ", |w| w.unwelded(["g Lot #4\n", "v", "f -3 -2 -1\n"])),
    ("STL", |w| {
        format!(
            "solid 1 2\n{}endsolid",
            w.unwelded(["facet normal 0 0 1\nouter loop\n", "vertex", "endloop\nendfacet\n"])
        )
    }),
    ("OFF", |w| {
        let (n, m, points, faces) = w.sections(0);
        format!(
            "OFF\n{n} {m} 0\n{}{}",
            each(&points, |_, p| format!("{p} 0")),
            each(&faces, |_, f| format!("3 {f} 1 1 1"))
        )
    }),
    ("PLY", |w| {
        let (n, m, points, faces) = w.sections(0);
        let vertex = "property int id\nproperty float x\nproperty float y";
        let face = "property int kind\nproperty list uchar int vertex_indices";
        let (points, faces) =
            (each(&points, |at, p| format!("{at} {p}")), each(&faces, |_, f| format!("3 3 {f}")));
        format!(
            "ply\nformat ascii 1.0\nelement vertex {n}\n{vertex}\nelement face {m}\n{face}\nend_header\n{points}{faces}"
        )
    }),
    ("VTK", |w| {
        let (n, m, points, faces) = w.sections(0);
        let (points, faces) =
            (each(&points, |_, p| format!("{p} 0")), each(&faces, |_, f| format!("3 {f}")));
        format!(
            "# vtk DataFile Version 3.0\nPOINTS 1 2\nASCII\nDATASET POLYDATA\nPOINTS {n} float\n{points}POLYGONS {m} {}\n{faces}",
            4 * m
        )
    }),
    ("Gmsh", |w| {
        let (n, m, points, faces) = w.sections(1);
        let (points, faces) = (
            each(&points, |at, p| format!("{at} {p} 0")),
            each(&faces, |at, f| format!("{at} 2 2 1 1 {f}")),
        );
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{n}\n{points}$EndNodes\n$Elements\n{m}\n{faces}$EndElements\n"
        )
    }),
];

/// The triangles by their coordinates, since meshes number their vertices in their own ways.
fn shapes(mesh: &Triangulation) -> Vec<[[u64; 2]; 3]> {
    let place = |vertex: u32| mesh.points().typed()[vertex as usize];
    let mut all = Vec::from_iter(
        mesh.triangles().map(|t| t.map(place).map(|p| [p.x, p.y].map(f64::to_bits))),
    );
    all.iter_mut().for_each(|corners| corners.sort_unstable());
    all.sort_unstable();
    all
}

#[test]
fn any_layout_gives_the_same_instance_or_a_refusal() {
    let mut rng = Rng::with_seed(1);
    let mut tally: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    for family in [Family::General, Family::Collinear, Family::Convex, Family::Holes] {
        for pair in family.pairs(2500, 6..=14) {
            let (mesh, base) = (pair.instance.start(), rng.u32(..2));
            // Edges do not tell a hole from a triangle.
            let cells = &CELL_LAYOUTS[..if matches!(family, Family::Holes) { 7 } else { 10 }];
            let layouts = match rng.bool() {
                true => vec![rng.choice(&POINT_LAYOUTS).unwrap(), rng.choice(cells).unwrap()],
                false => vec![rng.choice(&MESH_LAYOUTS).unwrap()],
            };
            let mut writer = Writer { rng: &mut rng, mesh, base };
            let texts = Vec::from_iter(layouts.iter().map(|(_, write)| write(&mut writer)));
            // `delaunay` fits any region, so it would not show a misreading as a second mesh does.
            let texts = Vec::from_iter(texts.iter().map(String::as_str).chain(["delaunay"]));
            let found = read_with(&texts, &ReadOptions::new());
            if let Ok(found) = &found {
                assert!(shapes(found.instance().start()) == shapes(mesh), "{texts:?}");
            }
            layouts.iter().for_each(|(name, _)| {
                tally.entry(name).or_default()[usize::from(found.is_err())] += 1
            });
        }
    }
    // Refusing everything would keep the rule too.
    for (layout, [read, refused]) in tally {
        assert!(read > 2 * refused, "{layout}: {read} read, {refused} refused");
    }
}

#[test]
fn quadrilaterals_are_never_read_as_triangles() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let (across, up) = (rng.u32(3..7), rng.u32(2..4));
        let points = (0..across * up).map(|at| {
            format!("{} {}\n", at % across * 9 + rng.u32(..3), at / across * 9 + rng.u32(..3))
        });
        let points: String = points.collect();
        let instance = pentagon();
        let mut writer = Writer { base: rng.u32(..2), rng: &mut rng, mesh: instance.start() };
        let firsts = (0..across * (up - 1)).filter(|at| (at + 1) % across != 0);
        let rows = writer.numbered(firsts.map(|at| [at, at + 1, at + across + 1, at + across]));
        let text = match writer.rng.u8(..3) {
            0 => writer.list(rows),
            1 => writer.table("v1 v2 v3 v4", rows),
            _ => writer.table("p q s t", rows),
        };
        assert!(
            read_with(&[&points, &text, "delaunay"], &ReadOptions::new()).is_err(),
            "{points}{text}"
        );
    }
}
