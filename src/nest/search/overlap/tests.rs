//! The overlap search alone, judged on the true shapes.

use fastrand::Rng;
use fearless_simd::{Level, dispatch};

use super::arrangement::{Arrangement, Spot};
use super::boxes::Boxes;
use super::mover::Mover;
use super::separator::{Outcome, Patience};
use super::weights::Weights;
use super::{Aim, Separator, consolidate, restock, shorten};
use crate::geometry::test_shapes::{disc, frame, rectangle};
use crate::geometry::{Point, Rect, Shape};
use crate::model::Layout;
use crate::nest::budget::Clock;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;
use crate::nest::tests::{problem, sheets, with_catalogue};
use crate::nest::{Problem, Stock, StockSheet, verify};

const PATIENCE: Patience = Patience {
    passes: 50,
    strikes: 2,
};
/// The effort that a search of whole sheets gets.
const EFFORT: f64 = 0.02;

fn square(side: f64) -> Shape {
    rectangle(0.0, 0.0, side, side)
}

/// The first blank, with the first kind centred on each of the points.
fn bin_with(centres: &[(f64, f64)]) -> Bin {
    let piece = |&at: &(f64, f64)| PosedPart {
        pose: 0,
        at: at.into(),
    };
    Bin {
        blank: 0,
        pieces: centres.iter().map(piece).collect(),
    }
}

/// Every part at a random place on the first sheet.
fn heap(catalogue: &Catalogue) -> Arrangement {
    let mut heap = Arrangement::default();
    heap.add_room(
        &bin_with(&[]),
        catalogue.blanks[0].size.to_rect(),
        catalogue,
    );
    let mut random = Rng::with_seed(1);
    for kind in catalogue.largest_first() {
        let spot = heap.anywhere(kind, catalogue, &mut random).unwrap();
        heap.spots.push(spot);
    }
    heap
}

/// `None` if the search gets stuck.
fn separated(start: &Arrangement, catalogue: &Catalogue, clock: &Clock) -> Option<Arrangement> {
    let store = FieldStore::new(catalogue);
    let mut separators = [Separator::new(store.fields(), clock.random(0))];
    let mut results = clock.round(&mut separators, clock.total(), |separator, meter| {
        separator.begin(start.clone(), meter).unwrap();
        loop {
            match separator.step(PATIENCE, meter) {
                Outcome::Separated => return Some(separator.state().0.clone()),
                Outcome::Stuck => return None,
                Outcome::Paused => panic!("the search neither ended nor gave up"),
                Outcome::Progress | Outcome::Nothing => {}
            }
        }
    });
    results.remove(0)
}

#[track_caller]
fn assert_heap_separates(problem: &Problem) {
    with_catalogue(problem, |catalogue, clock| {
        let layout = |arrangement: &Arrangement| {
            let bin = Bin {
                blank: 0,
                pieces: arrangement.pieces_in(0).collect(),
            };
            Packing { bins: vec![bin] }.to_layout(catalogue)
        };
        let start = heap(catalogue);
        assert!(verify(problem, &layout(&start)).is_err());
        let end = separated(&start, catalogue, clock).unwrap();
        assert_eq!(verify(problem, &layout(&end)), Ok(()));
    });
}

/// What `search` makes of a valid packing, verified.
fn searched(
    problem: &Problem,
    bins: Vec<Bin>,
    search: impl FnOnce(Packing, &mut [Separator], &Clock, &mut Record) -> Packing,
) -> Layout {
    let mut layout = None;
    with_catalogue(problem, |catalogue, clock| {
        let store = FieldStore::new(catalogue);
        let start = Packing { bins };
        let mut record = Record::new(catalogue, clock);
        record.offer(&start);
        let end = search(
            start,
            &mut Separator::for_threads(&store, clock),
            clock,
            &mut record,
        );
        assert_eq!(record.best().score(catalogue), end.score(catalogue));
        layout = Some(end.to_layout(catalogue));
    });
    let layout = layout.unwrap();
    assert_eq!(verify(problem, &layout), Ok(()));
    layout
}

