"""Cuts surface-reports.csv.gz from NCAR's 950318_sao.cdf, whose path is the one argument."""

import gzip
import sys

import netCDF4
import numpy as np

MISSING = -9999

with netCDF4.Dataset(sys.argv[1]) as source:
    source.set_auto_mask(False)
    station, time = (netCDF4.chartostring(source[name][:], encoding="latin1") for name in ("id", "time"))
    latitude, longitude, elevation, temperature = (source[name][:] for name in ("lat", "lon", "elev", "T"))


def number(value, decimals):
    return "" if value == MISSING else f"{round(float(value), decimals) + 0.0:g}"


def line(at):
    year, month, day, clock, _ = time[at].split()
    place = [number(latitude[at], 2), number(longitude[at], 2), number(elevation[at], 0)]
    return ",".join([station[at], str(at[1]), f"{year}-{month}-{day}T{clock}", *place, number(temperature[at], 1)])


reports = sorted(zip(*np.nonzero(temperature != MISSING)), key=lambda at: (station[at], at[1], time[at]))
lines = ["station,hour,time,latitude,longitude,elevation,temperature", *map(line, reports)]
with gzip.GzipFile("surface-reports.csv.gz", "wb", mtime=0) as target:
    target.write(("\n".join(lines) + "\n").encode())
