"""The jobs: their instances, and checks of an answer that use NumPy alone."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The check rounds differently from the solver, so a gradient may be this far over its tolerance.
ALLOWANCE = 1.01


@dataclass(frozen=True)
class Instance:
    """One problem, with the start and the gradient norm at which every side stops."""

    kind: str
    data: Array
    start: Array
    tolerance: float

    def gradient_norm(self, x: Array) -> float:
        return float(np.linalg.norm(GRADIENTS[self.kind](self.data, x)))

    @cached_property
    def first_gradient_norm(self) -> float:
        """That at the start, or 1 for a run of a fixed number of iterations."""
        return self.gradient_norm(self.start) if self.tolerance > 0 else 1.0

    def accepts(self, x: Array) -> bool:
        """Whether x is on the manifold, is stationary, and has the least cost if that is known."""
        if x.shape != self.start.shape or not np.isfinite(x).all():
            return False
        if self.kind == "mean":
            is_member = np.allclose(x, x.T, rtol=1e-10) and np.linalg.eigvalsh(x)[0] > 0
        else:
            is_member = bool(np.linalg.norm(x.T @ x - np.eye(x.shape[1])) < 1e-10)
        if is_member and self.kind in ("rayleigh", "brockett"):
            least = np.linalg.eigvalsh(self.data)[: x.shape[1]][::-1]
            is_member = np.allclose(np.diag(x.T @ self.data @ x), least, rtol=1e-4)
        return bool(is_member) and self.gradient_norm(x) <= ALLOWANCE * self.tolerance


@dataclass(frozen=True)
class Job:
    """A kind of instance at one size, with the margin over a peer that we aim at."""

    name: str
    instances: int
    make: Callable[[np.random.Generator], Instance]
    peer: str = "Pymanopt"
    target: float = 1.0


def stiefel_part(x: Array, gradient: Array) -> Array:
    return gradient - x @ (x.T @ gradient + gradient.T @ x) / 2


def jointdiag_gradient(matrices: Array, x: Array) -> Array:
    products = matrices @ x
    diagonals = np.einsum("ij,kij->kj", x, products)
    return stiefel_part(x, -4 * np.einsum("kij,kj->ij", products, diagonals))


def brockett_gradient(a: Array, x: Array) -> Array:
    return stiefel_part(x, 2 * (a @ x) * np.arange(1.0, x.shape[1] + 1))


def mean_gradient(matrices: Array, x: Array) -> Array:
    """The mean of log(L⁻¹ A L⁻ᵀ), whose norm bounds the distance from x = LLᵀ to the true mean."""
    inverse = np.linalg.inv(np.linalg.cholesky(x))
    values, vectors = np.linalg.eigh(inverse @ matrices @ inverse.T)
    logs = (vectors * np.log(values)[:, None, :]) @ vectors.swapaxes(1, 2)
    return np.asarray(logs.mean(axis=0))


GRADIENTS = {
    "jointdiag": jointdiag_gradient,
    "rayleigh": brockett_gradient,
    "brockett": brockett_gradient,
    "mean": mean_gradient,
}


def orthonormal(source: np.random.Generator, rows: int, columns: int) -> Array:
    q, r = np.linalg.qr(source.standard_normal((rows, columns)))
    return np.asarray(q * np.sign(np.diag(r)))


def relative(kind: str, data: Array, start: Array) -> Instance:
    """An instance that stops at 10⁻⁶ of the first gradient norm."""
    return Instance(kind, data, start, 1e-6 * float(np.linalg.norm(GRADIENTS[kind](data, start))))


def jointdiag(source: np.random.Generator, count: int, n: int = 12, p: int = 8) -> Instance:
    r = source.standard_normal((count, n, n))
    return relative("jointdiag", r + r.swapaxes(1, 2), orthonormal(source, n, p))


def symmetric(source: np.random.Generator, n: int) -> Array:
    b = source.standard_normal((n, n))
    return (b + b.T) / 2


def rayleigh(source: np.random.Generator, n: int) -> Instance:
    return Instance("rayleigh", symmetric(source, n), orthonormal(source, n, 1), 1e-6)


def brockett(source: np.random.Generator, n: int) -> Instance:
    return relative("brockett", symmetric(source, n), orthonormal(source, n, 5))


def mean_of(matrices: Array) -> Instance:
    matrices = (matrices + matrices.swapaxes(1, 2)) / 2
    return Instance("mean", matrices, matrices.mean(axis=0), 1e-10)


def mean(source: np.random.Generator, count: int, n: int) -> Instance:
    rotations = (orthonormal(source, n, n) for _ in range(count))
    return mean_of(np.array([(q * 10 ** source.uniform(-1, 1, n)) @ q.T for q in rotations]))


def mean_from_file(path: Path) -> Job:
    matrices = np.load(path)
    if matrices.ndim != 3 or matrices.shape[1] != matrices.shape[2] or np.iscomplexobj(matrices):
        raise SystemExit(f"{path} is not a real array of shape (m, n, n)")
    instance = mean_of(matrices.astype(np.float64))
    return Job(f"mean-{path.stem.split('-')[0]}", 1, lambda _: instance, "pyRiemann", 4)


JOBS = [
    Job("jointdiag-128", 10, lambda source: jointdiag(source, 128), target=30),
    Job("jointdiag-512", 10, lambda source: jointdiag(source, 512), target=25),
    Job("rayleigh-100", 10, lambda source: rayleigh(source, 100), target=40),
    Job("rayleigh-1000", 5, lambda source: rayleigh(source, 1000), target=3),
    Job("brockett-1000", 3, lambda source: brockett(source, 1000), target=8),
    Job("mean-100x10", 5, lambda source: mean(source, 100, 10), "pyRiemann", 4),
    Job("mean-10x100", 2, lambda source: mean(source, 10, 100), "pyRiemann", 2.5),
]
