//! The manual's examples run, and its links lead somewhere. `examples.rs` says what an example is.

use std::path::Path;

use crate::examples::{Command, Step, follow, steps, take_together};
use crate::project::{Project, checkout};

/// The pages with examples that Cargo builds, and how many programs each runs at least. The
/// command's tests replay the examples of the other pages.
const PAGES: [(&str, usize); 12] = [
    ("lrbuild/src/manual/front.md", 1),
    ("docs/tutorial.md", 3),
    ("docs/from-lalrpop.md", 1),
    ("docs/values.md", 1),
    ("docs/recipes.md", 8),
    ("docs/language.md", 1),
    ("docs/lexing.md", 1),
    ("docs/forks.md", 1),
    ("docs/generated-api.md", 1),
    ("docs/errors.md", 1),
    ("docs/trees.md", 1),
    ("docs/configuration.md", 1),
];

#[test]
fn the_readme_works() {
    assert_eq!(follow("README.md", &Project::by_path("readme", "2024")), 1);
}

#[test]
fn the_programs_of_the_manual_print_what_it_shows() {
    let mut plain = Vec::new();
    for (page, least) in PAGES {
        let steps = steps(page);
        assert!(
            steps.iter().filter(|step| step.command == Command::Run).count() >= least,
            "{page}"
        );
        plain.extend(steps.into_iter().filter(Step::is_plain));
    }
    let project = Project::by_path("manual", "2024");
    project.edit_manifest("[dependencies]", "[dependencies]\nariadne = \"0.6\"");
    take_together(&plain, &project);
}

#[test]
fn the_examples_that_need_a_project_of_their_own_work() {
    for (page, _) in PAGES {
        let project = Project::by_path("my_parser", "2024");
        steps(page).iter().filter(|step| !step.is_plain()).for_each(|step| step.take_in(&project));
    }
}

#[test]
fn every_link_leads_somewhere() {
    let docs =
        std::fs::read_dir(checkout().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "CONTRIBUTING.md"].map(|page| checkout().join(page)));
    let mut broken = Vec::new();
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let prose = prose(&page);
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            let is_there =
                || target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
            if !link.starts_with("https://") && !is_there() {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// A page without its code blocks.
fn prose(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap().split("\n```").step_by(2).collect()
}

/// GitHub and rustdoc both make a heading's anchor of its letters, digits, `_` and `-`.
fn has_heading(page: &Path, anchor: &str) -> bool {
    let anchor_of = |line: &str| {
        let mut words = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.retain(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
        words
    };
    prose(page).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}
