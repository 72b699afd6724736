"""The words by which labs mark a mode in which several chains transmit at once."""

import re

_MIMO = re.compile(
    r"""mimo
    | (?<![a-z]) (cdd|stbc|sdm|txbf|beamforming) (?![a-z])
    | (?<![\d.]) [2-8] [ ]? (tx | x[2-8](?!\d) | t[2-8]r | ss(?![a-z]))  # 2Tx, 2x2, 2T2R and 2SS
    | nss [ =]? [2-8]
    | (ant|antenna|chain|core) [ .]? \w [ ]? \+  # as in Chain 0+1
    """,
    re.IGNORECASE | re.VERBOSE,
)
# In `GPRS 2 Tx slots` the number counts time slots, and not chains.
_TIME_SLOTS = re.compile(r"slot|gprs|edge|gsm", re.IGNORECASE)


def is_mimo(mode: str) -> bool:
    """Whether the name of a mode says that several chains transmit, as `802.11n HT20 MIMO` and `11ac 2Tx` do."""
    return _MIMO.search(mode) is not None and _TIME_SLOTS.search(mode) is None
