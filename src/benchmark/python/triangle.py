"""The paper's triangle (7.5) in SymPy, for the chemistry with one harmonic in S1 and in Z1.

    triangle.py ORDER CO O3

Prints the seconds that the derivation took, and then the averaged field at the point. It uses
SymPy's sparse polynomials, which are far faster than its expressions. Time enters as powers of
e = exp(2 pi i t), so that no product of sines has to be reduced.
"""

import sys
import time
from functools import cached_property
from math import comb, factorial, pi

import sympy

RING, CO, O3, E = sympy.ring("co o3 e", sympy.CC)
OVER_O3, OVER_E = RING({(0, -1, 0): 1}), RING({(0, 0, -1): 1})


class Field:
    def __init__(self, components):
        self.components = list(components)

    def __add__(self, other):
        return Field(f + g for f, g in zip(self.components, other.components))

    @cached_property
    def jacobian(self):
        return [(f.diff(CO), f.diff(O3)) for f in self.components]

    def along(self, other, weight):
        """A multiple of the derivative along another field."""
        x, y = other.components
        return Field((by_co * x + by_o3 * y) * weight for by_co, by_o3 in self.jacobian)

    def harmonics(self, weight):
        """With each harmonic h multiplied by weight(h)."""
        return Field(RING({p: c * weight(p[2]) for p, c in f.items()}) for f in self.components)


def chemistry():
    s1 = (OVER_E - E) * 0.15j + 0.425
    z1 = (OVER_E + E) * -0.15 + 0.622
    return Field([s1 - z1 * CO * O3, z1 * CO * O3 - (z1 + 1) * O3 + OVER_O3 * 0.17 - 0.12])


def averaged_terms(field, order):
    """Y0^(1) to Y0^(order), in the zero-mean gauge."""
    entries, generator, terms = {}, [], []
    for k in range(1, order + 1):
        entries[0, k] = field if k == 1 else Field([RING.zero] * 2)
        for i in range(k):
            n = k - 1 - i
            entry = entries[i, n + 1]
            # Row 0 holds only the field; the unit field along t gives the rate taken off below.
            for j in range(n + 1) if i > 0 else range(1, min(n, 1) + 1):
                w, a = generator[n - j], entries[i, j]
                entry = entry + a.along(w, comb(n, j)) + w.along(a, -comb(n, j))
            entries[i + 1, n] = entry
        end = entries[k, 0]
        terms.append(end.harmonics(lambda h: 0 if h else 1))
        generator.append(end.harmonics(lambda h: 1 / (2j * pi * h) if h else 0))
        minus_rate = end.harmonics(lambda h: -1 if h else 0)
        for i in range(1, k + 1):
            entries[i, k - i] += minus_rate
    return terms


def main(order, co, o3):
    start = time.perf_counter()
    terms = averaged_terms(chemistry(), order)
    print(time.perf_counter() - start)
    for state in range(2):
        print(
            sum(
                complex(c).real * co**i * o3**j / factorial(k)
                for k, term in enumerate(terms, 1)
                for (i, j, _), c in term.components[state].items()
            )
        )


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3]))