#[test]
fn a_heap_of_discs_and_squares_comes_apart() {
    let shapes = vec![(disc(0.0, 0.0, 5.0), 6), (square(8.0), 5)];
    assert_heap_separates(&problem(shapes, sheets(40.0, 32.0)));
}

#[test]
fn a_part_finds_the_hole_that_is_its_only_place() {
    let shapes = vec![(frame(), 1), (square(5.9), 1)];
    assert_heap_separates(&problem(shapes, sheets(11.0, 11.0)));
}

#[test]
fn more_area_than_the_sheet_has_is_given_up() {
    let problem = problem(vec![(square(10.0), 5)], sheets(22.0, 22.0));
    with_catalogue(&problem, |catalogue, clock| {
        assert!(separated(&heap(catalogue), catalogue, clock).is_none());
    });
}

#[test]
fn a_piece_that_reaches_in_from_outside_stays_and_is_avoided() {
    let problem = problem(vec![(square(10.0), 2)], sheets(40.0, 10.0));
    with_catalogue(&problem, |catalogue, clock| {
        let mut start = Arrangement::default();
        start.add_room(
            &bin_with(&[(10.0, 5.0), (16.0, 5.0)]),
            kurbo::Rect::new(10.0, 0.0, 26.0, 10.0),
            catalogue,
        );
        let end = separated(&start, catalogue, clock).unwrap();
        assert_eq!(end.spots[0], start.spots[0]);
        let moved = end.pieces_in(0).next().unwrap().at.x;
        assert!((19.999..21.001).contains(&moved), "{moved}");
    });
}

#[test]
fn moves_never_add_loss_and_keep_the_list_of_overlaps_true() {
    const COUNT: usize = 12;
    let problem = problem(vec![(disc(0.0, 0.0, 5.0), COUNT)], sheets(30.0, 30.0));
    with_catalogue(&problem, |catalogue, clock| {
        let store = FieldStore::new(catalogue);
        let mut movers = [Mover::new(store.fields(), clock.random(0))];
        clock.round(&mut movers, clock.total(), |mover, meter| {
            mover.weights.reset(COUNT);
            mover.load(&heap(catalogue), meter).unwrap();
        });
        let [mover] = &mut movers;
        let loss = |mover: &Mover| mover.board.pairs().map(|(.., loss)| loss).sum::<f32>();
        let first_loss = loss(mover);
        for piece in (0..COUNT).cycle().take(5 * COUNT) {
            let before = loss(mover);
            mover.relocate(piece);
            assert!(loss(mover) <= before + 1e-3);

            // Two discs overlap if their centres are less than a diameter apart.
            let spots: &[Spot] = &mover.board.arrangement.spots;
            for other in (0..COUNT).filter(|&other| other != piece) {
                let depth = 10.0 - spots[piece].at.distance(spots[other].at);
                let is_listed = mover.board.overlaps[piece]
                    .iter()
                    .any(|&(with, _)| with as usize == other);
                assert!(depth.abs() < 1e-3 || is_listed == (depth > 0.0), "{depth}");
            }
        }
        assert!(loss(mover) < first_loss);
    });
}

#[test]
fn shortening_stacks_a_row_of_squares_in_twos() {
    let problem = problem(vec![(square(10.0), 4)], Stock::Strip { height: 21.0 });
    let row = bin_with(&[(5.0, 5.0), (15.0, 5.0), (25.0, 5.0), (35.0, 5.0)]);
    let layout = searched(&problem, vec![row], |start, separators, clock, record| {
        let explored = shorten(start, Aim::Explore, &mut *separators, EFFORT, clock, record);
        shorten(
            explored,
            Aim::Squeeze,
            separators,
            2.0 * EFFORT,
            clock,
            record,
        )
    });
    let length = layout.sheets[0].width;
    assert!((length - 20.0).abs() < 0.05, "{length}");
}

#[test]
fn consolidation_gathers_four_squares_on_one_sheet() {
    let problem = problem(vec![(square(10.0), 4)], sheets(21.0, 21.0));
    let bins = vec![bin_with(&[(10.0, 10.0)]); 4];
    let layout = searched(&problem, bins, |start, separators, clock, record| {
        consolidate(start, separators, EFFORT, clock, record)
    });
    assert_eq!(layout.sheets.len(), 1);
}

