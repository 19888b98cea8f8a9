import math

import numpy as np
import pytest

from rangeguard import check_formation
from team import LINKS, STATIONS

RING = np.array([[8 * math.cos(k), 8 * math.sin(k)] for k in np.arange(6) * math.pi / 3])


def test_a_convoy_is_weak_sideways():
    convoy = check_formation([[6 * k, 0.1 * (k % 2)] for k in range(6)])
    assert convoy.smallest_alert_limit > 2 * check_formation(RING).smallest_alert_limit
    assert convoy.smallest_alert_limit == max(robot.smallest_alert_limit for robot in convoy.robots)
    assert abs(convoy.robots[2].weak_direction[1]) > 0.9


def test_worse_sensors_need_a_larger_limit():
    plain = check_formation(STATIONS).smallest_alert_limit
    assert 0.2 < plain < 1
    assert check_formation(STATIONS, position_sigma=0.5, range_sigma=0.5).smallest_alert_limit > 2 * plain


def test_links_and_anchors_count():
    every = check_formation(STATIONS).smallest_alert_limit
    assert check_formation(STATIONS, LINKS).smallest_alert_limit == pytest.approx(every)
    assert check_formation(STATIONS, []).smallest_alert_limit == math.inf
    alone = check_formation([[0, 0]], anchors=RING)
    assert len(alone.robots) == 1 and alone.smallest_alert_limit < 1
    assert check_formation([[0, 0]], [[0, 1]], RING).smallest_alert_limit == math.inf


@pytest.mark.parametrize(
    "arguments",
    [
        ([1, 2, 3],),
        (np.zeros((4, 4)),),
        (RING, [[0, 6]]),
        (RING, [[0, 1, 2]]),
        (RING, None, STATIONS),
        (RING * np.nan,),
    ],
)
def test_bad_input_is_refused(arguments):
    with pytest.raises(ValueError):
        check_formation(*arguments)
