//! The stages behind the dive, which a small pair seldom reaches. They are run here on purpose,
//! with poor sequences, so that they have all the work to do.

mod branches;

use fd_bound::solver::Stopped;
use fd_testkit::{Family, Pair, bfs_distance, replay};
use fd_tri::{Flip, Instance};

use super::merge::merge;
use super::parts;
use super::repair::repair;
use super::sequence::{backwards, without_detours};
use super::window::{Links, Replacement};
use crate::control::Control;
use crate::flipdt::Helper;
use crate::{Options, greedy, solve};

fn pairs(count: u64, sizes: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Pair> {
    let pairs = Family::ALL.into_iter().flat_map(move |family| family.pairs(count, sizes.clone()));
    pairs.filter(|pair| !pair.instance.necessary_edges().is_empty())
}

/// A valid sequence that goes astray first.
fn roundabout(instance: &Instance, steps: usize) -> Vec<Flip> {
    let (mut mesh, mut rng) = (instance.start().clone(), fastrand::Rng::with_seed(1));
    let ids: Vec<_> = mesh.edge_ids().collect();
    let mut flips: Vec<Flip> =
        (0..steps).filter_map(|_| mesh.flip(ids[rng.usize(..ids.len())]).ok()).collect();
    flips.extend(greedy::sequence(
        &Instance::from_triangulations(mesh, instance.target().clone()).unwrap(),
    ));
    flips
}

#[test]
fn flipdt_in_short_turns_finds_the_distance_from_any_lower_bound() {
    let options = Options::new();
    let control = Control::new(&options, None);
    for (Pair { name, instance }, below) in pairs(60, 8..=11).zip((0..3).cycle()) {
        let (distance, mut flipdt) = (bfs_distance(&instance), Helper::new(&instance, &control));
        let lengths = distance.saturating_sub(below)..distance + 3;
        let flips = (0..).find_map(|turn| flipdt.run(lengths.clone(), 1 << turn).unwrap()).unwrap();
        assert_eq!((flips.len(), flipdt.lower_bound()), (distance, distance), "{name}");
    }
}

#[test]
fn the_way_through_a_fan_is_a_shortest_one_for_pournin_s_pairs() {
    for points in [13, 50, 501] {
        let instance = fd_gen::pournin(points).unwrap();
        let region = fd_bound::solver::Region::new(instance.start());
        let flips = super::fan::or_through_fan(&instance, &region, greedy::sequence(&instance));
        replay(&instance, &flips).unwrap();
        assert_eq!(flips.len(), 2 * points - 10);
    }
}

#[test]
fn repairs_shorten_a_poor_sequence_and_keep_it_valid() {
    let solve_window = |window: &Instance, _| {
        Ok::<_, Stopped>((solve(window, &Options::new()).flips().to_vec(), 0))
    };
    for Pair { name, instance } in pairs(5, 60..=80) {
        let mut flips = without_detours(roundabout(&instance, 600));
        let before = flips.len();
        for size in [8, 24, 50] {
            flips = repair(&instance, (&flips, &vec![1.0; flips.len()]), size, &solve_window)
                .unwrap()
                .0;
            replay(&instance, &flips).unwrap();
        }
        let distance = solve(&instance, &Options::new()).upper_bound();
        assert!(flips.len() < before || before == distance, "{name}");
    }
}

#[test]
fn a_merge_is_valid_and_can_be_shorter_than_both_sequences() {
    let mut gains = 0;
    for Pair { name, instance } in pairs(20, 40..=60) {
        let back =
            Instance::from_triangulations(instance.target().clone(), instance.start().clone());
        let other: Vec<Flip> = backwards(&roundabout(&back.unwrap(), 12)).collect();
        for steps in [0, 12, 200] {
            let one = roundabout(&instance, steps);
            let merged = merge(&one, &other);
            replay(&instance, &merged).unwrap();
            assert!(merged.len() <= one.len(), "{name}");
            gains += usize::from(merged.len() < one.len().min(other.len()));
        }
    }
    assert!(gains > 20, "{gains}");
}

#[test]
fn a_window_can_be_made_in_one_stretch() {
    for Pair { instance, .. } in pairs(10, 20..=30) {
        let flips = roundabout(&instance, 100);
        let links = Links::new(&flips);
        for centre in 0..flips.len() as u32 {
            let window = links.window(&links.around(centre, 8, |_| true));
            assert!(window.contains(&centre));
            // A flip that is undone and made again shows that the replacement was taken.
            let mut longer: Vec<Flip> = window.iter().map(|&at| flips[at as usize]).collect();
            longer.splice(..0, [longer[0], longer[0].reversed()]);
            let replaced = links.replace(&flips, vec![Replacement { window, flips: longer }]);
            assert_eq!(replaced.len(), flips.len() + 2);
            replay(&instance, &replaced).unwrap();
        }
    }
}

#[test]
fn windows_that_wait_for_each_other_are_left_as_they_were() {
    let mut rng = fastrand::Rng::with_seed(3);
    for Pair { instance, .. } in pairs(10, 20..=30) {
        let flips = roundabout(&instance, 100);
        let mut numbers: Vec<u32> = (0..flips.len() as u32).collect();
        rng.shuffle(&mut numbers);
        let same = |chunk: &mut [u32]| {
            chunk.sort_unstable();
            Replacement {
                window: chunk.to_vec(),
                flips: chunk.iter().map(|&at| flips[at as usize]).collect(),
            }
        };
        let replaced =
            Links::new(&flips).replace(&flips, numbers.chunks_mut(3).map(same).collect());
        assert_eq!(replaced.len(), flips.len());
        replay(&instance, &replaced).unwrap();
    }
}

#[test]
fn a_sequence_and_its_undoing_are_all_detour() {
    for Pair { instance, .. } in pairs(10, 20..=30) {
        let mut flips = roundabout(&instance, 100);
        replay(&instance, &without_detours(flips.clone())).unwrap();
        flips.extend(backwards(&flips.clone()));
        assert_eq!(without_detours(flips), []);
    }
}

#[test]
fn the_distances_of_the_parts_add_up() {
    let (options, mut split_count) = (Options::new(), 0);
    for Pair { name, instance } in pairs(150, 6..=10) {
        if let Some(parts) = parts::split(&instance, &Control::new(&options, None)).unwrap() {
            let sum: usize = parts.iter().map(|part| bfs_distance(part.instance())).sum();
            assert_eq!(sum, bfs_distance(&instance), "{name}");
            split_count += 1;
        }
    }
    assert!(split_count > 50);
}
