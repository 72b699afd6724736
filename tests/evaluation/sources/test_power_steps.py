"""The lines that lead from a source's declared figures to its powers."""

from tests.evaluation.sources.jobs import near, row, source


def steps(results):
    return [(each.step, each.working) for each in results.power_steps]


def test_a_plain_source_has_no_step_for_averaging(run):
    results = run("d04", source(10, mm=200, gain=3, antennas=[]))
    assert steps(results) == [
        ("Conducted power", "as declared"),
        ("EIRP from power and gain", "10.00 dBm + (3 dBi)"),
        ("Highest time-averaged ERP", "13.00 dBm − 2.15 dB"),
    ]
    # From 20 cm on, the threshold is 3060 mW. The ERP is 10.85 dBm.
    assert row(results, "fcc-pth").ratio == near(12.162 / 3060)


def test_a_power_on_its_tune_up_limit_is_not_over_it(run):
    assert steps(run("d01", source(1, tune_up="0 dBm")))[0] == ("Conducted power", "tune-up limit")


def test_the_worst_antenna_is_named_only_where_there_is_a_choice(run):
    whip, panel = {"name": "Whip", "gain": "2 dBi"}, {"name": "Panel", "gain": "8 dBi"}
    assert steps(run("d01", source(1, gain=None, antennas=[whip])))[1][1] == "0.00 dBm + (2 dBi)"
    working = steps(run("d01", source(1, gain=None, antennas=[whip, panel])))[1][1]
    assert working == "0.00 dBm + (8 dBi) [Panel is the worst antenna]"
