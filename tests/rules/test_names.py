"""What the names of modes and positions say, as labs spell them."""

import pytest

from rfreport.rules.sar.positions import without_accessory
from rfreport.rules.technologies import gsm, wlan_modes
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
