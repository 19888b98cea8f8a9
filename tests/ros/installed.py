"""Checks the installed package with ROS 2's own libraries, and prints its prefix."""
import re
import shlex
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from ament_index_python import get_package_prefix, get_package_share_directory
from catkin_pkg.package import parse_package
from rosidl_adapter.parser import parse_message_file

prefix = Path(get_package_prefix("rangeguard"))
share = Path(get_package_share_directory("rangeguard"))

assert "cyclonedds" in [needed.name for needed in parse_package(str(share)).build_depends]
assert parse_package(str(share / "rangeguard_msgs")).name == "rangeguard_msgs"
message = parse_message_file("rangeguard_msgs", str(share / "rangeguard_msgs/msg/AgentMessage.msg"))
assert [str(field) for field in message.fields] == ["std_msgs/Header header", "uint8[] data"]

# The command that `ros2 launch` makes of the file's defaults. ROS_LOCALHOST_ONLY keeps it on loopback.
launch = ElementTree.parse(share / "launch/station.launch.xml")
defaults = {argument.get("name"): argument.get("default") for argument in launch.iter("arg")}
node = launch.find("node")
flags = shlex.split(re.sub(r"\$\(var (\w+)\)", lambda name: defaults[name[1]], node.get("args")))
program = prefix / "lib" / node.get("pkg") / node.get("exec")
loopback = {"ROS_DISTRO": "humble", "ROS_LOCALHOST_ONLY": "1", "ROS_DOMAIN_ID": "59"}
with subprocess.Popen(["timeout", "60", program, *flags, "--ros-args"], env=loopback, stderr=subprocess.PIPE,
                      text=True) as station:
    assert any("Live page" in line for line in station.stderr)
    station.send_signal(signal.SIGINT)
    assert "Station: 0 epochs" in station.stderr.read()
assert station.returncode == 0

print(prefix)
