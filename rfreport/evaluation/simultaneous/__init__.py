"""Simultaneous transmission analysis.

`groups` reads who transmits together from job.yaml, and `combinations` finds the EN-DC pairs and MIMO chains.
`choices` gives what each member can add at one position. `position` sums it, and asks `separation` (SPLSR) and
`measurements` where the sum is over the limit; `exposure_ratio` adds power densities. `sar_groups` does so for every
position. `left_out` names what is in no group, and `taking_turns` and `chain_rows` what may be on at once although the
job does not say so. `analysis` is the stage that runs all of it.
"""
