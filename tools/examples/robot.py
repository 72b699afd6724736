"""An invented lab that follows the plan: it makes each required scan, with its liquid and system check."""

import datetime as dt
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rfreport.api import Results, evaluate, load_job
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.rules.numbers import from_db
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import tissue
from rfreport.rules.technologies import known_band
from tools.examples import tables

# By frequency in MHz: the dipole, and its invented 1-g target in W/kg at 1 W.
DIPOLES = {
    450: ("D450V3", 4.55),
    750: ("D750V3", 8.22),
    900: ("D900V2", 10.9),
    1750: ("D1750V2", 36.4),
    1900: ("D1900V2", 40.9),
    2300: ("D2300V2", 48.1),
    2450: ("D2450V2", 52.6),
    2600: ("D2600V2", 55.8),
    3300: ("D3500V2", 65.2),
    3500: ("D3500V2", 66.4),
    3700: ("D3500V2", 67.3),
    5250: ("D5GHzV2", 78.9),
    5500: ("D5GHzV2", 82.6),
    5600: ("D5GHzV2", 81.7),
    5750: ("D5GHzV2", 79.2),
    6500: ("D6.5GHzV2", 289.0),
}
_DIPOLE_10_G_SHARE = 0.47  # of the 1-g SAR; invented, as the targets are
_MOST_ROUNDS = 60


@dataclass(frozen=True)
class Reading:
    """What the device gives in a planned scan."""

    reported_sar: float
    peak_mm: tuple[float, float, float] | None = None


def _tune_up_dbm(results: Results, scan: PlannedScan) -> float:
    """The limit of the scan's own power state, exposure and channel, or else the general one."""
    limits = [
        row
        for row in results.tune_up
        if (row.band, row.mode) == (scan.band, scan.mode)
        and row.antenna in (None, scan.antenna)
        and row.exposure in (None, scan.exposure)
        and row.state in (None, scan.state)
        and row.channel in (None, scan.channel)
        and row.power_class in (None, scan.power_class or 3)
    ]
    return max(limits, key=lambda row: (bool(row.state), bool(row.exposure), bool(row.channel))).tune_up_dbm


