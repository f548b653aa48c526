//! Gives pieces the turns that the operator has chosen, as far as that frees none too early.

use crate::toolpath::scene::Scene;

/// `order` with each piece that has a turn moved to that, or as near to it as the others' turns allow.
pub fn wished(scene: &Scene, order: &[usize]) -> Vec<usize> {
    let with_turn = |&piece: &usize| Some((scene.turn(piece)?, piece));
    let mut fixed: Vec<_> = order.iter().filter_map(with_turn).collect();
    fixed.sort_unstable();
    let mut fixed = fixed.into_iter().peekable();
    let mut wished = Vec::with_capacity(order.len());
    for &free in order.iter().filter(|&&own| scene.turn(own).is_none()) {
        while let Some((_, piece)) = fixed.next_if(|&(turn, _)| turn <= wished.len() + 1) {
            wished.push(piece);
        }
        wished.push(free);
    }
    wished.extend(fixed.map(|(_, piece)| piece));
    wished
}

/// The sound order that is nearest to the operator's. `followers` are, for each piece, those that must be cut after it.
pub fn followed(scene: &Scene, order: &[usize], followers: &[Vec<usize>]) -> Vec<usize> {
    let mended = sound(&wished(scene, order), followers);
    // What was brought forward may have pushed a piece off a turn that it can now have.
    let again = wished(scene, &mended);
    if conflicts(&again, followers).is_empty() {
        again
    } else {
        mended
    }
}

/// Each piece of `order` that comes too early, after the last piece that it must wait for.
pub fn conflicts(order: &[usize], followers: &[Vec<usize>]) -> Vec<(usize, usize)> {
    let awaited = awaited(order, followers);
    let mut is_cut = vec![false; order.len()];
    let mut conflicts = Vec::new();
    for &piece in order {
        let last = awaited[piece].iter().rfind(|&&other| !is_cut[other]);
        conflicts.extend(last.map(|&other| (other, piece)));
        is_cut[piece] = true;
    }
    conflicts
}

/// For each piece, those that must be cut before it, as they come in `order`.
fn awaited(order: &[usize], followers: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut awaited = vec![Vec::new(); order.len()];
    for &piece in order {
        for &follower in &followers[piece] {
            awaited[follower].push(piece);
        }
    }
    awaited
}

/// `order`, with the pieces that one must wait for brought forward to just before it.
fn sound(order: &[usize], followers: &[Vec<usize>]) -> Vec<usize> {
    let awaited = awaited(order, followers).into_iter();
    let mut awaited: Vec<_> = awaited.map(Vec::into_iter).collect();
    let mut is_seen = vec![false; order.len()];
    let mut sound = Vec::with_capacity(order.len());
    for &next in order {
        if std::mem::replace(&mut is_seen[next], true) {
            continue;
        }
        let mut waiting = vec![next];
        while let Some(&piece) = waiting.last() {
            match awaited[piece].find(|&other| !is_seen[other]) {
                Some(other) => {
                    is_seen[other] = true;
                    waiting.push(other);
                }
                None => sound.extend(waiting.pop()),
            }
        }
    }
    sound
}
