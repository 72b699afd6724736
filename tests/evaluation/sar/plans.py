"""Jobs of a few rows, for tests of the plan. They have no tissue verification, so they never pass as a whole."""

import json
from types import SimpleNamespace

from rfreport.api import evaluate, load_job
from rfreport.evaluation.sar.aggregation import assess_aggregation
from rfreport.evaluation.sar.channels import resolve
from rfreport.evaluation.sar.declarations import check_declarations
from rfreport.evaluation.sar.device import describe_device
from rfreport.evaluation.sar.exposure_checks import check_exposures
from rfreport.evaluation.sar.exposures import describe_exposures
from rfreport.rules.rulebook import Rulebook
from tests.evaluation.sar.one_band import DAY, csv
from tests.job.making import write


def _lte(bandwidth_mhz, *channels, mode="QPSK"):
    return {"mode": mode, "bandwidth [MHz]": bandwidth_mhz, "rb_size": 1, "rb_offset": 0}, channels


# The cells of a band's usual signal, and its low, middle and high channel.
SIGNALS = {
    "WCDMA 2": ({"mode": "RMC"}, (9262, 9400, 9538)),
    "WCDMA 5": ({"mode": "RMC"}, (4132, 4182, 4233)),
    "WLAN 2.4": ({"mode": "802.11b"}, (1, 6, 11)),
    "WLAN 5.2": ({"mode": "802.11a"}, (36, 40, 48)),
    "WLAN 5.3": ({"mode": "802.11a"}, (52, 56, 64)),
    "Bluetooth": ({"mode": "GFSK"}, (0, 39, 78)),
    "LTE 2": _lte(20, 18700, 18900, 19100),
    "LTE 25": _lte(20, 26140, 26365, 26590),
    "LTE 12": _lte(10, 23060, 23095, 23130),
    "LTE 17": _lte(10, 23780, 23790, 23800),
    "LTE 85": _lte(10, 134052, 134092, 134132),
    "LTE 38": _lte(20, 37850, 38000, 38150),
    "LTE 41": _lte(20, 39750, 40620, 41490),
    "NR n38": _lte(20, 516000, 519000, 522000, mode="DFT-s-OFDM QPSK"),
    "NR n41": _lte(20, 501204, 518598, 535998, mode="DFT-s-OFDM QPSK"),
}
_UNITS = {"dbm": "power [dBm]", "mm": "distance [mm]", "mhz": "frequency [MHz]", "gain": "gain [dBi]"}
_UNITS |= {"bandwidth": "bandwidth [MHz]", "tune_up": "tune_up [dBm]", "duty": "duty_cycle [%]"}
PHONE, PHABLET, TABLET = (140, 70, 8), (165, 75, 8), (250, 170, 8)


def _cells(cells):
    return {_UNITS.get(name, name): value for name, value in cells.items()}


def limit(band, dbm, **cells):
    """One row of tune_up."""
    mode = SIGNALS[band][0]["mode"] if band in SIGNALS else "FM"
    return [("tune_up", {"band": band, "mode": mode, "tune_up [dBm]": dbm, "gain [dBi]": 0} | _cells(cells))]


def power(band, dbm, **cells):
    """One row of conducted_power, by default on the middle channel."""
    signal, channels = SIGNALS.get(band, ({"mode": "FM"}, (1, 1, 1)))
    return [("conducted_power", {"band": band, **signal, "channel": channels[1], "power [dBm]": dbm} | _cells(cells))]


def radio(band, dbm, **cells):
    """A tune-up limit and its powers. The usual signal is at the limit on the middle channel, and the rest is lower."""
    signal, channels = SIGNALS[band]
    rows = limit(band, dbm, **cells)
    cells.pop("gain", None)
    for channel, less_db in zip(channels, (0.2, 0, 0.3), strict=True):
        rows += power(band, round(dbm - less_db, 2), channel=channel, **cells)
        if "rb_size" in signal:
            half = cells.get("bandwidth", signal["bandwidth [MHz]"]) * 5 // 2
            rows += power(band, round(dbm - less_db - 1, 2), channel=channel, rb_size=half, **cells)
    return rows


