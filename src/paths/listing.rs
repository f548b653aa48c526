//! A folder's names, for finding a file whose name is not given exactly.
//!
//! Every list needs the listing of its folder. With a thousand lists in one folder, it must be made once and not for each.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Drawings;
use crate::spelling::folded;

thread_local! {
    /// By folder. `None` outside [`with_listings_kept`].
    static KEPT: RefCell<Option<FxHashMap<PathBuf, Rc<Listing>>>> = const { RefCell::new(None) };
}

/// One that cannot be read is empty.
pub struct Listing {
    /// By their [`folded`] names.
    entries: FxHashMap<String, Vec<PathBuf>>,
    pub drawings: Rc<Drawings>,
}

/// Does `work`, during which this thread lists no folder twice.
pub fn with_listings_kept<T>(work: impl FnOnce() -> T) -> T {
    if KEPT.with_borrow(Option::is_some) {
        return work();
    }
    KEPT.set(Some(FxHashMap::default()));
    let _keeping = Keeping;
    work()
}

/// Forgets the listings when the work ends, even by a panic, since the thread may go on to serve the app.
struct Keeping;

impl Drop for Keeping {
    fn drop(&mut self) {
        KEPT.set(None);
    }
}

impl Listing {
    /// As it is now, or as it was kept.
    pub fn of(folder: &Path) -> Rc<Self> {
        let read = || Rc::new(Self::read(folder));
        KEPT.with_borrow_mut(|kept| match kept {
            Some(kept) => kept.entry(folder.into()).or_insert_with(read).clone(),
            None => read(),
        })
    }

    fn read(folder: &Path) -> Self {
        let mut entries: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for entry in Path::new(".")
            .join(folder)
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
        {
            let name = entry.file_name();
            let path = folder.join(&name);
            entries
                .entry(folded(&name.to_string_lossy()))
                .or_default()
                .push(path);
        }
        Self {
            drawings: Rc::new(Drawings::among(entries.values().flatten())),
            entries,
        }
    }

    /// The entry of this name, whatever its case and accents, unless there are several.
    pub fn alike(&self, name: &str) -> Option<PathBuf> {
        match &self.entries.get(&folded(name))?[..] {
            [only] => Some(only.clone()),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listing_is_kept_until_the_outermost_work_ends() {
        let folder = tempfile::tempdir().unwrap();
        let has_it = || Listing::of(folder.path()).alike("A.DXF").is_some();
        with_listings_kept(|| {
            assert!(!with_listings_kept(has_it));
            std::fs::write(folder.path().join("a.dxf"), "").unwrap();
            assert!(!has_it());
        });
        assert!(has_it());
    }
}
