"""Test reduction: which scans a band needs. Each technology is a module with a function `plan(bench)`."""

from collections.abc import Callable

from rfreport.rules.reduction import bluetooth, general, gsm, lte, nr, wcdma, wlan
from rfreport.rules.reduction.bench import Bench

PROCEDURES: dict[str, Callable[[Bench], None]] = {
    "LTE": lte.plan,
    "NR": nr.plan,
    "WLAN": wlan.plan,
    "GSM": gsm.plan,
    "WCDMA": wcdma.plan,
    "Bluetooth": bluetooth.plan,
    "other": general.plan,
}
