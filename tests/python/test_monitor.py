import gc
import importlib.metadata
import inspect
import pickle
from pathlib import Path

import numpy as np
import pytest

import rangeguard
from rangeguard import Accuracy, Calibration, Cause, Monitor, Reason, Status
from team import END, SPOOF, SPOOFED, STATIONS, fly, having, log, truth_at


@pytest.mark.parametrize("dim", [2, 3])
def test_names_and_locates_the_spoofed_robot(dim):
    reports = fly(Monitor(dim=dim), *log(dim))
    assert not any(report.alarm for report in reports[:20])
    last = reports[-1]
    assert last.alarm and last.majority and last.time == END
    assert having(Status.faulty, last) == [SPOOFED]
    assert len(having(Status.healthy, last)) == 6
    verdict = last.find(SPOOFED)
    assert verdict.reason is Reason.position_error
    assert verdict.correction == pytest.approx(-SPOOF[:dim], abs=0.3)
    assert verdict.integrity == pytest.approx(np.linalg.norm(verdict.correction))
    miss = verdict.reported + verdict.correction - truth_at(END, dim)[SPOOFED]
    assert np.linalg.norm(miss[:2]) < verdict.bound_horizontal < 2
    assert last.find(99) is None


def test_results_outlive_the_monitor_and_its_updates():
    monitor = Monitor()
    report = fly(monitor, *log())[-1]
    correction = report.find(SPOOFED).correction
    before = pickle.dumps(report)
    monitor.reset()
    assert monitor.report() is None
    assert monitor.update(0).robots == []
    del monitor
    gc.collect()
    fly(Monitor(dim=2), *log(2))
    assert pickle.dumps(report) == before
    assert np.array_equal(pickle.loads(before).find(SPOOFED).correction, correction)


@pytest.mark.parametrize("name", rangeguard.Options.__annotations__)
def test_each_option_reaches_the_field_of_its_name(name):
    Monitor(**{name: 1 if name == "max_searches" else 0.25})
    with pytest.raises(ValueError, match=f"^{name}"):
        Monitor(**{name: -1})


def test_the_alert_limit_decides():
    assert not fly(Monitor(alert_limit=10), *log())[-1].alarm


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: Monitor(dim=4), "dim must be 2 or 3"),
        (lambda m: m.add_position(0, 1, [1, 2]), r"position must have shape \(3,\), not \(2,\)"),
        (lambda m: m.add_position(0, 1, np.zeros((3, 3))), r"not \(3, 3\)"),
        (lambda m: m.add_position(0, 1, [1, [2], 3]), "position must be an array of numbers"),
        (lambda m: m.add_position(0, 1, None), "position must have shape"),
        (lambda m: m.add_position(0, 1, [1, 2, 3], 0.5), "accuracy must have shape"),
        (lambda m: m.add_position(0, -1, [1, 2, 3]), "id must be a whole number"),
        (lambda m: m.add_position(0, 2**32, [1, 2, 3]), "id must be a whole number"),
        (lambda m: m.add_range(0, 1.5, 2, 3), "from_ must be a whole number"),
        (lambda m: m.add_range(0, 1, np.nan, 3), "to must be a whole number"),
        (lambda m: m.add_range(0, 1, 2, [3, 4]), "metres must be one number"),
        (lambda m: m.add_attitude(0, 1, [0, 0, 1]), "quaternion must have shape"),
        (lambda m: m.add_bearing(0, 1, 2, [0, 1]), "direction must have shape"),
        (lambda m: m.add_radio(9, 1, [0, 1]), "offset must have shape"),
        (lambda m: m.add_anchor(9, [0, 1, np.nan]), "anchor"),
        (lambda m: m.set_calibration(Calibration(range_scale=-1)), "scale"),
    ],
)
def test_a_bad_argument_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call(Monitor())


def test_a_wrong_type_or_keyword_is_named():
    with pytest.raises(TypeError, match="no option 'alert_limt'.*alert_limit"):
        Monitor(alert_limt=1)
    with pytest.raises(TypeError, match="id must be a number, not 'uav1'"):
        Monitor().add_position(0, "uav1", [0, 0, 0])


@pytest.mark.parametrize(
    "position",
    [(1, 2, 3), np.array([1, 2, 3], np.float32), np.array([3.0, 2, 1])[::-1], np.array([1, 2, 3], ">f8")],
)
def test_any_kind_of_array_will_do(position):
    monitor = Monitor()
    monitor.add_position(np.float32(0), np.uint8(7), position)
    assert monitor.update(0).find(7).reported.tolist() == [1, 2, 3]


