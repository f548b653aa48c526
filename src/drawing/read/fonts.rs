//! Finds the fonts that live text asks for among those installed.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use usvg::fontdb::{self, Database, FaceInfo, Family};

use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::spelling::folded;

/// Listing them takes a moment, so it waits for the first text.
static INSTALLED: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    #[cfg(test)]
    database.load_font_data(crate::drawing::tests::font::block_font());
    Arc::new(database)
});

/// One of these is on nearly every PC. The first that is stands for `sans-serif`, and is offered for a missing font.
const PLAIN_FAMILIES: [&str; 5] = [
    "Arial",
    "Helvetica",
    "Liberation Sans",
    "DejaVu Sans",
    "Noto Sans",
];

/// How heavy, slanted and wide a font is to be.
#[derive(Clone, Copy, Default)]
pub struct Cut {
    pub weight: fontdb::Weight,
    pub style: fontdb::Style,
    pub stretch: fontdb::Stretch,
}

/// The installed fonts, and those that the user has named in place of missing ones.
pub struct Fonts {
    /// By the [`key`] of the missing one.
    stand_ins: BTreeMap<String, String>,
}

/// Programs differ in the case of a font's name, and in its spaces and hyphens.
fn key(name: &str) -> String {
    folded(name).replace([' ', '-', '_', ','], "")
}

pub fn database() -> Arc<Database> {
    INSTALLED.clone()
}

impl Fonts {
    /// Refuses a stand-in that is missing too.
    pub fn new(stand_ins: &[(String, String)]) -> Result<Self> {
        let pairs = stand_ins.iter();
        if let Some((_, lost)) = pairs
            .clone()
            .find(|(_, to)| installed(to, Cut::default()).is_none())
        {
            let message = text!(
                "{@font} names {}, which is not installed either",
                format!("{lost:?}")
            );
            return Err(Error::setting(
                message,
                "name a font as other programs on this PC list it",
            ));
        }
        Ok(Self {
            stand_ins: pairs.map(|(from, to)| (key(from), to.clone())).collect(),
        })
    }

    /// `name` is that of a family, or the PostScript name of one font.
    pub fn named(&self, name: &str, cut: Cut) -> Option<&'static FaceInfo> {
        let stand_in = self.stand_ins.get(&key(name));
        installed(stand_in.map_or(name, String::as_str), cut)
    }

    /// For text that asks only for a kind of font, such as `serif`.
    pub fn of_kind(&self, kind: Family, cut: Cut) -> Option<&'static FaceInfo> {
        installed(INSTALLED.family_name(&kind), cut).or_else(|| plain(cut))
    }
}

/// Any sober font. `None` only if none is installed.
pub fn plain(cut: Cut) -> Option<&'static FaceInfo> {
    let usual = PLAIN_FAMILIES.iter().find_map(|name| installed(name, cut));
    usual.or_else(|| INSTALLED.faces().next())
}

pub fn family_of(face: &FaceInfo) -> &str {
    let first = face.families.first();
    first.map_or(&face.post_script_name, |(name, _)| name)
}

fn installed(name: &str, cut: Cut) -> Option<&'static FaceInfo> {
    let wanted = key(name);
    let mut families = INSTALLED.faces().flat_map(|face| &face.families);
    let Some((family, _)) = families.find(|(own, _)| key(own) == wanted) else {
        let mut faces = INSTALLED.faces();
        return faces.find(|face| key(&face.post_script_name) == wanted);
    };
    let query = fontdb::Query {
        families: &[Family::Name(family)],
        weight: cut.weight,
        stretch: cut.stretch,
        style: cut.style,
    };
    INSTALLED.face(INSTALLED.query(&query)?)
}
