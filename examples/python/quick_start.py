import numpy as np

import rangeguard

monitor = rangeguard.Monitor(dim=3, position_sigma=0.1, range_sigma=0.1, alert_limit=1.0)
truth = np.array([[0, 0, 1], [8, 0, 4], [0, 8, 6], [8, 8, 1], [4, 3, 9], [3, 5, 0], [9, 4, 7]])

for time in np.arange(21) / 10:
    for robot, place in enumerate(truth):
        spoof = [3, -2, 0] if robot == 4 and time > 1 else [0, 0, 0]
        monitor.add_position(time, robot, place + spoof)
        for other in range(robot):
            monitor.add_range(time, robot, other, np.linalg.norm(place - truth[other]))
    report = monitor.update(time)

for verdict in report.robots:
    print(f"robot {verdict.id} is {verdict.status} at {(verdict.reported + verdict.correction).round(1)}")
