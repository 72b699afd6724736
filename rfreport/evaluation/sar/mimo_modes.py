"""The words by which labs mark a mode in which several chains transmit at once."""

import re

from rfreport.rules.technologies.wlan_modes import standard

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
_ONE_CHAIN = re.compile(r"siso|(?<![\d.])1 ?(tx|x1|t[12]r)", re.IGNORECASE)
_BEFORE_MIMO = ("a", "b", "g")  # MIMO came with 802.11n
_ALSO_LATER = re.compile(r"[/,] ?(n|ac|ax|be)(?![a-z])", re.IGNORECASE)  # as in 802.11b/g/n


def is_mimo(mode: str) -> bool:
    """Whether the name of a mode says that several chains transmit, as `802.11n HT20 MIMO` and `11ac 2Tx` do."""
    return _MIMO.search(mode) is not None and _TIME_SLOTS.search(mode) is None


def may_be_mimo(wifi_mode: str) -> bool:
    """Whether the name of a Wi-Fi mode leaves room for several chains. `802.11g` and `802.11n SISO` do not."""
    if is_mimo(wifi_mode):
        return True
    is_early = standard(wifi_mode) in _BEFORE_MIMO and not _ALSO_LATER.search(wifi_mode)
    return not is_early and not _ONE_CHAIN.search(wifi_mode)
