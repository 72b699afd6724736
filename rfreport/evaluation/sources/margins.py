"""What a calculated power density allows: the minimum separation distance, and the maximum antenna gain."""

from dataclasses import replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import serves_phones
from rfreport.evaluation.records import ApertureRegion, Exposure
from rfreport.evaluation.sources.exposure import traces_of, verdict_of
from rfreport.evaluation.sources.powers import PoweredSource
from rfreport.evaluation.wording import fixed, plain, short
from rfreport.job.names import recognised_band
from rfreport.rules.apertures import Dish, Region
from rfreport.rules.numbers import above, to_db
from rfreport.rules.regulators import Assessment, DensityUnit, Emitter, RadiatedLimit, Regulator, Situation
from rfreport.rules.regulators.route import compliance_distance_cm, dishes_of

ENVIRONMENTS = ("general", "occupational")


def density_limits(regulator: Regulator, assessment: Assessment) -> dict[str, float]:
    """Return the limit on power density for the public and for workers, where the regulator has each."""
    limits = {}
    for environment in ENVIRONMENTS if assessment.evaluation else ():
        situation = replace(assessment.situation, environment=environment)
        if outcome := regulator.assess(assessment.emitter, situation).evaluation:
            limits[environment] = outcome.strictest_limit
    return limits


def band_limit(source: PoweredSource, regulator: Regulator, situation: Situation) -> RadiatedLimit | None:
    """Return the limit on radiated power of the source's band, or of the band that it is named after."""
    band = source.declared.band or recognised_band(source.name)
    if band is None:
        return None
    return regulator.radiated_limit(band, source.record.high_mhz, not regulator.is_mobile(situation))


def with_margins(
    row: Exposure, source: PoweredSource, regulator: Regulator, situation: Situation, limits: dict[str, float]
) -> Exposure:
    """Return the row of a calculated power density with its distances and gains. `limits` are by environment."""
    emitter, limit = source.emitter, limits[situation.environment]
    assert emitter is not None and emitter.eirp_mw is not None
    distances = {name: compliance_distance_cm(emitter, each, regulator.book) for name, each in limits.items()}
    row = replace(
        row,
        min_distance_cm=distances[situation.environment],
        public_distance_cm=distances.get("general"),
        worker_distance_cm=distances.get("occupational"),
    )
    unit = regulator.density_unit
    if emitter.aperture:  # it has no maximum gain, since another gain means another dish
        return _traced(row, source, _dish_formulas(emitter, regulator, situation.distance_mm, row))
    eirp, limit_text = _power_text(unit, emitter.eirp_mw, emitter.reflection), unit.density_text(limit)
    sphere = f"4π × ({unit.length_text(situation.distance_mm)})²"
    formulas = {
        "value": f"{eirp} / ({sphere}) = {unit.density_text(row.value)}",
        "min_distance_cm": f"√({eirp} / (4π × {limit_text})) = {short(distances[situation.environment])} cm",
    }
    if source.eirp_stands_in:
        return _traced(row, source, formulas)
    gain_dbi = to_db(emitter.eirp_mw / emitter.feed_mw) + to_db(limit / row.value)
    feed = _power_text(unit, emitter.feed_mw, emitter.reflection)
    formulas["max_gain_dbi"] = f"10 log({limit_text} × {sphere} / {feed}) = {fixed(gain_dbi, 2)} dBi"
    row = _traced(replace(row, max_gain_dbi=gain_dbi, allowed_gain_dbi=gain_dbi), source, formulas)
    return _with_band_gain(row, source, regulator, situation)


def _with_band_gain(row: Exposure, source: PoweredSource, regulator: Regulator, situation: Situation) -> Exposure:
    limit = band_limit(source, regulator, situation)
    if limit is None or source.emitter is None or row.max_gain_dbi is None:
        return row
    limit_dbm, burst_dbm = to_db(limit.eirp_mw), to_db(source.emitter.feed_mw / source.record.duty_cycle)
    gain_dbi = limit_dbm - burst_dbm
    formula = f"{fixed(limit_dbm, 2)} dBm EIRP − {fixed(burst_dbm, 2)} dBm = {fixed(gain_dbi, 2)} dBi"
    row = replace(row, band_limit=limit.text, band_gain_dbi=gain_dbi, allowed_gain_dbi=min(row.max_gain_dbi, gain_dbi))
    return _traced(row, source, {"band_gain_dbi": formula}, regulator.book.cite(limit.rule))


def _traced(row: Exposure, source: PoweredSource, formulas: dict[str, str], rule: str | None = None) -> Exposure:
    return replace(row, traces={**row.traces, **traces_of(formulas, rule or row.rule, source.at)})


