//! Writes sample pages, and has `tests/browser` drive them in headless Chromium.

use std::fs;
use std::path::Path;
use std::process::Command;

use fd_bound::Proof;
use fd_dag::{Dag, RoundsProof};
use fd_draw::Drawing;
use fd_tri::Instance;

use crate::samples::{HOSTILE, comb, delaunay, walk, worked_example};

#[test]
#[ignore = "needs Chromium, Node.js and `npm ci` in tests/browser"]
fn the_player_works_in_chromium() {
    let pages = Path::new(env!("CARGO_TARGET_TMPDIR")).join("player");
    fs::create_dir_all(&pages).unwrap();
    let write = |name: &str, (instance, dag): (Instance, Dag), dress: fn(Drawing) -> Drawing| {
        fs::write(
            pages.join(name).with_extension("html"),
            dress(Drawing::new(&instance)).html(&dag),
        )
        .unwrap();
        let target = instance.target();
        let edges: Vec<_> = target.edge_ids().map(|id| format!("{}\n", target.edge(id))).collect();
        fs::write(pages.join(name).with_extension("target"), edges.concat()).unwrap();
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

    let status = Command::new("node")
        .args(["--test", "player.test.mjs"])
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser"))
        .env("PAGES", &pages)
        .status();
    assert!(status.expect("Node.js is on the PATH").success());
}
