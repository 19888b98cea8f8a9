"""A circling team with noisy sensors, of which one robot is spoofed from 2 s."""

from itertools import combinations

import numpy as np

STATIONS = np.array([[0, 0, 1], [8, 0, 4], [0, 8, 6], [8, 8, 1], [4, 3, 9], [3, 5, 0], [9, 4, 7]], dtype=float)
LINKS = np.array(list(combinations(range(7), 2)))
SPOOFED = 4
SPOOF = np.array([3.0, -2.0, 0.0])
TIMES = np.arange(51) / 10
END = TIMES[-1]


def truth_at(time, dim=3):
    phase = 0.3 * time + np.arange(7)
    return (STATIONS + np.stack([np.cos(phase), np.sin(phase), np.zeros(7)], axis=1))[:, :dim]


def distances(places):
    return np.linalg.norm(places[LINKS[:, 0]] - places[LINKS[:, 1]], axis=1)


def log(dim=3, scale=1.0):
    """Returns the positions and the ranges as plain arrays."""
    dice = np.random.default_rng(1)
    positions, ranges = [], []
    for time in TIMES:
        claims = truth_at(time, dim) + dice.normal(0, 0.05, (7, dim))
        if time >= 2:
            claims[SPOOFED] += SPOOF[:dim]
        metres = scale * distances(truth_at(time, dim)) + dice.normal(0, 0.05, len(LINKS))
        positions.append(np.column_stack([np.full(7, time), np.arange(7), claims]))
        ranges.append(np.column_stack([np.full(len(LINKS), time), LINKS, metres]))
    return np.vstack(positions), np.vstack(ranges)


def rows_at(time, table):
    return table[table[:, 0] == time]


def fly(monitor, positions, ranges):
    """Feeds a log sample by sample, and returns every report."""
    reports = []
    for time in TIMES:
        for _, robot, *place in rows_at(time, positions):
            monitor.add_position(time, robot, place)
        for row in rows_at(time, ranges):
            monitor.add_range(*row)
        reports.append(monitor.update(time))
    return reports


def having(status, report):
    return sorted(robot.id for robot in report.robots if robot.status == status)
