//! What a script is told of each cut.

use rhai::{Dynamic, Map};

use super::job::Heading;
use crate::model::{Bit, ChartValues, StraightCut};
use crate::toolpath::{Cut, CutKind};

fn optional<T: Clone + Send + Sync + 'static>(value: Option<T>) -> Dynamic {
    value.map_or(Dynamic::UNIT, Dynamic::from)
}

/// For the one of `cuts` with this index.
pub fn of_cut(cuts: &[Cut], index: usize, heading: &Heading) -> Map {
    let cut = &cuts[index];
    let settings = &heading.cutting.settings;
    let [power, condition] = conditions(cut, &settings.chart).map(optional);
    let mut facts = Map::from([
        ("label".into(), label(cuts, index, heading).into()),
        ("kind".into(), cut.kind.name().into()),
        (
            "operation".into(),
            optional(cut.operation.as_ref().map(|own| own.name.clone())),
        ),
        ("is_outline".into(), (cut.kind == CutKind::Outline).into()),
        ("is_pierced".into(), cut.is_pierced.into()),
        ("lift".into(), cut.lifts.into()),
        (
            "held".into(),
            cut.steps
                .first()
                .is_some_and(|step| step.holds_height)
                .into(),
        ),
        ("size".into(), cut.size.name().into()),
        ("power".into(), power),
        ("own_power".into(), cut.power.is_some().into()),
        ("condition".into(), condition),
    ]);
    if let Some(step) = cut.steps.first().filter(|_| cut.kind == CutKind::Pass) {
        let inside = heading.sheet.bounds().inset(-1e-3);
        let is_stopped = heading
            .sheet
            .cuts
            .get(index)
            .map(StraightCut::edge)
            .is_some_and(|edge| {
                let along = edge.chord().normalize() * (settings.kerf + 0.1);
                inside.contains(edge.start - along) || inside.contains(edge.end + along)
            });
        let way = step.edge.chord().atan2().to_degrees().rem_euclid(360.0);
        facts.extend([
            ("heading".into(), way.into()),
            ("stopped".into(), is_stopped.into()),
        ]);
    }
    facts
}

/// It starts with a word of ours, so that no name can make a comment a command. The dry run reads it again.
fn label(cuts: &[Cut], index: usize, Heading { sheet, .. }: &Heading) -> String {
    let cut = &cuts[index];
    let Some(placement) = cut.placement else {
        return match cut.kind {
            CutKind::Pass => format!("cut {} of {}", index + 1, cuts.len()),
            CutKind::Mark => "mark of an offcut".into(),
            _ => "cut through scrap".into(),
        };
    };
    let operation = cut.operation.as_ref().and_then(|own| own.own_name());
    format!(
        "{}{} of part {}: {}",
        cut.kind.name(),
        operation.map(|name| format!("/{name}")).unwrap_or_default(),
        sheet.piece_number(placement),
        sheet.placements[placement].part
    )
}

/// Its power, and the chart's condition for its size. A mark has none but its own.
fn conditions(cut: &Cut, chart: &ChartValues) -> [Option<f64>; 2] {
    if cut.kind.is_surface() {
        return [
            cut.power.or(chart.number("mark-power")),
            chart.number("mark-condition"),
        ];
    }
    let condition = chart.number(&format!("{}-condition", cut.size.name()));
    [
        cut.power.or(Some(chart.power(cut.size))),
        condition.or(chart.number("condition")),
    ]
}

pub fn of_bit(bit: &Bit) -> Map {
    Map::from([
        ("number".into(), i64::from(bit.number).into()),
        ("kind".into(), bit.kind.name().into()),
        ("diameter".into(), bit.diameter.into()),
        ("rpm".into(), optional(bit.rpm.map(i64::from))),
    ])
}
