"""The jobs' costs for Pymanopt, with derivatives written by hand.

Each class does the work at a point once, in a few large products, and the cost, the gradient and
the Hessian share it.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy.linalg.blas import dsymv

from jobs import Array


class Cost(ABC):
    """`gradient` and `hessian` are Euclidean, unless `riemannian` is set."""

    riemannian = False

    @abstractmethod
    def __init__(self, data: Array, x: Array) -> None: ...

    @abstractmethod
    def cost(self) -> float: ...

    @abstractmethod
    def gradient(self) -> Array: ...

    @abstractmethod
    def hessian(self, v: Array) -> Array: ...


class Brockett(Cost):
    """tr(XᵀAXD) with D = diag(1, 2, …). On a vector it is the Rayleigh quotient."""

    def __init__(self, data: Array, x: Array) -> None:
        self.a, self.x = data, x
        self.weights = None if x.ndim == 1 else np.arange(2.0, 2 * x.shape[1] + 1, 2)
        self.slope = self.hessian(x)

    def cost(self) -> float:
        return float(np.vdot(self.x, self.slope)) / 2

    def gradient(self) -> Array:
        return self.slope

    def hessian(self, v: Array) -> Array:
        # The fastest calls of OpenBLAS: half of A for a vector, and else the thin factor first.
        if self.weights is None:
            return np.asarray(dsymv(2.0, self.a.T, v))
        return (v.T @ self.a).T * self.weights


class JointDiagonalization(Cost):
    """−Σ‖diag(XᵀCX)‖², with the matrices stacked into one product."""

    def __init__(self, data: Array, x: Array) -> None:
        self.x, self.count = x, len(data)
        self.stack = data.reshape(-1, x.shape[0])
        self.products = self.multiply(x)
        self.diagonals = self.products @ x.T[:, :, None]

    def multiply(self, x: Array) -> Array:
        """Entry (j, k) is the vector Cₖxⱼ."""
        return (x.T @ self.stack.T).reshape(x.shape[1], self.count, -1)

    def cost(self) -> float:
        return -float(np.vdot(self.diagonals, self.diagonals))

    def gradient(self) -> Array:
        return -4 * (self.diagonals.swapaxes(1, 2) @ self.products)[:, 0].T

    def hessian(self, v: Array) -> Array:
        changes = 2 * (self.products @ v.T[:, :, None]).swapaxes(1, 2)
        total = self.diagonals.swapaxes(1, 2) @ self.multiply(v) + changes @ self.products
        return -4 * total[:, 0].T


class Karcher(Cost):
    """Half the mean of the squared distances. The Hessian reuses the eigendecompositions."""

    riemannian = True

    def __init__(self, data: Array, x: Array) -> None:
        self.factor = np.linalg.cholesky(x)
        self.inverse = np.linalg.inv(self.factor)
        values, self.vectors = np.linalg.eigh(self.inverse @ data @ self.inverse.T)
        self.logs = np.log(values)
        self.kernel: Array | None = None

    def average(self, left: Array) -> Array:
        mean: Array = (left @ self.vectors.swapaxes(1, 2)).mean(axis=0)
        return np.asarray(self.factor @ mean @ self.factor.T)

    def cost(self) -> float:
        return float(np.vdot(self.logs, self.logs)) / (2 * len(self.logs))

    def gradient(self) -> Array:
        return -self.average(self.vectors * self.logs[:, None, :])

    def hessian(self, v: Array) -> Array:
        if self.kernel is None:
            gaps = np.abs(self.logs[:, :, None] - self.logs[:, None, :]) / 2 + 1e-100
            self.kernel = gaps / np.tanh(gaps)
        s = self.inverse @ v @ self.inverse.T
        inner = self.vectors.swapaxes(1, 2) @ s @ self.vectors
        return self.average(self.vectors @ (self.kernel * inner))


COSTS: dict[str, type[Cost]] = {
    "jointdiag": JointDiagonalization,
    "rayleigh": Brockett,
    "brockett": Brockett,
    "mean": Karcher,
}
