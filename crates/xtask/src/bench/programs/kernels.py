"""Runs a stencil, n bodies, a sum and particles on a grid with taichi, and saves floats in `output`."""

import numpy as np
import taichi as ti

ti.init(arch=ti.vulkan, enable_fallback=False)
random = np.random.default_rng(1)
SIDE, BODIES, TERMS, PARTICLES, CELLS = 1024, 4096, 1 << 20, 1 << 17, 128


def filled(field):
    field.from_numpy(random.random(field.to_numpy().shape, dtype=np.float32))
    return field


heat, next_heat = (filled(ti.field(ti.f32, (SIDE, SIDE))) for _ in range(2))
bodies, pulls = (filled(ti.Vector.field(3, ti.f32, BODIES)) for _ in range(2))
terms, total = filled(ti.field(ti.f32, TERMS)), ti.field(ti.f32, ())
particles, mass = filled(ti.Vector.field(2, ti.f32, PARTICLES)), ti.field(ti.f32, (CELLS, CELLS))


@ti.kernel
def diffuse(old: ti.template(), new: ti.template()):
    for i, j in ti.ndrange((1, SIDE - 1), (1, SIDE - 1)):
        new[i, j] = 0.2 * (old[i, j] + old[i - 1, j] + old[i + 1, j] + old[i, j - 1] + old[i, j + 1])


@ti.kernel
def attract():
    for i in bodies:
        pull = ti.Vector([0.0, 0.0, 0.0])
        for j in range(BODIES):
            apart = bodies[j] - bodies[i]
            pull += apart / apart.norm(1e-2) ** 3
        pulls[i] = pull / BODIES


@ti.kernel
def add_up():
    total[None] = 0
    for i in terms:
        total[None] += terms[i]


@ti.kernel
def scatter():
    for p in particles:
        at = particles[p] * (CELLS - 2)
        cell = ti.cast(at, ti.i32)
        part = at - cell
        for i, j in ti.static(ti.ndrange(2, 2)):
            mass[cell + ti.Vector([i, j])] += abs((1 - i - part.x) * (1 - j - part.y))


for step in range(50):
    diffuse(heat, next_heat)
    diffuse(next_heat, heat)
for step in range(10):
    attract()
    add_up()
    scatter()
    scatter()

# Each part has as many values as the others, so that none can hide among the outliers.
parts = [heat.to_numpy()[SIDE // 2], pulls.to_numpy(), total.to_numpy(), mass.to_numpy()[8:]]
np.concatenate([np.resize(part.ravel(), SIDE) for part in parts]).tofile("output")
