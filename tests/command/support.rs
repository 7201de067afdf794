//! Running the binary, and reading what it prints.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

pub const BINARY: &str = env!("CARGO_BIN_EXE_rustcp");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub const COMPLETE: &str = "==========\n";
pub const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";
pub const UNKNOWN: &str = "=====UNKNOWN=====\n";

/// Only a guard against hanging. No test asserts a speed.
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub struct Outcome {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The output of a run that must succeed without a word on standard error.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert!(self.status.success() && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }
}

/// Runs the binary with `flags`, which are separated by spaces, on standard input.
pub fn rustcp(flags: &str, input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(BINARY).args(flags.split_whitespace()).stdin(file_with(input)))
}

pub fn run(command: &mut Command) -> Outcome {
    let (stdout, stderr) = (file_with(""), file_with(""));
    command.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let status = wait(&mut command.spawn().unwrap());
    Outcome { status, stdout: content(stdout), stderr: content(stderr) }
}

pub fn wait(child: &mut Child) -> ExitStatus {
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait().unwrap() {
            return status;
        }
        thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    panic!("the process is still running after {PATIENCE:?}");
}

/// A nameless temporary file, ready to be read.
pub fn file_with(bytes: impl AsRef<[u8]>) -> File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file.rewind().unwrap();
    file
}

pub fn content(mut file: File) -> String {
    let mut text = String::new();
    file.rewind().unwrap();
    file.read_to_string(&mut text).unwrap();
    text
}

/// The values in each solution, for a model that prints only scalars. A Boolean is 0 or 1.
pub fn solutions(stdout: &str) -> Vec<Vec<i64>> {
    let value = |line: &str| match line.split_once(" = ")?.1.trim_end_matches(';') {
        "false" => Some(0),
        "true" => Some(1),
        number => Some(number.parse().unwrap()),
    };
    let mut blocks: Vec<&str> = stdout.split("----------\n").collect();
    blocks.pop();
    blocks.iter().map(|block| block.lines().filter_map(value).collect()).collect()
}

/// The solutions of a search that must run to its end, in the order found.
#[track_caller]
pub fn all_solutions(flags: &str, model: &str) -> Vec<Vec<i64>> {
    let outcome = rustcp(&format!("-a {flags}"), model);
    assert!(outcome.status.success() && outcome.stderr.is_empty(), "{model}\n{outcome:#?}");
    let found = solutions(&outcome.stdout);
    let status = if found.is_empty() { UNSATISFIABLE } else { COMPLETE };
    assert!(outcome.stdout.ends_with(status), "{model}\n{outcome:#?}");
    found
}

/// The last value that `-s` printed for `name`.
#[track_caller]
pub fn statistic(stdout: &str, name: &str) -> i64 {
    let (_, rest) = stdout.rsplit_once(&format!("mzn-stat: {name}=")).expect(stdout);
    rest.lines().next().unwrap().parse().unwrap()
}

/// Queens `q0`, `q1` and so on. `ALL` in `solve` stands for the array of them.
pub fn queens(count: usize, solve: &str) -> String {
    let mut model = String::new();
    for right in 0..count {
        writeln!(model, "var 1..{count}: q{right} :: output_var;").unwrap();
        for (left, gap) in (0..right).map(|left| (left, (right - left) as i64)) {
            for rhs in [-gap, 0, gap] {
                writeln!(model, "constraint int_lin_ne([1, -1], [q{left}, q{right}], {rhs});")
                    .unwrap();
            }
        }
    }
    let names: Vec<_> = (0..count).map(|index| format!("q{index}")).collect();
    format!("{model}solve {};", solve.replace("ALL", &format!("[{}]", names.join(", "))))
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

/// Every way to take one value from each domain, in lexicographic order.
pub fn assignments(domains: &[&[i64]]) -> Vec<Vec<i64>> {
    domains.iter().fold(vec![Vec::new()], |prefixes, domain| {
        let extend = |prefix: &Vec<i64>| -> Vec<_> {
            domain.iter().map(|&value| [prefix, &[value][..]].concat()).collect()
        };
        prefixes.iter().flat_map(extend).collect()
    })
}

/// A Golomb ruler no longer than `length`, with `goal` on its last mark, which is `last`.
pub fn golomb(marks: usize, length: usize, goal: &str) -> String {
    let name = |mark| if mark + 1 == marks { "last".into() } else { format!("m{mark}") };
    let names: Vec<String> = (0..marks).map(name).collect();
    let (mut variables, mut constraints, mut distances) = (String::new(), String::new(), vec![]);
    for (position, right) in names.iter().enumerate() {
        writeln!(variables, "var 0..{length}: {right} :: output_var;").unwrap();
        for left in &names[..position] {
            let distance = format!("{left}_to_{right}");
            writeln!(variables, "var 1..{length}: {distance};").unwrap();
            writeln!(constraints, "constraint int_plus({left}, {distance}, {right});").unwrap();
            distances.push(distance);
        }
    }
    let (names, distances) = (names.join(", "), distances.join(", "));
    format!(
        "{variables}{constraints}constraint int_eq(m0, 0);
        constraint fzn_all_different_int([{distances}]);
        solve :: int_search([{names}], input_order, indomain_min, complete) {goal};"
    )
}
