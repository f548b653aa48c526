//! Sheets with many drilled holes, and large engraved areas.

use std::path::Path;

use crate::case::{Bar, Case, write};
use crate::dxf::{circle, drawing, polygon, rectangle};

const PANELS: usize = 40;

pub fn cases() -> Vec<Case> {
    vec![
        Case {
            name: "operations: holes in 40 panels",
            prepare: panels,
            size: 2000,
            bar: Bar::Within(3.0),
        },
        Case {
            name: "operations: more holes",
            prepare: panels,
            size: 2000,
            bar: Bar::Linear,
        },
        Case {
            name: "operations: a square fill at 0.1 mm",
            prepare: square_fill,
            size: 300,
            bar: Bar::Within(2.0),
        },
    ]
}

fn on_layer(layer: &str, entity: &str) -> String {
    entity.replacen("8\n0\n", &format!("8\n{layer}\n"), 1)
}

/// Each panel is another, and has a dado too.
fn panels(folder: &Path, holes: usize) -> String {
    let mut list = "file,quantity\n".to_owned();
    for panel in 0..PANELS {
        let dado = polygon(&[[5.0, -5.0], [23.0, -5.0], [23.0, 305.0], [5.0, 305.0]]);
        let mut entities = rectangle(300.0 + panel as f64, 300.0) + &*on_layer("DADO_D8", &dado);
        for hole in 0..holes / PANELS {
            let centre = [
                35.0 + 10.0 * (hole % 25) as f64,
                20.0 + 13.0 * (hole / 25) as f64,
            ];
            entities += &on_layer("DRILL_D12", &circle(centre, 2.5));
        }
        write(folder, &format!("{panel}.dxf"), &drawing(&entities));
        list += &format!("{panel}.dxf,1\n");
    }
    write(folder, "panels.csv", &list);
    write(
        folder,
        "job.toml",
        "format = 1\ntool = ['1=6', '2=drill 5']\n",
    );
    "cut job.toml panels.csv --sheet 2800x2070 --post linuxcnc-router --material mdf --thickness 18 --effort 0 --threads 1 --out out".into()
}

fn square_fill(folder: &Path, side: usize) -> String {
    let far = 10.0 + side as f64;
    let square = polygon(&[[10.0, 10.0], [far, 10.0], [far, far], [10.0, far]]);
    write(
        folder,
        "sign.dxf",
        &drawing(&(rectangle(far + 10.0, far + 10.0) + &*on_layer("RASTER", &square))),
    );
    "cut sign.dxf --sheet 600x400 --post grbl-laser --kerf 0.2 --feed 900 --effort 0 --threads 1 --out out".into()
}
