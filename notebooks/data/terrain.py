"""Cuts terrain.nc from NCAR's trinidad.nc. Usage: terrain.py trinidad.nc terrain.nc"""

import sys

import netCDF4
import numpy as np

STEP = 5

with netCDF4.Dataset(sys.argv[1]) as source, netCDF4.Dataset(sys.argv[2], "w", format="NETCDF4_CLASSIC") as cut:
    cut.title = "Terrain of southern Colorado: every fifth row and column of NCAR's trinidad.nc, from feet to metres"
    for name in ("lat", "lon"):
        values = source[name][::STEP]
        cut.createDimension(name, len(values))
        axis = cut.createVariable(name, "f8", (name,))
        axis.units = source[name].units
        axis[:] = values
    height = cut.createVariable("height", "i2", ("lat", "lon"), zlib=True, complevel=9)
    height.units = "m"
    height[:] = np.round(0.3048 * source["data"][::STEP, ::STEP])
