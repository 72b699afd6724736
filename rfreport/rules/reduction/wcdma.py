"""WCDMA: RMC 12.2 kbps first, and other modes by their power and adjusted SAR (KDB 941225 D01)."""

import re

from rfreport.rules.numbers import above, from_db
from rfreport.rules.reduction import general
from rfreport.rules.reduction.bench import Bench, by_mode, tune_up, why


def _likeness_to_rmc(mode: str) -> tuple[bool, ...]:
    """Labs also call RMC 12.2 kbps `Rel 99` or just `WCDMA`."""
    name = mode.casefold()
    return not re.search("hs[du]?pa|sub.?test", name), "rmc" in name, not re.search("amr|voice", name), "12.2" in name


def plan(bench: Bench) -> None:
    modes, margin = by_mode(bench.options), bench.book["radio-wcdma"]["margin_db"]
    threshold = bench.threshold("radio-wcdma", "above")
    primary = modes.pop(max(modes, key=lambda mode: (_likeness_to_rmc(mode), tune_up(modes[mode]))))
    for position in bench.positions:
        general.scan_channels(bench, primary, position, why("wcdma-first"))
        sar = bench.sar(primary, position)
        for options in modes.values():
            difference, strongest = tune_up(options) - tune_up(primary), bench.strongest(options)[0]
            if not above(difference, margin):
                bench.skip(strongest, position, why("wcdma-power", difference=difference, margin=margin))
            elif sar is not None:
                figures = {"sar": sar * from_db(difference), "threshold": threshold, "margin": margin}
                if above(figures["sar"], threshold):
                    general.scan_channels(bench, options, position, why("wcdma-other", **figures))
                else:
                    bench.skip(strongest, position, why("wcdma-adjusted", **figures))
