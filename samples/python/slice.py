"""Cuts a model at some heights, and prints the contours of each layer.

usage: slice.py MODEL Z...
"""

import sys

import rootbox

heights = [float(word) for word in sys.argv[2:]]
layers = rootbox.slice(rootbox.read(sys.argv[1]), [(0, 0, z, 0, 0, 1) for z in heights])
for z, layer in zip(heights, layers, strict=True):
    contours = [f"a {'loop' if c.closed else 'path'} of {c.length:.3f}" for c in layer.contours]
    print(f"z = {z:g}:", ", ".join(contours) or "nothing", *([] if layer.complete else ["or more"]))
