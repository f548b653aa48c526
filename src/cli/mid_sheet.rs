//! The flags of `post` for a sheet that lies on the table already.

use clap::Args;

use crate::job::{MeasuredPlate, PieceOfSheet, RepostJob};
use crate::settings::MOST_PARTS;
use crate::settings::values::{self, Parsed};

#[derive(Args)]
pub struct MidSheet {
    /// Restart a sheet at the part with this number on its picture, or at a contour with its number in the dry run
    #[arg(long, value_name = "[SHEET:]PART[.CONTOUR]", value_parser = start)]
    from: Option<Start>,
    /// Cut only these pieces, each in its place
    #[arg(long, value_name = "SHEET:PIECE,...", value_delimiter = ',', value_parser = piece, conflicts_with = "from")]
    only: Vec<PieceOfSheet>,
    /// For a crooked plate: where its corner is that should be at X0 Y0
    #[arg(long, value_name = "[SHEET:]X,Y", requires = "edge", allow_hyphen_values = true, value_parser = corner)]
    corner: Option<Corner>,
    /// And a point far along one of the edges that meet there
    #[arg(
        long,
        value_name = "X,Y",
        requires = "corner",
        allow_hyphen_values = true
    )]
    edge: Option<String>,
}

#[derive(Clone)]
struct Start {
    sheet: Option<usize>,
    piece: usize,
    contour: Option<usize>,
}

#[derive(Clone)]
struct Corner {
    sheet: Option<usize>,
    point: String,
}

impl MidSheet {
    /// A piece with no sheet's number lies on the sheet of the one before it.
    pub fn apply_to(self, job: &mut RepostJob) {
        job.from = self.from.as_ref().map(|from| (from.sheet, from.piece));
        job.contour = self.from.and_then(|from| from.contour);
        let mut sheet = None;
        for own in self.only {
            sheet = own.sheet.or(sheet);
            job.only.push(PieceOfSheet { sheet, ..own });
        }
        job.measured = self
            .corner
            .zip(self.edge)
            .map(|(corner, edge)| MeasuredPlate {
                sheet: corner.sheet,
                corner: corner.point,
                edge,
            });
    }
}

fn number(text: &str, least: u64) -> Parsed<usize> {
    values::whole(text, least..=MOST_PARTS as u64).map(|number| number as usize)
}

/// The number before a colon, if there is one, and what follows.
fn on_sheet(text: &str) -> Parsed<(Option<usize>, &str)> {
    match text.split_once(':') {
        Some((sheet, rest)) => Ok((Some(number(sheet, 1)?), rest)),
        None => Ok((None, text)),
    }
}

fn start(text: &str) -> Parsed<Start> {
    let (sheet, rest) = on_sheet(text)?;
    let (piece, contour) = match rest.split_once('.') {
        Some((piece, contour)) => (number(piece, 0)?, Some(number(contour, 1)?)),
        None => (number(rest, 1)?, None),
    };
    Ok(Start {
        sheet,
        piece,
        contour,
    })
}

fn piece(text: &str) -> Parsed<PieceOfSheet> {
    let (sheet, rest) = on_sheet(text)?;
    if rest.contains('.') {
        return Err("expected a whole piece, as in 1:7".into());
    }
    let piece = number(rest, 1)?;
    Ok(PieceOfSheet { sheet, piece })
}

fn corner(text: &str) -> Parsed<Corner> {
    let (sheet, point) = on_sheet(text)?;
    let point = point.into();
    Ok(Corner { sheet, point })
}
