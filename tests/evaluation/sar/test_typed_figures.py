"""The lab's own figures may differ from ours by as much as the rounding of their rows explains, and no more.

Half a digit of a power is 1.158 % at 23.0 dBm, which 23 dBm stands for too, and 0.0115 % at 23.000 dBm.
"""

from tests.evaluation.sar.many_rows import expected, outcomes, printed, with_cases
from tests.evaluation.sar.one_band import DAY, csv, one_band

FINE = {"power [dBm]": "23.000", "sar_1g": "0.5000"}
UNSCALED = FINE | {"power [dBm]": "24.000"}


def up_to(name, cells, column, last_right, first_wrong, text=None):
    """Two cases: the last typed value that rounding explains, and the first that it does not."""
    return {
        f"{name}: {last_right}": (cells | {column: last_right}, text, ""),
        f"{name}: {first_wrong}": (cells | {column: first_wrong}, text, "error"),
    }


def test_a_typed_reported_sar(tmp_path):
    factors = {"power_factor": "1.26", "duty_factor": "1.00"}
    two_decimals = printed("0.500", "0.50")
    cases = {
        "none is typed": ({}, None, ""),
        # 0.500 × 1.25893 = 0.62946. The SAR adds 0.00063 and the power 0.00729.
        **up_to("a power in whole dB", {}, "reported_sar", "0.6374", "0.6375"),
        **up_to("too low", {}, "reported_sar", "0.6215", "0.6214"),
        # The SAR adds 0.005 × 1.25893 = 0.00629, and the power 0.00007.
        **up_to("two decimals", FINE | {"sar_1g": "0.50"}, "reported_sar", "0.6358", "0.6359"),
        **up_to("a lost zero", FINE | {"sar_1g": "0.5"}, "reported_sar", "0.6358", "0.6359"),
        # Two rounded factors add 1 % of 0.62946.
        **up_to("rounded factors", FINE | factors, "reported_sar", "0.6359", "0.6360"),
        # 0.5 / 0.8 = 0.625, and the duty cycle adds 0.5 / 80 of that, 0.00391.
        **up_to("a duty cycle", UNSCALED | {"duty_cycle [%]": 80}, "reported_sar", "0.6290", "0.6292"),
        **up_to("100 % is exact", UNSCALED | {"duty_cycle [%]": 100}, "reported_sar", "0.5001", "0.5010"),
        **up_to("a printed SAR", UNSCALED | {"sar_1g": ""}, "reported_sar", "0.5050", "0.5060", two_decimals),
        **up_to("the row's own SAR", UNSCALED, "reported_sar", "0.5001", "0.5040", two_decimals),
        "its own last digit": (FINE | {"reported_sar": "0.63"}, None, ""),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "reported-sar-mismatch") == expected(cases)


def test_a_drift_adds_its_rounding_only_where_it_is_scaled(tmp_path):
    cases = {
        # 0.5 × 10^0.02 = 0.52356, and 0.05 dB of that is 0.00606.
        **up_to("a fall", UNSCALED | {"drift [dB]": "-0.2"}, "reported_sar", "0.5297", "0.5299"),
        **up_to("no fall", UNSCALED | {"drift [dB]": "0"}, "reported_sar", "0.5001", "0.5010"),
    }
    results = with_cases(tmp_path, cases, sar={"scale_drift": True})
    assert outcomes(results, cases, "reported-sar-mismatch") == expected(cases)


def test_typed_scaling_factors(tmp_path):
    power = {"power [dBm]": "23.0"}
    both = power | {"duty_cycle [%]": 80}
    cases = {
        # 1.25893, with 1.158 % and 0.001 more, is 1.27450.
        **up_to("tune-up", power, "power_factor", "1.2745", "1.2746"),
        # 1.25893 × 1.25 = 1.57366, with 1.158 % and 0.625 % more, is 1.60171.
        **up_to("one factor for all", both, "power_factor", "1.6017", "1.6018"),
        # 1.25, with 0.625 % and 0.001 more, is 1.25881.
        **up_to("duty cycle", both, "duty_factor", "1.2588", "1.2590"),
        "beside a wrong reported SAR, which has its own finding": (
            power | {"power_factor": "1.500", "reported_sar": "0.750"},
            None,
            "",
        ),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "result-mismatch") == expected(cases)


def judged_liquids(tmp_path, cases):
    usual = {"date": DAY, "frequency [MHz]": 1900, "permittivity": 40, "conductivity": "1.43"}
    rows = [usual | {"liquid": f"L{number}"} | cells for number, (cells, _, _) in enumerate(cases.values())]
    return outcomes(one_band(tmp_path, files={"tissue.csv": csv(rows)}), cases, "result-mismatch", "tissue.csv")


