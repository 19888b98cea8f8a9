<!-- ros2 launch rangeguard station.launch.xml alert_limit:=3 flags:='...' -->
<launch>
  <arg name="pose_topic" default="/{robot}/pose" description="Topics of the positions"/>
  <arg name="range_topic" default="/{from}/range/{to}" description="Topics of the ranges"/>
  <arg name="position_sigma" default="0.1" description="Noise of an honest position per axis, m"/>
  <arg name="range_sigma" default="0.1" description="Noise of a range, m"/>
  <arg name="alert_limit" default="1.0" description="Smallest position error worth an alarm, m"/>
  <arg name="output" default="/dev/null" description="Where the verdicts' CSV goes"/>
  <arg name="flags" default="" description="Further flags of rangeguard-station"/>

  <node pkg="rangeguard" exec="rangeguard-station" output="screen"
        args="--ros --pose-topic $(var pose_topic) --range-topic $(var range_topic)
              --position-sigma $(var position_sigma) --range-sigma $(var range_sigma)
              --alert-limit $(var alert_limit) --output $(var output) $(var flags)"/>
</launch>
