//! Reads cut lists: CSV files of drawings or plain rectangles, with quantities.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Shape};
use crate::model::parse_length;
use crate::nest::Rotations;

const COLUMNS: &str = "start the list with a row of `file,quantity`, or of `name,width,height,quantity`";

pub struct Row {
    pub line: u64,
    pub what: What,
    pub quantity: usize,
    pub turning: Turning,
}

/// How a row's parts may lie, where that is not left to the job.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Turning {
    pub rotations: Option<Rotations>,
    pub mirror: Option<bool>,
}

pub enum What {
    Drawing(PathBuf),
    Rectangle(String, Shape),
}

pub fn read(path: &Path) -> Result<Vec<Row>> {
    let bytes = std::fs::read(path).map_err(|cause| Error::cannot_read(path, &cause))?;
    parse(&encoding_rs::UTF_8.decode(&bytes).0, path.parent().unwrap_or(Path::new("")))
        .map_err(|error| error.within(path.display()))
}

fn parse(text: &str, folder: &Path) -> Result<Vec<Row>> {
    let unreadable = |cause: csv::Error| Error::new(cause.to_string(), "save the list again as CSV");
    let mut reader = csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let header = reader.headers().map_err(unreadable)?.clone();
    let column = |name: &str| header.iter().position(|title| title.eq_ignore_ascii_case(name));
    if column("quantity").is_none() || (column("file").is_none() && column("width").and(column("height")).is_none()) {
        let found: String = header.iter().collect::<Vec<_>>().join(",").chars().take(60).collect();
        return Err(Error::new(format!("line 1: {found:?} does not name the columns of a cut list"), COLUMNS));
    }
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(unreadable)?;
        let line = record.position().map_or(0, csv::Position::line);
        let cell = |name: &str| column(name).and_then(|i| record.get(i)).unwrap_or("");
        let fault = |name: &str, wanted: &str| {
            Error::new(format!("line {line}: the {name} is {:?}", cell(name)), format!("write {wanted} there"))
        };
        if record.iter().all(str::is_empty) {
            continue;
        }
        if record.iter().skip(header.len()).any(|extra| !extra.is_empty()) {
            return Err(Error::new(
                format!("line {line}: it has more cells than the header"),
                "use a point for decimals, and put names with commas in quotes",
            ));
        }
        let quantity = cell("quantity").parse().map_err(|_| fault("quantity", "a whole number"))?;
        let side = |name: &str| {
            parse_length(cell(name))
                .filter(|&side| side > 0.0)
                .ok_or_else(|| fault(name, "a length such as 250 or 10in"))
        };
        let what = match cell("file") {
            "" if column("width").is_none() => return Err(fault("file", "the path of a drawing")),
            "" => {
                let name = if cell("name").is_empty() {
                    format!("{}x{}", cell("width"), cell("height"))
                } else {
                    cell("name").into()
                };
                What::Rectangle(name, Contour::rectangle(Rect::new(0.0, 0.0, side("width")?, side("height")?)).into())
            }
            file => What::Drawing(folder.join(file)),
        };
        let rotations = match cell("rotations") {
            "" => None,
            text => Some(Rotations::parse(text).ok_or_else(|| fault("rotations", "angles such as 0 180, or free,"))?),
        };
        let mirror = match &*cell("mirror").to_lowercase() {
            "" => None,
            "yes" | "true" | "1" => Some(true),
            "no" | "false" | "0" => Some(false),
            _ => return Err(fault("mirror", "yes or no")),
        };
        rows.push(Row { line, what, quantity, turning: Turning { rotations, mirror } });
    }
    if rows.is_empty() {
        Err(Error::new("the list has no rows below its header", "add a row for each part"))
    } else {
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(text: &str) -> String {
        parse(text, Path::new("")).err().unwrap().message().into()
    }

    #[test]
    fn list_may_mix_drawings_and_rectangles() {
        let rows =
            parse("File,name,width,height,Quantity\na.dxf,,,,3\n,,,,\n,lid,2in,30,4\n", Path::new("jobs")).unwrap();
        assert!(matches!(&rows[0].what, What::Drawing(path) if path == Path::new("jobs/a.dxf")));
        assert!(matches!(&rows[1].what, What::Rectangle(name, shape) if name == "lid" && shape.area() == 1524.0));
        assert_eq!((rows.len(), rows[1].line, rows[1].quantity), (2, 4, 4));
    }

    #[test]
    fn bad_cells_are_named_with_their_line() {
        assert_eq!(fault("file,quantity\na.dxf,1\nb.dxf,two\n"), "line 3: the quantity is \"two\"");
        assert_eq!(fault("width,height,quantity\n-5,5,1\n"), "line 2: the width is \"-5\"");
        assert!(fault("name,width,height,quantity\nlid,10,5,20,3\n").contains("more cells"));
        assert!(fault("a.dxf,3\n").contains("does not name the columns"));
    }
}
