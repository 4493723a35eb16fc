"""rasters.py NAME...: finds each row of NAME.csv in NAME.nc and NAME.tif, and prints how many values it found."""

import re
import sys

import numpy as np
import pandas
import xarray
from osgeo import gdal

gdal.UseExceptions()


def pixels(raster, band, x, y):
    """The values at places, each of which must be the centre of a pixel."""
    west, width, _, north, _, height = raster.GetGeoTransform()
    east = (x - west) % 360 if raster.GetSpatialRef() else x - west
    columns, rows = east / width - 0.5, (y - north) / height - 0.5
    np.testing.assert_allclose([columns, rows], np.rint([columns, rows]), atol=1e-6)
    assert height < 0 and rows.min() > -0.5 and np.isnan(band.GetNoDataValue())
    values = np.frombuffer(band.ReadRaster(), "f8").reshape(raster.RasterYSize, -1)
    return values[np.rint(rows).astype(int), np.rint(columns).astype(int)]


for name in sys.argv[1:]:
    table = pandas.read_csv(name + ".csv", float_precision="round_trip")
    geographic = "latitude" in table
    x, y = ("longitude", "latitude") if geographic else ("x", "y")
    cube, tiff = xarray.open_dataset(name + ".nc"), gdal.Open(name + ".tif")
    assert not geographic or tiff.GetSpatialRef().GetAuthorityCode(None) == "4326"
    first = float(cube[x][0])
    where = {x: (table[x] - first) % 360 + first if geographic else table[x], y: table[y]}
    if "date" in table:
        where["time"] = pandas.to_datetime(table["date"])
    at = cube.sel({key: xarray.DataArray(values.values, dims="row") for key, values in where.items()}, method="nearest")
    for key, values in where.items():
        assert (at[key].values == values.values).all() if key == "time" else np.allclose(at[key], values, rtol=0, atol=1e-12)
    bands = {tiff.GetRasterBand(band + 1).GetDescription(): band + 1 for band in range(tiff.RasterCount)}
    assert next(iter(bands)).startswith("mean")
    found = 0
    for variable in cube.data_vars.keys() - {"crs"}:
        column = cube[variable].long_name
        assert re.fullmatch("[A-Za-z][A-Za-z0-9_]*", variable)
        np.testing.assert_array_equal(at[variable], table[column])
        netcdf = gdal.Open(f"NETCDF:{name}.nc:{variable}")
        for index, (date, rows) in enumerate(table.groupby("date") if "date" in table else [("", table)]):
            for raster, band in (tiff, bands[f"{column} {date}".strip().removesuffix("T00:00")]), (netcdf, index + 1):
                np.testing.assert_array_equal(pixels(raster, raster.GetRasterBand(band), rows[x].values, rows[y].values), rows[column])
            found += len(rows)
    print(name, found)
