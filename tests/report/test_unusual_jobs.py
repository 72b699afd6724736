"""Sentences and cells that are right for the examples must also be right for a job that is unlike them."""

import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from rfreport.api import evaluate, load_job
from rfreport.render.compose import compose, compose_exhibit
from rfreport.render.workbook import workbook
from rfreport.report import citations, cover_sheet, declared_groups, findings, identity
from rfreport.report.calculation.sums import source_sums
from rfreport.report.formatting import sentence
from rfreport.report.sar import exclusion, names, power_density, powers, reduction, repeats, scans, summary
from tests.examples import JobCopy
from tests.render.reports import example, text, with_keys
from tests.report.printed import lines, prose, tables, words

LAPTOP = "wifi-6e-laptop"


def test_a_channel_number_that_two_modes_use_for_different_frequencies_gets_two_columns():
    results = example("handset")
    first = next(power for power in results.conducted_power if power.band == "Bluetooth")
    measured = [
        replace(first, mode="GFSK", channel=39, frequency_mhz=2441, power_dbm=9.5, tune_up_dbm=10),
        replace(first, mode="LE", channel=39, frequency_mhz=2480, power_dbm=6.5, tune_up_dbm=7),
    ]
    (table,) = tables(powers.conducted_powers(replace(results, conducted_power=measured)))
    assert [words(head) for head in table.heads[1:3]] == ["39 2441", "39 2480"]
    assert lines(table) == [["GFSK", "9.50", "–", "10.00"], ["LE", "–", "6.50", "7.00"]]


def test_a_scan_over_its_limit_fails_in_words_as_well_as_in_red():
    results = example("starter-sar")
    first, *others = results.sar
    assert not any("Result" in map(words, table.heads) for table in tables(scans.sar_results(results)))
    failing = replace(results, sar=[replace(first, reported_sar=1.7, verdict="fail"), *others])
    rows = [line for table in tables(scans.sar_results(failing)) for line in lines(table)]
    assert [line[line.index("1.700") + 1] for line in rows if "Fail" in line] == ["Fail"]


def test_each_power_class_has_its_own_table_of_powers():
    results = example("starter-sar")
    first = results.conducted_power[0]
    measured = [replace(first, power_class=2, power_dbm=26), replace(first, power_class=3, power_dbm=23)]
    printed = tables(powers.conducted_powers(replace(results, conducted_power=measured)))
    assert [(table.title, lines(table)[1][3]) for table in printed] == [
        ("LTE 13, power class 2: conducted power in dBm", "26.00"),
        ("LTE 13, power class 3: conducted power in dBm", "23.00"),
    ]


def test_a_sum_within_its_limit_is_not_failed_for_the_total_exposure_ratio():
    results = example(LAPTOP)
    sums = [replace(row, value=1.3, group_verdict="fail") for row in results.simultaneous]
    sums = [replace(row, verdict="fail") if row.method == "ter" else row for row in sums]
    (table,) = tables(summary.sar_summary(replace(results, simultaneous=sums)))
    assert lines(table)[1:3] == [
        ["Highest simultaneous SAR", "1.300"],
        ["Highest total exposure ratio", "1.300 (limit 1), fail"],
    ]


def test_an_exposure_without_a_scan_still_gives_its_highest_sum():
    results = example("handset")
    head = next(row for row in results.simultaneous if row.exposure == "head")
    without_head = replace(
        results,
        band_summary=[row for row in results.band_summary if row.exposure != "head"],
        plan=[replace(scan, status="not-required") for scan in results.plan],
        simultaneous=[replace(head, value=1.7, verdict="fail", group_verdict="fail")],
    )
    said = prose(summary.sar_summary(without_head))
    assert "Head exposure: no SAR scan is required. Highest simultaneous SAR: 1.700 *, fail." in said


def test_a_device_that_is_excluded_everywhere_claims_no_measurement(tmp_path):
    job = JobCopy("starter-wearable", tmp_path)
    for table in job.folder.glob("*.csv"):
        table.unlink()
    for printout in job.folder.glob("scans/*"):
        printout.unlink()
    job.replace("job.yaml", "rules:", "rules:\n  ised: rss102-6")
    job.append("tune_up.csv", "band,mode,tune_up [dBm],gain [dBi]\nBluetooth,GFSK,-5,0")
    results = job.evaluate()
    assert identity.methods(results) == ["SAR test exclusion"]
    assert not identity.has_measurements(results)
    assert "IEEE 1528" not in str(lines(tables(citations.references(results))[0]))
    assert ["Extremity", "No scan is required"] in lines(cover_sheet.cover_sheet_sar(results)[0])


