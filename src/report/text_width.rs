//! How much room a text may take, whichever sans-serif font the reader's PC has.

/// At least its width in bold, in heights of the font.
pub fn ems(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

fn letter_width(letter: char) -> f64 {
    match letter {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | '/' | '·' => 0.4,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.5,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.11,
        'a'..='z' | '0'..='9' => 0.72,
        '!'..='~' | '×' => 0.88,
        // Chinese letters are square, and some Cyrillic ones and emoji are wider still.
        _ => 1.35,
    }
}

/// At least the number of lines that it takes in a column of so many `room` ems, where lines break at spaces, and within a
/// word only if that is longer than a line.
pub fn line_count(text: &str, room: f64) -> usize {
    let mut lines = 1;
    let mut used = 0.0;
    for word in text.split(' ') {
        if used > 0.0 && used + ems(word) > room {
            lines += 1;
            used = 0.0;
        }
        for width in word.chars().map(letter_width) {
            if used > 0.0 && used + width > room {
                lines += 1;
                used = 0.0;
            }
            used += width;
        }
        used += letter_width(' ');
    }
    lines
}
