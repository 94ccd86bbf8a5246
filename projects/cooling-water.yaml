# Cooling water from the supply header, through a cooler, to the return header.
include: [standards/company.yaml]

project:
  title: Cooling water to E-101
  number: CALC-M-0042
  revision: B
  date: 2026-03-02
  status: Issued for review
  client: Example Chemicals
  location: Unit 100, cooling water
  prepared_by: Process engineer
  checked_by: Lead process engineer
  revisions:
    - {id: A, date: 2026-02-09, description: First issue, prepared_by: Process engineer}
    - {id: B, date: 2026-03-02, description: Summer case added, prepared_by: Process engineer}
  purpose: >
    Confirm that the new branch delivers the cooler's flow with enough pressure
    left to enter the return header, in normal, summer and turndown operation.
  assumptions:
    - The supply header holds its pressure when the branch is opened.
    - The water is taken at its supply temperature throughout.
  holds:
    - The cooler's pressure drop is from the vendor's proposal, and is to be confirmed.
  references:
    - Piping specification, sections 4.2 to 4.4
    - Vendor sheet 12, Y-strainer
  conclusion: The branch meets its limits in all three cases. Summer flow governs.

fluids:
  cooling-water: {type: water, temperature: 25 degC}

safety_factors: {flow: 10 %, friction: 1.15}

criteria:
  use: process-water

runs:
  - id: CW-101
    title: Supply header to return header
    fluid: cooling-water
    flow: 100 m3/h
    inlet: {pressure: 4.5 barg}
    pipe: {schedule: 40, material: commercial-steel}
    segments:
      - id: supply
        size: NPS 6
        length: 140 m
        rise: 12 m
        fittings:
          - {type: gate-valve, at: start}
          - {type: elbow-90-long-radius, count: 6}
          - {name: Y-strainer, kv: 450, source: Vendor sheet 12}
      - id: cooler inlet
        size: NPS 5
        length: 4 m
        reducer: {angle: 30 deg}
        fittings: [butterfly-valve]
      - equipment: {id: E-101, pressure_drop: 50 kPa, at_flow: 100 m3/h}
      - id: return
        size: NPS 6
        length: 95 m
        rise: -6 m
        fittings:
          - {type: elbow-90-long-radius, count: 4}
          - {type: globe-valve, at: end}
          - {type: tee-branch, at: end}
    criteria:
      min_outlet_pressure: {limit: 2 barg, source: Return header pressure}
    cases:
      normal: {}
      summer: {temperature: 35 degC, flow: 115 m3/h}
      turndown: {flow: 50 m3/h}
