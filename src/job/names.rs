//! File names that are safe on any system, and paths that stay within a folder.

/// In bytes, well within what any file system takes.
const LONGEST: usize = 120;
/// Windows takes these for devices, whatever extension follows.
const DEVICES: &str = "con prn aux nul com1 com2 com3 com4 com5 com6 com7 com8 com9 lpt1 lpt2 lpt3 lpt4 lpt5 lpt6 lpt7 lpt8 lpt9";

fn is_forbidden(c: char) -> bool {
    c.is_control() || ":*?\"<>|".contains(c)
}

fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    DEVICES
        .split(' ')
        .any(|device| device.eq_ignore_ascii_case(stem))
}

/// What follows the last folder of a path from any system.
pub fn last(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// As near to `wanted` as a file or folder can be called. A long name keeps its end, which has the extension.
pub fn plain(wanted: &str) -> String {
    let name = wanted.replace(|c| is_forbidden(c) || c == '/' || c == '\\', "_");
    let start = (name.len().saturating_sub(LONGEST)..)
        .find(|&start| name.is_char_boundary(start))
        .unwrap_or(0);
    match name[start..].trim_matches(|c: char| c == '.' || c.is_whitespace()) {
        "" => "unnamed".into(),
        name if is_device(name) => format!("_{name}"),
        name => name.into(),
    }
}

/// The extension has its point, or is empty.
pub fn stem_and_extension(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('.').unwrap_or(name.len()))
}

/// "a.dxf", or else "a (2).dxf", and so on.
pub fn unused(stem: &str, extension: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let name = |number: u64| {
        if number == 1 {
            format!("{stem}{extension}")
        } else {
            format!("{stem} ({number}){extension}")
        }
    };
    (1..)
        .map(name)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// Whether a path names one thing, within the folder that it is relative to.
pub fn is_within(path: &str) -> bool {
    let is_plain = |name: &str| !name.trim_matches(['.', ' ']).is_empty() && !is_device(name);
    !path.contains(is_forbidden)
        && path
            .trim_start_matches("./")
            .split(['/', '\\'])
            .all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_one_that_stays_in_its_folder() {
        let names = [
            "../../x.dxf",
            "C:\\a.dxf",
            "NUL.dxf",
            "..",
            " Größe 3.dxf. ",
            &"é".repeat(200),
        ]
        .map(plain);
        assert_eq!(
            names[..5],
            [
                "_.._x.dxf",
                "C__a.dxf",
                "_NUL.dxf",
                "unnamed",
                "Größe 3.dxf"
            ]
        );
        assert!(
            names
                .iter()
                .all(|name| is_within(name) && name.len() <= LONGEST)
        );
        assert!(
            ![
                "",
                "/etc/x",
                "a/../../x",
                "..\\x",
                "C:x",
                "\\\\host\\x",
                "*.csv",
                "a/con"
            ]
            .into_iter()
            .any(is_within)
        );
    }
}
