use super::lasers::LASER;
use super::routers::ROUTER;
use super::*;

#[test]
fn what_cannot_be_made_is_refused_with_its_layer_and_place() {
    let pocket = |layer: &str| rectangle(layer, [20.0, 20.0, 24.0, 50.0]);
    let score = line("score", [10.0, 10.0, 90.0, 10.0]);
    let plasma = "post = 'linuxcnc-qtplasmac';material = 'mild-steel';thickness = 6";
    let cases = [
        (
            pocket("POCKET_D25"),
            ROUTER.into(),
            "beyond the 18 mm sheet",
        ),
        (
            pocket("POCKET_D5"),
            ROUTER.into(),
            "too narrow for the 6 mm bit",
        ),
        (
            rectangle("DADO_D5", [20.0, -5.0, 24.0, 65.0]),
            ROUTER.into(),
            "too narrow for the 6 mm bit",
        ),
        (
            pocket("POCKET_D2"),
            plasma.into(),
            "a plasma can only cut through",
        ),
        (pocket("POCKET_BACK_D5"), ROUTER.into(), "from the top face"),
        (
            circle("pins", (50.0, 30.0), 8.0),
            format!("{ROUTER};tool = '2=drill 5';operation = 'pins=drill tool=2 depth=9'"),
            "is 8 mm wide",
        ),
        (
            score.clone(),
            format!("{plasma};operation = 'score=mark power=20'"),
            "has a power",
        ),
        (
            score.clone(),
            format!("{LASER};operation = 'score=mark gas=N2'"),
            "has a gas",
        ),
        (
            score.clone(),
            format!("{ROUTER};operation = 'score=mark'"),
            "has no depth",
        ),
        (
            score.clone(),
            format!("{ROUTER};operation = 'score=mark depth=18'"),
            "through the 18 mm sheet",
        ),
        (
            score.clone(),
            format!("{ROUTER};operation = 'score=mark depth=1 tool=7'"),
            "the tool table lacks",
        ),
        (
            circle("cups", (50.0, 30.0), 35.0),
            format!("{ROUTER};tool = '2=drill 35';operation = 'cups=drill tool=2'"),
            "10.5 mm into the table",
        ),
        (
            line("score", [0.0, 10.0, 100.0, 10.0]),
            format!(
                "{ROUTER};gap = 7;tool = ['1=6', '2=19'];operation = 'score=mark depth=8 tool=2'"
            ),
            "--gap 10mm",
        ),
        (
            score.clone(),
            format!("{LASER};thickness = 3;operation = 'score=mark passes=3 z-step=2'"),
            "lowers the head by 4 mm",
        ),
        (
            score,
            format!("{ROUTER};operation = 'score=drill'"),
            "an outline or an open line",
        ),
    ];
    for (entity, keys, words) in cases {
        let layer = format!("layer {:?}", entity.split(' ').nth(3).unwrap());
        is_refused(&panel(&entity, &keys), "job.toml", &[words, &layer, "at ("]);
    }
}

#[test]
fn settings_that_cannot_hold_are_refused() {
    for (keys, words) in [
        (
            format!("{LASER};layer = '0=scroe'"),
            "there is none of that name",
        ),
        (
            format!("{LASER};line = '500,500=mark'"),
            "no line passes through",
        ),
        (format!("{ROUTER};label = '{{name}}'"), "has no depth"),
        (
            format!("{ROUTER};operation = 'cut=depth=10'"),
            "not through",
        ),
        (
            "post = 'grbl-drag-knife';material = 'vinyl';thickness = 0.1".into(),
            "--blade-offset",
        ),
        (
            "post = 'grbl-router';material = 'mdf';thickness = 6;tool-change = 'm6'".into(),
            "cannot change bits",
        ),
    ] {
        is_refused(&panel("", &keys), "job.toml", &[words]);
    }
}

#[test]
fn saved_pockets_are_refused_for_a_thinner_sheet_or_a_beam() {
    let folder = panel(&rectangle("POCKET_D8", [20.0, 20.0, 50.0, 50.0]), ROUTER);
    cut(&folder);
    fails(
        &folder,
        "post out/layout.json --thickness 6 --out again",
        "the sheet only 6 mm thick",
    );
    fails(
        &folder,
        "post out/layout.json --post grbl-laser --kerf 0.2 --feed 500 --pierce-delay 0 --out again",
        "can only cut through",
    );
}

#[test]
fn what_may_not_be_meant_gets_a_warning() {
    let hole = |layer: &str, diameter: f64| circle(layer, (50.0, 30.0), diameter);
    let pocket = rectangle("POCKET_D6", [10.0, 10.0, 90.0, 50.0]);
    let plasma = "post = 'linuxcnc-qtplasmac';material = 'mild-steel';thickness = 6";
    for (entities, keys, words) in [
        (hole("Hinge", 35.0), ROUTER.into(), "go right through"),
        (hole("HOLES_12MM", 8.0), ROUTER.into(), "go right through"),
        (
            hole("0", 35.0),
            format!("{ROUTER};tool = '2=drill 35'"),
            "an rpm",
        ),
        (
            pocket.clone(),
            format!("{ROUTER};operation = 'pocket=depth=3'"),
            "keeps its own depth of 6 mm",
        ),
        (
            pocket + &*line("ETCH", [20.0, 30.0, 80.0, 30.0]),
            format!("{ROUTER};tool = '2=engraver 0.3'"),
            "mills them away",
        ),
        (
            hole("RASTER", 9.0),
            LASER.into(),
            "fills run at the cutting feed",
        ),
        (
            hole("0", 20.0),
            format!("{LASER};pierce-first = true;pierce-delay = 0"),
            "pierces nothing",
        ),
        (
            String::new(),
            format!("{plasma};label = 'A'"),
            "--scribe-offset",
        ),
    ] {
        let said = cut(&panel(&entities, &keys));
        assert!(said.contains(words), "{words}: {said}");
    }
    for layer in ["HOLES_8MM", "Hinge_thru", "Holes_2"] {
        assert!(
            !cut(&panel(&hole(layer, 8.0), ROUTER)).contains("go right through"),
            "{layer}"
        );
    }
}
