# cmst: cost 5838.76, not proven optimal (limit): lower bound 5758.83, gap 1.37%
name: "two-roots"
layouts:
  - coordinates:
      x: [667.0, 789.0, 844.0, 995.0, 787.0, 974.0, 59.0, 506.0, 995.0, 694.0, 952.0, 145.0, 510.0, 586.0, 617.0, 43.0, 251.0, 316.0, 968.0, 814.0, 193.0, 846.0, 172.0, 662.0, 159.0, 31.0, 35.0, 822.0, 199.0, 200.0]
      y: [291.0, 397.0, 737.0, 891.0, 697.0, 572.0, 890.0, 824.0, 285.0, 83.0, 190.0, 410.0, 919.0, 134.0, 285.0, 778.0, 447.0, 216.0, 918.0, 428.0, 810.0, 103.0, 662.0, 485.0, 165.0, 922.0, 244.0, 250.0, 923.0, 326.0]
    turbine_identifiers: ["T1", "T2", "T3", "T4", "T5", "T6", "T7", "T8", "T9", "T10", "T11", "T12", "T13", "T14", "T15", "T16", "T17", "T18", "T19", "T20", "T21", "T22", "T23", "T24", "T25", "T26", "T27", "T28", "T29", "T30"]
electrical_substations:
  - electrical_substation:
      coordinates:
        x: [0.0]
        y: [0.0]
  - electrical_substation:
      coordinates:
        x: [1100.0]
        y: [0.0]
electrical_collection_array:
  # [from, to, cable type]; turbines count from 0, and the substations from -2.
  edges:
    - [-2, 24, 0]
    - [24, 17, 0]
    - [17, 23, 0]
    - [23, 7, 0]
    - [7, 12, 0]
    - [-2, 26, 0]
    - [26, 11, 0]
    - [11, 15, 0]
    - [15, 6, 0]
    - [6, 25, 0]
    - [-2, 29, 0]
    - [29, 16, 0]
    - [16, 22, 0]
    - [22, 20, 0]
    - [20, 28, 0]
    - [-1, 5, 0]
    - [5, 2, 0]
    - [2, 3, 0]
    - [3, 18, 0]
    - [2, 4, 0]
    - [-1, 10, 0]
    - [10, 8, 0]
    - [10, 27, 0]
    - [27, 1, 0]
    - [1, 19, 0]
    - [-1, 21, 0]
    - [21, 9, 0]
    - [9, 13, 0]
    - [13, 14, 0]
    - [14, 0, 0]
  # One type, with the capacity in the demands' unit and a price of 1 for a unit of length.
  cables:
    cable_type: [0]
    cross_section: [null]
    capacity: [5]
    cost: [1]
