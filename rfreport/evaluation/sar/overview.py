"""Two tables that describe the plan as a whole: the device's bands, and the positions of each antenna."""

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar import reasons
from rfreport.evaluation.sar.conditions import Condition, Ground, Plan
from rfreport.evaluation.sar.device import mode_order
from rfreport.evaluation.sar_records import BandInfo, TestPosition
from rfreport.evaluation.wording import listing
from rfreport.job.density_rows import PowerDensityRow


def band_rows(plan: Plan) -> list[BandInfo]:
    """Return a row for each band, with the modes and bandwidths that job.yaml and the tables give it."""
    device, rows = plan.device, []
    for name, band in device.bands.items():
        support, module = device.support(name), device.module(name)
        signals = [power.signal for power in plan.powers.of_band(name)]
        if not signals:
            scans = [scan for each in plan.all_conditions if each.transmitter.band is band for scan in each.scans]
            signals = [scan.signal for scan in scans]
        modes = {
            *support.modes,
            *(each.mode for each in signals),
            *(row.mode for row in device.tune_up_rows(name, None)),
            *(row.mode for row in device.rows.get(name, ()) if isinstance(row, PowerDensityRow)),
        }
        bandwidths = {*support.bandwidths, *(each.bandwidth_mhz for each in signals if each.bandwidth_mhz)}
        covering = [large for small, large in plan.covering.items() if small.band is band]
        covering_names = {large.band.name if large else None for large in covering}
        rows.append(
            BandInfo(
                key=name,
                band=name,
                technology=band.technology,
                low_mhz=band.low_mhz,
                high_mhz=band.high_mhz,
                ranges_mhz=tuple((part.low_mhz, part.high_mhz) for part in device.parts(name)),
                tdd=band.tdd,
                power_class=support.power_class,
                modes=tuple(sorted(modes, key=mode_order)),
                bandwidths_mhz=tuple(sorted(bandwidths)),
                antennas=tuple(antenna for antenna in device.antennas[name] if antenna),
                module=(module.name or module.model or module.type) if module else None,
                covered_by=covering_names.pop() if len(covering_names) == 1 else None,
            )
        )
    return rows


def position_rows(plan: Plan) -> list[TestPosition]:
    """Return, for each antenna, the positions of each exposure, and whether any of its bands is tested there."""
    exposures, rows = plan.exposures, []
    for exposure, positions in exposures.positions.items():
        conditions = [each for each in plan.all_conditions if each.exposure == exposure]
        by_antenna = group_by(conditions, lambda each: each.transmitter.antenna)
        for antenna in sorted(by_antenna, key=lambda name: name or ""):
            for position in positions:
                here = [each for each in by_antenna[antenna] if position in each.distances]
                required = any(position not in each.left_out for each in here)
                rows.append(
                    TestPosition(
                        key=", ".join(filter(None, (exposure, antenna, position))),
                        exposure=exposure,
                        antenna=antenna,
                        position=position,
                        distance_mm=exposures.conditions[exposure].distance,
                        antenna_distance_mm=exposures.depth_mm(antenna, position),
                        required=required,
                        note=_note(here, position, required),
                    )
                )
    return rows


def _note(conditions: list[Condition], position: str, required: bool) -> str:
    left_out = [(each, each.left_out[position]) for each in conditions if position in each.left_out]
    if required:
        tested = {each.transmitter for each in conditions if position not in each.left_out}
        excluded = [each.transmitter for each, why in left_out if why.ground is Ground.EXCLUDED]
        names = [transmitter.band.name for transmitter in dict.fromkeys(excluded) if transmitter not in tested]
        if names:
            return f"Excluded by power for {listing(names)}."
        return ""
    # Its bands may be left out for different reasons, and each of those is given.
    notes = [reasons.note(why.reason) for _, why in left_out if why.ground is not Ground.COVERED]
    return " ".join(dict.fromkeys(notes))
