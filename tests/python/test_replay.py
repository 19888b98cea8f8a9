import gc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from rangeguard import Cause, Monitor, Status
from team import END, SPOOFED, STATIONS, TIMES, fly, having, log, truth_at


def frames():
    positions, ranges = log()
    return (
        pd.DataFrame(positions, columns=["time", "robot", "x", "y", "z"]).astype({"robot": int}),
        pd.DataFrame(ranges, columns=["time", "from", "to", "range"]).astype({"from": int, "to": int}),
    )


def judged(*tables, **more):
    return pd.DataFrame(Monitor().replay(*tables, **more))


@pytest.mark.parametrize("dim", [2, 3])
def test_gives_what_the_single_calls_give(dim):
    columns = Monitor(dim=dim).replay(*log(dim))
    gc.collect()
    rows = [(report, robot) for report in fly(Monitor(dim=dim), *log(dim)) for robot in report.robots]
    expected = {"time": [report.time for report, _ in rows], "alarm": [report.alarm for report, _ in rows]}
    expected["robot"] = [robot.id for _, robot in rows]
    for name in ["status", "reason", "integrity", "bound_horizontal", "bound_vertical"][: dim + 2]:
        expected[name] = [getattr(robot, name) for _, robot in rows]
    for axis, name in enumerate("xyz"[:dim]):
        expected[f"correction_{name}"] = [robot.correction[axis] for _, robot in rows]
        expected[name] = [robot.reported[axis] + robot.correction[axis] for _, robot in rows]
    assert {name: column.tolist() for name, column in columns.items()} == expected
    assert set(columns["robot"][columns["status"] == Status.faulty]) == {SPOOFED}


@pytest.mark.parametrize(
    "recast",
    [
        lambda frame: frame[frame.columns[::-1]].assign(note="ignored"),
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.astype({frame.columns[1]: np.uint8}).to_records(index=False),
        lambda frame: frame.to_numpy().tolist(),
        lambda frame: frame.sort_values("time", ascending=False, kind="stable"),
        lambda frame: frame.assign(sigma=np.nan),
    ],
)
def test_any_kind_of_table_gives_the_same(recast):
    pd.testing.assert_frame_equal(judged(*map(recast, frames())), judged(*log()))


def test_unix_times_give_the_same_epochs():
    late = judged(*(frame.assign(time=frame["time"] + 1797875130.3) for frame in frames()))
    assert late["status"].tolist() == judged(*log())["status"].tolist()


def test_the_rate_sets_the_epochs():
    assert judged(*log(), rate=2)["time"].unique().tolist() == TIMES[::5].tolist()


def test_names_may_be_text_among_numbers():
    names = {0: "gate", SPOOFED: "=uav 4", 5: "05"}
    positions, ranges = frames()
    for frame, column in [(positions, "robot"), (ranges, "from"), (ranges, "to")]:
        frame[column] = [names.get(id, str(id)) for id in frame[column]]
    monitor = Monitor()
    monitor.names["gate"] = 70
    verdicts = pd.DataFrame(monitor.replay(positions, ranges))
    assert set(verdicts["robot"]) == {"gate", "1", "2", "3", "=uav 4", "05", "6"}
    assert set(verdicts["robot"][verdicts["status"] == Status.faulty]) == {"=uav 4"}
    assert having(Status.faulty, monitor.report()) == [monitor.names["=uav 4"]]
    assert monitor.report().find(70).status is Status.healthy


def test_bad_rows_are_counted():
    positions, ranges = log()
    ranges[[5, 50, -1], 0] = [np.nan, -np.inf, np.inf]
    ranges[100, 3] = -1
    positions[0, 0] = np.nan
    monitor = Monitor()
    monitor.replay(positions, ranges)
    report = monitor.report()
    assert (report.set_aside[Cause.not_finite], report.set_aside[Cause.impossible]) == (4, 1)
    assert report.time == END and having(Status.faulty, report) == [SPOOFED]


def test_a_moved_anchor_gets_rows():
    monitor = Monitor()
    for anchor, place in enumerate(STATIONS):
        monitor.add_anchor(10 + anchor, 3 * place - 8 + [5 * (anchor == 1), 0, 0])
    ranges = [
        [time, robot, 10 + anchor, np.linalg.norm(place - (3 * station - 8))]
        for time in TIMES
        for robot, place in enumerate(truth_at(time))
        for anchor, station in enumerate(STATIONS)
    ]
    positions = [[time, robot, *place] for time in TIMES for robot, place in enumerate(truth_at(time))]
    verdicts = pd.DataFrame(monitor.replay(positions, ranges)).query("robot >= 10")
    assert set(verdicts["robot"]) == {11} and set(verdicts["status"]) == {"faulty"}


