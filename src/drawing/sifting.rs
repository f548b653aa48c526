//! Takes things out of a list by a flag for each.

/// Removes the things that are `marked`, and returns them. Both lists keep their order.
pub fn take_marked<T>(things: &mut Vec<T>, marked: &[bool]) -> Vec<T> {
    debug_assert_eq!(things.len(), marked.len());
    let mut marked = marked.iter();
    things
        .extract_if(.., |_| marked.next() == Some(&true))
        .collect()
}
