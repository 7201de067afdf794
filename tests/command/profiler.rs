//! `--cp-profiler`, against a listener on loopback that decodes the protocol by itself.

use std::collections::BTreeMap;
use std::io::Read;
use std::net::TcpListener;
use std::thread;

use crate::debugging::DETOUR;
use crate::support::*;

const SOLVED: u8 = 0;
const FAILED: u8 = 1;
const BRANCH: u8 = 2;

#[derive(Debug)]
struct Node {
    parent: i32,
    alternative: i32,
    children: i32,
    status: u8,
    label: String,
    nogood: String,
}

fn take<'a>(bytes: &mut &'a [u8], count: usize) -> &'a [u8] {
    bytes.split_off(..count).expect("the message is cut short")
}

fn number(bytes: &mut &[u8]) -> i32 {
    i32::from_be_bytes(take(bytes, 4).try_into().unwrap())
}

/// The label, the nogood and the information, which are empty if absent.
fn texts(mut bytes: &[u8]) -> [String; 3] {
    let mut texts = <[String; 3]>::default();
    while let Some(&field) = bytes.split_off_first() {
        match (field, number(&mut bytes)) {
            (3, version) => assert_eq!(version, 3),
            (_, length) => {
                texts[field as usize] =
                    String::from_utf8(take(&mut bytes, length as usize).into()).unwrap();
            }
        }
    }
    texts
}

/// The nodes by number, after checking that they form whole trees, and what the run printed.
fn profile(flags: &str, model: &str) -> (BTreeMap<i32, Node>, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let reader = thread::spawn(move || {
        let mut bytes = Vec::new();
        listener.accept().unwrap().0.read_to_end(&mut bytes).unwrap();
        bytes
    });
    let stdout = rustcp(&format!("-s {flags} --cp-profiler 7,{port}"), model).quiet();
    let stream = reader.join().unwrap();

    let (mut rest, mut kinds, mut nodes) = (&stream[..], Vec::new(), BTreeMap::<i32, Node>::new());
    while !rest.is_empty() {
        let length = u32::from_ne_bytes(take(&mut rest, 4).try_into().unwrap());
        let mut message = take(&mut rest, length as usize);
        kinds.push(take(&mut message, 1)[0]);
        match kinds[kinds.len() - 1] {
            0 => {
                let [id, _, _, parent, _, _, alternative, children] =
                    [(); 8].map(|()| number(&mut message));
                let status = take(&mut message, 1)[0];
                let [label, nogood, _] = texts(message);
                assert!(parent == -1 || nodes[&parent].status == BRANCH);
                let node = Node { parent, alternative, children, status, label, nogood };
                assert!(nodes.insert(id, node).is_none());
            }
            2 => assert!(texts(message)[2].contains("\"execution_id\":7")),
            _ => {}
        }
    }
    assert_eq!((kinds.first(), kinds.last()), (Some(&2), Some(&1)), "it must start and be done");
    let mut branches = BTreeMap::<i32, Vec<i32>>::new();
    nodes.values().for_each(|node| branches.entry(node.parent).or_default().push(node.alternative));
    for (id, node) in &nodes {
        assert_eq!(
            sorted(branches.remove(id).unwrap_or_default()),
            Vec::from_iter(0..node.children)
        );
    }
    (nodes, stdout)
}

#[test]
fn nodes_carry_the_models_names_and_the_learnt_clauses() {
    let (nodes, _) = profile("", DETOUR);
    let failure = nodes.values().find(|node| node.status == FAILED).unwrap();
    assert!(failure.label == "x = 1" && failure.nogood.starts_with("x "), "{nodes:#?}");
    let solution = nodes.values().find(|node| node.status == SOLVED).unwrap();
    assert_eq!(solution.label, "pair[4] = 1");
}

#[test]
fn the_tree_agrees_with_the_statistics() {
    let all_queens = queens(7, ":: int_search(ALL, first_fail, indomain_min, complete) satisfy");
    let ruler = golomb(7, 40, "minimize last");
    for (flags, model) in [
        ("-a", &all_queens),
        ("-a --learning off", &all_queens),
        ("-a -p 2", &all_queens),
        ("", &ruler),
        ("-f", &ruler),
    ] {
        let (nodes, stdout) = profile(flags, model);
        let count = |status| nodes.values().filter(|node| node.status == status).count() as i64;
        assert_eq!(count(BRANCH), statistic(&stdout, "nodes"), "{flags}");
        assert_eq!(count(SOLVED), statistic(&stdout, "solutions"), "{flags}");
        assert!((1..=statistic(&stdout, "failures")).contains(&count(FAILED)), "{flags}");
    }
}

#[test]
fn a_profiler_that_hangs_up_does_not_end_the_search() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let rude = thread::spawn(move || drop(listener.accept()));
    let outcome = rustcp(&format!("--cp-profiler 1,{port}"), golomb(8, 50, "minimize last"));
    rude.join().unwrap();
    assert!(outcome.status.success() && outcome.stdout.ends_with(COMPLETE), "{outcome:#?}");
    assert!(outcome.stderr.contains("without the profiler"), "{outcome:#?}");
}
