//! Writes sample pages, and has `tests/browser` drive them in headless Chromium.

use std::fs;
use std::path::Path;
use std::process::Command;

use fd_dag::{Dag, RoundsProof};
use fd_draw::{CenterDrawing, Drawing};
use fd_proof::Proof;
use fd_tri::{Instance, Triangulation};

use crate::samples::{HOSTILE, comb, delaunay, star, walk, worked_example};

#[test]
#[ignore = "needs Chromium, Node.js and `npm ci` in tests/browser"]
fn the_player_works_in_chromium() {
    let pages = Path::new(env!("CARGO_TARGET_TMPDIR")).join("player");
    fs::create_dir_all(&pages).unwrap();
    let write_page = |name: &str, html: String, target: &Triangulation| {
        fs::write(pages.join(name).with_extension("html"), html).unwrap();
        let edges: Vec<_> = target.edge_ids().map(|id| format!("{}\n", target.edge(id))).collect();
        fs::write(pages.join(name).with_extension("target"), edges.concat()).unwrap();
    };
    let write = |name: &str, (instance, dag): (Instance, Dag), dress: fn(Drawing) -> Drawing| {
        write_page(name, dress(Drawing::new(&instance)).html(&dag), instance.target());
    };
    let write_center =
        |name: &str, mesh: Triangulation, dress: fn(CenterDrawing) -> CenterDrawing| {
            let (collection, paths) = star(&mesh, &[5, 0, 30]);
            write_page(name, dress(CenterDrawing::new(&collection, &paths)).html(), &mesh);
        };
    write("example", worked_example(), |drawing| {
        drawing
            .title("worked-example.json")
            .vertex_numbers(|v| v + 1)
            .lower_bound(9, &Proof::MissingEdges)
    });
    write("rounds", worked_example(), |drawing| drawing.by_rounds(4, &RoundsProof::Crossings));
    write("trees", walk(&comb(9), 8), |drawing| {
        drawing.title(HOSTILE).as_trees(true).leaf_names(vec![HOSTILE.to_owned(); 9])
    });
    write("same", walk(&comb(2), 0), |drawing| drawing.as_trees(true));
    write("large", walk(&delaunay(5000), 20_000), |drawing| drawing);
    write("huge", walk(&delaunay(40_000), 300), |drawing| drawing);
    write_center("center", delaunay(30), |drawing| drawing.lower_bound(20));
    write_center("center-huge", delaunay(40_000), |drawing| drawing);
    write_center("center-trees", comb(9), |drawing| {
        drawing.trees(Some(Vec::new())).by_rounds(true).names(vec![HOSTILE.to_owned()])
    });

    let status = Command::new("node")
        .args(["--test", "player.test.mjs"])
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser"))
        .env("PAGES", &pages)
        .status();
    assert!(status.expect("Node.js is on the PATH").success());
}
