//! Compares names, however they were typed or saved.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In lower case, and with each accent joined to its letter: macOS saves the two apart.
pub fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.to_lowercase().nfc().collect()
}

/// In lower case and with no accents, to be looked up among known words.
pub fn unaccented(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.to_lowercase()
        .replace('ß', "ss")
        .nfd()
        .filter(|&c| !is_combining_mark(c))
        .nfc()
        .collect()
}

/// "shelf" of "shelf (2)", which is how a second part of one name is called.
pub fn unnumbered(name: &str) -> &str {
    let numbered = name
        .strip_suffix(')')
        .and_then(|name| name.rsplit_once(" ("));
    match numbered {
        Some((stem, number)) if number.parse::<usize>().is_ok() => stem,
        _ => name,
    }
}

/// The runs of letters in `name`, each [`unaccented`].
pub fn words(name: &str) -> Vec<String> {
    unaccented(name)
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether `word` is in a list that spaces part. There, `*` at either end of a word stands for any letters.
pub fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(
        |known| match (known.strip_prefix('*'), known.strip_suffix('*')) {
            (Some(_), Some(_)) => word.contains(known.trim_matches('*')),
            (Some(end), None) => word.ends_with(end),
            (None, Some(start)) => word.starts_with(start),
            (None, None) => word == known,
        },
    )
}

/// Whether any of `words` [`is_in`] the list.
pub fn any_in(list: &str, words: &[String]) -> bool {
    words.iter().any(|word| is_in(list, word))
}

/// What to say of a key that is none of those `known`.
pub fn unknown(key: &str, known: &[&str]) -> String {
    /// Of 1 for the same word. Under this, a guess would only confuse.
    const LEAST_LIKENESS: f64 = 0.6;
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&key.to_lowercase(), name);
    // Of two that are equally like it, the one that starts as it does is likelier.
    let start = |name: &str| strsim::jaro_winkler(&key.to_lowercase(), name);
    match known.iter().max_by(|a, b| {
        let by_start = start(a).total_cmp(&start(b));
        likeness(a).total_cmp(&likeness(b)).then(by_start)
    }) {
        Some(nearest) if likeness(nearest) >= LEAST_LIKENESS => {
            format!("did you mean `{nearest}`?")
        }
        _ => format!("the keys here are {}", known.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accent_is_the_same_on_its_letter_or_after_it() {
        assert_eq!(folded("BO\u{308}K"), "b\u{f6}k");
        assert_eq!(words("E\u{301}paisseur_2 (Maße)"), ["epaisseur", "masse"]);
    }

    #[test]
    fn star_stands_for_letters_at_its_own_end_only() {
        let found = ["gravure", "lasergravur", "holzart", "sperrholz"]
            .map(|word| is_in("gravur* *holz", word));
        assert_eq!(found, [true, false, false, true]);
    }
}
