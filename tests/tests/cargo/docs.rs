//! The docs' examples. A code block whose first line is a comment with a path is that file; a later
//! block of one page with the same path starts the next step. After `cargo run`, a `console` block
//! shows what the program prints.

use crate::project::{Project, checkout};

/// Follows `page` in `project`. Returns how often the program was run.
pub fn follow(page: &str, project: &Project) -> usize {
    let text = std::fs::read_to_string(checkout().join(page)).unwrap();
    let mut runs = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        let (first, rest) = body.split_once('\n').unwrap_or((body, ""));
        if let Some(path) =
            first.strip_prefix("// ").filter(|path| path.starts_with("src/") || *path == "build.rs")
        {
            project.write(path, &format!("{body}\n"));
        } else if language == "console" && first == "$ cargo run -q" {
            let printed = project.succeed("run -q");
            assert_eq!(
                printed.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"),
                rest,
                "{page}"
            );
            runs += 1;
        } else {
            assert_ne!(language, "rust", "{page} has Rust that is not compiled: {first}");
        }
    }
    runs
}

#[test]
fn the_readme_and_the_tutorial_work() {
    assert_eq!(follow("README.md", &Project::by_path("readme", "2024")), 1);
    assert!(follow("docs/tutorial.md", &Project::by_path("tutorial", "2024")) >= 3);
}

#[test]
fn the_references_work() {
    for page in ["language", "lexing", "forks", "generated-api", "errors", "trees", "configuration"]
    {
        let project = Project::by_path(&page.replace('-', "_"), "2024");
        if page == "errors" {
            project.edit_manifest("[dependencies]", "[dependencies]\nariadne = \"0.6\"");
        }
        assert!(follow(&format!("docs/{page}.md"), &project) > 0, "{page}");
    }
}

#[test]
fn every_link_leads_somewhere() {
    let docs =
        std::fs::read_dir(checkout().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "CONTRIBUTING.md"].map(|page| checkout().join(page)));
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split("\n```").step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.starts_with("https://") || page.parent().unwrap().join(link).exists(),
                "{}: {link}",
                page.display()
            );
        }
    }
}
