"""From a table of turbines to a drawn layout: python layout.py [PICTURE]."""

import sys
from pathlib import Path

import cmst

files = Path(__file__).parent / "layout"
farm = cmst.read(files / "farm.csv", zones=files / "zones.csv", decimals=0)
cables = [(3, 210, "95 mm2"), (5, 290, "240 mm2"), (7, 420, "500 mm2")]

result = cmst.solve(farm, cables=cables, no_crossings=True, clearance=100)
print(result)
for edge in result.edges:
    if edge.parent in result.roots:
        print(f"{edge.parent} feeds {edge.load} turbines through {edge.child}, on {edge.cable}")
result.save(sys.argv[1] if len(sys.argv) > 1 else "layout.svg")
