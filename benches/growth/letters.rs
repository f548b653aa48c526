//! Script lettering, in which each filled letter overlaps the next.

use std::path::Path;

use crate::case::{Bar, Case, write};

/// Letters to a word, and words to a line.
const WORD: usize = 10;
const LINE: usize = 20;
/// Each is 24 mm wide and up to 42 tall, and has curves that are no arcs. The first two have a counter.
const LETTERS: [&str; 3] = [
    "M12 0C19 0 24 7 24 15C24 24 18 30 12 30C4 30 0 22 0 15C0 6 6 0 12 0Z M12 5C8 5 6 10 6 15C6 21 9 25 12 25C16 25 18 19 18 15C18 9 15 5 12 5Z",
    "M0 -12H6V4Q9 0 14 0C21 0 24 8 24 15C24 23 20 30 13 30Q8 30 5 27L3 30H0Z M13 5Q6 6 6 15Q6 25 13 25Q18 24 18 15Q18 5 13 5Z",
    "M0 1H6V5Q10 0 15 0C22 0 24 5 24 11V30H18V12C18 7 16 5 13 5Q6 6 6 14V30H0Z",
];

pub fn cases() -> Vec<Case> {
    let case = |name: &'static str, bar: Bar| Case {
        name,
        prepare: lettering,
        size: 2000,
        bar,
    };
    vec![
        case("letters: welded in time", Bar::Within(3.0)),
        case("letters: welded, ten times as many", Bar::Linear),
    ]
}

/// No two letters are alike, as each is turned and stretched a little.
fn lettering(folder: &Path, letters: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let letter = |i: usize| {
        let x = 20 * (i % WORD) + 230 * (i / WORD % LINE);
        let y = 20 + 55 * (i / WORD / LINE);
        let turn = 6.0 * random.f64() - 3.0;
        let stretch = 1.0 + 0.1 * random.f64();
        let outline = LETTERS[random.usize(..LETTERS.len())];
        format!(
            "<path transform='translate({x} {y}) rotate({turn}) scale(1 {stretch})' d='{outline}'/>"
        )
    };
    let paths: String = (0..letters).map(letter).collect();
    let page =
        "xmlns='http://www.w3.org/2000/svg' width='5000mm' height='6000mm' viewBox='0 0 5000 6000'";
    write(folder, "sign.svg", &format!("<svg {page}>{paths}</svg>"));
    "inspect sign.svg".into()
}
