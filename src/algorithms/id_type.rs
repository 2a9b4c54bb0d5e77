//! Defining a kind of id.

/// Defines an [`Id`](super::Id), which can index a slice or a vector.
macro_rules! id_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            #[inline(always)]
            $visibility const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::algorithms::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.index()
            }
        }

        $crate::algorithms::id_type!(@index $name, [T]);
        $crate::algorithms::id_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $table:ty) => {
        impl<T> std::ops::Index<$name> for $table {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $table {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use id_type;