def test_what_a_deviation_leaves_out_has_not_passed():
    results = example("starter-sar")
    repeat = replace(results.repeatability[0], original_sar=1.3, repeats_needed=1, highest_of_range=True)
    holder = replace(results.holder_checks[0], required=True)
    printed = tables(repeats.repeats(replace(results, repeatability=[repeat], holder_checks=[holder])))
    assert [lines(table)[0][-1] for table in printed] == ["Deviation", "Deviation"]

    waived = replace(results.plan[0], status="not-required", waived=True, note="Left out under a deviation.")
    reasons = tables(reduction.reduction_reasons(replace(results, plan=[waived], sar=[])))[0]
    assert lines(reasons) == [["Scans that were required and not made"], ["R1", "Left out under a deviation.", "1"]]
    assert not summary.needs_no_scan(replace(results, plan=[waived]), "body")


def test_a_band_is_excluded_although_another_has_more_positions():
    results = example("handset")
    first = results.exclusion[0]
    rows = [
        replace(first, band="A", position="Front", excluded=True),
        replace(first, band="B", position="Front", excluded=True),
        replace(first, band="B", position="Back", excluded=False),
    ]
    (table,) = tables(exclusion.exclusion(replace(results, exclusion=rows)))
    assert [line[-1] for line in lines(table)] == ["Yes", "In part"]


def test_a_position_too_far_for_sar_stands_in_the_line_of_its_band():
    results = example("handset")
    near = replace(results.exclusion[0], position="Back", power_dbm=20, excluded=False)
    far = replace(near, position="Top", power_dbm=None, power_mw=None, excluded=True, beyond_sar_range=True)
    (table,) = tables(exclusion.exclusion(replace(results, exclusion=[far, near])))
    ((_, _, power_dbm, *_, outcome),) = lines(table)
    assert (power_dbm, outcome) == ("20.00", "In part")


def test_a_power_density_without_a_limit_does_not_pass():
    results = example(LAPTOP)
    scan = replace(results.absorbed_power_density[0], reported=2.5, limit=None, highest=True)
    unlimited = replace(results, power_density=[], absorbed_power_density=[scan])
    assert lines(power_density.highest_power_density(unlimited)[0])[0][-3:] == ["2.50", "–", "No limit"]
    assert words(power_density.density_cover_lines(unlimited)) == "Absorbed: 2.50 W/m²"


def test_a_limit_on_power_density_is_not_rounded_past_the_result():
    results = example(LAPTOP)
    scan = replace(results.power_density[0], reported=39.48, limit=39.46, verdict="fail", highest=True)
    failing = replace(results, power_density=[scan], absorbed_power_density=[])
    assert lines(power_density.highest_power_density(failing)[0])[0][-3:] == ["39.48", "39.46", "Fail"]
    assert words(power_density.density_cover_lines(failing)) == "Incident: 39.48 W/m²; limit 39.46"


def test_the_decision_rule_admits_the_uncertainty_that_is_added_to_a_power_density():
    assert "a part of the uncertainty is added" in text(compose(example(LAPTOP)))
    assert "Power density measurement" in identity.methods(example(LAPTOP))


def test_the_sheets_that_the_report_names_exist_and_terms_have_their_units():
    results = example(LAPTOP)
    book = openpyxl.load_workbook(io.BytesIO(workbook(results)), read_only=True)
    named = set(re.findall("The sheet “(.*?)”", text(compose(results))))
    assert len(named) >= 2
    assert named <= set(book.sheetnames)
    assert {row[3] for row in list(book["Simultaneous terms"].values)[1:]} == {"W/kg", "W/m²"}


def test_chains_that_are_summed_transmit_together_without_a_declared_group():
    results = example(LAPTOP)
    undeclared = replace(results, job=with_keys(results.job, simultaneous=()))
    assert cover_sheet.transmits_together(undeclared) == "Yes"
    assert "no two transmitters" not in prose(declared_groups.declared_groups(undeclared))
    assert "No simultaneous transmission" not in prose(summary.sar_summary(undeclared))


def test_a_result_from_another_report_is_named_and_reaches_the_cover_sheet(tmp_path):
    job = JobCopy("starter", tmp_path)
    modem = "{name: Modem, frequency: 1880 MHz, distance: 5 mm, evaluated: {sar: 0.82 W/kg, reference: EX-77}}"
    job.replace("job.yaml", "\nsources:", f"\nsources:\n  - {modem}\n ")
    results = job.evaluate()
    assert ["Modem", "EX-77"] in [line[:2] for line in lines(tables(citations.references(results))[1])]
    assert "Results from other reports" in identity.methods(results)
    assert "Modem 1880 5 0.820 1.60 W/kg Pass" in text(compose_exhibit(results, "ised-cover"))


def calculation(folder, sources, **keys):
    job = {"format": 1, "report": {"number": "1"}, "device": {"model": "M"}, "sources": sources}
    (folder / "job.yaml").write_text(json.dumps(job | {"rules": {"fcc": "kdb447498-d01v06"}} | keys))
    return evaluate(load_job(folder))


