site:
  boundaries:
    circle: {center: {x: 0, y: 0}, radius: 800}
  exclusions:
    polygons:
      - {x: [400, 500, 300], y: [-300, 300, 300]}
wind_farm:
  layouts:
    - coordinates: {x: [800, 0], y: [0, 600]}
  electrical_substations:
    - electrical_substation: {coordinates: {x: [0], y: [0]}}
  electrical_collection_array:
    edges: [[-1, 0, 0], [-1, 1, 0]]
    cables: {cable_type: [thin, thick], cross_section: [95, 240], capacity: [1, 2], cost: [2, 3]}
