"""The flagship: the dongle job as typed, with its mistakes corrected and its missing scans invented."""

import datetime as dt
import random
import shutil
from pathlib import Path

from rfreport.api import Results
from rfreport.evaluation.sar_records import PlannedScan
from tools.examples import printouts, stand_ins, tables
from tools.examples.robot import Reading, Robot

# By line of the file as typed.
_POWERS = {522: "23.16", 426: "24.18", 423: "24.03", 429: "24.06", 432: "23.15", 435: "23.21"}
_POWERS |= {234: "22.41", 237: "22.48", 240: "22.37", 243: "22.33", 246: "22.39", 249: "22.31", 252: "21.42"}
_SAR = {14: "0.474", 22: "0.981", 23: "0.842", 24: "0.121", 25: "0.617"}
_OFFSETS = {2: "49", 3: "49", 4: "49", 5: "49", 10: "49", 12: "49", 34: "50", 35: "50", 38: "50"}
_PRINTOUTS = {
    "lte2-highest.txt": {"1.356": "1.375", "40.755": "40.708", "RBoffset 50": "RBoffset 49"},
    "lte66-highest.txt": {"1745 MHz": "1720 MHz", "1.332": "1.304", "38.226": "38.327"},
    "check-1900.txt": {"1.391": "1.355", "40.576": "40.756"},
}
_TYPICAL = {
    "LTE 2": {"Horizontal-Down": 0.93, "Vertical-Front": 0.79},
    "LTE 12": {"Horizontal-Up": 0.55, "Horizontal-Down": 0.30, "Vertical-Front": 0.09, "Vertical-Back": 0.24},
    "LTE 66": {"Horizontal-Up": 1.12, "Horizontal-Down": 1.0},
}


def make(folder: Path, as_typed: Path) -> Results:
    for name in ("tune_up.csv", "tissue.csv"):
        shutil.copy(as_typed / name, folder)
    shutil.copytree(as_typed / "scans", folder / "scans")
    for name, replacements in _PRINTOUTS.items():
        text = (folder / "scans" / name).read_text(encoding="utf-8")
        for wrong, right in replacements.items():
            text = text.replace(wrong, right)
        (folder / "scans" / name).write_text(text, encoding="utf-8")
    _correct_tables(folder, as_typed)
    rng = random.Random(5)

    def device(scan: PlannedScan) -> Reading:
        return Reading(1.385 if scan.purpose else _TYPICAL[scan.band][scan.position] * rng.uniform(0.92, 1.08))

    robot = Robot(folder, device, rng, dt.date(2022, 1, 4))
    robot.follow_plan()
    _draw(folder)
    return printouts.add_required_plots(robot)


def _correct_tables(folder: Path, as_typed: Path) -> None:
    powers, scans, checks = (
        tables.read(as_typed / f"{name}.csv") for name in ("conducted_power", "sar", "system_check")
    )
    for rows, column, values in (
        (powers, "power [dBm]", _POWERS),
        (scans, "sar_1g [W/kg]", _SAR),
        (scans, "rb_offset", _OFFSETS),
    ):
        for line, value in values.items():
            rows[line - 2][column] = value
    scans[38 - 2] |= {"rb_size": "1", "channel": "132072", "frequency [MHz]": "1720"}
    for row in scans:
        row |= {"channel": row["channel"][-6:], "power [dBm]": "", "reported_sar [W/kg]": ""}
    checks[5 - 2]["sar_1g [W/kg]"] = "9.61"
    for name, rows in (("conducted_power", powers), ("sar", scans), ("system_check", checks)):
        tables.write(folder / f"{name}.csv", rows)


def _draw(folder: Path) -> None:
    for number, (view, width) in enumerate((("front", 30), ("back", 30), ("left", 12), ("right", 12)), 1):
        stand_ins.device_photo(
            folder / "photos" / f"0{number}_device_{view}_side.png", view.title(), 88, width, plug=True
        )
    for number, position in enumerate(("Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Vertical-Back"), 1):
        path = folder / "photos" / "setup" / f"0{number}_{position}_at_5_mm.png"
        stand_ins.setup_photo(path, position, upright=position.startswith("Vertical"))
    stand_ins.probe_certificate(folder, "2021-10-20")
    targets = (("D750V3", "8.22 W/kg at 1 W"), ("D1750V2", "36.40 W/kg at 1 W"), ("D1900V2", "40.9 W/kg at 1 W"))
    stand_ins.certificate(folder / "certificates" / "Validation_dipoles.pdf", "Calibration of dipoles", targets)
