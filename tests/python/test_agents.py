import numpy as np
import pytest

from rangeguard import Agent, Cause, Status, Tally
from team import END, SPOOFED, TIMES, having, log, rows_at, truth_at


def fly_agents(dim=3, add_more=lambda agent, time: None):
    agents, tally = [Agent(id, dim=dim) for id in range(7)], Tally(dim=dim)
    positions, ranges = log(dim)
    for agent in agents:
        agent.add_radio(10 + agent.id)
    for time in TIMES:
        for agent, row in zip(agents, rows_at(time, positions), strict=True):
            agent.add_position(time, row[2:])
            agent.add_attitude(time, [0, 0, 0, 1])
            add_more(agent, time)
        for _, one, other, metres in rows_at(time, ranges):
            agents[int(one)].add_range(time, other, metres)
            agents[int(other)].add_range(time, one, metres, radio=10 + other, sigma=0.12)
        for _ in range(Agent.rounds_per_epoch):
            verdicts = [agent.update(time) for agent in agents]
            for message in [agent.message() for agent in agents]:
                for listener in [*agents, tally]:
                    listener.receive(message)
        report = tally.update(time)
    return agents, verdicts, report


@pytest.mark.parametrize("dim", [2, 3])
def test_agents_and_their_tally_name_the_spoofed_robot(dim):
    agents, verdicts, report = fly_agents(dim)
    assert [verdict.id for verdict in verdicts if verdict.status is not Status.healthy] == [SPOOFED]
    assert report.alarm and having(Status.faulty, report) == [SPOOFED]
    assert agents[SPOOFED].report().alarm
    assert agents[SPOOFED].fix().position == pytest.approx(truth_at(END, dim)[SPOOFED], abs=0.4)
    agents[SPOOFED].reset()
    assert agents[SPOOFED].update(END + 0.1).status is Status.unverified


def test_other_sensors_reach_the_agent():
    def add_wrong_readings(agent, time):
        if agent.id == 0:
            agent.add_bearing(time, 1, [-1, 0, 0])
            agent.add_tdoa(time, 2, 3, 6.0)
            agent.add_angle(time, 5, 6, 3.0)

    links = fly_agents(add_more=add_wrong_readings)[0][0].report().suspect_links
    assert {(link.sensor, link.to) for link in links} == {("bearing", 1), ("tdoa", 2), ("angle", 5)}


@pytest.mark.parametrize("junk", [b"", b"\x02\x03junk", bytearray(40), np.arange(9, dtype=np.uint8)[::2]])
def test_a_bad_message_is_counted(junk):
    agent, tally = Agent(1), Tally()
    agent.receive(junk)
    tally.receive(junk)
    agent.update(0)
    assert agent.report().set_aside == tally.update(0).set_aside == {Cause.bad_message: 1}


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="bytes"):
        Tally().receive("text")
    with pytest.raises(ValueError, match="position must have shape"):
        Agent(1, dim=2).add_position(0, [1, 2, 3])
    with pytest.raises(ValueError, match="alert_limit"):
        Tally(alert_limit=0)
