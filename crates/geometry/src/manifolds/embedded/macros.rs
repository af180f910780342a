//! The macros that declare a geometry, and forward its traits to its site.

/// Declares a geometry whose points and tangent vectors are matrices of one shape under the dot
/// product, with its builders, and with the traits that no choice of retraction or transport
/// affects. The first retraction and the first transport are the defaults.
///
/// `members` has the functions `defect`, `nearest` and `random`. The macro also declares `Retracts`
/// and `Transports`, which the listed types implement.
macro_rules! geometry {
    (
        $(#[$doc:meta])*
        $name:ident at $site:ident,
        members: $members:ident,
        retractions: [$retraction:ident $(, $retractions:ident)*],
        transports: [$transport:ident $(, $transports:ident)*],
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<T = f64, R = $retraction, V = $transport> {
            shape: (usize, usize),
            choices: core::marker::PhantomData<(T, R, V)>,
        }

        $crate::manifolds::common::offers! {
            retractions: [$retraction $(, $retractions)*],
            transports: [$transport $(, $transports)*],
            bound: $crate::manifolds::embedded::Choice,
        }

        impl<T, R, V> $name<T, R, V> {
            fn of_shape(shape: (usize, usize)) -> Self {
                Self { shape, choices: core::marker::PhantomData }
            }

            /// The number of rows of a point.
            pub fn rows(&self) -> usize {
                self.shape.0
            }

            /// The number of columns of a point.
            pub fn columns(&self) -> usize {
                self.shape.1
            }

            /// The same manifold and transport, with another retraction.
            #[must_use]
            pub fn with_retraction<S: Retracts>(self, _retraction: S) -> $name<T, S, V> {
                $name::of_shape(self.shape)
            }

            /// The same manifold and retraction, with another transport.
            #[must_use]
            pub fn with_transport<W: Transports>(self, _transport: W) -> $name<T, R, W> {
                $name::of_shape(self.shape)
            }
        }

        impl<T, R: Retracts, V: Transports> core::fmt::Debug for $name<T, R, V> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("shape", &self.shape)
                    .field("retraction", &R::KIND)
                    .field("transport", &V::KIND)
                    .finish()
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Manifold for $name<T, R, V> {
            type Real = T::Real;
            type Point = Matrix<T>;
            type Site = $site<T>;
            type Tangent = Matrix<T>;

            fn dimension(&self) -> usize {
                $site::<T>::dimension(self.shape)
            }

            fn defect(&self, point: &Matrix<T>) -> Result<T::Real, Error> {
                $crate::checks::check_matrix(point, self.shape)?;
                Ok($members::defect(point))
            }

            fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
                $crate::checks::check_matrix(point, self.shape)?;
                $members::nearest(point)
            }

            fn site(&self, point: Matrix<T>) -> Result<$site<T>, Error> {
                $crate::checks::check_matrix(&point, self.shape)?;
                let mut site = $site::new(point);
                site.reserve(R::KIND, V::KIND);
                Ok(site)
            }

            fn zero_tangent(&self) -> Matrix<T> {
                Matrix::zeros(self.shape.0, self.shape.1)
            }

            fn project(&self, x: &$site<T>, vector: &mut Matrix<T>) {
                x.project(vector);
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::DotMetric for $name<T, R, V> {}

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Random for $name<T, R, V> {
            fn random_point(&self, source: &mut dyn $crate::RandomSource) -> Matrix<T> {
                $members::random(self.shape.0, self.shape.1, source)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Frames for $name<T, R, V> {
            fn coordinates(&self, x: &$site<T>, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
                x.coordinates(vector, coordinates);
            }

            fn combine(&self, x: &$site<T>, coordinates: &[T::Real], vector: &mut Matrix<T>) {
                x.combine(coordinates, vector);
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::EuclideanGradient for $name<T, R, V> {
            type Gradient = Matrix<T>;

            fn zero_gradient(&self) -> Matrix<T> {
                $crate::Manifold::zero_tangent(self)
            }

            fn riemannian_gradient(
                &self,
                x: &$site<T>,
                euclidean: &Matrix<T>,
                riemannian: &mut Matrix<T>,
            ) -> T::Real {
                assert_eq!(euclidean.shape(), self.shape, "the gradient has the wrong shape");
                x.gradient(euclidean, riemannian)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::EuclideanHessian for $name<T, R, V> {
            fn zero_velocity(&self) -> Matrix<T> {
                $crate::Manifold::zero_tangent(self)
            }

            fn velocity(&self, _: &$site<T>, vector: &Matrix<T>, velocity: &mut Matrix<T>) {
                velocity.copy_from(vector);
            }

            fn riemannian_hessian(
                &self,
                x: &$site<T>,
                gradient: &Matrix<T>,
                product: &Matrix<T>,
                vector: &Matrix<T>,
                riemannian: &mut Matrix<T>,
            ) {
                riemannian.copy_from(product);
                x.hessian(gradient, vector, riemannian);
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::TransportBetween for $name<T, R, V> {
            fn transport_between(&self, from: &$site<T>, to: &$site<T>, vector: &mut Matrix<T>) {
                to.transport_from(from, vector);
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Exp for $name<T, R, V> {
            fn exp(
                &self,
                from: &$site<T>,
                vector: &Matrix<T>,
                to: &mut $site<T>,
            ) -> Result<(), Error> {
                to.retract(Kind::Exponential, from, vector)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Retraction for $name<T, R, V> {
            fn retract(
                &self,
                from: &$site<T>,
                vector: &Matrix<T>,
                to: &mut $site<T>,
            ) -> Result<(), Error> {
                to.reserve(R::KIND, V::KIND);
                to.retract(R::KIND, from, vector)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::DifferentiatedRetraction
            for $name<T, R, V>
        {
            fn differentiate(&self, step: $crate::Step<'_, Self>, vector: &mut Matrix<T>) {
                step.to.transport(Route::new(R::KIND, Kind::Differentiated, step), vector);
            }
        }
    };
}

/// Implements the linear transports of a geometry for the pairs of choices that `$bound` admits,
/// and their inverses.
macro_rules! transports {
    ($name:ident where $bound:ident) => {
        impl<T: Scalar, R: Retracts, V: Transports + $bound<R>> $crate::Transport
            for $name<T, R, V>
        {
            fn transport(&self, step: $crate::Step<'_, Self>, vector: &mut Matrix<T>) {
                step.to
                    .transport(Route::new(R::KIND, V::KIND, step), vector);
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports + $bound<R>> $crate::LinearTransport
            for $name<T, R, V>
        {
        }

        impl<T: Scalar, R: Retracts, V: Transports + $bound<R>> $crate::InverseTransport
            for $name<T, R, V>
        {
            fn inverse_transport(
                &self,
                step: $crate::Step<'_, Self>,
                vector: &mut Matrix<T>,
            ) -> Result<(), Error> {
                step.to
                    .inverse_transport(Route::new(R::KIND, V::KIND, step), vector)?;
                $crate::checks::check_finite(vector)
            }
        }
    };
}

/// Implements the logarithm, the distance and the inverse of every retraction.
macro_rules! inverses {
    ($name:ident at $site:ident) => {
        impl<T: Scalar, R: Retracts, V: Transports> $crate::InverseRetraction for $name<T, R, V> {
            fn inverse_retract(
                &self,
                from: &$site<T>,
                to: &$site<T>,
                vector: &mut Matrix<T>,
            ) -> Result<(), Error> {
                from.inverse_retract(R::KIND, to, vector)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Log for $name<T, R, V> {
            fn log(
                &self,
                from: &$site<T>,
                to: &$site<T>,
                vector: &mut Matrix<T>,
            ) -> Result<(), Error> {
                from.inverse_retract(Kind::Exponential, to, vector)
            }
        }

        impl<T: Scalar, R: Retracts, V: Transports> $crate::Distance for $name<T, R, V> {
            fn distance(&self, x: &$site<T>, y: &$site<T>) -> Result<T::Real, Error> {
                x.distance(y)
            }
        }
    };
}

pub(crate) use {geometry, inverses, transports};
