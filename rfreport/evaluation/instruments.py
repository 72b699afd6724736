"""Finds the instruments that the system checks and the printouts name, by id, model or serial number."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.scans import Check, Scan
from rfreport.evaluation.wording import frequency_range, plain
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.rows import EquipmentRow
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import dipole_range_mhz

ADD_IT = "Add it, with its calibration, to the lab's equipment table."


class Kind(StrEnum):
    """The instruments that a measurement can name."""

    DIPOLE = "dipole"
    PROBE = "probe"
    ELECTRONICS = "electronics"
    FIELD_METER = "field meter"  # for the readings of the fields table
    ANTENNA = "antenna"  # can take those readings too


_NAMED_BY_SERIAL = (Kind.DIPOLE, Kind.PROBE, Kind.ELECTRONICS)
_WORDS = {
    Kind.DIPOLE: re.compile(r"dipole|validation kit|^d\d+(ghz)?v\d|^(cla|sid|swg)[ -]?\d"),
    Kind.PROBE: re.compile(r"probe"),
    Kind.FIELD_METER: re.compile(
        r"field|exposure|\b(emf|ehp|elt|nbm|srm|magpy)|gauss|tesla|magnetometer|isotropic"
        r"|(radiation|survey) (meter|monitor)|(magnetic|electric|broadband) probe"
    ),
    Kind.ANTENNA: re.compile(r"horn|loop|biconical|log.?per|(?<!dipole )antenna"),
    Kind.ELECTRONICS: re.compile(r"dae|electronics"),
}
_TRADE_WORDS = {Kind.DIPOLE: "dipole", Kind.PROBE: "probe", Kind.ELECTRONICS: "DAE"}
_SAR_PROBE = re.compile(r"dosimetric.*(field|probe|sensor)|\be[xst]\d(dv\d)?|^sse\d|^epgo|^csar3d")
_SERIAL_OF_SAR_PROBE = re.compile(r"\d\d/\d\d ?ep(go?)? ?\d", re.IGNORECASE)  # MVG's, as in SN 45/15 EPGO281
_FIELD_PROBE_MAKER = re.compile(r"narda|lindgren|holaday|wavecontrol", re.IGNORECASE)  # they make no SAR probes
_OTHER_PROBE = re.compile(
    r"dielectric|permittivity|\bdak|85070|n1501|coax|ocpg?\b|liquid|temperature|thermo"  # for the liquid
    r"|align|light|position|holder|\bstand\b|probe (mount|cover|extension|amplifier|calibration kit)"  # its fittings
    r"|h-field|magnetic|current|voltage|oscilloscope|broadband|near.?field probe"
    r"|\bhac\b|\b(e[rf]|h)3dv|eumm|mm.?wave"  # for hearing aids and power density, from the makers of SAR probes
)
# The makers of field meters sell these too. After a word such as `with`, they only come with the instrument.
_ACCESSORY = re.compile(
    r"^(?!.*\b(with|and|incl|on|alone)\b).*"
    r"\b(attenuator|coupler|cable|chamber|room|turn ?table|mast|tower|tripod|stand|holder|software)s?\b"
)
_SERIAL_IN_CELL = re.compile(r"\bs/?n(?![a-z])\W*(\w.*)", re.IGNORECASE)
# Certificates put more before the number: the model, as in `EX3DV4 - SN:3928`, or a week, as in `SN 45/15 EPGO281`.
_BEFORE_SERIAL = re.compile(
    r"^(?:(?:e[xst]3(?:dv\d)?|dae\d|d\d+(?:ghz)?v\d)\W+)?(?:(?:s/?n|no\b)\W*)?(?:\d\d/\d\d ?(?=[a-z]))?", re.IGNORECASE
)


@dataclass(frozen=True)
class Inventory:
    """The calibrations of each instrument, by its id. `own` are the ids in the job's own equipment table."""

    calibrations: Mapping[str, Sequence[EquipmentRow]]
    own: tuple[str, ...]

    def is_kind(self, name: str, kind: Kind) -> bool:
        """Whether an instrument's description or model says that it is of this kind."""
        row = self.calibrations[name][0]
        texts = [text.casefold() for text in (row.description, row.model) if text]
        is_for_sar = any(_SAR_PROBE.search(text) for text in texts) or _SERIAL_OF_SAR_PROBE.search(row.serial or "")
        if kind in (Kind.PROBE, Kind.FIELD_METER) and is_for_sar:
            return kind is Kind.PROBE
        if kind in (Kind.FIELD_METER, Kind.ANTENNA) and any(_ACCESSORY.search(text) for text in texts):
            return False
        if kind in (Kind.PROBE, Kind.FIELD_METER) and _FIELD_PROBE_MAKER.search(row.manufacturer or ""):
            return kind is Kind.FIELD_METER
        if kind is Kind.PROBE and any(_OTHER_PROBE.search(text) for text in texts):
            return False
        return any(_WORDS[kind].search(text) for text in texts)

    def of_kind(self, kind: Kind) -> list[str]:
        """The ids of the instruments of this kind."""
        return [name for name in self.calibrations if self.is_kind(name, kind)]

    def with_serial(self, serial: str, kind: Kind | None = None) -> list[str]:
        """The ids of the instruments with this serial number.

        A maker numbers each kind from the start, so with a `kind` one that is known to be of another is not meant.
        """
        wanted = _serial_key(serial)
        names = [name for name, rows in self.calibrations.items() if wanted in map(_serial_of, rows) and wanted]
        if kind is None:
            return names
        of_no_kind = [name for name in names if not any(self.is_kind(name, other) for other in _NAMED_BY_SERIAL)]
        return [name for name in names if self.is_kind(name, kind)] or of_no_kind


