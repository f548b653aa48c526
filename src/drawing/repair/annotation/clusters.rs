//! Groups boxes that lie close together.

use crate::geometry::{BoxIndex, Rect};

/// The places of `boxes`, in groups that hang together by overlapping.
pub fn clusters(boxes: &[Rect]) -> Vec<Vec<usize>> {
    let mut unseen = BoxIndex::new(boxes.iter().copied());
    let mut is_seen = vec![false; boxes.len()];
    let mut clusters = Vec::new();
    for seed in 0..boxes.len() {
        let mut members = Vec::new();
        let mut found = vec![seed];
        let mut next = 0;
        loop {
            for i in found {
                if !std::mem::replace(&mut is_seen[i], true) {
                    unseen.remove(i, boxes[i]);
                    members.push(i);
                }
            }
            let Some(&member) = members.get(next) else {
                break;
            };
            found = unseen.meeting(boxes[member]).collect();
            next += 1;
        }
        members.sort_unstable();
        clusters.extend((!members.is_empty()).then_some(members));
    }
    clusters
}
