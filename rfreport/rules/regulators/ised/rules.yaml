# Frequencies are in MHz and distances in mm. A row of `bands` gives factor × f^power from `low` to `high`.

ised-sar-issue5:
  title: SAR exemption limits, in mW
  document: RSS-102 Issue 5
  clause: 2.5.1, Table 1
  status: confirmed
  values:
    distances_mm: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]
    rows:
      - {mhz: 300, mw: [71, 101, 132, 162, 193, 223, 254, 284, 315, 345]}
      - {mhz: 450, mw: [52, 70, 88, 106, 123, 141, 159, 177, 195, 213]}
      - {mhz: 835, mw: [17, 30, 42, 55, 67, 80, 92, 105, 117, 130]}
      - {mhz: 1900, mw: [7, 10, 18, 34, 60, 99, 153, 225, 316, 431]}
      - {mhz: 2450, mw: [4, 7, 15, 30, 52, 83, 123, 173, 235, 309]}
      - {mhz: 3500, mw: [2, 6, 16, 32, 55, 86, 124, 170, 225, 290]}
      - {mhz: 5800, mw: [1, 6, 15, 27, 41, 56, 71, 85, 97, 106]}

ised-sar-issue6:
  title: SAR exemption limits, in mW
  document: RSS-102 Issue 6
  status: unconfirmed
  values:
    distances_mm: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]
    rows:
      - {mhz: 300, mw: [45, 116, 139, 163, 189, 216, 246, 280, 319, 362]}
      - {mhz: 450, mw: [32, 71, 87, 104, 124, 147, 175, 208, 248, 296]}
      - {mhz: 835, mw: [21, 32, 41, 54, 72, 96, 129, 172, 228, 298]}
      - {mhz: 1900, mw: [6, 10, 18, 33, 57, 92, 138, 194, 257, 323]}
      - {mhz: 2450, mw: [3, 7, 16, 32, 56, 89, 128, 170, 209, 245]}
      - {mhz: 3500, mw: [2, 6, 15, 29, 50, 72, 94, 114, 134, 158]}
      - {mhz: 5800, mw: [1, 5, 13, 23, 32, 41, 54, 74, 102, 128]}

ised-sar-factors:
  title: Range of the SAR exemption, its factors, and the limit for implants
  document: RSS-102 Issue 5
  clause: 2.5.1
  status: confirmed
  values: {limbs: 2.5, occupational: 5, implant_mw: 1, lowest_mhz: 0.003, highest_mhz: 6000}

ised-mobile:
  title: Distance beyond which a device needs no SAR evaluation
  document: RSS-102
  status: confirmed
  split_from: fcc-mobile
  values: {from_mm: 200}

ised-sar-extension:
  title: SAR exemption limit above the last row, as the lower of that row and its linear extension
  document: RSS-102
  status: unconfirmed

ised-above-6ghz:
  title: Exemption of a portable source above 6 GHz
  document: RSS-102
  status: confirmed
  values: {limit_mw: 1, highest_mhz: 30000, exposure_ratio: 0.1}

ised-estimate:
  title: Estimated SAR of an exempt source
  document: Notice 2016-DRS001
  status: confirmed
  values: {at_limit_w_kg: 0.4}

ised-estimate-sum:
  title: The sum of estimated SAR is held against the SAR limit
  document: Notice 2016-DRS001
  status: unconfirmed

ised-splsr:
  title: The FCC's SPLSR thresholds serve for ISED too
  document: Notice 2016-DRS001
  status: unconfirmed

ised-eirp:
  title: Exemption limits on e.i.r.p., in W
  document: RSS-102 Issue 5
  clause: 2.5.2
  status: confirmed
  values:
    bands:
      - {low: 0.003, high: 20, factor: 1, power: 0}
      - {low: 20, high: 48, factor: 4.49, power: -0.5}
      - {low: 48, high: 300, factor: 0.6, power: 0}
      - {low: 300, high: 6000, factor: 0.0131, power: 0.6834}
      - {low: 6000, high: 300000, factor: 5, power: 0}

ised-mpe:
  title: Reference levels for power density, in W/m²
  document: Safety Code 6 (2015)
  clause: 2.2.2, Tables 5 and 6
  status: confirmed
  values:
    general:
      - {low: 10, high: 20, factor: 2, power: 0}
      - {low: 20, high: 48, factor: 8.944, power: -0.5}
      - {low: 48, high: 300, factor: 1.291, power: 0}
      - {low: 300, high: 6000, factor: 0.02619, power: 0.6834}
      - {low: 6000, high: 150000, factor: 10, power: 0}
      - {low: 150000, high: 300000, factor: 0.0000667, power: 1}
    occupational:
      - {low: 10, high: 20, factor: 10, power: 0}
      - {low: 20, high: 48, factor: 44.72, power: -0.5}
      - {low: 48, high: 100, factor: 6.455, power: 0}
      - {low: 100, high: 6000, factor: 0.6455, power: 0.5}
      - {low: 6000, high: 150000, factor: 50, power: 0}
      - {low: 150000, high: 300000, factor: 0.000333, power: 1}

