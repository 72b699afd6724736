import copy
from copy import deepcopy

import pytest

from rfreport.rules.regulators.ised.exemptions import sar_limit_mw
from rfreport.rules.rulebook import Rulebook, built_in, replacement_faults, rule_names
from rfreport.rules.sar.scaling import drift_limits_db


def own_copy(name, **changes):
    values = {**copy.deepcopy(built_in(name).values), **changes}
    return {"document": "The lab's copy", "status": "confirmed", "values": values}


def test_every_rule_names_its_document_and_could_replace_itself():
    for name in rule_names():
        assert built_in(name).document and built_in(name).status in ("confirmed", "unconfirmed")
        assert replacement_faults(name, own_copy(name)) == []


def test_rules_that_were_never_checked_against_their_document_say_so_and_cite_no_clause():
    recalled = ["fcc-pth-extremity", "fcc-pth-extension", "fcc-d04-estimate", "fcc-d01-mixed-sum", "fcc-grant"]
    recalled += ["ised-sar-issue6", "ised-sar-extension", "ised-estimate-sum", "ised-ns-coil", "ised-issue6-levels"]
    assert {(built_in(name).status, built_in(name).clause) for name in recalled} == {("unconfirmed", None)}


def test_reading_a_rule_changes_nothing():
    book = Rulebook()
    before = deepcopy(vars(book))
    assert book["fcc-d01"]["threshold"]["1g"] == 3.0
    assert vars(book) == before


ROW = {"low": 1, "high": 2, "factor": 1, "power": 0}


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        ("fcc-1mw", {"limit_mw": "one"}, "values.limit_mw must be a number, not 'one'"),
        ("fcc-1mw", {"limit_mw": 0}, "values.limit_mw must be above 0, not 0"),
        ("fcc-1mw", {"limit": 1}, "values.limit is not a known key"),
        ("fcc-d01", {"threshold": {"1g": 3}}, "values.threshold.10g is missing"),
        ("fcc-erp", {"bands": [ROW]}, "values.bands must be a list of at least two rows"),
        ("fcc-erp", {"bands": [ROW, ROW]}, "values.bands must be in rising order"),
        ("fcc-erp", {"bands": [ROW, {**ROW, "low": 3}]}, "values.bands[2].high must be above low"),
        ("ised-sar-issue6", {"distances_mm": [5, 10]}, "values.distances_mm must be a list of 10 numbers"),
        (
            "ised-issue6-date",
            {"mandatory_from": "15.12.2024"},
            'values.mandatory_from must be a date in quotes, like "2024-12-15"',
        ),
    ],
)
def test_a_faulty_replacement_is_named(name, changes, fault):
    assert replacement_faults(name, own_copy(name, **changes)) == [fault]


def test_a_shortened_table_is_not_extended_to_a_negative_limit():
    rows = built_in("ised-sar-issue5").values["rows"][:5]
    book = Rulebook({"ised-sar-issue5": own_copy("ised-sar-issue5", rows=rows)})
    assert sar_limit_mw("rss102-5", 5800, 5, book=book) is None


@pytest.mark.parametrize(
    ("name", "citation"),
    [("fcc-1mw", "47 CFR 1.1307(b)(3)"), ("fcc-mpe", "47 CFR 1.1310, Table 1"), ("fcc-aperture", "OET Bulletin 65")],
)
def test_a_rule_is_cited_with_its_clause(name, citation):
    assert Rulebook().cite(name) == citation


def test_a_lab_s_copy_also_stands_for_a_rule_that_was_split_from_it():
    book = Rulebook({"fcc-mobile": own_copy("fcc-mobile", from_mm=250)})
    assert [book[name]["from_mm"] for name in ("fcc-mobile", "ised-mobile", "eu-mobile")] == [250, 250, 200]
    assert book.replaced_among("fcc-d01", "fcc-mobile") == ("fcc-mobile",)


def test_a_copy_needs_its_document_and_a_clause_must_be_text():
    entry = {"clause": 4.1, "status": "confirmed", "values": {"from_mm": 200}}
    assert [fault.split()[0] for fault in replacement_faults("fcc-mobile", entry)] == ["document", "clause"]


def test_a_row_of_a_table_must_have_some_width():
    entry = own_copy("fcc-erp", bands=[ROW, {**ROW, "low": 2}])
    assert replacement_faults("fcc-erp", entry) == ["values.bands[2].high must be above low"]


def test_a_lab_s_own_limit_on_drift_holds_in_both_directions():
    def limits_db(values):
        return drift_limits_db(Rulebook({"sar-drift": {"document": "Own", "status": "confirmed", "values": values}}))

    assert limits_db({"limit_db": 0.2}) == (-0.2, 0.2)
    # A fall by 100 % has no value in dB, so 99.9 % stands for it.
    assert limits_db({"limit_percent": 100}) == pytest.approx((-30, 3.008), abs=1e-3)