def test_bad_data_is_counted_by_cause():
    monitor = Monitor()
    monitor.add_position(0, 1, [np.nan, 0, 0])
    for _ in range(2):
        monitor.add_range(0, 1, 2, -1)
    for _ in range(3):
        monitor.add_range(0, 1, 1, 5)
    set_aside = monitor.update(0).set_aside
    assert set_aside == {Cause.not_finite: 1, Cause.impossible: 2, Cause.self_link: 3}
    assert set_aside.total() == 6 and set_aside[Cause.overflow] == 0


def test_a_blocked_link_is_suspect_unless_its_sigma_explains_it():
    positions, ranges = log()
    blocked = (ranges[:, 1] == 0) & (ranges[:, 2] == 1)
    ranges[blocked, 3] += 2
    (link,) = fly(Monitor(), positions, ranges)[-1].suspect_links
    assert (link.sensor, link.from_, link.to) == ("range", 0, 1)
    assert link.excess == pytest.approx(2, abs=0.4)
    assert fly(Monitor(), positions, np.column_stack([ranges, 3 * blocked]))[-1].suspect_links == []


def test_a_fix_without_a_height_is_not_judged_by_it():
    class Heightless(Monitor):
        def add_position(self, time, id, position):
            super().add_position(time, id, position, Accuracy(vertical=np.inf) if id == 0 else None)

    positions, ranges = log()
    positions[positions[:, 1] == 0, 4] -= 3
    assert having(Status.faulty, fly(Monitor(), positions, ranges)[-1]) == [0, SPOOFED]
    assert having(Status.faulty, fly(Heightless(), positions, ranges)[-1]) == [SPOOFED]


@pytest.mark.parametrize("scalar_first", [False, True])
def test_an_attitude_turns_a_radio(scalar_first):
    monitor = Monitor(position_sigma=0.02, range_sigma=0.02, alert_limit=0.5)
    for anchor, place in enumerate(STATIONS):
        monitor.add_anchor(10 + anchor, place)
    monitor.add_radio(2, 1, [1, 0, 0])
    centre = np.array([4.0, 4, 4])
    left = np.sqrt(0.5) * np.array([1, 0, 0, 1] if scalar_first else [0, 0, 1, 1])
    for time in np.arange(20) / 10:
        monitor.add_position(time, 1, centre)
        monitor.add_attitude(time, 1, left, scalar_first=scalar_first)
        for anchor, place in enumerate(STATIONS):
            monitor.add_range(time, 2, 10 + anchor, np.linalg.norm(centre + [0, 1, 0] - place))
        report = monitor.update(time)
    assert having(Status.healthy, report) == [1] and report.integrity < 0.05
    assert [anchor.id for anchor in report.anchors] == list(range(10, 17))


@pytest.mark.parametrize("dim", [2, 3])
def test_a_fix_is_where_the_robot_really_is(dim):
    monitor = Monitor(dim=dim)
    fly(monitor, *log(dim))
    fix = monitor.fix(SPOOFED)
    assert fix.position == pytest.approx(truth_at(END, dim)[SPOOFED], abs=0.4)
    assert fix.covariance.shape == (dim, dim)
    assert all(0 < variance < 1 for variance in np.linalg.eigvalsh(fix.covariance))
    assert monitor.fix(99) is None


def test_a_removed_robot_leaves_at_once():
    monitor = Monitor()
    fly(monitor, *log())
    monitor.remove(SPOOFED)
    assert sorted(robot.id for robot in monitor.update(END + 0.1).robots) == [0, 1, 2, 3, 5, 6]


def test_a_calibration_passes_to_the_next_flight():
    first = Monitor()
    fly(first, *log(scale=1.1))
    learned = first.calibration()
    assert learned.range_scale * 8 + learned.range_bias == pytest.approx(8.8, abs=0.2)
    second = Monitor()
    second.set_calibration(learned)
    assert second.calibration().range_scale == pytest.approx(learned.range_scale)
    assert second.calibration().radio_biases == pytest.approx(learned.radio_biases, abs=1e-6)


def test_the_package_agrees_with_the_library():
    assert rangeguard.__version__ == importlib.metadata.version("rangeguard")
    assert [reason.name for reason in Reason] == rangeguard._native3.reasons
    assert all(member == member.name == f"{member}" for kind in (Status, Reason, Cause) for member in kind)


def test_everything_public_has_types_and_a_docstring():
    folder = Path(rangeguard.__file__).parent
    assert (folder / "py.typed").exists() and (folder / "_native3.pyi").exists()
    for name in rangeguard.__all__:
        thing = getattr(rangeguard, name)
        calls = [call for title, call in inspect.getmembers(thing, inspect.isfunction) if not title.startswith("_")]
        assert all(part.__doc__ for part in [thing, *calls]), name