ised-mpe-fields:
  title: Reference levels for the fields, in V/m and A/m
  document: Safety Code 6 (2015)
  clause: 2.2.2, Tables 5 and 6
  status: confirmed
  values: # each is a factor, then a power of f
    general:
      - {low: 10, high: 20, e: [27.46, 0], h: [0.0728, 0], minutes: [6, 0]}
      - {low: 20, high: 48, e: [58.07, -0.25], h: [0.1540, -0.25], minutes: [6, 0]}
      - {low: 48, high: 300, e: [22.06, 0], h: [0.05852, 0], minutes: [6, 0]}
      - {low: 300, high: 6000, e: [3.142, 0.3417], h: [0.008335, 0.3417], minutes: [6, 0]}
      - {low: 6000, high: 15000, e: [61.4, 0], h: [0.163, 0], minutes: [6, 0]}
      - {low: 15000, high: 150000, e: [61.4, 0], h: [0.163, 0], minutes: [616000, -1.2]}
      - {low: 150000, high: 300000, e: [0.158, 0.5], h: [0.000421, 0.5], minutes: [616000, -1.2]}
    occupational:
      - {low: 10, high: 20, e: [61.4, 0], h: [0.163, 0], minutes: [6, 0]}
      - {low: 20, high: 48, e: [129.8, -0.25], h: [0.3444, -0.25], minutes: [6, 0]}
      - {low: 48, high: 100, e: [49.33, 0], h: [0.1309, 0], minutes: [6, 0]}
      - {low: 100, high: 6000, e: [15.60, 0.25], h: [0.04138, 0.25], minutes: [6, 0]}
      - {low: 6000, high: 15000, e: [137, 0], h: [0.364, 0], minutes: [6, 0]}
      - {low: 15000, high: 150000, e: [137, 0], h: [0.364, 0], minutes: [616000, -1.2]}
      - {low: 150000, high: 300000, e: [0.354, 0.5], h: [0.000940, 0.5], minutes: [616000, -1.2]}

ised-sum-of-ratios:
  title: The ratios of simultaneous sources add up, and must not exceed 1
  document: Safety Code 6 (2015)
  status: confirmed

ised-total-ratio:
  title: The total exposure ratio adds each SAR and power density over its limit
  document: RSS-102
  status: unconfirmed

ised-ns:
  title: Reference levels for nerve stimulation
  document: RSS-102 Issue 5
  clause: "4"
  status: confirmed
  values:
    lowest_mhz: 0.003
    highest_mhz: 10
    e_v_m: {general: 83, occupational: 170}
    h_a_m: {general: 90, occupational: 180}

ised-ns-limbs:
  title: Relaxation of the nerve-stimulation levels for limbs
  document: SPR-002 Issue 1
  clause: "6.5"
  status: confirmed
  values: {body: 1.0, leg: 1.5, arm: 2.5, hand-foot: 5.0}

ised-ns-sum:
  title: Nerve-stimulation ratios of simultaneous sources add up, and must not exceed 1
  document: SPR-002 Issue 1
  status: unconfirmed

ised-ns-coil:
  title: Exemption of a coil from nerve-stimulation evaluation
  document: RSS-102 Issue 6
  status: unconfirmed
  values:
    {ampere_turns: 24, a: 7.827, b: 0.2786, c: 0.1557, d: 3.953, closest_mm: 0.15, farthest_mm: 50, largest_mm: 100}

ised-issue6-eirp:
  title: Issue 6 keeps the e.i.r.p. exemption of Issue 5
  document: RSS-102 Issue 6
  status: confirmed
  split_from: ised-issue6-levels

ised-issue6-levels:
  title: Issue 6 keeps the implant exemption, the reference levels and the field limits of Issue 5
  document: RSS-102 Issue 6
  status: unconfirmed

ised-issue6-date:
  title: Day from which Issue 6 is mandatory
  document: RSS-102 Issue 6
  status: confirmed
  values: {mandatory_from: "2024-12-15"}

ised-channels:
  title: The configuration with the highest SAR is measured on the low, middle and high channel
  document: Notice 2016-DRS001
  status: confirmed

ised-issue6-body-distance:
  title: Greatest test distance for body-worn use
  document: RSS-102 Issue 6
  status: unconfirmed
  values: {farthest_mm: 10}

ised-issue6-local-density:
  title: Limits on absorbed and on local incident power density above 6 GHz
  document: RSS-102 Issue 6
  status: unconfirmed
  values: {absorbed_w_m2: 20, incident_w_m2: 55, incident_power: -0.177} # incident: × (f in GHz) to this power

ised-issue6-hand-sar:
  title: A handset needs hand SAR
  document: RSS-102 Issue 6
  status: unconfirmed
