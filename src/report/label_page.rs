//! A sticky label for each piece, with the whole of its name and a QR code.

use std::fmt::Write;

use kurbo::Size;
use rustc_hash::FxHashMap;

use super::panel_marks::{bands_in_words, finished_size};
use super::paper::{Paper, joined, size_of};
use super::pen::escaped;
use super::pieces::{Labelled, labelled};
use super::qr_code::qr_code;
use super::text_width::line_count;
use super::thumbnails::{thumbnail, thumbnails};
use crate::model::{LabelSheet, Layout, Part};
use crate::settings::Cutting;
use crate::words::fixed;

const STYLE: &str = include_str!("label_page.css");
/// In millimetres: what is left blank inside a label's edge, as printers feed a little off. The style has it too.
const PADDING: f64 = 2.0;
/// In heights of the font, as the style has them: the height of a line, and how much larger the part's name is.
const LINE: f64 = 1.2;
const NAME: f64 = 1.35;
/// In millimetres. The font starts at the largest, and shrinks by steps until all fits.
const LARGEST_FONT: f64 = 4.5;
const SHRINKING: f64 = 0.96;
/// In millimetres. A larger code scans no better.
const LARGEST_CODE: f64 = 30.0;
/// Each name in a code is cut to this many bytes, which keeps its squares large enough to scan.
const MOST_CODED: usize = 40;

/// How a label's room is shared. The text is on the left, and the code and the part's picture on the right.
struct Room {
    text: Size,
    code: f64,
    picture: Size,
    /// The width of the code and the picture together.
    side: f64,
}

struct Labels<'a> {
    stock: &'a str,
    cutting: &'a Cutting,
    room: Room,
}

/// `cutting` has the parts as they are placed.
pub fn label_page(stock: &str, cutting: &Cutting, layout: &Layout) -> String {
    let sheet = cutting.label_sheet();
    let labels = Labels {
        stock,
        cutting,
        room: Room::of(sheet.label),
    };
    let parts = cutting.parts.iter().enumerate();
    let indices: FxHashMap<_, _> = parts.map(|(i, part)| (part.id.as_str(), i)).collect();
    let used = cutting
        .naming
        .first_label
        .unwrap_or(1)
        .clamp(1, sheet.count())
        - 1;
    let mut body = format!(
        "<p class=\"advice\">Labels for {sheet}. Print at 100%, with no margins, headers or footers.</p>\n{}<section>\n",
        thumbnails(&cutting.parts)
    );
    for (place, own) in (used..).zip(labelled(layout)) {
        if place > 0 && place % sheet.count() == 0 {
            body += "</section>\n<section>\n";
        }
        let [left, top] = sheet.corner(place % sheet.count()).map(mm);
        let label = labels.label(indices[own.part], &own);
        _ = writeln!(
            body,
            "<div class=\"label\" style=\"left:{left};top:{top}\">{label}</div>"
        );
    }
    let paper = Paper {
        title: "Labels",
        subject: stock,
        naming: &cutting.naming,
    };
    paper.bare_page(&style(&sheet, &labels.room), &(body + "</section>\n"))
}

fn mm(length: f64) -> String {
    fixed(length, 2) + "mm"
}

fn style(sheet: &LabelSheet, room: &Room) -> String {
    let sized = |size: Size| {
        format!(
            "{{ width: {}; height: {} }}",
            mm(size.width),
            mm(size.height)
        )
    };
    format!(
        "{STYLE}@page {{ size: {} {}; margin: 0 }}\nsection {}\n.label {}\n.text {}\n.code {}\n.thumbnail {}\n\
         .side {{ width: {} }}\n",
        mm(sheet.page.width),
        mm(sheet.page.height),
        sized(sheet.page),
        sized(sheet.label),
        sized(room.text),
        sized(Size::new(room.code, room.code)),
        sized(room.picture),
        mm(room.side)
    )
}

impl Room {
    fn of(label: Size) -> Self {
        /// In millimetres. A picture that would be lower under the code stands beside it, as wide as this.
        const LEAST_PICTURE: f64 = 9.0;
        let inside = label - Size::new(2.0 * PADDING, 2.0 * PADDING);
        let code = (0.32 * inside.width)
            .min(0.66 * inside.height)
            .clamp(17.0, LARGEST_CODE);
        let below = (inside.height - code).min(code);
        let (picture, side) = if below >= LEAST_PICTURE {
            (Size::new(code, below), code)
        } else {
            (Size::new(LEAST_PICTURE, code), code + LEAST_PICTURE)
        };
        Self {
            text: Size::new(inside.width - side - 1.0, inside.height),
            code,
            picture,
            side,
        }
    }

    /// The height of the largest font in which a name and the lines below it fit.
    fn font(&self, name: &str, lines: &[String]) -> f64 {
        let height = |font: f64| {
            let count = |text: &str, font: f64| line_count(text, self.text.width / font) as f64;
            let others: f64 = lines.iter().map(|line| count(line, font)).sum();
            LINE * font * (NAME * count(name, NAME * font) + others)
        };
        let mut font = LARGEST_FONT;
        while height(font) > self.text.height {
            font *= SHRINKING;
        }
        font
    }
}

impl Labels<'_> {
    /// `index` is the part's place in the job.
    fn label(&self, index: usize, own: &Labelled) -> String {
        let part = &self.cutting.parts[index];
        let lines = self.lines(part, own);
        let font = self.room.font(part.name(), &lines);
        let lines = lines.iter().map(|line| format!("<p>{}</p>", escaped(line)));
        format!(
            "<div class=\"text\" style=\"font-size:{font:.3}mm\"><b style=\"font-size:{:.3}mm\">{}</b>{}</div>\
             <div class=\"side\">{}{}</div>",
            NAME * font,
            escaped(part.name()),
            lines.collect::<String>(),
            qr_code(&self.coded(part, own)).unwrap_or_default(),
            thumbnail(index)
        )
    }

    /// Those below the name.
    fn lines(&self, part: &Part, own: &Labelled) -> Vec<String> {
        let ruler = self.cutting.ruler();
        let mut lines = Vec::new();
        if let Some(line) = &part.line {
            let order = (!line.number.is_empty()).then(|| format!("order {}", line.number));
            lines.push(line.customer.clone());
            lines.push(joined([order, line.due.map(|due| format!("due {due}"))]));
        }
        lines.push(joined([
            Some(size_of(part, ruler)),
            Some(self.stock.into()),
        ]));
        lines.extend(bands_in_words(part));
        lines.extend(finished_size(part, ruler));
        lines.push(own.place());
        lines.extend(self.cutting.naming.job_and_date());
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// As in `Gate|mild-steel 3 mm|2:7|PO 118|gusset`: one line, as a scanner types it.
    fn coded(&self, part: &Part, own: &Labelled) -> String {
        let place = match own.piece {
            Some(piece) => format!("{}:{piece}", own.sheet),
            None => own.sheet.to_string(),
        };
        let fields = [
            self.cutting.naming.job.as_deref().unwrap_or_default(),
            self.stock,
            &place,
            part.line.as_ref().map_or("", |line| line.order()),
            part.name(),
        ];
        let field = |text: &str| {
            let start = &text[..text.floor_char_boundary(MOST_CODED)];
            start.replace('|', "/").replace(char::is_control, " ")
        };
        fields.map(field).join("|")
    }
}
