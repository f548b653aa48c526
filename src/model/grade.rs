//! Which material of a cut chart a shop means by a grade or a trade name.

use std::collections::BTreeMap;

use super::material_name;
use crate::spelling::is_in;

/// The shop's own names, each with the material that it is cut as. Both are spelt by [`material_name`].
pub type Aliases = BTreeMap<String, String>;

/// Each material, and the words that name it. Of those that a name has words of, the first holds.
const FAMILIES: [(&str, &str); 8] = [
    (
        "stainless",
        "stainless ss sst inox edelstahl v2a v4a 201 301 304 304l 309 310 316 316l 316ti 321 409 410 430 2205 \
         304ss 316ss ss304 ss304l ss316 ss316l ss430 1.4016 1.4301 1.4307 1.4401 1.4404 1.4571",
    ),
    (
        "galvanized",
        "galvanized galvanised galv galvanneal verzinkt a653 g60 g90 dx51d z275",
    ),
    (
        "mild-steel",
        "steel mild ms carbon hr hrs hrpo cr crs stahl baustahl acier a36 a283 a516 a572 a588 a1008 a1011 1008 1010 \
         1018 1020 44w 50w s235* s275* s355* st37* st52* dc01 dd11 q235* ss400 corten",
    ),
    (
        "aluminium",
        "aluminium alu alum al aw almg* 1100 2024 3003 3105 5005 5052 5083 5086 5251 5754 6061 6063 6082 7075 \
         al1100 al2024 al3003 al5005 al5052 al5083 al5754 al6061 al6082 al7075",
    ),
    ("brass", "brass messing c260 cuzn37"),
    ("plywood", "plywood ply sperrholz multiplex"),
    ("mdf", "mdf"),
    (
        "acrylic",
        "acrylic acryl pmma perspex plexiglas plexiglass plexi",
    ),
];
/// These may stand beside them: standards, forms, finishes, tempers and woods.
const QUALIFIERS: &str = "astm aisi sae en din grade gr gr50 50 70 type sheet plate hot cold rolled pickled oiled p&o jr j0 j2 \
    2b ba #4 brushed h14 h22 h32 h34 h111 h116 t3 t4 t6 t651 cast extruded clear black baltic birch poplar basswood";

/// The material, and then those that it is cut as if no chart has it: the shop's alias, and a grade's family.
pub fn lineage(material: &str, aliases: &Aliases) -> Vec<String> {
    let mut names = vec![material_name(material)];
    names.extend(aliases.get(&names[0]).cloned());
    let family = names.last().and_then(|name| family(name));
    names.extend(family.map(String::from));
    if family == Some("galvanized") {
        names.push("mild-steel".into());
    }
    names.dedup();
    names
}

/// The material for which `name` is only another word, and no grade of.
pub fn synonym_of(name: &str) -> Option<&'static str> {
    const SYNONYMS: &str = "steel mild ms carbon-steel stahl baustahl acier ss sst inox edelstahl alu alum al galv \
        galvanised galvanized-steel galvanised-steel verzinkt messing ply sperrholz acryl pmma";
    family(name).filter(|_| is_in(SYNONYMS, &material_name(name)))
}

/// `None` if any word is unknown: tool steel is not mild, and an aluminium composite is no aluminium.
pub fn family(name: &str) -> Option<&'static str> {
    let name = material_name(name);
    let words: Vec<_> = name
        .split('-')
        .filter(|word| !is_in(QUALIFIERS, word))
        .collect();
    let has_any = |(_, known): &&(&str, &str)| words.iter().any(|word| is_in(known, word));
    let &(family, known) = FAMILIES.iter().find(has_any)?;
    let is_steel = ["stainless", "galvanized"].contains(&family);
    let fits = |word: &&str| is_in(known, word) || (is_steel && *word == "steel");
    words.iter().all(fits).then_some(family)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grades_are_known_as_shops_write_them() {
        for (names, expected) in [
            (
                "A36,ASTM A572 Gr 50,S235JR,S355J2+N,hot rolled steel",
                Some("mild-steel"),
            ),
            ("304,316L 2B,1.4301,Stainless Steel 304", Some("stainless")),
            ("5052,5052-H32,Aluminum 6061-T6,AlMg3", Some("aluminium")),
            ("Baltic birch ply", Some("plywood")),
            (
                "tool steel,aluminium composite,304 aluminium,birch,PVC,carbon fibre",
                None,
            ),
        ] {
            for name in names.split(',') {
                assert_eq!(family(name), expected, "{name}");
            }
        }
    }

    #[test]
    fn shop_s_alias_goes_before_the_grade_s_family() {
        let aliases = Aliases::from([("a36".into(), "galv".into())]);
        assert_eq!(
            lineage("A36", &aliases),
            ["a36", "galv", "galvanized", "mild-steel"]
        );
        assert_eq!(lineage("Mild Steel", &aliases), ["mild-steel"]);
    }
}