@dataclass(frozen=True, order=True)
class Use:
    """The instrument with this id was used on this day. `serial` is set where a measurement gives it."""

    id: str
    date: dt.date | None
    serial: str = ""

    def is_of(self, row: EquipmentRow) -> bool:
        """Whether a calibration can be that of this instrument. Rows with one id may be of several serial numbers."""
        return not self.serial or _serial_of(row) in ("", self.serial)


def inventory_of(job: Job) -> Inventory:
    """The lab's instruments, with those of the job's own table added.

    An instrument that both list, under one id or with one model and serial number, has the calibrations of both.
    """
    calibrations: dict[str, list[EquipmentRow]] = {}
    if job.lab:
        calibrations = group_by(job.lab.equipment, lambda row: row.id)
    ids = {_identity(rows[0]): name for name, rows in calibrations.items() if rows[0].serial}
    own = []
    for name, rows in group_by(job.equipment, lambda row: row.id).items():
        own.append(ids.get(_identity(rows[0]), name))
        known = [row for row in calibrations.get(own[-1], []) if _serial_of(row) == _serial_of(rows[0])]
        periods = {(row.calibrated, row.due) for row in known}
        calibrations[own[-1]] = known + [row for row in rows if (row.calibrated, row.due) not in periods]
    return Inventory(calibrations, tuple(own))


def words_for(row: EquipmentRow) -> tuple[str, ...]:
    """The words by which a sentence can name an instrument: its id, model or serial number, or what it is."""
    # The last word of a description says what the instrument is, as in `Power sensor (50 MHz)`.
    noun = re.findall(r"[^\W\d_]+", row.description.partition("(")[0])[-1:]
    text = f"{row.description} {row.model}".casefold()
    trade_words = [word for kind, word in _TRADE_WORDS.items() if _WORDS[kind].search(text)]
    words = (row.id, row.model, row.serial, *noun, *trade_words)
    # A number such as 12 would be found in any date.
    return tuple(word for word in words if word and not re.fullmatch(r"\w|\d\d", word))


