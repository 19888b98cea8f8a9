# What agents tell each other on /rangeguard/agents.

std_msgs/Header header  # the stamp is the epoch's time, and frame_id the sender's name
uint8[] data            # from rangeguard::Agent, for other agents or a rangeguard::Tally
