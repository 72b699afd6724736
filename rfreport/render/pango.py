"""What to do where Pango, which WeasyPrint needs and pip cannot install, is missing."""

DEBIAN_PACKAGES = ("libpango-1.0-0", "libpangoft2-1.0-0", "libharfbuzz-subset0")
HOW_TO_INSTALL = f"""Pango, which draws the text of the PDF, is not installed. Install it and try again.
  Debian, Ubuntu:  sudo apt-get install {" ".join(DEBIAN_PACKAGES)}
  macOS:           brew install pango
                   export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:         install MSYS2 from msys2.org, and in its shell run
                   pacman -S mingw-w64-x86_64-pango"""
