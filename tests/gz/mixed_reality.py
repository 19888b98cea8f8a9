"""Usage: mixed_reality.py prepare | check

The files of a mixed-reality run in the current folder, and the check of what the station recorded of it.
"""

import csv
import itertools
import math
import statistics
import sys
from pathlib import Path

START = 1_700_000_000  # motion capture stamps in Unix time, and the simulation starts at zero
STILL = {"virtual": (0, 0, 3), "mast": (6, 0, 2)}
CIRCLING = {"cf1": (2, 0.5, 1), "cf2": (4, -0.25, 2)}  # radius, radians a second, height
BOOM = 0.5  # cf1's radio is this far ahead of it

WORLD = f"""<sdf version="1.9"><world name="lab">
  <gravity>0 0 0</gravity>
  <physics type="dart"><max_step_size>0.005</max_step_size></physics>
  <plugin filename="gz-sim-physics-system" name="gz::sim::systems::Physics"/>
  <plugin filename="rangeguard-range-sensor" name="rangeguard::gazebo::RangeSensor">
    <models>virtual</models>
    <models>mast</models>
    <twins>cf*</twins>
    <twin_topic>/{{robot}}/pose</twin_topic>
    <radio><models>cf1</models><offset>{BOOM} 0 0</offset></radio>
    <sigma>0.005</sigma>
    <positions>pose</positions>
    <position_sigma>0.02</position_sigma>
    <anchors_file>anchors.csv</anchors_file>
  </plugin>
  <model name="virtual"><pose>0 0 3 0 0 0</pose><link name="body"/></model>
  <model name="mast"><static>true</static><pose>6 0 2 0 0 0</pose><link name="body"/></model>
  <!-- cf1 has a model, cf2 has none, and nobody tracks cf3. -->
  <model name="cf1"><static>true</static><pose>50 0 0 0 0 0</pose><link name="body"/></model>
  <model name="cf3"><static>true</static><link name="body"/></model>
</world></sdf>
"""


def place(name, time, boom=0):
    if name in STILL:
        return STILL[name]
    radius, rate, height = CIRCLING[name]
    radius += boom if name == "cf1" else 0  # it faces outward
    return radius * math.cos(rate * time), radius * math.sin(rate * time), height


def prepare():
    Path("lab.sdf").write_text(WORLD)
    Path("radios.csv").write_text(f"radio,robot,x,y,z\ncf1,cf1,{BOOM},0,0\n")
    with open("mocap.csv", "w") as poses, open("unused.csv", "w") as ranges:
        print("time,robot,x,y,z,yaw", file=poses)
        print("time,from,to,range", file=ranges)  # the emulator plays no log without them
        for time in (frame / 50 for frame in range(300 * 50)):
            for name, (_, rate, _) in CIRCLING.items():
                yaw = math.remainder(rate * time, math.tau)
                print(START + time, name, *place(name, time), yaw, sep=",", file=poses)
            if time % 1 == 0:
                distance = math.dist(place("cf1", time), place("cf2", time))
                print(START + time, "cf1", "cf2", distance, sep=",", file=ranges)


def rows(pattern):
    for path in Path().glob(pattern):
        with open(path) as file:
            yield from csv.DictReader(file)


def check():
    errors = {}
    for row in rows("recording/ranges*.csv"):
        time = float(row["time"]) - START
        distance = math.dist(place(row["from"], time, BOOM), place(row["to"], time, BOOM))
        errors.setdefault((row["from"], row["to"]), []).append(abs(float(row["range"]) - distance))
    links = {link for link in itertools.permutations([*STILL, *CIRCLING], 2) if link[0] != "mast"}
    assert set(errors) == links, f"The station heard {sorted(errors)}"
    for link, its_errors in errors.items():
        # The twins move at 1 m/s, so this is a tenth of a second.
        assert statistics.median(its_errors) < 0.1, f"{link} is off by {statistics.median(its_errors):.2f} m"

    claims = [row for row in rows("recording/positions*.csv") if row["robot"] == "virtual"]
    misses = [math.dist([float(row[axis]) for axis in "xyz"], STILL["virtual"]) for row in claims]
    assert 0.015 < statistics.median(misses) < 0.06, "The virtual robot's poses should have 0.02 m of noise"
    judged = {row["robot"] for row in rows("verdicts.csv")}
    assert judged == {"cf1", "cf2", "virtual"}, f"The station judged {judged}"
    worst = max(statistics.median(its_errors) for its_errors in errors.values())
    print(f"Mixed reality: the worst link's median error is {worst:.3f} m.", file=sys.stderr)


{"prepare": prepare, "check": check}[sys.argv[1]]()
