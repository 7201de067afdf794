//! MiniZinc's globals, solved through `mznlib`, against their documented meaning.
//!
//! Each global is called on small random arguments in each context. The solutions that MiniZinc
//! prints must be the assignments that its meaning accepts. docs/testing.md has the settings.

mod argument;
mod batch;
mod case;
mod draw;
mod examples;
mod faults;
mod globals;
mod minizinc;

use std::{env, fs};

use fastrand::Rng;

use case::{Case, Context};
use globals::Global;
use minizinc::{MiniZinc, ROOT, announce};

/// For each seed, global and context.
const CASES: usize = 3;

/// A larger model saves starts of MiniZinc, but makes each solution slower to check.
const SEEDS_PER_RUN: usize = 3;

fn seeds() -> Vec<u64> {
    let Ok(text) = env::var("RUSTCP_SEEDS") else { return vec![0] };
    let ends = text.split_once("..").and_then(|(from, to)| from.parse().ok().zip(to.parse().ok()));
    let (from, to) = ends.expect("RUSTCP_SEEDS is a range such as 1..50");
    (from..to).collect()
}

/// The cases of one seed. They do not depend on which other globals are run.
fn cases(minizinc: &MiniZinc, &(name, _, call): &Global, seed: u64) -> Vec<Case> {
    let mix = |hash: u64, byte| hash.wrapping_mul(31).wrapping_add(u64::from(byte));
    let mut rng = Rng::with_seed(name.bytes().fold(seed, mix));
    let contexts = Context::ALL.into_iter().flat_map(|context| [context; CASES]);
    let cases = contexts.map(|context| {
        loop {
            // A case without solutions needs a run of its own, so only a few are kept.
            let case = Case::new(call, context, rng.fork(), minizinc.is_recent);
            if rng.u8(..4) == 0 || !case.solutions().is_empty() {
                break case;
            }
        }
    });
    cases.filter(|case| !faults::excuse(name, case, minizinc.is_recent)).collect()
}

/// Tests `globals` in models that begin with `preamble`.
fn test(minizinc: &MiniZinc, globals: &[Global], preamble: &str) {
    let wanted = env::var("RUSTCP_GLOBALS").unwrap_or_default();
    let is_wanted = |global: &&Global| wanted.split(',').any(|part| global.0.contains(part));
    let (mut count, mut failures) = (0, Vec::new());
    for global @ (name, file, _) in globals.iter().filter(is_wanted) {
        // Only the global's own file, so that an include that `mznlib` forgets is noticed.
        let preamble = format!("{preamble}include \"{file}.mzn\";\n");
        let failure = seeds().chunks(SEEDS_PER_RUN).find_map(|seeds| {
            let cases: Vec<_> =
                seeds.iter().flat_map(|&seed| cases(minizinc, global, seed)).collect();
            count += cases.len();
            let failure = batch::check(minizinc, &preamble, &cases).err()?;
            Some(format!("% {name}, seeds {seeds:?}\n{failure}"))
        });
        failures.extend(failure);
    }
    if count > 0 && env::var_os("RUSTCP_SEEDS").is_some() {
        announce(&format!("{count} cases"));
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n\n"));
}

macro_rules! families {
    ($($family:ident),*) => {
        const FAMILIES: &[&[Global]] = &[$(globals::$family::GLOBALS),*];
        $(#[test]
        fn $family() {
            let Some(minizinc) = MiniZinc::find() else { return };
            test(&minizinc, globals::$family::GLOBALS, "");
        })*
    };
}

families!(counting, extensional, floats, graphs, indexing, ordering, packing, scheduling, sets);

#[test]
fn sets_under_the_standard_nosets() {
    let Some(minizinc) = MiniZinc::find() else { return };
    let preamble = format!("include {:?};\n", minizinc.standard_library().join("nosets.mzn"));
    test(&minizinc, globals::sets::GLOBALS, &preamble);
}

#[test]
fn the_forms_for_large_arguments() {
    const NAMES: &str = "bin_packing bin_packing_capa circuit global_cardinality inverse \
        inverse_in_range nvalue sort";
    let Some(minizinc) = MiniZinc::find() else { return };
    minizinc.treat_all_as_large();
    let find = |name| FAMILIES.iter().copied().flatten().find(|global| global.0 == name);
    let globals: Vec<Global> = NAMES.split(' ').map(|name| *find(name).expect(name)).collect();
    test(&minizinc, &globals, "");
}

fn has_cases(name: &str) -> bool {
    FAMILIES.iter().copied().flatten().any(|global| global.0 == name)
}

#[test]
fn every_override_has_cases() {
    for entry in fs::read_dir(format!("{ROOT}/mznlib")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if let Some(name) = file.strip_prefix("fzn_") {
            let name = name.trim_end_matches(".mzn").trim_end_matches("_reif");
            assert!(has_cases(name), "mznlib/{file} needs a row named {name} in globals/");
        }
    }
}

#[test]
fn every_fault_names_globals_that_have_cases() {
    for fault in faults::FAULTS {
        assert!(fault.globals.split(' ').all(has_cases), "{}", fault.reason);
    }
}

#[test]
fn a_wrong_meaning_is_noticed() {
    let Some(minizinc) = MiniZinc::find() else { return };
    let wrong: Global = ("", "", |draw| {
        let pair = draw.array(argument::span(1..=2), argument::int(0..=2));
        draw::call("all_different(#)", [pair], |[pair]| pair[0] < pair[1])
    });
    let cases = cases(&minizinc, &wrong, 0);
    let failure = batch::check(&minizinc, "include \"all_different.mzn\";", &cases).unwrap_err();
    assert!(failure.contains("wrongly accepted"), "{failure}");
}
