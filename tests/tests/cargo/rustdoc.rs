//! The manual as rustdoc shows it to someone who has only the packages.

use std::path::Path;

use crate::project::{Project, checkout, run, target};
use crate::publishing::Packages;

/// The pages in `docs` that are for users, without `.md`.
fn pages() -> Vec<String> {
    let files = checkout().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let pages = files.filter_map(|file| Some(file.to_str()?.strip_suffix(".md")?.to_owned()));
    pages.filter(|page| page != "architecture").collect()
}

#[test]
fn every_page_is_a_module_and_stands_in_the_contents() {
    let read = |path| std::fs::read_to_string(checkout().join(path)).unwrap();
    let (manual, readme) = (read("lrbuild/src/manual/mod.rs"), read("README.md"));
    assert!(pages().len() > 20);
    for page in pages() {
        // `links.js` relies on this name.
        let module = page.replace('-', "_");
        assert!(manual.contains(&format!("{module} = \"{page}.md\"")), "{page}");
        assert!(manual.contains(&format!("]({module})")), "{page}");
        assert!(readme.contains(&format!("](docs/{page}.md)")), "{page}");
    }
}

#[test]
#[ignore = "needs tar and chromium"]
fn the_packaged_manual_has_no_broken_link_in_a_browser() {
    let packages = Packages::new();
    let project = packages.project("reader");
    project.write("src/lib.rs", "");
    // Cargo does not document a crate that only a build script uses.
    project.edit_manifest("[build-dependencies]\n", "");
    std::fs::remove_file(project.path("build.rs")).unwrap();
    project.succeed("doc -p lrbuild --no-deps");

    let manual = target().join("doc/lrbuild/manual");
    let mut followed = 0;
    for page in pages() {
        let file = manual.join(page.replace('-', "_")).join("index.html");
        let html = in_browser(&file, &project);
        let text =
            html.split_once("class=\"docblock\"").unwrap().1.split_once("<script>").unwrap().0;
        assert!(!text.contains("<img"), "{page}");
        let links = text.split(" href=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() { file.clone() } else { file.with_file_name(path) };
            let target =
                std::fs::read_to_string(target).unwrap_or_else(|_| panic!("{page}: {link}"));
            // Rustdoc renames a heading whose anchor it uses itself, such as `settings`.
            let is_there = anchor.is_empty() || target.contains(&format!(" id=\"{anchor}\""));
            assert!(is_there, "{page}: {link}");
            followed += usize::from(!path.is_empty());
        }
    }
    assert!(followed > 100, "{followed}");
}

/// The HTML of a local file, once its scripts have run.
fn in_browser(file: &Path, project: &Project) -> String {
    let profile = format!("--user-data-dir={}", project.path("profile").display());
    let mut arguments = vec!["--headless", "--disable-gpu", "--no-first-run", &profile];
    arguments.extend(["--disable-quic", "--disable-sync", "--disable-background-networking"]);
    arguments.extend(["--disable-component-update", "--dump-dom", file.to_str().unwrap()]);
    // As root, Chromium starts only without its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&file.metadata().unwrap()) == 0 {
        arguments.push("--no-sandbox");
    }
    run(&project.path(""), "chromium", &arguments)
}
