use fd_io::{Direction, Source};
use fd_testkit::{bfs_distance, bfs_sequence};

use crate::*;

fn word(tree: &str) -> String {
    let pair = fd_io::read([Source::argument("((aa)a)a"), Source::argument(tree)])
        .unwrap_or_else(|e| panic!("{e}"));
    pair.trees().unwrap().text(pair.instance().target())
}

#[test]
fn every_notation_gives_the_same_tree() {
    for tree in [
        "(a(aa))a",
        "((a(aa))a)",
        " ( (a) (b c) ) d ",
        "(x1 (x2 x3)) x4",
        "(foo*(bar*baz))*qux",
        "(1(23))4",
        "((A,(B,C)),D);",
        "((,(,)),)",
        "[&R] ((A:0.1,('it''s (x)':1e-3,C#2)95[a [nested], note]:2)x,\nD)root:0;",
        "[[., [., .]], .]",
        "[[None, []], None]",
        "3[1[., 2[., .]], .]",
        r#""[[."," [."," .]]"," .]""#,
        "(A,(B,C)),D",
        "(((A,(B #1,C[&!color=#73ffff])),D):0.1);",
        "name = ((1,(2,3)),4)",
        "[[10, [11, 12]], 13]",
        "[['a]', ('b', 0.5)], None]",
        "([1, [2, 3]], 4)",
        "(()())",
        "110100",
        "[1, 1, 0, 1, 0, 0]",
        "[1,1,0,1,0,0]",
        "UUDUDD",
    ] {
        assert_eq!(word(tree), "(a(aa))a", "{tree}");
    }
}

#[test]
fn files_hold_a_tree_on_each_line() {
    for (name, target) in [
        ("words.tree", "a(b(cd))"),
        ("trees.nwk", "(A,(B,(C,D)));"),
        ("trees.sage", "[., [., [., .]]]"),
    ] {
        let text = std::fs::read_to_string(sample(name)).unwrap();
        for pair in [fd_io::read([sample(name)]).unwrap(), read(&[&text])] {
            assert_eq!(bfs_distance(pair.instance()), 2);
            assert_eq!(pair.trees().unwrap().text(pair.instance().target()), target);
        }
    }
}

#[test]
fn newick_is_read_as_ordered_and_says_so() {
    let pair = read(&["((A,B),C);", "(C,(A,B));"]);
    assert_eq!(bfs_distance(pair.instance()), 1);
    assert_eq!(pair.trees().unwrap().leaf_labels(), ["A", "B", "C"]);
    assert_noted(pair.notes(), "not the NNI distance");
    assert_noted(pair.notes(), "matched by position");
}

#[test]
fn a_nexus_file_gives_its_trees_with_their_translated_labels() {
    let text = "#NEXUS\nbegin taxa; taxlabels A 'B; b' C; end;\nbegin trees; [tree x = (1,2);]\n\
        translate 1 A, 2 'B; b', 3 C;\ntree one [&lnP=-3] = [&R] ((1,2),3);\ntree two = (1,\n(2,3));\nend;";
    let pair = read(&[text]);
    assert_eq!(bfs_distance(pair.instance()), 1);
    assert_eq!(pair.trees().unwrap().leaf_labels(), ["A", "B; b", "C"]);
    assert_refused(&[&text.replace("(2,3)", "2,3")], "a, line 7, column 2");
}

#[test]
fn lists_of_pairs_are_trees_only_beside_trees() {
    let pair = read(&["[[1, 3], [1, 4]]", "[[[0, 1], 2], 3]"]);
    assert_eq!(pair.trees().unwrap().text(pair.instance().target()), "[[[1, 3], 1], 4]");
    assert!(!pair.notes().concat().contains("Newick"));
    assert_pentagon(&[POINTS, START, "[[1, 3], [1, 4]]"]);
}

/// Rotates a search tree whose nodes are numbered in order, with no polygon in sight.
#[derive(Clone, Debug, PartialEq)]
struct Node(Option<Box<(Node, u32, Node)>>);

impl Node {
    fn new(left: Self, key: u32, right: Self) -> Self {
        Self(Some(Box::new((left, key, right))))
    }

    fn random(keys: std::ops::Range<u32>, rng: &mut fastrand::Rng) -> Self {
        let Some(key) = rng.choice(keys.clone()) else { return Self(None) };
        Self::new(Self::random(keys.start..key, rng), key, Self::random(key + 1..keys.end, rng))
    }

    fn sage(&self) -> String {
        self.0.as_ref().map_or(".".into(), |node| format!("[{}, {}]", node.0.sage(), node.2.sage()))
    }

    fn dyck(&self) -> String {
        self.0
            .as_ref()
            .map_or(String::new(), |node| format!("({}){}", node.0.dyck(), node.2.dyck()))
    }

    fn rotate(self, at: u32, direction: Direction) -> Self {
        let (left, key, right) = *self.0.unwrap();
        match direction {
            _ if at < key => Self::new(left.rotate(at, direction), key, right),
            _ if at > key => Self::new(left, key, right.rotate(at, direction)),
            Direction::Right => {
                let (a, child, b) = *left.0.unwrap();
                Self::new(a, child, Self::new(b, key, right))
            }
            Direction::Left => {
                let (b, child, c) = *right.0.unwrap();
                Self::new(Self::new(left, key, b), child, c)
            }
        }
    }
}

#[test]
fn the_rotations_turn_the_first_tree_into_the_second() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let keys = 1..rng.u32(2..9);
        let [mut tree, target] = [(); 2].map(|()| Node::random(keys.clone(), &mut rng));
        let pair = read(&[&tree.sage(), &target.sage()]);
        let words = read(&[&tree.dyck(), &target.dyck()]);
        assert_same(words.instance(), pair.instance());
        assert_eq!(words.trees().unwrap().text(words.instance().start()), tree.dyck());
        let trees = pair.trees().unwrap();
        assert_eq!(trees.text(pair.instance().start()), tree.sage());
        for rotation in bfs_sequence(pair.instance()).into_iter().map(|flip| trees.rotation(flip)) {
            tree = tree.rotate(rotation.node(), rotation.direction());
        }
        assert_eq!(tree, target);
    }
}

#[test]
fn a_bad_tree_is_refused() {
    for (tree, expected) in [
        ("((aa)a", "a bracket still open"),
        ("(aa))a", "b, line 1, column 5: this bracket closes nothing"),
        ("(aaa)a", "column 4: a node has a third child"),
        ("(()(aa))", "needs two children"),
        ("(()))(", "no Dyck word"),
        ("(((A,B)),C),D", "needs two children"),
        ("((A:1 B:2,C),(D,E));", "is no branch length"),
        ("A((B,C),(D,E))", "a comma is missing"),
        ("[[1, 2, 3], 4]", "third child"),
        ("((A,B),C,D);", "unrooted"),
        ("((A,B),(C));", "needs two children"),
        ("(aa)a", "b: this tree has 3 leaves and the first has 4"),
        ("(a)", "at least two leaves"),
        (START, "a tree can be compared only with a tree"),
    ] {
        assert_refused(&["((aa)a)a", tree], expected);
    }
    let missing = fd_io::read([Source::argument("mesh (1).off")]).unwrap_err();
    assert_eq!(missing.kind(), fd_io::ErrorKind::Read);
}
