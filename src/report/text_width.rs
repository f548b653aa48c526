//! How much room a text may take, whichever sans-serif font the reader's PC has.

/// At least its width in bold, in heights of the font.
pub fn ems(text: &str) -> f64 {
    let width = |letter: char| match letter {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | '/' | '·' => 0.4,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.5,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.11,
        'a'..='z' | '0'..='9' => 0.72,
        '!'..='~' | '×' => 0.88,
        // Chinese letters are square, and some Cyrillic ones and emoji are wider still.
        _ => 1.35,
    };
    text.chars().map(width).sum()
}
