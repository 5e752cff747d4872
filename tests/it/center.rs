//! Centres by flips that need cuts. If most members are one end of a pair and one is the other, the
//! least cost is the pair's distance.

use fd_proof::check_center;
use fd_search::{CenterOptions, Options, center};
use fd_tri::Collection;

#[test]
fn a_hard_pair_with_one_end_doubled_costs_its_distance() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/hard");
    let hard = |name| fd_io::read([folder.join(name)]).unwrap().into_instance();
    let pairs = [
        (fd_gen::two_combs(22, 10).unwrap(), 28),
        (fd_gen::three_combs(20).unwrap(), 26),
        (fd_testkit::case("capped-channel").instance, 24),
        (hard("channel-20.json"), 34),
        (hard("twochan-24.json"), 40),
    ];
    for (pair, distance) in pairs {
        for doubled in [pair.start(), pair.target()] {
            let members = [pair.start(), pair.target(), doubled].map(Clone::clone);
            let collection = Collection::new(members.into()).unwrap();
            let found = center(&collection, &CenterOptions::new(Options::new().certificate(true)));
            assert_eq!(found.cost(), Some(distance));
            assert_eq!(check_center(&collection, found.proof()), Ok(distance));
        }
    }
}
