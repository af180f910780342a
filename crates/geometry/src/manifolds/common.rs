//! Implementations that are the same on several manifolds.

/// Makes a manifold's `Exp` its retraction, and its `Log` the inverse. For this, `exp` must leave
/// in the new site what the transports need.
macro_rules! follows_geodesics {
    ([$($generics:tt)*] $geometry:ty) => {
        impl<$($generics)*> $crate::Retraction for $geometry {
            fn retract(
                &self,
                from: &Self::Site,
                vector: &Self::Tangent,
                to: &mut Self::Site,
            ) -> Result<(), $crate::Error> {
                $crate::Exp::exp(self, from, vector, to)
            }
        }

        impl<$($generics)*> $crate::SecondOrder for $geometry {}

        impl<$($generics)*> $crate::InverseRetraction for $geometry {
            fn inverse_retract(
                &self,
                from: &Self::Site,
                to: &Self::Site,
                vector: &mut Self::Tangent,
            ) -> Result<(), $crate::Error> {
                $crate::Log::log(self, from, to, vector)
            }
        }
    };
}

/// Gives a geometry the transport that changes nothing, which is isometric where tangent vectors
/// are stored in orthonormal frames.
macro_rules! transports_by_identity {
    ([$($generics:tt)*] $geometry:ty) => {
        impl<$($generics)*> $crate::Transport for $geometry
        where
            Self: $crate::Retraction,
        {
            fn transport(&self, _: $crate::Step<'_, Self>, _: &mut Self::Tangent) {}
        }

        impl<$($generics)*> $crate::LinearTransport for $geometry
        where
            Self: $crate::Retraction,
        {
            const IS_IDENTITY: bool = true;
        }

        impl<$($generics)*> $crate::Isometric for $geometry where Self: $crate::Retraction {}

        impl<$($generics)*> $crate::InverseTransport for $geometry
        where
            Self: $crate::Retraction,
        {
            fn inverse_transport(
                &self,
                _: $crate::Step<'_, Self>,
                _: &mut Self::Tangent,
            ) -> Result<(), $crate::Error> {
                Ok(())
            }
        }
    };
}

/// Declares that the transport takes each step to the final velocity of its geodesic, so that it
/// locks with β = 1.
macro_rules! locks_along_geodesics {
    ([$($generics:tt)*] $geometry:ty) => {
        impl<$($generics)*> $crate::Locking for $geometry {
            fn beta(&self, _: $crate::Step<'_, Self>) -> Self::Real {
                <Self::Real as tangentia_linalg::Scalar>::ONE
            }
        }
    };
}

/// Declares the traits `Retracts` and `Transports`, which `with_retraction` and `with_transport`
/// ask for, so that a choice which the manifold lacks is refused where it is made.
macro_rules! offers {
    (
        retractions: [$($retraction:ty),+],
        transports: [$($transport:ty),+],
        $(bound: $bound:path,)?
    ) => {
        /// The retractions of this manifold.
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not a retraction of this manifold",
            note = "the manifold's page lists its retractions"
        )]
        pub trait Retracts $(: $bound)? {}
        $(impl Retracts for $retraction {})+

        /// The transports of this manifold.
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not a transport of this manifold",
            note = "the manifold's page lists its transports"
        )]
        pub trait Transports $(: $bound)? {}
        $(impl Transports for $transport {})+
    };
}

pub(super) use {follows_geodesics, locks_along_geodesics, offers, transports_by_identity};
