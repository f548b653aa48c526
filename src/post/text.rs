//! Numbers and comments in the forms that every controller takes.

/// Even with its brackets, a comment this long fits the shortest line that a controller holds.
const LONGEST_COMMENT: usize = 72;

/// With exactly this many decimals, no exponent, and no minus on zero.
pub fn fixed(value: f64, decimals: u8) -> String {
    let scale = 10_f64.powi(decimals.into());
    format!("{:.*}", usize::from(decimals), (value * scale).round() / scale + 0.0)
}

/// Without anything that could end a comment, make it a command (`o=`, `MSG,`), or act on a
/// controller at once (`!`, `?`, `~`, bytes past ASCII).
pub fn safe_comment(text: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || " -_.:+/".contains(c) { c } else { '_' };
    text.chars().map(safe).take(LONGEST_COMMENT).collect()
}