def _power_text(unit: DensityUnit, power_mw: float, reflection: float) -> str:
    if reflection == 1:
        return unit.power_text(power_mw)
    return f"({plain(reflection)} × {unit.power_text(power_mw)})"


def _dish_formulas(emitter: Emitter, regulator: Regulator, distance_mm: float, row: Exposure) -> dict[str, str]:
    dish = max(dishes_of(emitter, regulator.book), key=lambda dish: dish.highest_from_w_m2(distance_mm))
    if above(dish.highest_from_w_m2(distance_mm), dish.density_w_m2(distance_mm)):
        distance_mm = dish.far_field_start_mm
    formula = _region_formula(dish, dish.region_at(distance_mm), distance_mm, regulator.density_unit)
    if emitter.reflection != 1:
        formula = f"{plain(emitter.reflection)} × {formula}"
    return {
        "value": f"{formula} = {regulator.density_unit.density_text(row.value)}",
        "min_distance_cm": f"by the formula of each region: {short(row.min_distance_cm or 0)} cm",
    }


def _region_formula(dish: Dish, region: Region, distance_mm: float, unit: DensityUnit) -> str:
    power, diameter = unit.power_text(dish.power_mw), unit.length_text(dish.diameter_mm)
    near_field, distance = (
        f"16 × {short(dish.efficiency)} × {power} / (π × ({diameter})²)",
        unit.length_text(distance_mm),
    )
    return {
        Region.SURFACE: f"4 × {power} / (π × ({diameter} / 2)²)",
        Region.NEAR_FIELD: near_field,
        Region.TRANSITION: f"{near_field} × {unit.length_text(dish.near_field_end_mm)} / {distance}",
        Region.FAR_FIELD: f"{unit.power_text(dish.eirp_mw)} / (4π × ({distance})²)",
    }[region]


def aperture_regions(source: PoweredSource, regulator: Regulator, limit: float) -> list[ApertureRegion]:
    """Return the highest power density in each region of a dish, at the worse end of its range."""
    assert source.emitter is not None
    dishes = dishes_of(source.emitter, regulator.book)
    if not dishes:
        return []
    dish, rows = max(dishes, key=lambda dish: dish.near_field_w_m2), []
    near_end, far_start = dish.near_field_end_mm, dish.far_field_start_mm
    for region, start_mm, end_mm, density in (
        (Region.SURFACE, 0.0, 0.0, dish.surface_w_m2),
        (Region.NEAR_FIELD, 0.0, near_end, dish.near_field_w_m2),
        (Region.TRANSITION, near_end, far_start, dish.near_field_w_m2),
        (Region.FAR_FIELD, far_start, None, dish.density_w_m2(far_start)),
    ):
        value, rule = density * source.emitter.reflection, regulator.book.cite("fcc-aperture")
        rows.append(
            ApertureRegion(
                key=f"{source.label}, {regulator.name}, {region}",
                traces=traces_of(
                    {"value": _region_formula(dish, region, start_mm, regulator.density_unit)}, rule, source.at
                ),
                source=source.name,
                case=source.label,
                regulator=regulator.key,
                region=region.value,
                frequency_mhz=dish.frequency_mhz,
                efficiency=dish.efficiency,
                from_mm=start_mm,
                to_mm=end_mm,
                value=value,
                limit=limit,
                verdict=verdict_of(not above(value, limit), True),
            )
        )
    return rows


def flag_radiated_power(log: FindingLog, source: PoweredSource, regulator: Regulator, situation: Situation) -> None:
    """Hold the declared gain against the band's limit on radiated power."""
    limit, record = band_limit(source, regulator, situation), source.record
    if limit is None or record.eirp_mw is None:
        return
    log.rely_on(limit.rule)
    burst_mw = record.eirp_mw / record.duty_cycle
    if not above(burst_mw, limit.eirp_mw):
        return
    detail = (
        f"{source.label}, {regulator.name}: {fixed(to_db(burst_mw), 2, to_db(limit.eirp_mw))} dBm EIRP is "
        f"{short(to_db(burst_mw / limit.eirp_mw))} dB over {limit.text}."
    )
    code, remedy = "limit-exceeded", "Lower the antenna gain or the power. For a fixed station, set device.fixed."
    # The limits are for mobile equipment, and some are for a part of the bandwidth only.
    is_station = log.job.config.device.fixed or serves_phones(log.job.config)
    is_certain = source.declared.band and not limit.is_per_bandwidth and not is_station
    if not is_certain or regulator.book.look_up(limit.rule).status != "confirmed":
        code, remedy = "assumption", "Confirm that the radio test report shows the limit to be met, or lower the gain."
    cause = "The radiated power is over the band's limit"
    log.flag(code, source.at, cause, detail, remedy, rule=limit.rule, source=source.name)
