"""Judges a flight's CSV files and plots it: python plot_flight.py positions.csv ranges.csv flight.png"""

import argparse

import matplotlib.pyplot as plt
import pandas as pd

import rangeguard

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("positions", help="time,robot,x,y and perhaps z")
parser.add_argument("ranges", help="time,from,to,range")
parser.add_argument("picture", nargs="?", help="the file to write; without one, a window opens")
parser.add_argument("--alert-limit", type=float, default=1.0, metavar="METRES")
arguments = parser.parse_args()

positions = pd.read_csv(arguments.positions)
monitor = rangeguard.Monitor(dim=3 if "z" in positions else 2, alert_limit=arguments.alert_limit)
verdicts = pd.DataFrame(monitor.replay(positions, pd.read_csv(arguments.ranges)))
verdicts["time"] -= verdicts["time"].min()

figure, (above, errors) = plt.subplots(1, 2, figsize=(11, 4.5), layout="constrained")
for robot, rows in verdicts.groupby("robot"):
    name = str(robot).replace("$", r"\$")  # Matplotlib would read a formula
    above.plot(rows["x"] - rows["correction_x"], rows["y"] - rows["correction_y"], linewidth=1)
    errors.plot(rows["time"], rows["integrity"], linewidth=1, label=name)

faulty = verdicts[verdicts["status"] == rangeguard.Status.faulty]
above.plot(faulty["x"], faulty["y"], "k.", markersize=2)
errors.plot(faulty["time"], faulty["integrity"], "k.", markersize=2, label="faulty")

above.set(title="Claimed paths; in black, where faulty robots were", xlabel="x (m)", ylabel="y (m)")
above.axis("equal")
errors.axhline(arguments.alert_limit, color="black", linestyle="--", linewidth=1, label="alert limit")
errors.set(title="Position error", xlabel="time (s)", ylabel="error (m)")
errors.legend(loc="upper left", bbox_to_anchor=(1, 1))
if arguments.picture:
    figure.savefig(arguments.picture, dpi=100)
else:
    plt.show()
