//! `lrbuild report`, and its page in a real browser.

use std::process::Command;

use serde_json::{Value, json};

use super::{EXPRESSIONS, output, textbook};
use crate::support::{Folder, corpus};

const MARKUP: &str = r#"//! <img src=x onerror="document.title='run'">
skip r"\s+";
/// A page. <b>Not bold.</b>
pub Page { "</script>" Part* "<!--" }
Part { "<img/src=x>", "&amp;", "if" Part, "if" Part "else" Part }"#;

/// What `steps`, the body of an async function, returns in the page `report.html`.
fn drive(folder: &Folder, steps: &str) -> Value {
    let report = folder.read("report.html");
    let driver = include_str!("browser.js");
    let page = folder.path("driven.html");
    std::fs::write(
        &page,
        format!("{report}<script>{driver}drive(async () => {{ {steps} }})</script>"),
    )
    .unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    // As root, Chromium starts only without its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    chromium.args(["--window-size=1280,900", "--virtual-time-budget=60000", "--dump-dom"]);
    let run = chromium.arg(&page).output().expect("chromium is not on the PATH");
    let (dom, log) = (String::from_utf8_lossy(&run.stdout), String::from_utf8_lossy(&run.stderr));
    let result =
        dom.split("RESULT").nth(1).and_then(|text| serde_json::from_str::<Value>(text).ok());
    let result = result.unwrap_or_else(|| panic!("the steps did not finish: {log}"));
    assert_eq!(result["faults"], json!([]));
    result["seen"].clone()
}

#[test]
fn the_report_is_one_file_and_the_same_each_time() {
    let folder = Folder::with("g.lr", MARKUP);
    let page = output(folder.run("report g.lr"));
    assert_eq!(page, output(folder.run("report g.lr")));
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(!page.contains("<img") && !page.contains("<link") && !page.contains("<script src"));
}

#[test]
#[ignore = "needs chromium"]
fn the_views_show_the_grammar_and_link_to_each_other() {
    let folder = textbook(EXPRESSIONS);
    output(folder.run("report g.bnf --algorithm slr -o report.html"));
    let seen = drive(
        &folder,
        r#"const seen = { figures: texts(".figure b") };
        await tab("rules");
        seen.diagrams = all("svg.railroad").length;
        await follow(withText("svg.railroad a", "F"));
        seen.linked = texts(".card.chosen h2");
        await tab("sets");
        seen.sets = texts("tbody tr:first-child td");
        await tab("states");
        seen.drawn = [all(".graph .box").length, all(".graph .arrow").length];
        search("aside input", "T * • F");
        seen.found = texts("aside .results a");
        await follow(one("aside .results a"));
        seen.items = texts(".kernel code, .closure code");
        one("h2 button").click();
        seen.around = texts(".box text:first-of-type");
        await tab("tables");
        seen.row = texts(".grid tbody tr:nth-child(3) td");
        await follow(withText("main nav a", "LL(1)"));
        seen.clashes = all(".grid td.bad").length;
        await follow(withText("main nav a", "Operator precedence"));
        seen.relations = texts(".grid tbody tr:first-child td");
        const before = getComputedStyle(document.body).backgroundColor;
        one("[id=theme]").click();
        seen.switched = getComputedStyle(document.body).backgroundColor !== before;
        return seen;"#,
    );
    let expected = json!({
        "figures": ["5", "3", "6", "12", "0"],
        "diagrams": 3,
        "linked": ["F"],
        "sets": ["E", "no", "( id", "+ ) $"],
        "drawn": [12, 22],
        "found": ["7 T → T * • F"],
        "items": ["T → T * • F", "F → • ( E )", "F → • id"],
        "around": ["state 7", "state 2", "state 9", "state 10", "state 4", "state 5"],
        "row": ["r2", "s7", "", "r2", "", "r2", "", "", ""],
        "clashes": 4,
        "relations": [">", "<", "<", ">", "<", ">"],
        "switched": true,
    });
    assert_eq!(seen, expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_stepper_moves_through_stack_input_and_tree() {
    let steps = r#"await tab("stepper");
        const now = () => [...texts(":is([id=stack], [id=input], [id=action]) td + td"), all(".node").length];
        const seen = [now()];
        for (let step = 0; step < 6; step++) one("[id=forth]").click();
        seen.push(now());
        document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
        seen.push(now());
        one("[id=last]").click();
        return [...seen, now()];"#;
    let folder = textbook(EXPRESSIONS).and("good", "id * id + id").and("bad", "id * id + )");
    output(folder.run("report g.bnf --input good -o report.html"));
    let expected = json!([
        ["0", "id*id+id$", "shift, to state 5", 0],
        ["0T2*7F10", "+id$", "reduce 3: T → T * F", 6],
        ["0T2*7id5", "+id$", "reduce 6: F → id", 5],
        ["0E1", "$", "accept", 13],
    ]);
    assert_eq!(drive(&folder, steps), expected);
    output(folder.run("report g.bnf --input bad -o report.html"));
    let last = &drive(&folder, steps)[3];
    assert_eq!([&last[0], &last[1]], ["0E1+6", ")$"]);
    assert!(last[2].as_str().unwrap().contains("expected"), "{last}");
}

#[test]
#[ignore = "needs chromium"]
fn grammar_text_stays_text_and_conflicts_are_explained() {
    let folder = Folder::with("g.lr", MARKUP).and("in", "</script> <img/src=x> &amp; <!--");
    output(folder.run("report g.lr --input in -o report.html"));
    let seen = drive(
        &folder,
        r#"const seen = { injected: 0 };
        for (const route of ["overview", "tokens", "sets", "states", "tables", "stepper", "rules"]) {
          await tab(route);
          seen.injected += all("img, .docs b").length;
        }
        seen.docs = texts(".docs");
        seen.terminals = texts(".terminal").slice(0, 4);
        await tab("conflicts");
        seen.rivals = texts("tbody td div").map((text) => text.split(/[ ,]/)[0]);
        seen.explained = texts("pre").join();
        return seen;"#,
    );
    assert_eq!(seen["injected"], 0);
    assert_eq!(seen["docs"], json!(["A page. <b>Not bold.</b>"]));
    assert_eq!(
        seen["terminals"],
        json!(["\"</script>\"", "\"<!--\"", "\"<img/src=x>\"", "\"&amp;\""])
    );
    assert_eq!(seen["rivals"], json!(["shift", "reduce"]));
    assert!(seen["explained"].as_str().unwrap().contains(r#""if" "if""#), "{seen}");
}

/// However large the grammar, no view has more than a bounded number of elements.
#[test]
#[ignore = "needs chromium and the corpus"]
fn the_report_of_the_corpus_s_postgres_stays_usable() {
    let folder = Folder::with("g.y", corpus("postgres.y"));
    output(folder.run("report g.y --no-explain -o report.html"));
    let seen = drive(
        &folder,
        r#"const seen = { largest: 0 };
        for (const route of ["rules", "tokens", "sets", "tables", "conflicts", "states"]) {
          await tab(route);
          seen.largest = Math.max(seen.largest, all("*").length);
        }
        search("aside input", "a_expr BETWEEN •");
        await follow(one("aside .results a"));
        seen.chosen = texts(".box.chosen title")[0];
        seen.boxes = all(".box").length;
        return seen;"#,
    );
    assert!(seen["largest"].as_u64().unwrap() < 40_000, "{seen}");
    assert!(seen["chosen"].as_str().unwrap().contains("a_expr BETWEEN •"), "{seen}");
    assert!((3..=15).contains(&seen["boxes"].as_u64().unwrap()), "{seen}");
}
