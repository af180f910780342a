//! A small geometry that claims every trait, and can be made to break any one law.

use tangentia_geometry::*;
use tangentia_linalg::Matrix;

type Column = Matrix<f64>;

/// The size of a fault: far above rounding, and far below what an optimiser would notice.
const SLIP: f64 = 1e-5;

/// Vectors of positive numbers, with the metric that makes the logarithm an isometry. A tangent
/// vector is the rate of change of the logarithms.
pub struct Orthant {
    pub size: usize,
    /// The name of the law to break, if any, or of a place in which to give NaN.
    pub fault: &'static str,
}

#[derive(Clone)]
pub struct OrthantSite {
    point: Column,
    /// The derivative of the point by its logarithm, which is the point again.
    jacobian: Column,
}

impl Site for OrthantSite {
    type Point = Column;

    fn point(&self) -> &Column {
        &self.point
    }
}

fn zip(a: &Column, b: &Column, entry: impl Fn(f64, f64) -> f64) -> Column {
    Matrix::from_fn(a.rows(), 1, |i, _| entry(a[(i, 0)], b[(i, 0)]))
}

fn map(a: &Column, entry: impl Fn(f64) -> f64) -> Column {
    zip(a, a, |x, _| entry(x))
}

fn logarithm(x: &OrthantSite, y: &OrthantSite) -> Column {
    zip(&x.point, &y.point, |x, y| (y / x).ln())
}

impl Orthant {
    /// [`SLIP`] if `law` is the one to break, and otherwise 0.
    fn slip(&self, law: &str) -> f64 {
        if self.fault == law { SLIP } else { 0.0 }
    }

    fn stretch(&self, law: &str, v: &mut Column) {
        v.scale(1.0 + self.slip(law));
    }

    /// Multiplies by exp(v + bend·v²).
    fn advance(&self, x: &OrthantSite, v: &Column, bend: f64) -> Result<OrthantSite, Error> {
        if !v.is_finite() && self.fault != "refuses_nan" {
            return Err(Error::NotFinite);
        }
        self.site(zip(&x.point, v, |x, v| x * (v + bend * v * v).exp()))
    }
}

impl Manifold for Orthant {
    type Real = f64;
    type Point = Column;
    type Site = OrthantSite;
    type Tangent = Column;

    fn dimension(&self) -> usize {
        self.size + usize::from(self.fault == "dimension")
    }

    fn defect(&self, point: &Column) -> Result<f64, Error> {
        Ok(map(point, |x| x.min(0.0)).norm() / point.norm())
    }

    fn nearest(&self, point: &Column) -> Result<Column, Error> {
        Ok(map(point, |x| {
            x.max(f64::MIN_POSITIVE) + self.slip("nearest_point")
        }))
    }

    fn site(&self, point: Column) -> Result<OrthantSite, Error> {
        let jacobian = point.clone();
        Ok(OrthantSite { point, jacobian })
    }

    fn zero_tangent(&self) -> Column {
        Matrix::zeros(self.size, 1)
    }

    fn project(&self, _: &OrthantSite, v: &mut Column) {
        self.stretch("projection_idempotent", v);
        v[(0, 0)] += self.slip("projection_self_adjoint") * v[(self.size - 1, 0)];
    }

    fn inner(&self, _: &OrthantSite, u: &Column, v: &Column) -> f64 {
        let skew = self.slip("metric") * u[(0, 0)] * v[(self.size - 1, 0)];
        (1.0 + self.slip("dot_metric")) * u.dot(v) + skew
    }
}

impl DotMetric for Orthant {}

impl Frames for Orthant {
    fn coordinates(&self, _: &OrthantSite, v: &Column, coordinates: &mut [f64]) {
        ((1.0 + self.slip("frames_orthonormal")) * v).write_reals(coordinates);
    }

    fn combine(&self, _: &OrthantSite, coordinates: &[f64], v: &mut Column) {
        v.read_reals(coordinates);
        v.scale(1.0 / (1.0 + self.slip("frames_orthonormal")));
    }
}

impl Random for Orthant {
    fn random_point(&self, source: &mut dyn RandomSource) -> Column {
        map(&gaussian_matrix(self.size, 1, source), f64::exp)
    }

    fn random_tangent(&self, _: &OrthantSite, source: &mut dyn RandomSource) -> Column {
        let v = gaussian_matrix::<f64>(self.size, 1, source);
        ((1.0 + self.slip("random_draws")) / v.norm()) * &v
    }
}