def uses_in_measurements(
    log: FindingLog, inventory: Inventory, listed: Sequence[str], scans: Sequence[Scan], checks: Sequence[Check]
) -> list[Use]:
    """Each use of a dipole, a probe or the electronics. An instrument that the tables lack is flagged."""
    uses: list[Use] = []

    def note(day: dt.date | None, names: list[str], serials: set[str]) -> None:
        # Of several instruments that fit, those that the job lists are meant.
        for name in [name for name in names if name in listed] or names:
            own = serials.intersection(map(_serial_of, inventory.calibrations[name])) or {""}
            uses.extend(Use(name, day, serial) for serial in own)

    for check in checks:
        words = (*_words_of(check.row.dipole), getattr(check.printout, "dipole_serial", None))
        note(check.record.date, _dipoles_of(log, inventory, check), set(map(_serial_key, words)) - {""})
    measurements: list[Scan | Check] = [*scans, *checks]
    unknown: dict[tuple[Kind, str], list[Scan | Check]] = {}
    for each in measurements:
        for kind in (Kind.PROBE, Kind.ELECTRONICS):
            printed, typed = _serials_of(each, kind)
            if typed and printed and _serial_key(typed) != _serial_key(printed):
                _flag_mismatch(log, each, kind, typed, printed)
            for serial in filter(None, dict.fromkeys((printed, typed))):
                names = inventory.with_serial(serial, kind)
                note(each.record.date, names, {_serial_key(serial)})
                if not names:
                    unknown.setdefault((kind, serial), []).append(each)
    for kind in (Kind.PROBE, Kind.ELECTRONICS):
        silent = [scan for scan in scans if not any(_serials_of(scan, kind))]
        for day, check in _checks_before(log.book, silent, checks):
            for serial in filter(None, _serials_of(check, kind)):
                note(day, inventory.with_serial(serial, kind), {_serial_key(serial)})
    _flag_unknown_serials(log, unknown)
    return uses


def _serials_of(each: Scan | Check, kind: Kind) -> tuple[str | None, str | None]:
    """The serial number of the probe or the electronics on a measurement's printout, and that in its row."""
    return getattr(each.printout, f"{kind}_serial", None), getattr(each.row, f"{kind}_serial", None)


def _checks_before(book: Rulebook, scans: Sequence[Scan], checks: Sequence[Check]) -> Iterator[tuple[dt.date, Check]]:
    """Pair the day of each scan with the system checks whose probe and electronics the scan was made with.

    Those are the last up to that day, near its frequency if there are any, as a lab may run two systems side by side.
    """
    within_mhz = book["sar-validation-window"]["within_mhz"]
    dated = [(check.record.date, check) for check in checks if check.record.date]
    for day, mhz in {(scan.record.date, scan.record.frequency_mhz or 0) for scan in scans if scan.record.date}:
        earlier = [(date, check) for date, check in dated if date <= day]
        near = [
            (date, check) for date, check in earlier if not above(abs(check.record.frequency_mhz - mhz), within_mhz)
        ]
        last_day = max((date for date, _ in near or earlier), default=None)
        yield from ((day, check) for date, check in near or earlier if date == last_day)


def _flag_unknown_serials(log: FindingLog, unknown: Mapping[tuple[Kind, str], list[Scan | Check]]) -> None:
    for (kind, serial), users in unknown.items():
        # One finding for the instrument is enough, but a deviation for one row must not accept the others.
        if not any(deviation.code == "calibration-expired" for deviation in log.job.config.deviations):
            users = users[:1]
        for user in users:
            _flag_unknown(log, user, f"the {kind} with serial {serial}", serial)


def check_dipole_frequencies(log: FindingLog, inventory: Inventory, checks: Sequence[Check]) -> None:
    """A dipole radiates as its certificate says only near its own frequency."""
    for check in checks:
        models = [check.record.dipole, getattr(check.printout, "dipole_model", None)]
        models += [inventory.calibrations[name][0].model for name in _dipole_candidates(inventory, check)]
        ranges = {model: dipole_range_mhz(model) for model in models if model}
        known = {model: mhz for model, mhz in ranges.items() if mhz}
        frequency = check.record.frequency_mhz
        if known and not any(low <= frequency <= high for low, high in known.values()):
            model, (low, high) = next(iter(known.items()))
            cause = "A dipole does not suit the frequency of its system check"
            detail = (
                f"{model} serves from about {frequency_range(round(low), round(high))}, not at {plain(frequency)} MHz."
            )
            remedy = "Correct the dipole or the frequency, or run the check with the right dipole."
            log.flag("implausible", check.row, cause, detail, remedy, about=check.record, item=check.row.dipole)


def _serial_key(text: str | None) -> str:
    """`DAE4 - SN: 0522` and `522` are one serial number."""
    return name_key(_BEFORE_SERIAL.sub("", text or "")).removeprefix("sn").lstrip("0")


def _serial_of(row: EquipmentRow) -> str:
    return _serial_key(row.serial)


def _identity(row: EquipmentRow) -> tuple[str, str]:
    return name_key(row.model or ""), _serial_of(row)


