//! Adds to an SVG's source what `usvg` needs in order to keep its names.

use std::ops::Range;

use usvg::roxmltree::{Document, Node};

use super::labels::label;

/// Words to put before this byte of the source.
type Insertion = (usize, String);

/// The amended source, if it needs anything.
pub fn amended(xml: &Document) -> Option<String> {
    let text = xml.input_text();
    let of_node = |node| missing_id(node).into_iter().chain(missing_quotes(node));
    let mut insertions: Vec<_> = xml.descendants().flat_map(of_node).collect();
    // An entity can repeat an element, and stands before it in the text.
    insertions.sort_unstable();
    insertions.dedup();
    let mut result = String::new();
    let mut copied = 0;
    for (place, words) in &insertions {
        result.push_str(text.get(copied..*place)?);
        result.push_str(words);
        copied = *place;
    }
    (!insertions.is_empty()).then(|| result + &text[copied..])
}

/// For a labelled element, as `usvg` keeps nothing else to know it by.
fn missing_id(node: Node) -> Option<Insertion> {
    label(node).filter(|_| !node.has_attribute("id"))?;
    let place = node.attributes().next()?.range().start;
    Some((place, format!("id=\"labelled-at-{place}\" ")))
}

/// CSS wants quotes round a font such as Source Sans 3. Some programs leave them out, and `usvg` then takes its usual font.
fn missing_quotes(node: Node) -> Vec<Insertion> {
    let text = node.document().input_text();
    let (lists, quote) = if node.has_tag_name("style") {
        (declared_families(text, node.range()), "'")
    } else {
        let lists = node.attributes().flat_map(|own| match own.name() {
            "font-family" => vec![own.range_value()],
            "style" => declared_families(text, own.range_value()),
            _ => Vec::new(),
        });
        (lists.collect(), "&apos;")
    };
    let in_list = |list| mended_list(text, list, quote);
    lists.into_iter().flat_map(in_list).collect()
}

fn mended_list(text: &str, list: Range<usize>, quote: &str) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    let mut start = list.start;
    for name in text.get(list.clone()).unwrap_or_default().split(',') {
        let end = start + name.len();
        let mut closing = String::new();
        if needs_quotes(name) {
            insertions.push((end - name.trim_start().len(), quote.into()));
            closing.push_str(quote);
        }
        // It also gives up at a space between a quote and a comma, but passes over an empty name.
        if end < list.end && name.ends_with(char::is_whitespace) {
            closing.push(',');
        }
        if !closing.is_empty() {
            insertions.push((start + name.trim_end().len(), closing));
        }
        start = end + 1;
    }
    insertions
}

/// Where the value of each `font-family` lies, in the CSS at `within`.
fn declared_families(text: &str, within: Range<usize>) -> Vec<Range<usize>> {
    let css = text.get(within.clone()).unwrap_or_default();
    let mut start = within.start;
    let mut values = Vec::new();
    for declaration in css.split([';', '{', '}']) {
        let end = start + declaration.len();
        if let Some((property, value)) = declaration.split_once(':')
            && property.trim() == "font-family"
        {
            values.push(end - value.len()..end);
        }
        start = end + 1;
    }
    values
}

fn needs_quotes(name: &str) -> bool {
    let is_bare = |own: char| own.is_alphanumeric() || own.is_whitespace() || "-_.".contains(own);
    let starts_with_digit = |word: &str| word.starts_with(|own: char| own.is_ascii_digit());
    name.chars().all(is_bare) && name.split_whitespace().any(starts_with_digit)
}
