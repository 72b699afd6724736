"""Install Pango, which WeasyPrint draws text with, or say how to."""

import os
import shutil
import subprocess
import sys

from rfreport.render.pango import DEBIAN_PACKAGES, HOW_TO_INSTALL


def works() -> bool:
    return subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True).returncode == 0


def install() -> None:
    if shutil.which("apt-get"):
        as_root = [] if os.geteuid() == 0 else ["sudo"]
        if as_root and not shutil.which("sudo"):
            return
        subprocess.run([*as_root, "apt-get", "update", "-qq"])
        subprocess.run([*as_root, "apt-get", "install", "-y", "-qq", *DEBIAN_PACKAGES])
    elif shutil.which("brew"):
        subprocess.run(["brew", "install", "pango"])


if __name__ == "__main__" and not works():
    print("Installing Pango, which draws the text of the PDF.", flush=True)
    install()
    if not works():
        sys.exit(HOW_TO_INSTALL)
