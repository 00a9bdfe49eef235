"""The promises hold on a few hundred seeds, and break when a fix is taken out."""

import pytest

from tests.simulation.sabotages import SABOTAGES
from tests.simulation.world import simulate

SEEDS, SEEDS_IN_A_TEAM, AT_A_TIME = 300, 60, 10
# A change in what the console sends gives a seed another story; a neighbour then shows the fault.
NEIGHBOURS = 1000
RARE = {
    "a lost transfer request lands while a rival is on its way": 4211,
    "a lost renewal lands while a rival is on its way": 4784,
    "a delete is ordered just after a lost one has landed": 4341,
    "a lost delete lands just before its retry, which is lost too": 4533,
    "a lost delete lands after the reading for its retry was refused": 8256,
    "a transfer ends just after the last drain": 4328,
    "a transfer ends just before the last logout": 4963,
}


@pytest.mark.parametrize("first", range(0, SEEDS, AT_A_TIME))
def test_the_promises_hold(first):
    for seed in range(first, first + AT_A_TIME):
        run = simulate(seed)
        assert not run.breaches, str(run)


@pytest.mark.parametrize("first", range(0, SEEDS_IN_A_TEAM, AT_A_TIME))
def test_they_hold_on_postgresql(first, cluster):
    for seed in range(first, first + AT_A_TIME):
        run = simulate(seed, cluster)
        assert not run.breaches, str(run)


@pytest.mark.parametrize("story", RARE)
def test_they_hold_in_rare_races(story):
    run = simulate(RARE[story])
    assert not run.breaches, str(run)


@pytest.mark.parametrize("name", SABOTAGES)
def test_a_fix_taken_out_breaks_its_promise(name, monkeypatch):
    sabotage = SABOTAGES[name]
    with monkeypatch.context() as patch:
        sabotage.apply(patch)
        runs = map(simulate, range(sabotage.seed, sabotage.seed + NEIGHBOURS))
        found = next((run for run in runs if sabotage.promise in run.broken), None)
    assert found, "no seed notices"
    assert sabotage.promise not in simulate(found.seed).broken
