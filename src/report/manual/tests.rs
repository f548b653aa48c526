use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Tag};

use super::page::{anchor, html, parsed, words_of_first};
use super::*;

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Where a page's links and pictures point, but for those on the web.
fn targets(markdown: &str) -> Vec<String> {
    let target = |event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.to_string())
        }
        _ => None,
    };
    let targets = parsed(markdown).into_iter().filter_map(target);
    targets.filter(|own| !own.starts_with("https:")).collect()
}

fn anchors(markdown: &str) -> Vec<String> {
    let events = parsed(markdown);
    (0..events.len())
        .filter(|&place| matches!(events[place], Event::Start(Tag::Heading { .. })))
        .map(|place| anchor(&words_of_first(&events[place..])))
        .collect()
}

fn found(pattern: &str) -> Vec<PathBuf> {
    let folder = glob::Pattern::escape(&project().to_string_lossy());
    let paths = glob::glob(&format!("{folder}/{pattern}")).unwrap();
    paths
        .map(|own| own.unwrap().canonicalize().unwrap())
        .collect()
}

/// The file that a page's link leads to, if it is there and has that heading.
fn followed(page: &Path, link: &str) -> Option<PathBuf> {
    let (name, heading) = link.split_once('#').unwrap_or((link, ""));
    let file = match name {
        "" => page.to_owned(),
        _ => page.with_file_name(name).canonicalize().ok()?,
    };
    let has_heading = || anchors(&text_of(&file)).iter().any(|own| own == heading);
    (heading.is_empty() || has_heading()).then_some(file)
}

fn text_of(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_and_none_leaves_the_manual() {
    let manual = project().join("docs/manual").canonicalize().unwrap();
    let pages = [found("README.md"), found("docs/**/*.md")].concat();
    assert!(pages.len() > 30);
    let mut broken = Vec::new();
    for page in pages {
        for link in targets(&text_of(&page)) {
            let is_in_reach =
                |file: PathBuf| file.starts_with(&manual) || !page.starts_with(&manual);
            if !followed(&page, &link).is_some_and(is_in_reach) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn front_page_lists_every_page_and_some_page_shows_every_picture() {
    let linked_from = |page: &PathBuf| -> Vec<PathBuf> {
        let links = targets(&text_of(page));
        links
            .iter()
            .filter_map(|link| followed(page, link))
            .collect()
    };
    let front = found("docs/manual/README.md").remove(0);
    let listed = linked_from(&front);
    let pages = found("docs/manual/**/*.md");
    for page in pages.iter().filter(|page| **page != front) {
        assert!(listed.contains(page), "{}", page.display());
    }
    let shown: Vec<_> = pages.iter().flat_map(linked_from).collect();
    for picture in found("docs/manual/pictures/*") {
        assert!(shown.contains(&picture), "{}", picture.display());
    }
}

#[test]
fn every_file_of_the_folder_is_built_in() {
    let on_disk = found("docs/manual/**/*.*").len();
    // The style sheet is the one more. Cargo does not notice a new file until another has changed.
    assert_eq!(files().len(), on_disk + 1);
    assert!(file("README.md").is_none() && file("../../Cargo.toml").is_none());
}

#[test]
fn page_in_a_folder_has_anchors_and_finds_the_others() {
    let contents = "# Manual\n\n## Look-up\n\n| Page | Has |\n|---|---|\n\
        | [Bits & tools](reference/bits.md) | See [more](more.md) |\n";
    let markdown =
        "# Bits\n\n## `describe()`, and more\n\n[a](../README.md) [b](posts.md#own-one) [c](#bits)";
    let page = html("reference/bits.html", markdown, contents);
    for expected in [
        "<title>Bits - kerfline</title>",
        "href=\"../manual.css\"",
        "<h2 id=\"describe-and-more\">",
        "<a href=\"../index.html\">a</a> <a href=\"posts.html#own-one\">b</a> <a href=\"#bits\">c</a>",
        "<h2>Look-up</h2>\n<a href=\"../reference/bits.html\" aria-current=\"page\">Bits &amp; tools</a>\n</nav>",
    ] {
        assert!(page.contains(expected), "{expected} in {page}");
    }
}
