# Fails on purpose, to show what a failure looks like. Its package names the size that passes.
project:
  title: Wash water to the tank farm
  number: CALC-M-0061
  revision: A

fluids:
  wash-water: {type: water, temperature: 20 degC}

criteria:
  max_velocity: {limit: 3 m/s, source: Piping specification 4.2}
  max_friction_gradient: {limit: 90 kPa/100 m, severity: warning}

runs:
  - id: WW-310
    title: Header to hose station
    fluid: wash-water
    flow: 60 m3/h
    inlet: {pressure: 5 barg}
    segments:
      - size: NPS 3
        schedule: 40
        material: commercial-steel
        length: 180 m
        rise: 6 m
        fittings: [gate-valve, {type: elbow-90-long-radius, count: 7}]
    criteria:
      min_outlet_pressure: {limit: 2.5 barg, source: Hose station data sheet}