def test_a_typed_liquid_target(tmp_path):
    # Head liquid has 1.40 S/m from 1800 to 2000 MHz, and 1.4889 at 2100 MHz. Tables differ by up to 1 %.
    def at(mhz, target):
        return {"frequency [MHz]": mhz, "conductivity_target": target}, None

    cases = {
        **up_to("higher", {}, "conductivity_target", "1.414", "1.415"),
        **up_to("lower", {}, "conductivity_target", "1.386", "1.385"),
        **up_to("permittivity", {}, "permittivity_target", "40.4", "40.5"),
        "rounded": (*at(2100, "1.5"), ""),
        "that of 100 MHz higher": (*at(2000, "1.503"), "warning"),
        "beyond that": (*at(2000, "1.504"), "error"),
        "that of 100 MHz lower": (*at(2100, "1.385"), "warning"),
        "under that": (*at(2100, "1.384"), "error"),
    }
    assert judged_liquids(tmp_path, cases) == expected(cases)


def test_a_typed_liquid_deviation(tmp_path):
    # 1.43 S/m is 2.143 % above 1.40, and half a digit of either is 0.357 %. A target that is not typed adds 1 %.
    column = "conductivity_deviation [%]"
    own_target = {"conductivity": "1.4280", "conductivity_target": "1.390"}
    cases = {
        **up_to("no target", {}, column, "3.500", "3.501"),
        **up_to("too small", {}, column, "0.786", "0.785"),
        **up_to("a typed target", {"conductivity_target": "1.40"}, column, "2.857", "2.858"),
        "typed with the other sign": ({column: "-2.14"}, None, ""),
        "under the target, with no sign": ({"conductivity": "1.37", column: "2.14"}, None, ""),
        "from the lab's target": (own_target | {column: "2.73"}, None, ""),
        "from the rule's target": (own_target | {column: "2.00"}, None, ""),
        "from neither": (own_target | {column: "2.40"}, None, "error"),
    }
    assert judged_liquids(tmp_path, cases) == expected(cases)


def test_the_typed_figures_of_a_system_check(tmp_path):
    # 4.00 W/kg from 100 mW is 40 W/kg at 1 W. Its half digit is 0.05 W/kg there, and the power may add 0.5 %.
    cases = {
        **up_to("higher", {}, "normalized_1g", "40.250", "40.251"),
        **up_to("lower", {}, "normalized_1g", "39.750", "39.749"),
        **up_to("one decimal", {}, "normalized_1g", "40.3", "40.4"),
        # 4.0 is taken to have three digits, so it may be 0.5 % off.
        **up_to("a lost zero", {"sar_1g": "4.0"}, "normalized_1g", "40.4000", "40.4001"),
        # 0.25 W/kg is 0.625 % of the target.
        **up_to("deviation", {}, "deviation_1g [%]", "0.625", "0.626"),
        "a deviation with no target": ({"sar_10g": "2.00", "deviation_10g [%]": "3.0"}, None, ""),
    }
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "result-mismatch", "system_check.csv") == expected(cases)


def test_a_typed_ratio_of_repeats(tmp_path):
    # 0.500 and 0.400 W/kg are 1.25 apart, or 0.8 the other way round. With 0.550 W/kg, all three are 1.375 apart.
    cases = {"original": ({"position": "Back"}, None, ""), "of zero": ({"position": "Top", "sar_1g": 0}, None, "")}
    for sar, ratio, outcome in [
        (0.4, "1.25", ""),
        (0.4, "0.80", ""),
        (0.4, "1.38", ""),
        (0.4, "1.2600", ""),
        (0.4, "1.2605", "warning"),
        (0.4, "1.2395", "warning"),
        (0.4, "1.2", ""),
        (0.4125, "0.84", ""),
        (0.55, "1.10", ""),
        (0.55, "0.91", ""),
        (0.55, "1.00", "warning"),
    ]:
        cases[sar, ratio] = ({"position": "Back", "purpose": "repeat", "sar_1g": sar, "ratio": ratio}, None, outcome)
    cases["no ratio"] = ({"position": "Back", "purpose": "repeat"}, None, "")
    cases["a repeat of zero"] = ({"position": "Top", "purpose": "repeat", "sar_1g": 0.01, "ratio": "1.5"}, None, "")
    assert outcomes(with_cases(tmp_path, cases), cases, "result-mismatch") == expected(cases)