impl Retraction for Orthant {
    fn retract(&self, x: &OrthantSite, v: &Column, y: &mut OrthantSite) -> Result<(), Error> {
        let step = map(v, |v| {
            (1.0 + self.slip("first_order")) * v + self.slip("zero_step")
        });
        *y = self.advance(x, &step, self.slip("second_order"))?;
        self.stretch("site_consistent", &mut y.jacobian);
        if self.fault == "nan_after_a_long_step" && v.norm() > 0.3 {
            y.point.fill(f64::NAN);
        }
        if self.fault == "membership" {
            *y = self.site(zip(&x.point, v, |x, v| x * (1.0 + v)))?;
        }
        Ok(())
    }
}

impl SecondOrder for Orthant {}

impl DifferentiatedRetraction for Orthant {
    fn differentiate(&self, _: Step<'_, Self>, v: &mut Column) {
        self.stretch("differentiated_retraction", v);
    }
}

impl InverseRetraction for Orthant {
    fn inverse_retract(
        &self,
        x: &OrthantSite,
        y: &OrthantSite,
        v: &mut Column,
    ) -> Result<(), Error> {
        *v = logarithm(x, y);
        self.stretch("inverse_retraction", v);
        Ok(())
    }
}

impl Transport for Orthant {
    fn transport(&self, step: Step<'_, Self>, v: &mut Column) {
        for law in ["transport_at_zero", "transport_is_identity", "isometry"] {
            self.stretch(law, v);
        }
        *v = map(v, |v| v + self.slip("transport_linear") * v * v);
        if self.fault == "transport_continuous" && step.vector.norm() > 0.0 {
            v.scale(-1.0);
        }
        if self.fault == "nan_along_half_of_all_steps" && step.vector[(0, 0)] > 0.0 {
            v.fill(f64::NAN);
        }
    }
}

impl LinearTransport for Orthant {
    const IS_IDENTITY: bool = true;
}

impl Isometric for Orthant {}

impl Locking for Orthant {
    fn beta(&self, _: Step<'_, Self>) -> f64 {
        1.0 + self.slip("locking")
    }
}

impl InverseTransport for Orthant {
    fn inverse_transport(&self, _: Step<'_, Self>, v: &mut Column) -> Result<(), Error> {
        self.stretch("inverse_transport", v);
        Ok(())
    }
}

impl TransportBetween for Orthant {
    fn transport_between(&self, _: &OrthantSite, _: &OrthantSite, v: &mut Column) {
        self.stretch("transport_between", v);
    }
}

impl Exp for Orthant {
    fn exp(&self, x: &OrthantSite, v: &Column, y: &mut OrthantSite) -> Result<(), Error> {
        *y = self.advance(x, v, self.slip("exp_geodesic"))?;
        Ok(())
    }
}

impl Log for Orthant {
    fn log(&self, x: &OrthantSite, y: &OrthantSite, v: &mut Column) -> Result<(), Error> {
        *v = logarithm(x, y);
        self.stretch("log_of_exp", v);
        self.stretch("exp_of_log", v);
        Ok(())
    }
}

impl Distance for Orthant {
    fn distance(&self, x: &OrthantSite, y: &OrthantSite) -> Result<f64, Error> {
        let log = logarithm(x, y);
        let drift = self.slip("distance_symmetric") * log[(0, 0)];
        Ok((1.0 + self.slip("distance_length")) * log.norm() + drift)
    }
}

impl EuclideanGradient for Orthant {
    type Gradient = Column;

    fn zero_gradient(&self) -> Column {
        self.zero_tangent()
    }

    fn riemannian_gradient(&self, x: &OrthantSite, euclidean: &Column, v: &mut Column) -> f64 {
        *v = zip(&x.jacobian, euclidean, |x, g| x * g);
        self.stretch("gradient_slope", v);
        v.norm()
    }
}

impl EuclideanHessian for Orthant {
    fn zero_velocity(&self) -> Column {
        self.zero_tangent()
    }

    fn velocity(&self, x: &OrthantSite, v: &Column, velocity: &mut Column) {
        *velocity = zip(&x.jacobian, v, |x, v| x * v);
    }

    fn riemannian_hessian(
        &self,
        x: &OrthantSite,
        gradient: &Column,
        product: &Column,
        v: &Column,
        result: &mut Column,
    ) {
        let mut connection = zip(gradient, v, |g, v| g * v);
        self.stretch("hessian_slope", &mut connection);
        self.stretch("hessian_connection", &mut connection);
        *result = zip(&x.jacobian, &(product + &connection), |x, sum| x * sum);
    }
}
