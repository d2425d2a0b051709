//! What the frozen programs of all releases share.

/// Compiles only if the type has the traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

/// Compiles only if the value has the type.
pub(crate) fn has<T>(_: T) {}
