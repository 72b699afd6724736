"""Stage: nothing that job.yaml declares about antennas, ranges and bandwidths may drop out of the evaluation."""

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.antenna_names import antennas_in
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.duty import flag_not_applied
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sources import radio_names
from rfreport.evaluation.sources.receivers import is_receiving_antenna
from rfreport.evaluation.wording import frequency_range, listing, plain
from rfreport.job.density_rows import PowerDensityRow
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.rows import ChannelRow, SarRow
from rfreport.rules.bands import Band
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.technologies import TECHNOLOGIES, is_band_family, is_named_by, known_band

_NO_ANTENNA = "A band names no antenna"
_NAME_THE_ANTENNA = "Fill in the antenna column of the tune_up table."


def check_declarations(job: Job, book: Rulebook, exposures: Exposures) -> FindingLog:
    """Return the findings about antennas and bands that job.yaml and the tables describe differently."""
    log, device = FindingLog(job, book), exposures.device
    if exposures.depths:
        _flag_antennas_without_distances(log, exposures)
        _flag_bands_without_antenna(log, exposures)
    else:
        _flag_located_antennas_left_over(log, device)
    _flag_antennas_without_band(log, device)
    _flag_unknown_colocated_antennas(log, device)
    _check_band_families(log, device)
    for name, band in device.bands.items():
        log.rely_on(*device.technology(name).band_rules(band))
        _check_ranges(log, device, name)
        _check_widest_bandwidth(log, device, name)
        _check_frequency_against_name(log, device, name)
        _flag_unused_duty_cycle(log, device, name)
        _flag_if_across_the_end_of_sar(log, band)
    return log


def _flag_antennas_without_distances(log: FindingLog, exposures: Exposures) -> None:
    device = exposures.device
    for antenna in sorted({each.antenna for each in device.transmitters if each.antenna}):
        if name_key(antenna) not in exposures.depths and not antennas_in(antenna) <= exposures.depths.keys():
            cause, remedy = "An antenna is taken to lie at every surface", "Add its distances under sar.antennas."
            detail = f"{antenna} is not among {listing(device.sar.antennas)}."
            log.flag("assumption", log.key("sar", "antennas"), cause, detail, remedy, antenna=antenna)


def _flag_bands_without_antenna(log: FindingLog, exposures: Exposures) -> None:
    device, listed = exposures.device, listing(exposures.device.sar.antennas)
    unnamed = [each.band.name for each in device.transmitters if each.antenna is None]
    has_one_antenna = len(exposures.depths) == 1
    has_one_radio = len({band.technology for band in device.bands.values()}) == 1
    is_free = exposures.depths.keys().isdisjoint(_antennas_in_use(log, device))
    if not unnamed or (has_one_antenna and has_one_radio and is_free):
        return
    if not exposures.has_spare_antenna:
        taken = "at every surface"
    elif has_one_antenna:
        taken = f"on {listed}"
    else:
        taken = f"on the nearest of {listed}"
    detail = f"{listing(unnamed)}: taken to be {taken}."
    log.flag("assumption", log.key("sar", "antennas"), _NO_ANTENNA, detail, _NAME_THE_ANTENNA, band=unnamed)


def _antennas_in_use(log: FindingLog, device: Device) -> set[str]:
    """The name keys of the antennas that a band or a source is on. An antenna may also bear its source's name."""
    names = [each.antenna for each in device.transmitters]
    names += [name for case in log.job.source_cases for name in (case.name, case.declared.antenna)]
    names += [external.name for external in device.sar.external_transmitters]
    return {key for name in names if name for key in (name_key(name), *antennas_in(name))}


def _flag_located_antennas_left_over(log: FindingLog, device: Device) -> None:
    """Bands that name no antenna explain one antenna of `antenna_locations`. A further one may lack its radio."""
    unnamed, in_use = (
        [each.band.name for each in device.transmitters if not each.antenna],
        _antennas_in_use(log, device),
    )
    spare = [antenna for antenna in device.sar.antenna_locations if name_key(antenna) not in in_use]
    if unnamed and len(spare) > 1:
        detail = f"{listing(unnamed)}: taken to be all that transmits on {listing(spare)}."
        at = log.key("sar", "antenna_locations")
        log.flag("assumption", at, _NO_ANTENNA, detail, _NAME_THE_ANTENNA, band=unnamed)


def _flag_antennas_without_band(log: FindingLog, device: Device) -> None:
    """An antenna that job.yaml lists is one that transmits, unless the lab says otherwise."""
    if any(each.antenna is None for each in device.transmitters):
        return  # a band that names no antenna may be on any of them
    in_use = _antennas_in_use(log, device)
    for key, antennas in (("antennas", device.sar.antennas), ("antenna_locations", device.sar.antenna_locations)):
        for antenna in antennas:
            if name_key(antenna) in in_use or is_receiving_antenna(antenna):
                continue
            in_use.add(name_key(antenna))
            detail = f"No band or source is on {antenna}."
            remedy = "Add its bands to the tune_up table. If it only receives, remove it, or say so in a deviation."
            at = log.key("sar", key, antenna)
            log.flag("input-missing", at, "An antenna is not evaluated", detail, remedy, antenna=antenna)


def _flag_unknown_colocated_antennas(log: FindingLog, device: Device) -> None:
    """A misspelt antenna would stay a side of its own in SPLSR, where its SAR should be added to another's."""
    in_use = [each.antenna for each in device.transmitters] + [case.declared.antenna for case in log.job.source_cases]
    names = sorted({*filter(None, in_use), *device.sar.antennas})
    known = frozenset[str]().union(*map(antennas_in, names))
    for index, antennas in enumerate(device.sar.colocated):
        for antenna in (each for each in antennas if not antennas_in(each) <= known):
            cause, remedy = "A co-located antenna is not known", "Spell it as the antenna column of the tables does."
            detail = f"{antenna}; the job has {listing(names) or 'no named antenna'}."
            log.flag("input-missing", log.key("sar", "colocated", index), cause, detail, remedy, antenna=antenna)


