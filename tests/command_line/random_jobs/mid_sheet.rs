//! What an operator asks for once the first sheet lies on the table: a restart, chosen pieces, or a turned program.

use kurbo::{Affine, Point};

use super::checking::layout::{Layout, Piece};
use super::checking::{Cutting, stray, tolerance};
use super::making::{between, pick};
use super::nests::Shift;
use super::trial::{Outcome, ensure};

pub fn go_on(shift: &mut Shift, folder: &str, layout: &Layout) -> Outcome {
    let job = shift.job;
    let is_one_torch = job.machine.torches == 1;
    // What is left of a shared edge is cut with the program that went before, and so is all that other bits do.
    let are_pieces_whole = !job.options.has("common-line") && !job.has_several_mills_or_drills();
    // A remnant may have no corner to measure from, and a clamp may lie in the way of the turned program.
    let can_turn = layout.sheets[0].outer.is_none() && job.machine.zones.is_empty();
    match shift.random.u8(..4) {
        0 if is_one_torch && are_pieces_whole => restart_at_piece(shift, folder, layout),
        1 if is_one_torch => cut_chosen_pieces(shift, folder, layout),
        2 if is_one_torch && can_turn => turn(shift, folder, layout),
        _ => restart_at_contour(shift, folder, layout),
    }
}

/// Runs `post` with these flags. Returns the first sheet's cutting by the new programs, and the paths of their twins.
fn post<'a, 'b: 'a>(
    shift: &Shift<'b>,
    folder: &str,
    layout: &'a Layout,
    flags: &str,
) -> Outcome<(Cutting<'a>, Vec<String>)> {
    let words = format!("post {folder}/layout.json {flags}");
    shift.trial.run(&format!("{words} --out rest"))?;
    let paths = shift.programs_in("rest", &shift.job.post.extension);
    let cutting = Cutting::new(shift.trial, shift.job, layout, &layout.sheets[0], paths);
    Ok((cutting, shift.twins(&words, "rest")?))
}

/// Only the `chosen` pieces should come out, and the `others` must stay whole.
fn narrow(cutting: &mut Cutting, chosen: Vec<Piece>, others: Vec<Piece>) {
    cutting.parts = chosen.into_iter().map(|own| own.part).collect();
    cutting
        .bystanders
        .extend(others.into_iter().map(|own| own.part.region));
}

fn restart_at_piece(shift: &mut Shift, folder: &str, layout: &Layout) -> Outcome {
    shift.trial.note("then", "a restart at a piece");
    let mut done = layout.pieces(&layout.sheets[0]);
    let left = done.split_off(shift.random.usize(..done.len()));
    let (mut cutting, twins) = post(
        shift,
        folder,
        layout,
        &format!("--from 1:{}", left[0].number),
    )?;
    narrow(&mut cutting, left, done);
    cutting.has_marks = false;
    cutting.check(&twins, &mut shift.docket)
}

fn cut_chosen_pieces(shift: &mut Shift, folder: &str, layout: &Layout) -> Outcome {
    shift.trial.note("then", "chosen pieces, with --only");
    let mut others = layout.pieces(&layout.sheets[0]);
    shift.random.shuffle(&mut others);
    let chosen = others.split_off(shift.random.usize(..others.len()));
    let numbers: Vec<_> = chosen
        .iter()
        .map(|own| format!("1:{}", own.number))
        .collect();
    let (mut cutting, twins) = post(
        shift,
        folder,
        layout,
        &format!("--only {}", numbers.join(",")),
    )?;
    narrow(&mut cutting, chosen, others);
    cutting.check(&twins, &mut shift.docket)
}

fn turn(shift: &mut Shift, folder: &str, layout: &Layout) -> Outcome {
    shift.trial.note("then", "a crooked plate");
    let machine = &shift.job.machine;
    // So far onto the table that no turn of up to 2° takes the plate off it.
    let corner = machine.inwards() * between(shift.random, 60.0, 90.0);
    let angle = between(shift.random, -2.0, 2.0).to_radians();
    let askew = Affine::translate(corner) * Affine::rotate(angle);
    let edge = askew * Point::new(machine.inwards().x * 400.0, 0.0);
    let flags = format!(
        "--corner=1:{}mm,{}mm --edge={}mm,{}mm",
        corner.x, corner.y, edge.x, edge.y
    );
    let (mut cutting, twins) = post(shift, folder, layout, &flags)?;
    cutting.frame = askew * cutting.frame;
    cutting.check(&twins, &mut shift.docket)
}

/// The restart must cut what the whole program, which the judge is shown, cuts from that contour on.
fn restart_at_contour(shift: &mut Shift, folder: &str, layout: &Layout) -> Outcome {
    let Shift { trial, job, .. } = *shift;
    trial.note("then", "a restart at a contour");
    let sheet = &layout.sheets[0];
    let contours: Vec<_> = sheet.contours.values().flatten().collect();
    let contour = pick(shift.random, &contours);
    let (restart, _) = post(shift, folder, layout, &format!("--from 1:{contour}"))?;
    restart.check_zones()?;
    let whole =
        Cutting::new(trial, job, layout, sheet, sheet.programs(folder)).first_torch_cuts()?;
    let rest = restart.first_torch_cuts()?;
    let tail = &whole[whole.len().saturating_sub(rest.len())..];
    let within = tolerance(job);
    let apart = stray(&rest, tail, within).or_else(|| stray(tail, &rest, within));
    trial.note("check", "a restart cuts the tail of the whole program");
    ensure(!rest.is_empty() && apart.is_none(), || {
        format!("the restart at {contour} is not the rest of the program, at {apart:?}")
    })
}
