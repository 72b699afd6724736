"""What the names of bands, modes, exposures and positions say, as labs spell them."""

import pytest

from rfreport.rules.bands import Band
from rfreport.rules.sar.device_types import HANDSET
from rfreport.rules.sar.limits import averaging_mass
from rfreport.rules.sar.positions import has_headset, position_key, without_accessory
from rfreport.rules.technologies import Technology, gsm, known_band, technology_named, wlan_modes
from tests.rules.reduction.benches import bench, open_signals


@pytest.mark.parametrize(
    ("mode", "standard"),
    [("802.11nHT20", "n"), ("802.11acVHT80", "ac"), ("802.11beEHT20", "be"), ("Chain B 11g", "g"), ("CCK 11Mbps", "b")],
)
def test_the_letters_after_802_11_give_the_standard(mode, standard):
    assert wlan_modes.standard(mode) == standard


@pytest.mark.parametrize("dsss", ["802.11b", "Ant A 802.11b", "802.11bDSSS"])
def test_802_11b_is_scanned_first_even_at_a_lower_power(dsss):
    made = bench("WLAN 2.4", {(dsss, 6): 15, ("802.11g", 6): 17}, tune_up={dsss: 16, "802.11g": 18})
    assert open_signals(made) == {(dsss, 6)}


@pytest.mark.parametrize(("mode", "slots"), [("GPRS 4", 4), ("GPRS 8", None), ("EDGE 12", None), ("GPRS 8 (1 Tx)", 1)])
def test_a_multislot_class_is_not_a_slot_count(mode, slots):
    assert gsm.slots(mode) == slots


@pytest.mark.parametrize("position", ["Back", "Back + Belt clip", "Back with belt clip", "Back With Headset"])
def test_a_position_with_an_accessory_is_at_the_same_surface(position):
    assert without_accessory(position) == "Back"


def test_a_position_with_a_headset_and_the_bottom_face_of_a_tablet():
    assert [has_headset(name) for name in ("Back + Headset", "Back with headset", "Back")] == [True, True, False]
    assert position_key("Bottom face") != position_key("Bottom edge") == position_key("Bottom")


def test_what_the_name_of_an_exposure_brings_with_it():
    assert [HANDSET.usual_positions(name)[:2] for name in ("head", "face", "body")] == [
        ("Left Cheek", "Left Tilt"),
        ("Front",),
        ("Front", "Back"),
    ]
    assert [averaging_mass(name) for name in ("body", "extremity")] == ["1g", "10g"]


@pytest.mark.parametrize(
    ("key", "band"),
    [("wcdmaii", "WCDMA 2"), ("umts850", "WCDMA 5"), ("wcdma19", "WCDMA 19"), ("wcdma800", None), ("wcdmavii", None)],
)
def test_a_band_of_wcdma_goes_by_its_number_or_its_frequency(key, band):
    assert technology_named("WCDMA").read_band_name(key) == band


def test_a_technology_with_no_spellings_of_its_own_knows_the_names_of_its_bands():
    class Dect(Technology):
        bands = (Band("DECT 1.9", "DECT", 1920, 1930),)

    assert [Dect().read_band_name(key) for key in ("dect1.9", "dect")] == ["DECT 1.9", None]


def test_lte_39_is_a_tdd_band_and_lte_20_is_not():
    assert [known_band(name).tdd for name in ("LTE 39", "LTE 20")] == [True, False]
