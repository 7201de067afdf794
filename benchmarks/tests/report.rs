//! `report` on stored results. The fixture pins version 1 of the format: never regenerate it.

mod common;

use common::{Sandbox, fixture};

fn version_1() -> String {
    std::fs::read_to_string(fixture("version-1.jsonl")).unwrap()
}

fn holding(results: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("out/results.jsonl", results);
    sandbox
}

#[test]
fn version_1_results_are_read_and_scored() {
    let sandbox = holding(&version_1());
    let stdout = sandbox.expect(1, "report out --csv").stdout;
    assert!(stdout.starts_with("WRONG: slow on lie: the model rejects"), "{stdout}");
    let cells = stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    // Both prove `tie`, in 1 s and 3 s; only `quick` is right on `lie`; neither solves `hard`.
    assert!(cells.contains("quick 1.75 1.75 14.25 2 1 0 2 1"), "{stdout}");
    assert!(cells.contains("slow 0.25 0.25 22.25 1 1 1 1 0"), "{stdout}");
    assert!(sandbox.read("out/results.csv").contains("tie,minimize,slow,optimal,-3.0,3.0,2.0,"));
    let page = sandbox.read("out/report.html");
    assert!(page.find("WRONG: slow").unwrap() < page.find("<h2>").unwrap());
}

#[test]
fn folders_merge_and_unfinished_instances_are_left_out() {
    let results = version_1();
    let lines: Vec<&str> = results.lines().collect();
    let sandbox = holding(lines[0]);
    sandbox.write("more/results.jsonl", &format!("{}\n{}", lines[..3].join("\n"), &lines[3][..50]));
    let stdout = sandbox.expect(0, "report out more").stdout;
    assert!(stdout.contains("scored: 1. Left out until every solver has run them: 1."), "{stdout}");
    assert!(sandbox.read("out/report.html").contains("<svg"));
}

#[test]
fn names_stay_text() {
    let hostile = version_1().replace("quick", "<script>x</script>").replace("tie", "=SUM(1)<i>");
    let sandbox = holding(&hostile);
    sandbox.expect(1, "report out --csv rows.csv");
    let page = sandbox.read("out/report.html");
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<i>"));
    assert!(sandbox.read("rows.csv").contains("\n'=SUM(1)"));
}

#[test]
fn results_that_cannot_be_scored_are_refused() {
    let results = version_1();
    for (text, message) in [
        (
            format!("{results}{{\"version\":2}}\n"),
            "results.jsonl:7: the result has format version 2",
        ),
        (format!("{{\"vers\n{results}"), "results.jsonl:1: not a result"),
        (results.replacen("\"time_limit_s\":10.0", "\"time_limit_s\":5.0", 1), "a time limit of"),
        (results.replace("\"hard\"", "\"tie\""), "has two results on tie"),
        (String::new(), "no results"),
    ] {
        holding(&text).refuses("report out", message);
    }
}