def scan(band, position, sar, exposure="body", **cells):
    """One row of sar, in contact. With the powers of `radio`, its reported SAR is `sar`."""
    signal, channels = SIGNALS.get(band, ({"mode": "FM"}, (1, 1, 1)))
    row = {"date": DAY, "band": band, **signal, "channel": channels[1], "exposure": exposure, "position": position}
    row |= {"distance [mm]": 0, "drift [dB]": 0, "sar_10g" if exposure == "extremity" else "sar_1g": sar}
    if band.startswith(("WLAN", "Bluetooth")):
        row["duty_cycle [%]"] = 100
    return [("sar", row | _cells(cells))]


def lte_scans(band, position, sar, exposure="body", **cells):
    """The scans with 1 RB, which has this SAR, and with 50 % RB, which has a low one."""
    half = SIGNALS[band][0]["bandwidth [MHz]"] * 5 // 2
    return scan(band, position, sar, exposure, **cells) + scan(band, position, 0.1, exposure, rb_size=half, **cells)


def aggregation(combination, link, dbm, without_dbm, band="LTE 2", **cells):
    """One row of carrier_aggregation."""
    row = {"combination": combination, "link": link, "band": band, "channel": SIGNALS[band][1][1]}
    return [("carrier_aggregation", row | {"power [dBm]": dbm, "power_without_ca [dBm]": without_dbm} | cells)]


def depths(**by_antenna):
    """The key `antennas`, from distances in mm."""
    return {"antennas": {name: {at: f"{mm} mm" for at, mm in own.items()} for name, own in by_antenna.items()}}


def _job(folder, rows, exposures=None, kind="other", size=None, sar=None, **keys):
    """Load a job with these rows. Unless `exposures` says otherwise, only the back is tested, at 5 mm."""
    device = {"model": "M1", **keys.pop("device", {})}
    if size:
        device["dimensions"] = dict(zip(("length", "width", "thickness"), (f"{mm} mm" for mm in size), strict=True))
    if exposures is None:
        exposures = {"body": {"distance": "5 mm", "positions": ["Back"]}}
    job = {"format": 1, "report": {"number": "R-1"}, "device": device, "rules": {"fcc": "kdb447498-d01v06"}}
    job |= {"simultaneous": [], "sar": {"device_type": kind, "exposures": exposures, **(sar or {})}, **keys}
    files = {f"{table}.csv": csv([row for name, row in rows if name == table]) for table, _ in rows}
    return load_job(write(folder, files | {"job.yaml": json.dumps(job, indent=1)}))


def planned(*arguments, **keys):
    """Evaluate such a job."""
    return evaluate(_job(*arguments, **keys))


def declared(*arguments, **keys):
    """Run only the checks of job.yaml, of aggregation and of the powers' channels, which is ten times as fast."""
    job, book = _job(*arguments, **keys), Rulebook()
    device = describe_device(job, job.config.sar, book)
    exposures = describe_exposures(job, book, device)
    aggregations, log = assess_aggregation(job, book, device)
    log.include(check_exposures(job, book, exposures), check_declarations(job, book, exposures))
    tuned = [resolve(log, device.bands[row.band], row) for row in job.conducted_power]
    return SimpleNamespace(
        findings=log.findings(),
        carrier_aggregation=aggregations.rows,
        channels=[(each.signal.channel, each.frequency_mhz) for each in tuned],
        rules=log.rules_relied_on,
    )


def to_scan(results, *fields):
    """These fields of each required scan, but for repeats and holder checks; with one field, its bare values."""
    required = [row for row in results.plan if row.status == "required" and not row.purpose]
    rows = {tuple(getattr(row, name) for name in fields) for row in required}
    return {row[0] for row in rows} if len(fields) == 1 else rows


def found(results, cause):
    """The findings whose cause starts with these words, and that no deviation accepts."""
    return [each for each in results.findings if each.cause.startswith(cause) and not each.accepted]


def severity_of(results, cause):
    """The severity of the findings with this cause; None if there are none."""
    (severity,) = {str(each.severity) for each in found(results, cause)} or {None}
    return severity


def deviation(code, **keys):
    return {"code": code, "reason": "Agreed with the certification body.", **keys}
