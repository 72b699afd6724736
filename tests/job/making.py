"""Small job folders and files for the loader's tests."""

import io
from pathlib import Path

import openpyxl
import pytest
from PIL import Image

from rfreport.errors import InputError
from rfreport.job.load import load_job

HEAD = "format: 1\nreport: {number: R-1}\ndevice: {model: M1}\nrules: {fcc: kdb447498-d01v06}\n"
SAR_JOB = HEAD + "sar:\n  device_type: usb-dongle\n  exposures:\n    body: {distance: 5 mm}\n"
SAR_HEADER = "date,band,mode,channel,exposure,position,distance [mm],sar_1g [W/kg]"
SAR_ROW = "2024-03-27,LTE 2,QPSK,18900,body,Back,5,0.543"
LAB = "format: 1\nname: Test Lab\n"


def write(folder: Path, files: dict[str, str | bytes]) -> Path:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def load(folder, files):
    return load_job(write(folder, {"job.yaml": SAR_JOB, **files}))


def problems(folder, files) -> list[str]:
    with pytest.raises(InputError) as error:
        load(folder, files)
    return [str(problem) for problem in error.value.problems]


def problem(folder, files) -> str:
    (only,) = problems(folder, files)
    return only


def workbook(sheets, merges=(), edit=None) -> bytes:
    """`merges` and `edit` apply to every sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
        if edit:
            edit(sheet)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def picture(kind="PNG", colour="red", size=(160, 120)) -> bytes:
    stream = io.BytesIO()
    Image.new("RGB", size, colour).save(stream, kind)
    return stream.getvalue()


def printout(sar="0.812", date="2024-03-27", title="LTE Band 2 CH18900 QPSK BW 20 RB 50 RBoffset 24 back side 5 mm"):
    return f"""Test Laboratory: Test Lab   Date: {date}
{title}
DUT: Widget; Type: W1; Serial: 77
Communication System: UID 0, Generic; Frequency: 1880 MHz; Duty Cycle: 1:1
Medium parameters used: f = 1880 MHz; σ = 1.41 S/m; εr = 39.7; ρ = 1000 kg/m3
- Probe: EX3DV4 - SN1234; ConvF(8.1, 8.1, 8.1); Calibrated: 2023-11-02
- Sensor-Surface: 1.4mm (Mechanical Surface Detection)
- Electronics: DAE4 Sn567; Calibrated: 2023-10-30
Area Scan (8x12x1): Measurement grid: dx=15mm, dy=12mm
Maximum value of SAR (measured) = 0.95 W/kg
Zoom Scan (5x5x7)/Cube 0: Measurement grid: dx=8mm, dy=8mm, dz=5mm
Reference Value = 20.1 V/m; Power Drift = -0.07 dB
SAR(1 g) = {sar} W/kg; SAR(10 g) = 0.440 W/kg
Info: Interpolated medium parameters used for SAR evaluation.
Maximum value of SAR (measured) = 1.02 W/kg
"""