def test_a_calculation_that_a_measurement_overrules_does_not_read_fail(tmp_path):
    """10 W at 20 cm give 1.99 mW/cm², and the limit is 1."""
    radar = {"name": "Radar", "frequency": "60 GHz", "distance": "20 cm", "eirp": "40 dBm"}
    assert "1.99 1.00 1.99 28.21 12.62 Fail" in text(compose(calculation(tmp_path, [radar])))

    (tmp_path / "fields.csv").write_text("source,position,distance [cm],power_density [W/m2]\nRadar,Front,20,3\n")
    results = calculation(tmp_path, [radar], rules={"fcc": "kdb447498-d01v06", "ised": "rss102-6"})
    assert results.verdict == "pass"
    for document in (compose(results), compose_exhibit(results, "ised-cover")):
        assert "Fail" not in text(document)
        assert "“Not decisive” is above its limit, but another method clears its source" in text(document)


def test_a_share_of_the_sar_limit_does_not_read_as_above_it_and_cites_no_other_regulator(tmp_path):
    modem = {"name": "Modem", "frequency": "1880 MHz", "distance": "5 mm", "evaluated": "0.8 W/kg", "reference": "R"}
    radio = {"name": "BLE", "frequency": "2440 MHz", "distance": "5 mm", "power": "1 mW", "gain": "0 dBi"}
    said = text(compose(calculation(tmp_path, [modem, radio], simultaneous=[["Modem", "BLE"]])))
    assert "Modem: 0.500 (SAR from another report, as a share of its limit)" in said
    assert "RSS-102" not in said


def test_a_millimetre_wave_band_does_not_bring_the_sar_procedure_of_its_technology():
    results = example(LAPTOP)
    band = replace(results.bands[0], band="NR n260", technology="NR", low_mhz=37000, high_mhz=40000)
    assert names.technology_names(replace(results, bands=[*results.bands, band])) == ["WLAN", "Bluetooth"]


def test_a_group_whose_methods_disagree_has_its_result_under_the_table():
    results = example("rfid-reader")
    first = next(row for row in results.simultaneous if row.regulator == "fcc")
    sums = [replace(first, verdict=each, group_verdict="exempt") for each in ("exempt", "evaluation-required")]
    said = prose(source_sums(replace(results, simultaneous=sums), "fcc"))
    assert f"Result by all methods together, for {first.group}: exempt." in said


def test_deviations_with_one_reason_list_their_findings_once():
    results = example("lte-dongle")
    first = results.deviations[0]
    twice = replace(results, deviations=[first, replace(first, scope="band: LTE 2")])
    ((_, scopes, _),) = lines(findings.deviations(twice)[0])
    assert scopes == f"{first.scope} band: LTE 2"


def test_a_failure_counts_the_results_that_it_does_not_list():
    results = example("lte-dongle-as-typed")
    over = replace(results.findings[0], code="limit-exceeded", detail="Too high")
    said = prose(findings.conclusion(replace(results, verdict="fail", findings=[over] * 7)).blocks)
    assert said.endswith("Too high. The tables show 1 more result above a limit.")


@pytest.mark.parametrize("start", ["n78", "mmWave", "sar.csv", "e.i.r.p.", "π/2", "duty_basis"])
def test_a_sentence_keeps_the_spelling_of_a_name(start):
    assert sentence(f"{start} is missing") == f"{start} is missing."
    assert sentence("low-power mode, too") == "Low-power mode, too."


@pytest.mark.parametrize("style", ["form", "brief"])
def test_a_report_on_power_density_alone_has_no_chapters_on_the_sar_method(tmp_path, style):
    signal = "NR n260,Module,CW"
    (tmp_path / "tune_up.csv").write_text(f"band,antenna,mode,tune_up [dBm]\n{signal},10\n")
    (tmp_path / "power_density.csv").write_text(
        "date,band,antenna,mode,channel,exposure,position,distance [mm],power [dBm],power_density [W/m2]\n"
        f"2026-06-18,{signal},2254165,body,Bottom,2,10,2.03\n"
    )
    sar = {"device_type": "laptop", "exposures": {"body": {"distance": "0 mm"}}}
    sar["bands"] = {"NR n260": {"duty_cycle": "25 %", "duty_basis": "The frame has one uplink slot in four."}}
    said = text(compose(calculation(tmp_path, [], sar=sar, style=style)))
    assert ("Incident power density" in said, "one uplink slot in four" in said) == (True, True)
    on_sar = ["Tissue", "Zoom scan", "SAR results", "SAR plots", "Uncertainty budget", "A SAR report"]
    assert [words for words in on_sar if words in said] == []