def _check_band_families(log: FindingLog, device: Device) -> None:
    """A name such as `WLAN` adds no band to the job by itself, so the tables must have one."""
    places = {name: log.key("sar", "bands", name) for name in device.sar.bands}
    for exposure, condition in device.sar.exposures.items():
        places = dict.fromkeys(condition.bands, log.key("sar", "exposures", exposure, "bands")) | places
    for name, at in places.items():
        if not is_band_family(name):
            continue
        if not device.bands_named(name) and not _is_another_transmitter(log, device, name):
            cause, detail = "A group of bands is not evaluated", f"job.yaml names {name}, and no table has such a band."
            remedy = (
                f"Add its bands to the tune_up table. If a source is that radio, put {name} into the source's name. "
                "If the device has none, remove the name."
            )
            log.flag("input-missing", at, cause, detail, remedy, band=name)
        elif name in device.sar.bands:
            cause, detail = "The keys of a group of bands are not used", f"{name} stands for several bands."
            log.flag("unused-input", at, cause, detail, "Give the keys under the name of each band.", band=name)


def _is_another_transmitter(log: FindingLog, device: Device, family: str) -> bool:
    """Whether a source or an external transmitter is a radio of this family, by its name or else by its frequency."""
    names = [each.name for each in device.sar.external_transmitters]
    technologies = [each for each in TECHNOLOGIES if family in each.families]
    bands = [band for each in technologies for band in each.bands if is_named_by(band, family)]
    ranges = [(band.low_mhz, band.high_mhz) for band in bands]
    for case in log.job.source_cases:
        name = ", ".join(filter(None, (case.name, case.declared.band, case.row.mode if case.row else None)))
        names.append(name)
        is_in_range = radio_names.overlaps(ranges, case.frequency.low_mhz, case.frequency.high_mhz)
        if is_in_range and not radio_names.kinds_named_in(name):
            return True
    return family in names or any(each.is_mentioned_in(name) for each in technologies for name in names)


def _flag_if_across_the_end_of_sar(log: FindingLog, band: Band) -> None:
    """A radio with no channel plan is evaluated by SAR or by power density, so its lower channels would get neither."""
    highest = log.book["sar-limits"]["highest_mhz"]
    if not band.rasters and band.low_mhz <= highest < band.high_mhz:
        cause = "The lower channels of a radio get no SAR"
        detail = f"{band.name} is {frequency_range(band.low_mhz, band.high_mhz)}; SAR ends at {plain(highest)} MHz."
        remedy = "Give the channels below and above that frequency two band names, and use them in all tables."
        log.flag("input-missing", log.table("conducted_power"), cause, detail, remedy, band=band.name)


def _check_frequency_against_name(log: FindingLog, device: Device, name: str) -> None:
    """A radio with no channel plan has only its typed frequencies, and they decide on its test exclusion."""
    band = device.bands[name]
    if band.rasters or not band.high_mhz:
        return
    for row in device.rows.get(name, ()):
        mhz = getattr(row, "frequency_mhz", None)
        if mhz and (misfit := radio_names.misfit(name, mhz, mhz)):
            detail = f"{name} is at {plain(mhz)} MHz, and {misfit}."
            log.flag("implausible", row, radio_names.CAUSE, detail, radio_names.REMEDY)


def _flag_unused_duty_cycle(log: FindingLog, device: Device, name: str) -> None:
    """The duty cycle of a band that was scanned is judged with its scans."""
    support = device.support(name)
    if support.duty_cycle in (None, 1) or support.covered_by:
        return
    if not any(isinstance(row, SarRow | PowerDensityRow) for row in device.rows.get(name, ())):
        remedy = "If the radio is excluded only by its duty cycle, list it under sources in place of its rows."
        flag_not_applied(log, name, "test exclusion takes the tune-up limit as it is", remedy)


def _check_ranges(log: FindingLog, device: Device, name: str) -> None:
    whole = known_band(name)
    if whole is None or not device.support(name).ranges:
        return
    for part in device.parts(name):
        if not whole.holds(part):
            detail = (
                f"{name} is {frequency_range(whole.low_mhz, whole.high_mhz)}, "
                f"and does not hold {frequency_range(part.low_mhz, part.high_mhz)}."
            )
            at, cause = log.key("sar", "bands", name, "ranges"), "A range lies outside its band"
            log.flag("channel-mismatch", at, cause, detail, "Correct the range.", band=name)


def _check_widest_bandwidth(log: FindingLog, device: Device, name: str) -> None:
    """Testing starts from the largest bandwidth, so a table that lacks it would start from the wrong one."""
    rows = [row for row in device.rows.get(name, ()) if isinstance(row, ChannelRow)]
    widest = max((row.bandwidth_mhz for row in rows if row.bandwidth_mhz), default=None)
    if widest is None or device.support(name).bandwidths:
        return
    usual = device.technology(name).usual_widest_mhz(max(device.parts(name), key=lambda part: part.width_mhz), log.book)
    if usual is not None and above(usual, widest):
        cause = "The largest bandwidth in the tables is taken to be the device's largest"
        detail = f"{name} has {plain(widest)} MHz; the band allows {plain(usual)} MHz."
        remedy = "Measure the larger bandwidths, or list the device's own under sar.bands."
        log.rely_on("lte-bandwidths")
        log.flag("assumption", log.table("conducted_power"), cause, detail, remedy, rule="lte-bandwidths", band=name)
