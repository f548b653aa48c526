//! What the name of a block says of the lines in it.

use super::phrasing::spaced;
use crate::spelling::{any_in, is_in, words};

/// Nobody calls a part so.
const SURE_WORDS: &str = "titleblock* schriftfeld* zeichnungsrahmen centermark* centremark* scalebar \
    northarrow archtick closedblank closedfilled dotsmall dotblank transsection dtranssection";
/// A part may be called so, but then it holds no text.
const LETTERED_WORDS: &str = "dim dimension* bemassung cotation text mtext note notes annotation* leader \
    balloon callout title border borders revision table tableannotation bom legend scale";
/// These may stand beside the others. Any further word could be a part's name.
const FILLER_WORDS: &str = "sw iso ansi din a b c d e default straight linear aligned radial angular diameter \
    radius ordinate block blocks bar box sheet drawing circular detail plain";

/// Whether a block of this name is a dimension, a note, a title block or the like.
pub fn is_annotation(name: &str, holds_text: bool) -> bool {
    let words = words(&spaced(name));
    let pairs = words.windows(2).map(<[String]>::concat);
    let is_sure = words
        .iter()
        .cloned()
        .chain(pairs)
        .any(|own| is_in(SURE_WORDS, &own));
    let is_usual = |word: &String| is_in(LETTERED_WORDS, word) || is_in(FILLER_WORDS, word);
    is_sure || (holds_text && any_in(LETTERED_WORDS, &words) && words.iter().all(is_usual))
}

/// Whether the name of a block or a layer speaks of dimensions.
pub fn says_dimensions(name: &str) -> bool {
    any_in(
        "dim dims dimension* bemassung* cotes cotas cotation*",
        &words(&spaced(name)),
    )
}

/// Whether the name of a block or a layer speaks of a title block.
pub fn says_title(name: &str) -> bool {
    any_in("title* schriftfeld*", &words(&spaced(name)))
}
