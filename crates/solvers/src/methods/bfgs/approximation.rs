//! The approximation of the Hessian, or of its inverse, in one tangent space.

use tangentia_geometry::{LinearTransport, Manifold};
use tangentia_linalg::{Cholesky, Matrix, Real, Scalar};

use super::operator::{Operator, complete};
use super::solver::{Initial, Settings};
use super::update::{Update, dual};
use crate::secant::{Guard, Pair};
use crate::space::{Combine, Space, root_epsilon};
use crate::{Broyden, Error, SpectralScaling};

pub struct Approximation<G: Manifold> {
    /// B in the direct form, and otherwise H = B⁻¹.
    pub operator: Operator<G>,
    /// Whether it is the identity, which need not be carried along a step.
    pub is_identity: bool,
    is_direct: bool,
    scales_identity: bool,
    resets_on_skip: bool,
    member: Broyden,
    scaling: SpectralScaling,
    guard: Guard,
    update: Update<G::Real>,
    column: Matrix<G::Real>,
}

impl<G: LinearTransport> Approximation<G> {
    /// The initial approximation, at `x`.
    pub(super) fn new<E>(
        geometry: &G,
        x: &G::Site,
        settings: &Settings,
        mut operator: Operator<G>,
    ) -> Result<Self, Error<E>> {
        settings.member.validate()?;
        settings.scaling.validate()?;
        let order = operator.columns.order;
        if let Initial::Hessian(hessian) = &settings.initial {
            load(geometry, x, hessian, settings.is_direct, &mut operator)
                .ok_or(Error::InvalidInitialHessian { order })?;
        }
        // A site may make room for its frame on first use, and the run's sites are clones of this one.
        let mut column = Matrix::zeros(order, 1);
        (operator.columns.write)(geometry, x, &geometry.zero_tangent(), column.as_mut_slice());
        Ok(Self {
            update: Update::new(order, operator.is_symmetric),
            operator,
            is_identity: !matches!(settings.initial, Initial::Hessian(_)),
            is_direct: settings.is_direct,
            scales_identity: !matches!(settings.initial, Initial::Identity),
            resets_on_skip: settings.resets_on_skip,
            member: settings.member,
            scaling: settings.scaling,
            guard: Guard::new(settings.safeguard, settings.absolute)?,
            column,
        })
    }

    pub fn reset(&mut self) {
        self.operator.matrix.set_identity();
        self.is_identity = true;
    }

    /// v ← H v. If B is singular it leaves zero, which is no direction of descent.
    pub fn apply_inverse(&mut self, space: &Space<'_, G>, vector: &mut G::Tangent) {
        if self.is_identity {
            return;
        }
        let (geometry, x, operator) = (space.geometry, space.site, &mut self.operator);
        (operator.columns.write)(geometry, x, vector, self.update.source.as_mut_slice());
        if !self.is_direct {
            self.column
                .set_product(&operator.matrix, &self.update.source);
        } else {
            self.column.copy_from(&self.update.source);
            if !operator.solve(geometry, x, &mut self.column) {
                self.column.fill(Scalar::ZERO);
            }
        }
        (operator.columns.read)(geometry, x, self.column.as_slice(), vector);
    }

    /// Updates by `pair` unless the safeguard skips it, and returns whether it did.
    /// `gradient_norm` and `sbs` = ⟨s, Bs⟩ are as they were when the step began.
    pub fn learn(
        &mut self,
        space: &Space<'_, G>,
        pair: &mut Pair<G>,
        gradient_norm: f64,
        mut sbs: f64,
    ) -> bool {
        let Some((products, reference)) = self.guard.admit(pair, space, gradient_norm) else {
            if self.resets_on_skip {
                self.reset();
            }
            return false;
        };
        let tau = self.scaling.tau(&products, reference);
        pair.y.times(tau);
        if self.is_identity && self.scales_identity {
            // H₀ = ⟨s, y⟩/⟨y, y⟩ I. Nocedal and Wright (2006), equation (6.20).
            let gamma = products.inverse_curvature() / tau;
            self.operator
                .matrix
                .times(if self.is_direct { 1.0 / gamma } else { gamma });
            sbs = products.ss / gamma;
        }
        self.is_identity = false;
        let is_updated = self.update(space, pair, tau * products.sy, sbs);
        if !is_updated {
            self.reset();
        }
        is_updated
    }

    fn update(&mut self, space: &Space<'_, G>, pair: &Pair<G>, sy: f64, sbs: f64) -> bool {
        let (geometry, x, member) = (space.geometry, space.site, self.member);
        let (operator, update) = (&mut self.operator, &mut self.update);
        let (source, target) = if self.is_direct {
            (&pair.s, &pair.y)
        } else {
            (&pair.y, &pair.s)
        };
        (operator.columns.write)(geometry, x, source, update.source.as_mut_slice());
        (operator.columns.write)(geometry, x, target, update.target.as_mut_slice());
        let mu = |sbs: f64, yhy: f64| (sbs / sy) * (yhy / sy);
        if !self.is_direct {
            return update.apply(&mut operator.matrix, |yhy| member.phi(mu(sbs, yhy)));
        }
        // BFGS and DFP are each other's duals whatever μ is, which spares a solve.
        if matches!(member, Broyden::Bfgs | Broyden::Dfp) {
            return update.apply(&mut operator.matrix, |_| dual(member.phi(1.0), 1.0));
        }
        self.column.copy_from(&update.target);
        operator.solve(geometry, x, &mut self.column) && {
            let yhy = update.target.dot(&self.column).to_f64();
            update.apply(&mut operator.matrix, |sbs| {
                dual(member.phi(mu(sbs, yhy)), mu(sbs, yhy))
            })
        }
    }
}

/// Sets `operator` to the user's B₀, or to its inverse on the tangent space. Gives `None` unless
/// that is a symmetric positive definite matrix of the right order.
fn load<G: LinearTransport>(
    geometry: &G,
    x: &G::Site,
    hessian: &Matrix<f64>,
    is_direct: bool,
    operator: &mut Operator<G>,
) -> Option<()> {
    let order = operator.columns.order;
    let is_symmetric = hessian.shape() == (order, order)
        && (hessian - hessian.transpose()).norm() <= root_epsilon::<G>() * hessian.norm();
    if !is_symmetric {
        return None;
    }
    let mut matrix = Matrix::from_fn(order, order, |i, j| G::Real::from_f64(hessian[(i, j)]));
    complete(
        geometry,
        x,
        &operator.columns,
        &mut matrix,
        &mut geometry.zero_tangent(),
    );
    matrix.make_hermitian();
    let factors = Cholesky::new(&matrix).ok()?;
    operator.matrix = if is_direct {
        matrix
    } else {
        factors.inverse().ok()?
    };
    Some(())
}
