- name: >-
    Shoal
  layouts:
    - coordinates:
        x: [5.1, 5.2]
        y:
          - 52.1
          - "52.2"
        crs: EPSG:4326
      turbine_identifiers: ["A1", 'A2']  # as painted
  electrical_substations:
    - electrical_substation:
        coordinates: {x: 5.3, y: 52.3}
