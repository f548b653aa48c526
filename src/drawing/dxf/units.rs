//! The unit of a DXF drawing.

use crate::model::Unit;

/// Millimetres for each drawing unit, and a phrase that says which unit that is and why.
/// `declared` is the header's `$INSUNITS`.
pub fn choose(declared: i32, asked: Option<Unit>) -> (f64, String) {
    if let Some(unit) = asked {
        return (unit.millimetres(), format!("{}, as --units says", unit.plural()));
    }
    let (scale, name) = match declared {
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
        0 => return (1.0, "millimetres, because the drawing names no unit".into()),
        _ => return (1.0, format!("millimetres, because the drawing's unit (code {declared}) is not one for parts")),
    };
    (scale, format!("{name}, as the drawing says"))
}
