"""Prints what meshio finds in a VTU file, as JSON."""

import json
import sys

import meshio

mesh = meshio.read(sys.argv[1])
arrays = {"points": mesh.points, **mesh.cells_dict, **mesh.point_data, **mesh.field_data}
arrays.update({name: blocks[0] for name, blocks in mesh.cell_data.items()})
json.dump({name: array.tolist() for name, array in arrays.items()}, sys.stdout)
