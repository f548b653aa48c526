//! Gives an SVG's live text its fonts, and finds out which were missing.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;
use usvg::fontdb::{self, FaceInfo, Family};
use usvg::{
    Font, FontData, FontFamily, FontKey, FontResolver, FontdbResolver, TextChunk, TextSpan,
};

use crate::drawing::read::fonts::{self, Cut, Fonts};
use crate::drawing::style::Typeface;

/// Fonts whose weights differ by so much are a light and a bold one.
const OTHER_WEIGHT: u16 = 200;

pub struct Typesetter {
    fonts: Fonts,
    /// It numbers the fonts in the order of their database.
    loader: FontdbResolver,
    chosen: Mutex<FxHashMap<Font, Option<Choice>>>,
    has_lacked: AtomicBool,
}

#[derive(Clone)]
struct Choice {
    key: FontKey,
    typeface: Typeface,
}

impl Typesetter {
    pub fn new(fonts: Fonts) -> Self {
        Self {
            fonts,
            loader: FontdbResolver::new(fonts::database),
            chosen: Mutex::default(),
            has_lacked: AtomicBool::new(false),
        }
    }

    /// Whether some letter had no shape, in its own font or for want of any.
    pub fn has_lacked(&self) -> bool {
        self.has_lacked.load(Ordering::Relaxed)
    }

    /// What the text is set in, unless some of it lacks its font.
    pub fn typeface(&self, text: &usvg::Text) -> Typeface {
        let fonts: Vec<_> = text.chunks().iter().flat_map(shown_fonts).collect();
        let first = fonts
            .first()
            .map_or_else(String::new, |font| wanted_name(font));
        let mut glyphs = text
            .layouted()
            .iter()
            .filter(|span| span.visible)
            .flat_map(|span| &span.positioned_glyphs);
        let blank = glyphs.find(|glyph| glyph.id.0 == 0 && !glyph.text.trim().is_empty());
        let choices = fonts.iter().filter_map(|font| self.choice(font));
        let typefaces: Vec<_> = choices.map(|choice| choice.typeface).collect();
        let missing = typefaces
            .iter()
            .find(|own| !matches!(own, Typeface::Found(_)));
        match (missing, blank) {
            (Some(missing), _) => missing.clone(),
            (None, Some(blank)) => Typeface::Lacking {
                font: first,
                letter: blank.text.clone(),
            },
            (None, None) => typefaces
                .first()
                .cloned()
                .unwrap_or(Typeface::Missing(first)),
        }
    }

    fn choice(&self, font: &Font) -> Option<Choice> {
        let mut chosen = self.chosen.lock().ok()?;
        let known = chosen.entry(font.clone());
        known.or_insert_with(|| self.choose(font)).clone()
    }

    /// A missing font is set in a plain one for now, to see where its text lies.
    fn choose(&self, font: &Font) -> Option<Choice> {
        let cut = Cut {
            weight: fontdb::Weight(font.weight()),
            style: font.style().into(),
            stretch: font.stretch().into(),
        };
        let wanted = wanted_name(font);
        let own = self.fonts.named(&wanted, cut).or_else(|| {
            let kind = font.families().first().and_then(kind_of)?;
            self.fonts.of_kind(kind, cut)
        });
        // A kind of font at the end of the list is no font that its author has seen.
        let mut others = font.families().iter().filter_map(|family| match family {
            FontFamily::Named(name) => self.fonts.named(name, cut),
            _ => None,
        });
        let found = own.or_else(|| others.next());
        let typeface = match found {
            Some(face) => Typeface::Found(described(face, &wanted, cut, own.is_some())),
            None => Typeface::Missing(wanted),
        };
        let face = found.or_else(|| fonts::plain(cut))?;
        let place = fonts::database()
            .faces()
            .position(|own| own.id == face.id)?;
        Some(Choice {
            key: FontKey(place as u64),
            typeface,
        })
    }
}

/// Those of spaces and of hidden letters do not matter.
fn shown_fonts(chunk: &TextChunk) -> impl Iterator<Item = &Font> {
    let is_shown = |span: &&TextSpan| {
        let letters = chunk.text().get(span.start()..span.end());
        span.is_visible() && letters.is_none_or(|own| !own.trim().is_empty())
    };
    chunk.spans().iter().filter(is_shown).map(TextSpan::font)
}

fn described(face: &FaceInfo, wanted: &str, cut: Cut, is_wanted: bool) -> String {
    let name = format!("{:?}", face.post_script_name);
    let is_upright = |style: fontdb::Style| style == fontdb::Style::Normal;
    let is_lighter = cut.weight.0 >= face.weight.0 + OTHER_WEIGHT;
    if !is_wanted {
        format!("{name}, as {wanted:?} is not installed")
    } else if is_lighter || (is_upright(face.style) && !is_upright(cut.style)) {
        format!("{name}, as no bold or italic {wanted:?} is installed")
    } else {
        name
    }
}

fn wanted_name(font: &Font) -> String {
    match font.families().first() {
        Some(FontFamily::Named(name)) => name.clone(),
        Some(kind) => kind.to_string(),
        None => String::new(),
    }
}

fn kind_of(family: &FontFamily) -> Option<Family<'static>> {
    match family {
        FontFamily::Serif => Some(Family::Serif),
        FontFamily::SansSerif => Some(Family::SansSerif),
        FontFamily::Cursive => Some(Family::Cursive),
        FontFamily::Fantasy => Some(Family::Fantasy),
        FontFamily::Monospace => Some(Family::Monospace),
        // Inkscape's usual font is called so.
        FontFamily::Named(name) => name
            .eq_ignore_ascii_case("sans")
            .then_some(Family::SansSerif),
    }
}

impl FontResolver for Typesetter {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let key = self.choice(font).map(|choice| choice.key);
        self.has_lacked.fetch_or(key.is_none(), Ordering::Relaxed);
        key
    }

    /// A letter that its font lacks is not taken from another.
    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        self.has_lacked.store(true, Ordering::Relaxed);
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.loader.load(key)
    }
}