class Robot:
    def __init__(
        self, folder: Path, device: Callable[[PlannedScan], Reading], rng: random.Random, first_day: dt.date
    ) -> None:
        self.folder, self.device, self.rng, self.first_day = folder, device, rng, first_day
        self.scans, self.tissue, self.checks = (
            tables.read(folder / f"{name}.csv") for name in ("sar", "tissue", "system_check")
        )
        self._days: dict[int, dt.date] = {}
        self.rounds: list[list[PlannedScan]] = []

    def follow_plan(self) -> Results:
        for _ in range(_MOST_ROUNDS):
            results = evaluate(load_job(self.folder))
            required = [scan for scan in results.plan if scan.status == "required"]
            if not required:
                return results
            self.rounds.append(required)
            for scan in required:
                self.scans.append(self._scan(results, scan))
            self.save()
        raise RuntimeError(f"the plan of {self.folder.name} does not end")

    def save(self) -> None:
        for name, rows in (("sar", self.scans), ("tissue", self.tissue), ("system_check", self.checks)):
            tables.write(self.folder / f"{name}.csv", rows)

    def _scan(self, results: Results, scan: PlannedScan) -> tables.Row:
        reading, band = self.device(scan), known_band(scan.band)
        tune_up = _tune_up_dbm(results, scan)
        power = tune_up - 1.3 if scan.power_dbm is None else scan.power_dbm
        duty, highest_duty = None, 1.0
        if band and band.technology in ("WLAN", "Bluetooth"):
            duty = 0.98 if band.technology == "WLAN" else 0.77
        elif band and band.tdd:
            duty, highest_duty = (0.629, 0.633) if band.technology == "LTE" else (1.0, 1.0)
        sar = reading.reported_sar / from_db(tune_up - power) * (duty / highest_duty if duty else 1)
        x, y, z = (f"{value:.1f}" for value in reading.peak_mm) if reading.peak_mm else ("", "", "")
        is_limb = scan.exposure == "extremity"
        day = self._prepare_liquid(scan.frequency_mhz or 0)
        if is_limb:
            self._check_over_10_g(day)
        return {
            "date": str(day),
            "band": f"{scan.band} PC2" if scan.power_class == 2 else scan.band,
            "antenna": scan.antenna or "",
            "aggregation": scan.aggregation or "",
            "bandwidth [MHz]": tables.number(scan.bandwidth_mhz),
            "mode": scan.mode or "",
            "rb_size": tables.number(scan.rb_size),
            "rb_offset": tables.number(scan.rb_offset),
            "channel": tables.number(scan.channel),
            "frequency [MHz]": tables.number(scan.frequency_mhz),
            "exposure": scan.exposure,
            "state": scan.state or "",
            "position": scan.position,
            "distance [mm]": tables.number(scan.distance_mm),
            "power [dBm]": f"{power:.2f}" if scan.power_dbm is None else "",
            "duty_cycle [%]": tables.number(duty and round(duty * 100, 1)),
            "drift [dB]": f"{self.rng.uniform(-0.16, 0.16) + 0:.2f}".replace("-0.00", "0.00"),
            "sar_1g [W/kg]": "" if is_limb else f"{sar:.3f}",
            "sar_10g [W/kg]": f"{sar:.3f}" if is_limb else "",
            "peak_x [mm]": x,
            "peak_y [mm]": y,
            "peak_z [mm]": z,
            "purpose": scan.purpose or "",
        }

    def _prepare_liquid(self, frequency_mhz: float) -> dt.date:
        """Each dipole frequency has a day of its own, which starts with its system check."""
        nominal = min(DIPOLES, key=lambda mhz: abs(mhz - frequency_mhz))
        if frequency_mhz > 5925:
            nominal = 6500  # it serves for all of 6 GHz Wi-Fi
        liquid = f"HSL-{1800 if nominal == 1750 else nominal}"
        if nominal not in self._days:
            self._days[nominal] = self.first_day + dt.timedelta(3 * len(self._days))
            self._validate(self._days[nominal], liquid, nominal)
            dipole, target = DIPOLES[nominal]
            power = 250 if nominal < 3000 else 100
            self.checks.append(
                {
                    "date": str(self._days[nominal]),
                    "dipole": dipole,
                    "liquid": liquid,
                    "frequency [MHz]": str(nominal),
                    "input_power [mW]": str(power),
                    "temperature [degC]": "22",
                    "drift [dB]": f"{self.rng.uniform(0.01, 0.12):.2f}",
                    "sar_1g [W/kg]": f"{target * power / 1000 * self.rng.uniform(0.95, 1.05):.2f}",
                    "target_1g [W/kg]": str(target),
                }
            )
        self._validate(self._days[nominal], liquid, frequency_mhz)
        return self._days[nominal]

    def _check_over_10_g(self, day: dt.date) -> None:
        """A scan that is reported over 10 g needs a system check over that mass."""
        for check in (check for check in self.checks if check["date"] == str(day)):
            check["sar_10g [W/kg]"] = f"{float(check['sar_1g [W/kg]']) * _DIPOLE_10_G_SHARE:.2f}"
            check["target_10g [W/kg]"] = f"{float(check['target_1g [W/kg]']) * _DIPOLE_10_G_SHARE:.3g}"

    def _validate(self, day: dt.date, liquid: str, frequency_mhz: float) -> None:
        row = {"date": str(day), "liquid": liquid, "tissue": "head", "frequency [MHz]": tables.number(frequency_mhz)}
        if any(row.items() <= known.items() for known in self.tissue):
            return
        permittivity, conductivity = tissue.targets(Rulebook(), frequency_mhz, "head") or (0, 0)
        batch = random.Random(f"{day} {liquid}")
        row["temperature [degC]"] = "22"
        row["permittivity"] = f"{permittivity * batch.uniform(0.97, 1.03):.3f}"
        row["conductivity [S/m]"] = f"{conductivity * batch.uniform(0.97, 1.03):.3f}"
        self.tissue.append(row)
