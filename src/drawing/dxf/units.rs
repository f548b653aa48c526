//! The unit of a DXF drawing.

use crate::drawing::options::DrawingOptions;
use crate::drawing::units::Reading;

/// `declared` is the header's `$INSUNITS`.
pub fn choose(declared: i32, options: &DrawingOptions) -> Reading {
    let (millimetres, name) = match declared {
        1 => (25.4, "inches"),
        2 => (304.8, "feet"),
        4 => (1.0, "millimetres"),
        5 => (10.0, "centimetres"),
        6 => (1000.0, "metres"),
        8 => (25.4e-6, "microinches"),
        9 => (0.0254, "thousandths of an inch"),
        10 => (914.4, "yards"),
        13 => (0.001, "microns"),
        14 => (100.0, "decimetres"),
        _ => {
            let lack = if declared == 0 {
                "names no unit".into()
            } else {
                format!("has unit code {declared}, which is none for parts")
            };
            let doubt = "--units in would read it in inches";
            return Reading::new(1.0, format!("millimetres, because the drawing {lack}"), Some(doubt), options);
        }
    };
    Reading::new(millimetres, format!("{name}, as the drawing says"), None, options)
}