def other_readings(kind):
    rows = []
    for time in TIMES:
        places = truth_at(time)
        for at in range(7):
            toward = places - places[at]
            length = np.linalg.norm(toward, axis=1)
            others = [robot for robot in range(7) if robot != at]
            if kind == "bearings":
                rows += [(time, at, to, *toward[to]) for to in others]
                continue
            for a, b in combinations(others, 2):
                angle = np.arccos(toward[a] @ toward[b] / length[a] / length[b])
                rows.append((time, at, a, b, length[a] - length[b] if kind == "tdoa" else angle))
    return np.array(rows)


@pytest.mark.parametrize("kind", ["bearings", "tdoa", "angles"])
def test_other_sensors_name_the_robot_either_way(kind):
    positions, readings = log()[0], other_readings(kind)

    class Other(Monitor):
        def add_range(self, *row):
            if kind == "bearings":
                self.add_bearing(*row[:3], row[3:])
            else:
                (self.add_tdoa if kind == "tdoa" else self.add_angle)(*row)

    last = fly(Other(), positions, readings)[-1]
    assert having(Status.faulty, last) == [SPOOFED]
    assert judged(positions, **{kind: readings})["integrity"][-7:].tolist() == [it.integrity for it in last.robots]


def test_stated_sigmas_reach_the_monitor():
    positions, ranges = frames()
    sunk, blocked = positions["robot"] == 0, (ranges["from"] == 1) & (ranges["to"] == 2)
    positions = positions.assign(z=positions["z"] - 3 * sunk, vertical_sigma=np.where(sunk, np.inf, 0))
    monitor = Monitor()
    monitor.replay(positions, ranges.assign(range=ranges["range"] + 2 * blocked, sigma=3 * blocked))
    assert having(Status.faulty, monitor.report()) == [SPOOFED]
    assert (1, 2) not in [(link.from_, link.to) for link in monitor.report().suspect_links]


def test_attitudes_reach_the_monitor():
    positions, ranges = frames()
    # Every radio is 2 m ahead of its robot. Robot 0 faces left, and the others face along x.
    positions = positions[positions["time"] < 2]
    left = positions["robot"] == 0
    turn = np.sqrt(0.5)
    positions = positions.assign(x=positions["x"] - 2 * ~left, y=positions["y"] - 2 * left, qx=0, qy=0)
    positions = positions.assign(qz=turn * left, qw=np.where(left, turn, 1))
    ranges = ranges[ranges["time"] < 2] + [0, 10, 10, 0]
    monitor = Monitor()
    for robot in range(7):
        monitor.add_radio(10 + robot, robot, [2, 0, 0])
    monitor.replay(positions, ranges, attitudes=positions)
    assert having(Status.healthy, monitor.report()) == list(range(7))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda p, r: judged(p.to_numpy()[:, :4], r), r"positions \(time, robot, x, y, z.*not \(357, 4\)"),
        (lambda p, r: judged(p, r.to_numpy().ravel()), r"ranges .* must have shape \(n, 4\) or \(n, 5\)"),
        (lambda p, r: judged(p.drop(columns="z"), r), "positions has no column z"),
        (lambda p, r: Monitor(dim=2).replay(p, r), "has a column z, but the monitor has dim=2"),
        (lambda p, r: Monitor(dim=2).replay(p.to_numpy(), r), "must have shape"),
        (lambda p, r: judged(p, r.to_dict("list") | {"range": [1.0]}), "of one length"),
        (lambda p, r: judged(p, r.assign(to=-1)), "column 'to' of ranges must hold whole numbers"),
        (lambda p, r: judged(p.assign(robot=np.nan), r), "column 'robot' of positions must hold whole numbers"),
        (lambda p, r: judged(p, r.assign(range="far")), "column 'range' of ranges must be an array of numbers"),
        (lambda p, r: judged(p.assign(time=pd.to_datetime(p["time"], unit="s")), r), "must be in seconds"),
        (lambda p, r: judged(p.assign(time=p["time"] * 1e9), r), "give times in seconds"),
        (lambda p, r: judged(p[:0], r), "positions has no row"),
        (lambda p, r: judged(p, r, rate=0), "rate must be a positive"),
    ],
)
def test_a_bad_table_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call(*frames())


def test_a_used_monitor_must_be_reset():
    monitor = Monitor()
    first = pd.DataFrame(monitor.replay(*log()))
    with pytest.raises(ValueError, match="reset"):
        monitor.replay(*log())
    monitor.reset()
    assert pd.DataFrame(monitor.replay(*log()))["status"].tolist() == first["status"].tolist()
