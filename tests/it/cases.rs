//! The instances in `data/cases`, whose distances were found by other means.

use fd_dag::Dag;
use fd_search::{Answer, Engine, Question, decide};
use fd_testkit::{case, cases};

use crate::proof::{assert_evidence, options, prove};

#[test]
fn every_case_is_read_and_proved_at_its_distance() {
    for case in cases("") {
        let instance = fd_io::read([&case.path]).unwrap().into_instance();
        assert_eq!(instance.necessary_edges().len(), case.missing_edges, "{}", case.name);
        let solution = prove(&case.name, &instance, Engine::Auto);
        assert_eq!(solution.distance(), Some(case.distance), "{}", case.name);
        let checkable = solution.proof().checkable_bound(solution.lower_bound());
        assert_eq!(checkable, case.distance, "{}", case.name);
    }
}

#[test]
fn every_case_is_decided_on_both_sides_of_its_distance() {
    for case in cases("").iter().filter(|case| case.distance > 0) {
        for (question, expected) in [
            (Question::AtMost(case.distance - 1), Answer::Farther),
            (Question::AtMost(case.distance), Answer::Yes),
            (Question::Exactly(case.distance + 1), Answer::Closer),
        ] {
            let name = format!("{}, {question:?}", case.name);
            let decision = decide(&case.instance, question, &options(Engine::Auto));
            assert_eq!(decision.answer(), expected, "{name}");
            assert_evidence(&name, &case.instance, decision.solution());
        }
    }
}

#[test]
fn flipdt_proves_the_cases_with_few_flips() {
    for case in cases("").iter().filter(|case| case.distance <= 12) {
        let solution = prove(&case.name, &case.instance, Engine::Flipdt);
        assert_eq!(solution.distance(), Some(case.distance), "{}", case.name);
    }
}

#[test]
fn the_capped_channel_is_crossed_by_flipping_a_common_edge() {
    let instance = case("capped-channel").instance;
    let is_common = |edge| instance.start_index().find(edge).is_some() && instance.target_has(edge);
    let solution = prove("capped-channel", &instance, Engine::Auto);
    assert!(solution.flips().iter().any(|flip| is_common(flip.remove())));
}

#[test]
fn a_solution_replays_in_any_topological_order() {
    for case in cases("") {
        let solution = prove(&case.name, &case.instance, Engine::Auto);
        let dag = Dag::new(&case.instance, solution.flips()).unwrap();
        for seed in 0..5 {
            let flips: Vec<_> = dag.sample_order(seed).iter().map(|&i| dag.flips()[i]).collect();
            assert_eq!(fd_testkit::replay(&case.instance, &flips), Ok(()), "{}", case.name);
        }
    }
}
