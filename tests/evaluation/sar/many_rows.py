"""Many cases in one job, each in a row of its own at its own position. That is much quicker than a job for each."""

import re

from tests.evaluation.sar.one_band import DAY, PRINTOUT, csv, one_band
from tests.examples import found

AREA_ONLY = PRINTOUT[: PRINTOUT.index("Zoom Scan")]
FAST = "Fast SAR: SAR(1 g) = {} W/kg; SAR(10 g) = 0.300 W/kg\n"
LIMB = {"exposure": "extremity", "distance [mm]": 0, "sar_1g": "", "sar_10g": "0.280"}
CHECK = {"date": DAY, "dipole": "D1900V2", "frequency [MHz]": 1900, "input_power [mW]": 100}
CHECK |= {"sar_1g": "4.00", "target_1g": 40}


def printed(*changes, text=PRINTOUT):
    """The printout with all of the changes made at once. They are pairs of an old and a new text."""
    new_texts = dict(zip(changes[::2], changes[1::2], strict=True))
    assert all(old in text for old in new_texts)
    return re.sub("|".join(map(re.escape, new_texts)), lambda old: new_texts[old[0]], text)


def with_estimate(sar, text=PRINTOUT):
    return printed("Zoom Scan", FAST.format(sar) + "Zoom Scan", text=text)


def accepting(code, *causes):
    return [{"code": code, "cause": cause, "reason": "Agreed."} for cause in causes]


def with_cases(folder, cases, files=None, sar=None, table="sar", **keys):
    """Evaluate `one_band` with a row for each case. A case is its cells, its printout or None, and what is expected.

    In a system check, a cell of None leaves its column out.
    """
    rows, files = [], dict(files or {})
    for number, (cells, text, _) in enumerate(cases.values()):
        rows.append(dict(cells))
        if text:
            rows[-1]["scan"], files[f"scans/{number}.txt"] = f"{number}.txt", text
    if table == "system_check":
        files["system_check.csv"] = csv(
            [{n: cell for n, cell in (CHECK | row).items() if cell is not None} for row in rows]
        )
        return one_band(folder, files=files, sar=sar, **keys)
    return one_band(folder, [{"position": f"Spot {n}"} | row for n, row in enumerate(rows)], files, sar, **keys)


def outcome(finding):
    """`accepted` is an error that a deviation accepts."""
    if finding.severity == "error" and finding.accepted:
        return "accepted"
    return finding.severity.value


def outcomes(results, cases, code, file="sar.csv"):
    """For each case, what became of the findings with this code on its line. It is blank where there are none."""
    own = [finding for finding in found(results, code) if finding.file == file]
    return {
        name: " ".join(sorted(outcome(finding) for finding in own if finding.line == line))
        for line, name in enumerate(cases, 2)
    }


def expected(cases):
    return {name: case[-1] for name, case in cases.items()}
