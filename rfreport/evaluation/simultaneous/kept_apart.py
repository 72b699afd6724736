"""Radios that are each in some group, but in none together, although on most devices they are on at once.

That is how a job looks when a member has dropped out of one of its groups. It may also be true, so it is a warning.
"""

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.simultaneous.contributions import Contributions
from rfreport.evaluation.simultaneous.groups import Declared
from rfreport.evaluation.wording import listing

# Wi-Fi and Bluetooth are no such pair, because they often share a chip.
_USUAL_PARTNERS = (("WWAN", "WLAN"), ("WWAN", "Bluetooth"), ("WLAN", "WWAN"), ("Bluetooth", "WWAN"))
_REMEDY = "If they can transmit at once, list them in one group under simultaneous."


def flag_radios_kept_apart(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """Name each transmitter that shares no group with the radio that is usually on beside it."""
    for radio, partner in _USUAL_PARTNERS:
        apart = {
            exposure: _kept_apart(radio, partner, exposure, declared, contributions)
            for exposure in contributions.positions
            if (exposure, partner) != ("hotspot", "WLAN")  # that has a stricter check of its own
        }
        exposures = [exposure for exposure, transmitters in apart.items() if transmitters]
        if exposures:
            names = sorted({each.name for transmitters in apart.values() for each in transmitters})
            cause = "Two radios are taken never to transmit together"
            detail = f"For {listing(exposures)}, no group has {partner} with {listing(names)}."
            log.flag("assumption", log.key("simultaneous"), cause, detail, _REMEDY, exposure=exposures)


def _kept_apart(
    radio: str, partner: str, exposure: str, declared: Declared, contributions: Contributions
) -> set[Transmitter]:
    """A radio that is in no group of this exposure has a finding of its own, or is declared to stand alone."""
    together = declared.grouped_with(contributions.transmitters_of(partner, exposure), exposure)
    if not together:
        return set()
    own = set(contributions.transmitters_of(radio, exposure))
    summed = own & together
    grouped = own & declared.grouped_with(own, exposure)
    return {each for each in grouped - summed if contributions.covering(each) not in summed}
