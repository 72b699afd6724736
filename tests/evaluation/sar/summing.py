"""Short ways to write the radios, scans and power states of a job whose sums are tested.

Every scan is at its tune-up limit, so each expected sum is that of the typed values.
"""

import pytest

from tests.evaluation.sar.conftest import DAY, RADIOS

CELL, CELL_5 = ("WCDMA 2", "Main", 24), ("WCDMA 5", "Main", 24)
WIFI, WIFI_2, BLUETOOTH = ("WLAN 2.4", "W1", 18), ("WLAN 2.4", "W2", 18), ("Bluetooth", "B", 15)
LTE, NR = ("LTE 13", "Main", 23), ("NR n5", "Upper", 23)
ENDC = {"endc": [{"combination": "DC_13A_n5A"}]}
MIMO = "802.11n HT20 MIMO"


def back(band, sar, x_mm=None, **cells):
    """A scan at the back, with its peak on the x axis."""
    if x_mm is not None:
        cells |= {"peak_x [mm]": x_mm, "peak_y [mm]": 0}
    if "dbm" in cells:
        cells["power [dBm]"] = cells.pop("dbm")
    return band, "Back", sar, {"duty_cycle [%]": 100} | cells


def limit(band, antenna, dbm, **cells):
    """A row of the tune-up table, by default for the band's usual mode."""
    return {"band": band, "antenna": antenna, "mode": RADIOS[band][0], "tune_up [dBm]": dbm, "gain [dBi]": 0} | cells


def mimo_limits(dbm=18, **cells):
    return [limit("WLAN 2.4", antenna, dbm, **{"mode": MIMO} | cells) for antenna in ("W1", "W2")]


def only_beside(*names, **keys):
    """The key `states`, with the state Low, which holds while one of these transmits."""
    return {"states": {"Low": {"cause": "simultaneous", "with": list(names), **keys}}}


def at(distance_mm, *positions, **more):
    return {"distance": f"{distance_mm} mm", "positions": list(positions or ["Back"]), **more}


def together(members, sar, **cells):
    """A row of the combined_sar table."""
    return {"date": DAY, "members": members, "exposure": "body", "position": "Back", "reported_sar": sar} | cells


def rows(results, method):
    return [row for row in results.simultaneous if row.method == method]


def sums(results, method="sum-of-sar", by="group"):
    """The value of each row of one method."""
    return {getattr(row, by): row.value and round(row.value, 4) for row in rows(results, method)}


def highest(results, method="sum-of-sar"):
    return pytest.approx(max(row.value for row in rows(results, method)), abs=1e-4)


def said(results, words):
    """The findings that no deviation accepts, and whose cause has these words."""
    return [finding for finding in results.findings if words in finding.cause and not finding.accepted]


def severities(results, words):
    return [finding.severity for finding in said(results, words)]
