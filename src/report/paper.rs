//! What all printed pages share: the frame with its heading, tables and lists of facts.

use super::pen::escaped;
use crate::model::{Part, Sheet};
use crate::settings::Naming;
use crate::words::{Ruler, length_in};

const STYLE: &str = include_str!("paper.css");

/// A page of HTML that prints on A4 and on Letter.
pub struct Paper<'a> {
    /// What kind of paper it is, as in "Set-up sheet".
    pub title: &'a str,
    /// What it is for, such as the material. It may be empty.
    pub subject: &'a str,
    /// Gives the job's name and date.
    pub naming: &'a Naming,
}

impl Paper<'_> {
    /// `style` is the paper's own CSS, and `body` is made of [`section`](Self::section)s.
    pub fn page(&self, style: &str, body: &str) -> String {
        let notice = |parts: String| {
            let parts = escaped(&parts);
            format!("<p class=\"left-out\">Left out of this nest, and not cut: {parts}</p>\n")
        };
        let notice = self.naming.left_out_in_words().map(notice);
        let body = notice.unwrap_or_default() + body;
        self.bare_page(&format!("{STYLE}{style}"), &body)
    }

    /// The same without the usual margins and styles.
    pub fn bare_page(&self, style: &str, body: &str) -> String {
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{} {}</title>\n\
             <style>\n{style}</style>\n{body}</html>\n",
            self.title,
            escaped(self.subject)
        )
    }

    /// `heading` and `body` are HTML. The heading stands on every page that the body runs on to, under the title, the
    /// job and the date, because browsers repeat the head of a table.
    pub fn section(&self, heading: &str, body: &str) -> String {
        let running = [
            Some(self.title.to_owned()),
            Some(self.subject.to_owned()),
            self.naming.job_and_date(),
        ];
        format!(
            "<section><table class=\"frame\">\n<thead><tr><td><header>{}</header><h1>{heading}</h1></thead>\n\
             <tbody><tr><td>\n{body}</table></section>\n",
            escaped(&joined(running))
        )
    }
}

/// For the section of one of a nest's sheets.
pub fn sheet_heading(sheets: &[Sheet], index: usize) -> String {
    let heading = format!("Sheet {} of {}", index + 1, sheets.len());
    match sheets[index].repeat {
        1 => heading,
        times => format!("{heading} <strong>cut {times} times</strong>"),
    }
}

/// Those that are given and not empty, on one line.
pub fn joined(texts: impl IntoIterator<Item = Option<String>>) -> String {
    let given = texts.into_iter().flatten();
    let filled: Vec<_> = given.filter(|text| !text.is_empty()).collect();
    filled.join(" · ")
}

/// Its first column is for names, and the others for figures. The titles are repeated on each page.
pub fn table(class: &str, titles: &[&str], rows: &str) -> String {
    let titles: String = titles
        .iter()
        .map(|title| format!("<th>{}</th>", escaped(title)))
        .collect();
    format!("<table class=\"list {class}\">\n<thead><tr>{titles}</tr></thead>\n{rows}</table>\n")
}

/// Of a [`table`], from plain text.
pub fn row(cells: impl IntoIterator<Item = String>) -> String {
    html_row(cells.into_iter().map(|cell| escaped(&cell)))
}

/// The same from HTML.
pub fn html_row(cells: impl IntoIterator<Item = String>) -> String {
    let cells = cells.into_iter().map(|cell| format!("<td>{cell}</td>"));
    format!("<tr>{}</tr>\n", cells.collect::<String>())
}

/// Names and their values, side by side. One with no value is left out.
pub fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let fact = |(name, value): (&str, Option<String>)| {
        Some(format!(
            "<div><dt>{}</dt><dd>{}</dd></div>",
            escaped(name),
            escaped(&value?)
        ))
    };
    let all: String = facts.into_iter().filter_map(fact).collect();
    format!("<dl>{all}</dl>\n")
}

pub fn money(amount: f64) -> String {
    format!("{amount:.2}")
}

/// As in "716 × 297 mm".
pub fn lengths(lengths: &[f64], ruler: Ruler) -> String {
    let each = lengths.iter().map(|&own| length_in(own, ruler.inches));
    let each: Vec<_> = each.collect();
    format!("{} {}", each.join(" × "), ruler.symbol())
}

/// The sides of the box round a part, as it is cut.
pub fn size_of(part: &Part, ruler: Ruler) -> String {
    let bounds = part.shape.bounds();
    lengths(&[bounds.width(), bounds.height()], ruler)
}

/// With its order, which tells it from another customer's part of the same name.
pub fn name_and_order(part: &Part) -> String {
    let order = part.line.as_ref().map(|line| line.order().to_owned());
    joined([Some(part.name().to_owned()), order])
}
