//! The fonts that a page names, but that its file does not hold.

use std::collections::BTreeSet;

use hayro_interpret::hayro_syntax::object::{Array, Dict, Name};

use crate::drawing::style::Typeface;

/// Every reader of PDF has a likeness of these families, so no file need hold them.
const STANDARD: [&str; 5] = ["Helvetica", "Times-", "Courier", "Symbol", "ZapfDingbats"];
const PROGRAMS: [&[u8]; 3] = [b"FontFile", b"FontFile2", b"FontFile3"];

/// The typeface of text that the library sets in a font of its own. It does not say which font that stands for, so one
/// that is missing casts doubt on all such text of its page.
pub fn of_stand_ins(fonts: &[Dict]) -> Typeface {
    let (standard, missing): (BTreeSet<_>, BTreeSet<_>) = fonts
        .iter()
        .filter_map(name_unless_held)
        .partition(|name| STANDARD.iter().any(|family| name.starts_with(family)));
    if missing.is_empty() {
        Typeface::Found(format!(
            "a built-in likeness of {}",
            Vec::from_iter(standard).join(", ")
        ))
    } else {
        Typeface::NotEmbedded(Vec::from_iter(missing).join(", "))
    }
}

fn name_unless_held(font: &Dict) -> Option<String> {
    let descendants = font.get::<Array>(b"DescendantFonts");
    let descendant = descendants.and_then(|all| all.filter_iter::<Dict>().next());
    let descriptor = descendant
        .as_ref()
        .unwrap_or(font)
        .get::<Dict>(b"FontDescriptor");
    let is_held = descriptor.is_some_and(|own| PROGRAMS.iter().any(|&key| own.contains_key(key)));
    let name = font.get::<Name>(b"BaseFont").filter(|_| !is_held)?;
    Some(String::from_utf8_lossy(&name).into())
}
