//! One page of the manual as HTML, with the list of all pages beside it.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{FRONT_PAGE, STYLE_PATH, published_path};
use crate::report::pen::escaped;

/// `path` is the page's own within the manual. `contents` is the Markdown of the front page.
pub fn html(path: &str, markdown: &str, contents: &str) -> String {
    let way_up = "../".repeat(path.matches('/').count());
    let events = parsed(markdown);
    let title = escaped(&words_of_first(&events));
    let mut body = String::new();
    pulldown_cmark::html::push_html(&mut body, for_the_web(&events));
    let list = list_of_pages(contents, path, &way_up);
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} - kerfline</title>\n\
         <link rel=\"icon\" href=\"data:,\">\n\
         <link rel=\"stylesheet\" href=\"{way_up}{STYLE_PATH}\">\n\
         <main>\n{body}</main>\n\
         <nav aria-label=\"Pages of the manual\">\n\
         <a class=\"brand\" href=\"{way_up}{FRONT_PAGE}\">kerfline {}</a>\n{list}</nav>\n</html>\n",
        env!("CARGO_PKG_VERSION")
    )
}

pub fn parsed(markdown: &str) -> Vec<Event<'_>> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).collect()
}

/// The plain words of the heading or link that `events` start with.
pub fn words_of_first(events: &[Event]) -> String {
    let mut words = String::new();
    for event in events {
        match event {
            Event::Text(text) | Event::Code(text) => words += text,
            Event::End(TagEnd::Heading(_) | TagEnd::Link) => break,
            _ => {}
        }
    }
    words
}

/// The name by which a link finds a heading. It is the one that GitHub gives, so a link works in both places.
pub fn anchor(heading: &str) -> String {
    heading
        .to_lowercase()
        .chars()
        .filter(|&c| c.is_alphanumeric() || " -_".contains(c))
        .collect::<String>()
        .replace(' ', "-")
}

/// Gives headings their anchors, and points links at the web pages.
fn for_the_web<'a>(events: &[Event<'a>]) -> impl Iterator<Item = Event<'a>> {
    events.iter().enumerate().map(|(place, event)| {
        let mut event = event.clone();
        match &mut event {
            Event::Start(Tag::Heading { id, .. }) => {
                *id = Some(anchor(&words_of_first(&events[place..])).into());
            }
            Event::Start(Tag::Link { dest_url, .. }) => *dest_url = published_link(dest_url).into(),
            _ => {}
        }
        event
    })
}

fn published_link(link: &str) -> String {
    match link.split_once('#') {
        Some((page, anchor)) => format!("{}#{anchor}", published_path(page)),
        None => published_path(link),
    }
}

/// The front page's headings, and under each the links that begin the rows of its table.
fn list_of_pages(contents: &str, shown: &str, way_up: &str) -> String {
    let events = parsed(contents);
    let mut list = String::new();
    for place in 1..events.len() {
        let words = || escaped(&words_of_first(&events[place..]));
        match (&events[place - 1], &events[place]) {
            (_, Event::Start(Tag::Heading { .. })) => list += &format!("<h2>{}</h2>\n", words()),
            (Event::Start(Tag::TableCell), Event::Start(Tag::Link { dest_url, .. })) => {
                let path = published_link(dest_url);
                let state = if path == shown { "page" } else { "false" };
                list += &format!(
                    "<a href=\"{way_up}{path}\" aria-current=\"{state}\">{}</a>\n",
                    words()
                );
            }
            _ => {}
        }
    }
    list
}
