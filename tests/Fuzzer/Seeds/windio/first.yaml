site: {boundaries: [1, 2], wind: !include wind.yaml}
wind_farm:
  layouts:
    initial_layout:
      coordinates: &c {x: [0, 300.], y: [0, 4e2]}
    other: *c
  electrical_substations:
    coordinates: {x: [9], y: [8]}
