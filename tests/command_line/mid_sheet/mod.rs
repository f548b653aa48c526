//! Work on a sheet that lies on the table already, and what is left of it afterwards.

mod offcuts;

use super::*;

fn layout(folder: &TempDir, name: &str) -> Value {
    json(&read(folder, &format!("{name}/layout.json")))
}
