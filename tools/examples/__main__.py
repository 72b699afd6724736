"""Makes every table, printout and picture of the invented examples anew. Their job.yaml and README stay."""

import shutil
from functools import partial

from rfreport.resources import EXAMPLES
from tools.examples import devices, dongle, stand_ins

MAKERS = {
    "lte-dongle": partial(dongle.make, as_typed=EXAMPLES / "lte-dongle-as-typed"),
    "handset": devices.make_handset,
    "tablet": devices.make_tablet,
    "starter-sar": devices.make_starter,
}

if __name__ == "__main__":
    stand_ins.logo(EXAMPLES / "lab-complete" / "logo.png")
    for name, make in MAKERS.items():
        for path in (EXAMPLES / name).iterdir():
            if path.is_dir():
                shutil.rmtree(path)
            elif path.suffix == ".csv":
                path.unlink()
        results = make(EXAMPLES / name)
        print(f"{name}: {results.verdict}, {len(results.sar)} scans, {len(results.findings)} findings")
