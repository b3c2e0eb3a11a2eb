//! rayon's iterators under the feature `threads`, and otherwise plain ones by the same names.

#[cfg(feature = "threads")]
pub use rayon::prelude::*;
#[cfg(not(feature = "threads"))]
pub use serial::*;

#[cfg(not(feature = "threads"))]
mod serial {
    use std::cmp::Ordering;
    use std::iter::FlatMap;

    pub trait Slice<T> {
        fn par_iter(&self) -> std::slice::Iter<'_, T>;
        fn par_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering);
    }

    impl<T> Slice<T> for [T] {
        fn par_iter(&self) -> std::slice::Iter<'_, T> {
            self.iter()
        }

        fn par_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
            self.sort_by(order);
        }
    }

    pub trait Iterable: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }

        fn flat_map_iter<U: IntoIterator, F: Fn(Self::Item) -> U>(
            self,
            each: F,
        ) -> FlatMap<Self::IntoIter, U, F> {
            self.into_iter().flat_map(each)
        }

        fn map_init<S, U>(
            self,
            init: impl Fn() -> S,
            each: impl Fn(&mut S, Self::Item) -> U,
        ) -> impl Iterator<Item = U> {
            let mut state = init();
            self.into_iter().map(move |item| each(&mut state, item))
        }
    }

    impl<I: IntoIterator> Iterable for I {}
}
