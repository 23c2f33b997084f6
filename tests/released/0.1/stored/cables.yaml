# cmst: cost 12078.11, not proven optimal (limit): lower bound 11990.42, gap 0.73%
name: "root-loads"
layouts:
  - coordinates:
      x: [271.0, 135.0, 435.0, 188.0, 98.0, 441.0, 969.0, 849.0, 90.0, 562.0, 828.0, 876.0, 995.0, 56.0, 686.0, 296.0, 308.0, 198.0, 326.0, 918.0]
      y: [340.0, 768.0, 520.0, 122.0, 50.0, 592.0, 326.0, 813.0, 257.0, 579.0, 206.0, 138.0, 979.0, 878.0, 856.0, 849.0, 228.0, 347.0, 672.0, 779.0]
    turbine_identifiers: ["T1", "T2", "T3", "T4", "T5", "T6", "T7", "T8", "T9", "T10", "T11", "T12", "T13", "T14", "T15", "T16", "T17", "T18", "T19", "T20"]
electrical_substations:
  - electrical_substation:
      coordinates:
        x: [0.0]
        y: [0.0]
  - electrical_substation:
      coordinates:
        x: [1200.0]
        y: [0.0]
electrical_collection_array:
  # [from, to, cable type]; turbines count from 0, and the substations from -2.
  edges:
    - [-2, 4, 0]
    - [4, 3, 0]
    - [-2, 8, 0]
    - [8, 1, 0]
    - [1, 13, 0]
    - [-2, 16, 0]
    - [16, 0, 0]
    - [0, 17, 0]
    - [-1, 2, 0]
    - [2, 18, 0]
    - [18, 15, 0]
    - [-1, 9, 0]
    - [9, 5, 0]
    - [9, 14, 0]
    - [-1, 11, 0]
    - [11, 10, 0]
    - [10, 6, 0]
    - [-1, 19, 0]
    - [19, 7, 0]
    - [19, 12, 0]
  # The types as they were listed, with capacities in the demands' unit.
  cables:
    cable_type: [0, 1, 2]
    cross_section: [null, null, null]
    capacity: [3, 5, 8]
    cost: [2.0, 3.5, 4.0]