def _words_of(cell: str | None) -> set[str]:
    """The whole cell and each of its words, as keys."""
    typed = cell or ""
    return {name_key(word) for word in (typed, *re.split(r"[\s,;/:()-]+", typed))} - {""}


def _dipole_candidates(inventory: Inventory, check: Check) -> list[str]:
    """The instruments whose id, model or serial number the row's dipole cell gives."""
    typed = check.row.dipole or ""
    words = _words_of(typed)
    by_name = [
        name for name, rows in inventory.calibrations.items() if words & {name_key(name), name_key(rows[0].model or "")}
    ]
    serials = set(map(_serial_key, words)) - {""}
    exact = [name for name in by_name if serials.intersection(map(_serial_of, inventory.calibrations[name]))]
    if by_name:
        return exact or by_name
    by_serial = {name for serial in sorted(serials) for name in inventory.with_serial(serial)}
    return sorted(name for name in by_serial if inventory.is_kind(name, Kind.DIPOLE)) or inventory.with_serial(typed)


def _dipoles_of(log: FindingLog, inventory: Inventory, check: Check) -> list[str]:
    typed, printout = check.row.dipole, check.printout
    names = _dipole_candidates(inventory, check)
    model, serial = getattr(printout, "dipole_model", None), getattr(printout, "dipole_serial", None)
    models = {name_key(inventory.calibrations[name][0].model or "") for name in names}
    if typed and model and name_key(model) not in name_key(typed) and name_key(model) not in models:
        _flag_mismatch(log, check, Kind.DIPOLE, typed, model)
    serial = serial or _unknown_serial_in(inventory, typed or "", names)
    if serial:
        exact = [name for name in inventory.with_serial(serial, Kind.DIPOLE) if name in names or not typed]
        names = exact or [name for name in names if not inventory.calibrations[name][0].serial]
    if not typed and not serial:
        names = [name for name in inventory.calibrations if _serves_at(inventory, name, check.record.frequency_mhz)]
    if names:
        return names
    if serial:
        _flag_unknown(log, check, f"the dipole {check.record.dipole} with serial {serial}", typed)
    else:
        cause = "A dipole is taken to be in calibration"
        detail = f"{check.record.dipole} is not in the lab's equipment table."
        log.flag("assumption", check.row, cause, detail, ADD_IT, about=check.record, item=typed)
        # It may well be the table's dipole for that frequency under another name, so that one must be in calibration.
        return [name for name in inventory.calibrations if _serves_at(inventory, name, check.record.frequency_mhz)]
    return []


def _unknown_serial_in(inventory: Inventory, cell: str, names: Sequence[str]) -> str | None:
    """The serial number in a cell such as `D1900V2 SN 503`, if the dipoles of that model all have other ones."""
    match = _SERIAL_IN_CELL.search(cell)
    rows = [row for name in names for row in inventory.calibrations[name]]
    if not match or not rows or any(_serial_of(row) in name_key(match[1]) for row in rows):
        return None
    # The table may give more than the number, as in `Kit-5d025`.
    if any(_serial_key(match[1]) in map(_serial_key, _words_of(row.serial)) for row in rows):
        return None
    return match[1]


def _serves_at(inventory: Inventory, name: str, frequency_mhz: float) -> bool:
    """Whether this is the dipole whose own frequency is that of a check that names none."""
    low, high = dipole_range_mhz(inventory.calibrations[name][0].model or "") or (0, 0)
    return low <= frequency_mhz <= high and (frequency_mhz > 4000 or abs((low + high) / 2 - frequency_mhz) < 1)


def _flag_mismatch(log: FindingLog, each: Scan | Check, kind: Kind, typed: str, printed: str) -> None:
    cause, remedy = f"A row's {kind} is not its printout's", "Correct the row, or name the right printout."
    detail = f"The row has {typed}, and {each.row.scan} has {printed}."
    log.flag("scan-mismatch", each.row, cause, detail, remedy, about=each.record, item=typed)


def _flag_unknown(log: FindingLog, each: Scan | Check, instrument: str, item: str | None) -> None:
    cause = "A measurement names an instrument with no calibration on record"
    detail = f"{each.row.scan or 'The row'} names {instrument}."
    log.flag("calibration-expired", each.row, cause, detail, ADD_IT, about=each.record, item=item)
