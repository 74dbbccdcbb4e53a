"""Invented agents for the tests, each with an answer worked out without the framework."""

import numpy as np
from scipy.optimize import minimize

from ba_desktop import framework as ba


class RandomAgent:
    """Matrices drawn as in (4) and (5), declared in variables of very different units."""

    def __init__(self, seed, spread=2.0, noise=ba.Laplace):
        self.rng = rng = np.random.default_rng(seed)
        nx, nu, nm, ni = rng.integers(1, [3, 4, 3, 3])
        self.A = rng.uniform(-0.6, 0.6, (nx, nx)) / nx
        self.B, self.k = rng.uniform(-0.5, 0.5, (nx, nu)) / nu, rng.uniform(-0.2, 0.2, nx)
        root = rng.normal(size=(nx + nu, nx + nu))
        self.Q = root @ root.T / (nx + nu) + 0.2 * np.eye(nx + nu)
        self.H = rng.normal(size=(nm + ni, nx + nu))
        size = nx + nu + nm + ni
        self.kinks = [
            (rng.normal(size=(pieces, size)), rng.normal(size=pieces), rng.random() < 0.3)
            for pieces in rng.integers(2, 4, rng.integers(0, 3))
        ]
        self.walls = rng.normal(size=(rng.integers(0, 3) * (nu > 1), nu))
        self.room = rng.uniform(0.1, 0.8, len(self.walls))
        self.G = rng.uniform(-1, 1, (2, nm, size)) / size
        self.region = rng.normal(size=size)

        self.variables, self.plain = [], []
        for kind, count, bound in (
            (ba.State, nx, 2),
            (ba.Decision, nu, 1),
            (ba.Motivation, nm, 2),
            (ba.Incentive, ni, 1),
        ):
            units = 10 ** rng.uniform(-spread, spread, count)
            shifts = rng.uniform(-5, 5, count)
            made = [
                kind(f"{kind.__name__}{i}", unit * (shift - bound), unit * (shift + bound))
                for i, (unit, shift) in enumerate(zip(units, shifts, strict=True))
            ]
            self.variables.append(made)
            self.plain.append(np.array(made) / units - shifts)
        x, u, theta, pi = self.plain
        later, z = self.A @ x + self.B @ u + self.k, np.concatenate(self.plain)
        above, below = self.G @ z
        turned = [ba.where(self.region @ z <= 0, *each) for each in zip(above, below, strict=True)]
        carried = self.variables[0] + self.variables[2]
        self.agent = ba.Agent(
            dynamics={
                v: own_units(v, value, 2)
                for v, value in zip(carried, [*later, *turned], strict=True)
            },
            utility=self.utility(later, u, theta, pi, ba.minimum) * 10 ** rng.uniform(-3, 3),
            observed={each: noise(0.1) for each in (*u, x[0])},
            constraints=[w <= room for w, room in zip(self.walls @ u, self.room, strict=True)],
        )

    def smooth(self, later, u, theta, pi):
        both = np.concatenate([later, u])
        return np.concatenate([theta, pi]) @ self.H @ both - both @ self.Q @ both

    def weights(self, theta):
        return [1 + theta[0] / 2 if varies else 1 for *_, varies in self.kinks]

    def pieces(self, *parts):
        return [F @ np.concatenate(parts) + zeta for F, zeta, _ in self.kinks]

    def utility(self, later, u, theta, pi, minimum):
        kinks = zip(self.weights(theta), self.pieces(later, u, theta, pi), strict=True)
        return self.smooth(later, u, theta, pi) + sum(w * minimum(*each) for w, each in kinks)

    def direct_choice(self, x, theta, pi):
        """(A.3), handed to a general solver."""
        nu = self.B.shape[1]

        def parts(v):
            return self.A @ x + self.B @ v[:nu] + self.k, v[:nu], theta, pi

        def slacks(v):
            under = [each - w for each, w in zip(self.pieces(*parts(v)), v[nu:], strict=True)]
            return np.concatenate([[1], self.room - self.walls @ v[:nu], *under])

        return minimize(
            lambda v: -self.smooth(*parts(v)) - np.dot(self.weights(theta), v[nu:]),
            np.zeros(nu + len(self.kinks)),
            method="SLSQP",
            jac="3-point",
            bounds=[(-1, 1)] * nu + [(None, None)] * len(self.kinks),
            constraints={"type": "ineq", "fun": slacks},
            options={"ftol": 1e-13, "maxiter": 500},
        ).x[:nu]

    def start(self):
        carried = self.variables[0] + self.variables[2]
        return {v: self.rng.uniform(v.lower, v.upper) for v in carried}

    def inputs(self, periods):
        return {v: self.rng.uniform(v.lower, v.upper, periods) for v in self.variables[3]}

    def table(self, trajectory):
        """States, decisions, motivations and incentives, in the matrices' units."""
        return [np.transpose([trajectory[each] for each in group]) for group in self.plain]


def own_units(variable, value, bound):
    return variable.lower + (value + bound) * (variable.upper - variable.lower) / (2 * bound)


skill = ba.State("skill", 0, 10, start=0)
practice = ba.Decision("practice", 0, 2)
keenness = ba.Motivation("keenness", 0, 8, start=(0, 2))
response = ba.Motivation("response", 0, 1.5)
lesson = ba.Incentive("lesson", 0, 1, integer=True)
prize = ba.Incentive("prize", 0, 2, integer=True)


def pupil(noise=None, **changes):
    """Lessons and good sessions make a pupil keen; a prize pays for each hour of practice."""
    declared = {
        "dynamics": {
            skill: 0.8 * skill + practice,
            keenness: 0.7 * keenness + response * lesson + ba.where(practice >= 1, 0.3, 0),
        },
        "utility": (keenness + 0.3 * prize) * practice - practice**2 / 2,
        "observed": {practice: noise or ba.Laplace(0.1)},
    }
    return ba.Agent(**declared | changes)


def pupil_by_hand(start, lessons, prizes):
    """The hours practised, and the last skill and keenness. Inputs may be arrays of cases."""
    level, keen, hours = start[skill], start[keenness], []
    for taught, paid in zip(lessons, prizes, strict=True):
        hours.append(np.clip(keen + 0.3 * paid, 0, 2))
        level = 0.8 * level + hours[-1]
        keen = 0.7 * keen + start[response] * taught + 0.3 * (hours[-1] >= 1)
    return np.array(hours), level, keen


def pupil_record(agent, start, periods, seed, missing=0.2):
    rng = np.random.default_rng(seed)
    inputs = {lesson: np.arange(periods) % 4 == 1, prize: rng.integers(0, 3, periods)}
    return ba.observe(agent, ba.simulate(agent, start, inputs), seed=rng, missing=missing)
