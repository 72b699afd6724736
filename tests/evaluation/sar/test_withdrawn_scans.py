"""A scan behind a `# ` does not count. It stops the pass only if it would be over the limit."""

import pytest

from rfreport.api import evaluate, load_job
from tests.evaluation.sar.one_band import SCAN, csv, one_band
from tests.examples import errors, found, places

AT_THE_LIMBS = {"exposures": {"extremity": {"distance": "0 mm", "positions": ["Back"]}}}
ON_A_LIMB = {"exposure": "extremity", "distance [mm]": 0, "sar_1g": "1.000", "sar_10g": "0.500"}


def with_withdrawn(folder, withdrawn, own=None, sar=None):
    """The job's one scan is on line 2, and the withdrawn one on line 3."""
    scan = SCAN | (own or {})
    assert one_band(folder, [scan], sar=sar).verdict == "pass"
    *kept, last = csv([scan, scan | withdrawn]).split("\n")
    (folder / "sar.csv").write_text("\n".join([*kept, f"# {last}"]), encoding="utf-8")
    return evaluate(load_job(folder))


@pytest.mark.parametrize(
    ("withdrawn", "is_error"),
    [
        ({"sar_1g": "0.900"}, False),
        ({"sar_1g": "1.270"}, False),  # 1.270 × 1.2589 = 1.599 W/kg
        ({"sar_1g": "1.272"}, True),  # 1.601 W/kg
        ({"sar_1g": "1.600", "band": "WCDMA 5", "channel": 4183}, False),  # no scan of this band gives a factor
        ({"sar_1g": "1.601", "band": "WCDMA 5", "channel": 4183}, True),
        ({"sar_1g": "1.900", "exposure": "extremity"}, False),
    ],
)
def test_a_withdrawn_scan_is_held_against_the_limit(tmp_path, withdrawn, is_error):
    results = with_withdrawn(tmp_path, withdrawn)
    assert [row.measured_sar for row in results.sar] == [0.5]
    assert ("sar.csv", 3) in places(results, "unused-input")
    assert errors(results) == ({"input-missing"} if is_error else set())


@pytest.mark.parametrize(("sar_10g", "verdict"), [("", "pass"), ("3.170", "pass"), ("3.180", "incomplete")])
def test_at_the_limbs_its_10_g_sar_counts(tmp_path, sar_10g, verdict):
    """4 W/kg / 1.2589 = 3.177 W/kg."""
    results = with_withdrawn(tmp_path, {"sar_1g": "6.000", "sar_10g": sar_10g}, ON_A_LIMB, AT_THE_LIMBS)
    assert results.verdict == verdict


@pytest.mark.parametrize(("e_field", "verdict"), [("1.50", "pass"), ("1.90", "incomplete")])
def test_a_withdrawn_field_reading_above_all_others_needs_a_reason(example, e_field, verdict):
    job = example("charger")  # its highest reading is 1.86 V/m
    job.append("fields.csv", f"# 2026-05-12,Charging coil,Top,20,body,{e_field},0.2")
    assert job.evaluate().verdict == verdict


def test_it_is_scaled_as_far_as_any_scan_of_its_band(tmp_path):
    """Channel 9538 has 22.8 dBm, so 1.25 W/kg becomes 1.25 × 1.3183 = 1.648 W/kg. On channel 9400 it is 1.574."""
    scans = [SCAN, SCAN | {"channel": 9538, "sar_1g": "0.450"}]
    one_band(tmp_path, scans)
    withdrawn = csv([SCAN | {"channel": 9538, "sar_1g": "1.250"}]).split("\n")[-1]
    (tmp_path / "sar.csv").write_text(f"{csv(scans)}\n# {withdrawn}", encoding="utf-8")
    (finding,) = found(evaluate(load_job(tmp_path)), "input-missing")
    assert "1.648 W/kg" in finding.detail
