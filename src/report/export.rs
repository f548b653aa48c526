//! A nested sheet as a drawing at true scale, for machines that have their own CAM.

use std::fmt::Write;

use svg::Document;
use svg::node::element::Group;

use super::export_layers::ExportLayer;
use super::pen::Pen;
use crate::geometry::{Edge, Point};
use crate::model::Sheet;

/// R12 with polylines, which every CAM program reads.
pub fn sheet_dxf(sheet: &Sheet, layers: &[ExportLayer]) -> String {
    let mut text = String::new();
    let mut write = |groups: &str| {
        groups
            .split(' ')
            .for_each(|word| _ = write!(text, "{word}\r\n"))
    };
    write("0 SECTION 2 HEADER 9 $ACADVER 1 AC1009 9 $INSUNITS 70 4");
    write(&format!(
        "9 $EXTMIN 10 0 20 0 9 $EXTMAX 10 {} 20 {} 0 ENDSEC 0 SECTION 2 TABLES",
        sheet.width, sheet.height
    ));
    write("0 TABLE 2 LTYPE 70 1 0 LTYPE 2 CONTINUOUS 70 0 3 Solid 72 65 73 0 40 0 0 ENDTAB");
    write(&format!("0 TABLE 2 LAYER 70 {}", layers.len()));
    layers.iter().for_each(
        |ExportLayer {
             name,
             colour: (colour, _),
             ..
         }| { write(&format!("0 LAYER 2 {name} 70 0 62 {colour} 6 CONTINUOUS")) },
    );
    write("0 ENDTAB 0 ENDSEC 0 SECTION 2 ENTITIES");
    for ExportLayer {
        name: layer, runs, ..
    } in layers
    {
        for edges in runs {
            let end = Some(edges[edges.len() - 1].end).filter(|&end| end != edges[0].start);
            write(&format!(
                "0 POLYLINE 8 {layer} 66 1 10 0 20 0 30 0 70 {}",
                u8::from(end.is_none())
            ));
            for (Point { x, y }, bulge) in edges
                .iter()
                .map(|edge| (edge.start, edge.bulge))
                .chain(end.map(|end| (end, 0.0)))
            {
                write(&format!(
                    "0 VERTEX 8 {layer} 10 {x:.8} 20 {y:.8} 42 {bulge:.12}"
                ));
            }
            write(&format!("0 SEQEND 8 {layer}"));
        }
    }
    write("0 ENDSEC 0 EOF");
    text
}

/// The page is the sheet, in millimetres.
pub fn sheet_svg(sheet: &Sheet, layers: &[ExportLayer]) -> String {
    let pen = Pen {
        corner: Point::new(0.0, sheet.height),
        pixel: 0.01,
    };
    let page = Document::new()
        .set("width", format!("{}mm", sheet.width))
        .set("height", format!("{}mm", sheet.height));
    let mut page = page.set("viewBox", (0.0, 0.0, sheet.width, sheet.height));
    for ExportLayer {
        name,
        colour: (_, colour),
        runs,
    } in layers
    {
        let closing = |edges: &[Edge]| {
            if edges[0].start == edges[edges.len() - 1].end {
                "Z"
            } else {
                ""
            }
        };
        let paths = runs
            .iter()
            .map(|edges| pen.stroke(pen.path(edges.iter()) + closing(edges), colour, 10.0));
        page = page.add(paths.fold(Group::new().set("id", name.as_str()), Group::add));
    }
    format!("{page}\n")
}
