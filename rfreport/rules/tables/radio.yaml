# Technologies other than LTE. SAR is in W/kg for 1 g.

radio-wlan:
  title: Wi-Fi test reduction and duty scaling
  document: KDB 248227 D01 v02r02
  status: confirmed
  values: {one_position_up_to: 0.4, enough_up_to: 0.8, more_above: 1.2}

radio-wlan-ofdm:
  title: Order and reduction of OFDM configurations, and of U-NII-1 and U-NII-2A
  document: KDB 248227 D01 v02r02
  status: unconfirmed

radio-gsm:
  title: GSM is tested at the slot count with the highest frame-averaged tune-up power
  document: KDB 941225 D01 v03r01
  status: unconfirmed

radio-wcdma:
  title: WCDMA is tested in RMC 12.2 kbps, and in other modes only by their power and adjusted SAR
  document: KDB 941225 D01 v03r01
  status: unconfirmed
  values: {margin_db: 0.25, above: 1.2}

radio-nr:
  title: NR FR1 is reduced as LTE is, starting from DFT-s-OFDM QPSK in the widest channel
  document: KDB 941225 D05 v02r05
  status: unconfirmed

radio-bluetooth:
  title: Bluetooth is tested in its highest-powered mode and scaled to 100 % duty
  document: TCB workshop, October 2016
  status: unconfirmed
