//! Parts that only take the room that is left.

use super::*;

/// The items from this one on become fillers.
fn with_fillers(mut problem: Problem, first: usize) -> Problem {
    for item in &mut problem.items[first..] {
        item.spare = std::mem::take(&mut item.quantity);
    }
    problem
}

#[test]
fn fillers_of_most_value_take_the_room_that_is_left_and_open_no_sheet() {
    let sizes = [(60.0, 100.0, 3), (40.0, 50.0, 5), (40.0, 30.0, 50)];
    let mut problem = with_fillers(panels(&sizes, 100.0, 100.0), 1);
    problem.items[1].value *= 2.0;
    for method in [Method::Auto, Method::BlockCorner, Method::Pairs] {
        let mut problem = problem.clone();
        if method == Method::Pairs {
            problem.guillotine.as_mut().unwrap().cuts = CutAngles::Any;
        }
        let layout = run(&problem, method, 0.01);
        let placed = layout.quantities();
        let counts: Vec<_> = problem.items.iter().map(|item| placed[&*item.id]).collect();
        // Two sheets take two of the better filler each. The third takes the last, and one other beside it.
        assert_eq!((layout.sheet_count(), &counts[..]), (3, &[3, 5, 1][..]));
    }
}

#[test]
fn one_needed_part_among_many_fillers_leaves_a_full_sheet() {
    let mut random = Rng::with_seed(3);
    let mut side = || f64::from(random.u32(150..900));
    let sizes: Vec<_> = (0..200).map(|_| (side(), side(), 2)).collect();
    let problem = with_fillers(panels(&sizes, 2800.0, 2070.0), 1);
    let layout = run(&problem, Method::Auto, 0.1);
    assert_eq!(layout.sheet_count(), 1);
    let fill = value(&problem, &layout) / layout.stock_area();
    assert!(fill > 0.95, "{fill}");
}

#[test]
fn fillers_keep_to_the_stages_the_first_cut_and_the_end_of_a_strip() {
    let mut random = Rng::with_seed(4);
    for case in 0..60 {
        let mut side = |most: u32| f64::from(random.u32(5..most));
        let sizes = [60, 60, 40, 20, 20].map(|most| (side(most), side(most), side(12) as usize));
        let mut problem = panels(&sizes, 100.0, 80.0);
        problem.gap = [0.0, 1.5][case % 2];
        problem.kerf = problem.gap;
        if case % 5 == 0 {
            problem.stock = Stock::Strip { height: 80.0 };
        }
        problem.guillotine = Some(Guillotine {
            cuts: CutAngles::Square,
            stages: [None, Some(2), Some(3)][random.usize(..3)],
            first_cut: [None, Some(Axis::X), Some(Axis::Y)][case % 3],
        });
        // With no time to search, the needed parts lie alike with fillers and without.
        let mut bare = problem.clone();
        bare.items.truncate(2);
        let stock = run(&bare, Method::Auto, 1e-9).stock_area();
        let filled = with_fillers(problem, 2);
        assert!(run(&filled, Method::Auto, 1e-9).stock_area() <= stock + 1e-3);
        breakdowns(&filled, &run(&filled, Method::Auto, 0.002));
    }
}