#[test]
fn restocking_changes_to_the_cheaper_sheet_that_suffices() {
    let sheet = |width: f64| StockSheet {
        width,
        height: 12.0,
        quantity: None,
        cost: width,
        ..StockSheet::default()
    };
    let problem = problem(
        vec![(square(10.0), 2)],
        Stock::Sheets(vec![sheet(60.0), sheet(24.0)]),
    );
    let bins = vec![bin_with(&[(5.0, 5.0), (55.0, 5.0)])];
    let layout = searched(&problem, bins, |start, separators, clock, record| {
        restock(start, separators, EFFORT, clock, record)
    });
    let widths: Vec<_> = layout.sheets.iter().map(|sheet| sheet.width).collect();
    assert_eq!(widths, [24.0]);
}

#[test]
fn boxes_that_meet_are_those_of_a_plain_scan() {
    let mut random = Rng::with_seed(2);
    // Whole numbers, so that rounding outwards adds no meeting.
    let mut any_box = || {
        let corner = Point::new(random.u8(..100).into(), random.u8(..100).into());
        Rect::from_origin_size(corner, (random.u8(1..30).into(), random.u8(1..30).into()))
    };
    let all: Vec<_> = (0..150).map(|_| any_box()).collect();
    let mut boxes = Boxes::new(all.len());
    for (index, &bounds) in all.iter().enumerate() {
        boxes.set(index, bounds);
    }
    boxes.hide(70);
    let mut found = Vec::new();
    for area in (0..100).map(|_| any_box()) {
        dispatch!(Level::new(), simd => boxes.meeting(simd, area, &mut found));
        let scanned = (0..150).filter(|&i| i != 70 && all[i as usize].overlaps(area));
        assert_eq!(found, scanned.collect::<Vec<u32>>());
    }
}

#[test]
fn a_pair_grows_heavier_while_it_overlaps_and_then_fades_to_one() {
    let mut weights = Weights::default();
    weights.reset(3);
    // Enough passes for the stored weights to be scaled back several times.
    for _ in 0..100 {
        for _ in 0..3 {
            weights.update([(0, 1, 2.0)].into_iter());
        }
        assert!((weights.get(1, 0) - 8.0).abs() < 1e-3);
        assert_eq!(weights.get(0, 2), 1.0);
        weights.update(std::iter::empty());
        assert!((2.0..7.9).contains(&weights.get(0, 1)));
        for _ in 0..30 {
            weights.update(std::iter::empty());
        }
        assert_eq!(weights.get(0, 1), 1.0);
    }
}

/// Touching squares on the right, and loose ones far from the end, among more than one stretch holds.
#[test]
fn slack_at_the_start_of_a_crowded_sheet_is_taken_up() {
    let problem = problem(vec![(square(10.0), 2400)], sheets(7000.0, 40.0));
    let x = |column: u32| 5.0 + 10.0 * f64::from(column) + 3.0 * f64::from(column.min(100));
    let places: Vec<_> = (0..2400)
        .map(|i| (x(i / 4), 5.0 + 10.0 * f64::from(i % 4)))
        .collect();
    let layout = explored(&problem, vec![bin_with(&places)], 3.0);
    let length = problem.index().reach(&layout.sheets[0].placements);
    assert!(length < 6290.0, "{length}");
}

#[test]
fn last_sheet_gives_its_pieces_to_another_that_has_room() {
    let problem = problem(vec![(square(10.0), 4)], sheets(40.5, 10.5));
    let bins = vec![
        bin_with(&[(7.0, 5.0), (30.0, 5.0)]),
        bin_with(&[(5.0, 5.0), (15.0, 5.0)]),
    ];
    assert_eq!(explored(&problem, bins, 0.2).sheets.len(), 1);
}

fn explored(problem: &Problem, bins: Vec<Bin>, effort: f64) -> Layout {
    searched(problem, bins, |start, separators, clock, record| {
        shorten(start, Aim::Explore, separators, effort, clock, record)
    })
}
