"""Cuts ocean-temperature.nc from pop.nc, a sample file of NCL.

Usage: python3 ocean-temperature.py /usr/share/ncarg/data/cdf/pop.nc
"""

import sys

import netCDF4
import numpy as np


def centres(corners):
    """The file gives the north-east corner of each cell, where the model keeps velocities."""
    corners = np.asarray(corners, dtype=float)
    return (corners[1:, 1:] + corners[1:, :-1] + corners[:-1, 1:] + corners[:-1, :-1]) / 4


with netCDF4.Dataset(sys.argv[1]) as source:
    latitude = centres(source["lat2d"][:])
    longitude = centres(source["lon2d"][:] % 360) - 360
    temperature = source["t"][1:, 1:]

near = (abs(latitude - 13) < 15) & (abs(longitude + 87) < 22)
# Cells across the prime meridian have a meaningless mean longitude, and are far from these.
rows = np.flatnonzero(near[:, np.argmin(abs(longitude[190] + 87))])
columns = np.flatnonzero(near[190] & (np.arange(near.shape[1]) > 200))
cut = np.ix_(rows, columns)

with netCDF4.Dataset("ocean-temperature.nc", "w", format="NETCDF3_CLASSIC") as target:
    target.source = "Cut from pop.nc, sample data of NCL (NCAR). See LICENSE.ncar."
    target.createDimension("row", len(rows))
    target.createDimension("column", len(columns))
    for name, values, units in [
        ("latitude", latitude, "degrees_north"),
        ("longitude", longitude, "degrees_east"),
        ("temperature", temperature, "degC"),
    ]:
        variable = target.createVariable(name, "f4", ("row", "column"), fill_value=9.96921e36)
        variable.units = units
        variable[:] = values[cut]
    target["temperature"].long_name = "Potential temperature at a depth of 5 m"
    target["temperature"].coordinates = "latitude longitude"
