name: Small farm
layouts:
  - coordinates:
      x: [3000., 0]
      y: [4.0e+3, 12000]
      crs: &crs +proj=utm +zone=31
    turbine_identifiers: [WT1, WT2]
turbines: !include turbine.yaml
electrical_substations:
  - electrical_substation:
      coordinates: {x: [0], y: [0], crs: *crs}
      capacity: 30
electrical_collection_array:
  edges: [[-1, 0, 0], [0, 1, 0]]
