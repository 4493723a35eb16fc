"""grids.py OUT FILE...: writes awkward NetCDF files to OUT, and says what netCDF4 reads from them and from each FILE.

Each line of the output is a file, a variable, its dimensions, a .npy file of its values, and its dates if it is a time.
"""

import re
import sys
import warnings
from pathlib import Path

import netCDF4
import numpy as np

sys.dont_write_bytecode = True
import hdf5

OUT = Path(sys.argv[1])
RANDOM = np.random.default_rng(1)
warnings.simplefilter("ignore")


def add(file, name, kind, dimensions, values, options=None, **attributes):
    variable = file.createVariable(name, kind, dimensions, **(options or {}))
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    if values is not None:
        variable[...] = values
    return variable


def axis(file, name, values, kind="f8", unlimited=False, **attributes):
    file.createDimension(name, None if unlimited else len(values))
    add(file, name, kind, (name,), values, **attributes)


def common(file):
    """Records whose parts need padding, and every way to pack a value or mark it as missing."""
    axis(file, "time", [0, 6, 12], unlimited=True, units="hours since 2010-01-31 18:00:00")
    axis(file, "plev", [85000, 50000], units="Pa")
    axis(file, "lat", [60, 30, 0, -30, -60], "f4", units="degrees_north")
    axis(file, "lon", [0, 120, 240], "f4", units="degrees_east")
    cube = ("time", "lat", "lon")
    small = RANDOM.integers(-5, 6, (3, 5, 3))
    add(file, "packed", "i2", cube, small, {"fill_value": -5}, scale_factor=0.25, add_offset=7.0, missing_value=np.int16([1, 2]))
    add(file, "bytes", "i1", cube, small * 25, _Unsigned="true")
    add(file, "ranged", "f4", cube, small, valid_range=np.float32([-3, 4]))
    add(file, "bounded", "i4", cube, small, valid_min=np.int32(0))
    add(file, "unwritten", "f8", ("lat", "lon"), None)
    add(file, "short", "f4", cube, None)[0] = small[0]
    add(file, "scalar", "f8", (), 2.5)
    add(file, "label", "S1", ("lon",), np.array(list("abc"), "S1"))
    # 1000 time + hPa + latitude / 100 + longitude / 10000, in an unusual order
    lon, level, time, lat = np.meshgrid(file["lon"][:], [850, 500], range(3), file["lat"][:].astype(float), indexing="ij")
    plane = 1000 * time + level + lat / 100 + lon.astype(float) / 10000
    if file.data_model == "NETCDF4":
        add(file, "plane", "f8", ("lon", "plev", "time", "lat"), plane, {"chunksizes": (2, 1, 2, 3), "zlib": True})
    else:
        add(file, "plane", "f8", ("time", "lon", "plev", "lat"), plane.transpose(2, 0, 1, 3))


def write():
    for kind in ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"]:
        with netCDF4.Dataset(OUT / f"{kind}.nc", "w", format=kind) as file:
            common(file)
            if kind in ("NETCDF4", "NETCDF3_64BIT_DATA"):
                for integer in ["u1", "u2", "u4", "u8", "i8"]:
                    add(file, integer, integer, ("lon",), np.array([0, 7, np.iinfo(integer).max // 4 * 3], integer))
    with netCDF4.Dataset(OUT / "one-record-variable.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("record", None)
        file.createDimension("x", 3)
        add(file, "u", "i2", ("record", "x"), np.arange(12).reshape(4, 3))
    with netCDF4.Dataset(OUT / "storage.nc", "w") as file:
        file.createDimension("y", 7)
        file.createDimension("x", 9)
        noise = RANDOM.normal(size=(7, 9))
        add(file, "checked", "f8", ("y", "x"), noise, {"fletcher32": True, "zlib": True, "chunksizes": (3, 4)})
        add(file, "odd", "i1", ("y", "x"), noise * 9, {"fletcher32": True, "chunksizes": (3, 3)})
        add(file, "big", ">f4", ("y", "x"), noise, {"endian": "big"}, scale_factor=2.0)
        add(file, "holes", "f4", ("y", "x"), None, {"chunksizes": (2, 2)})[2:4, 1:3] = 1
        add(file, "x", "f4", ("y",), noise[:, 0])
        add(file.createGroup("höher"), "ü", "f4", ("y",), noise[:, 1])
        add(file.createGroup("inner"), "u", "f4", ("x", "y"), noise.T)
    with netCDF4.Dataset(OUT / "calendars.nc", "w") as file:
        days = np.concatenate([np.arange(0, 800, 7.25), np.arange(577728, 577745), RANDOM.integers(0, 900000, 300)])
        for calendar in ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]:
            axis(file, calendar, days, units="days since 1-1-1 00:00:0.0", calendar=calendar)
        axis(file, "zoned", [-90.5, 0, 61], units="minutes since 1992-10-8 15:15:42 -06:00")
        axis(file, "iso", [0, 86400 * 59], "i8", units="seconds since 2000-01-01T12:00:00Z")
    with netCDF4.Dataset(OUT / "crowded.nc", "w") as file:
        # Heaps with blocks that were never allocated, with huge objects, and with blocks of blocks
        file.createDimension("x", 2)
        for index in range(150):
            add(file, f"température{index}", "f4", ("x",), [index, 1], **{f"note{each}": "n" * 97 * (index % 40) for each in range(index % 13)})
        notes = {f"note{each}": "n" * (3000 if each % 50 else 70000) for each in range(260)}
        add(file, "noted", "i2", ("x",), [1, 2], **notes, scale_factor=np.float32(0.1), units="°C")
    with netCDF4.Dataset(OUT / "attribute.broken", "w") as file:
        file.createDimension("x", 2)
        add(file, "u", "f4", ("x",), [1, 2])
        add(file, "v", "f4", ("x",), [1, 2], units="ABCDEFGH")
    (OUT / "attribute.broken").write_bytes((OUT / "attribute.broken").read_bytes().replace(b"ABCDEFGH", b"ABCDEFGX"))
    with netCDF4.Dataset(OUT / "checksum.broken", "w") as file:
        file.createDimension("x", 8)
        add(file, "u", "u1", ("x",), np.frombuffer(b"ABCDEFGH", "u1"), {"fletcher32": True})
    (OUT / "checksum.broken").write_bytes((OUT / "checksum.broken").read_bytes().replace(b"ABCDEFGH", b"ABCDEFGX"))
    with netCDF4.Dataset(OUT / "gigabytes.sparse", "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.set_fill_off()  # The records that are not written take no room on disk.
        file.createDimension("time", None)
        file.createDimension("x", 1000000)
        add(file, "u", "f4", ("time", "x"), None)[1500] = 3
    with netCDF4.Dataset(OUT / "terabytes.sparse", "w") as file:
        axis(file, "valid_time", np.arange(500000) * 3600, "i8", units="seconds since 1970-01-01")
        file.createDimension("y", 1000)
        file.createDimension("x", 1000)
        add(file, "u", "f4", ("valid_time", "y", "x"), None, {"chunksizes": (1, 500, 500), "zlib": True})[400000] = 3


def latest(lines):
    """Every index of chunks, with gaps. netCDF4 would give zeros for them, so the answers are what was written."""
    free = hdf5.UNLIMITED
    far = [0, 2, 5, 30, 300, 4000, 131100, 134200, 139999]
    path = OUT / "latest.h5"
    datasets = [
        ("extensible", (140000, 1), (free, 1), (1, 1), far, False, False),
        ("deflated", (300, 5), (free, 9), (1, 2), [1, 7, 8, 299], True, False),
        ("sideways", (3, 70), (4, free), (1, 3), [0, 2], False, False),
        ("fixed", (5, 5), (9, 8), (1, 2), [0, 3], True, False),
        ("paged", (3500, 1), (3500, 1), (1, 1), [3, 2100, 3499], False, False),
        ("implicit", (4, 5), (6, 9), (2, 2), range(4), False, True),
        ("tree", (40, 30), (free, free), (1, 2), range(1, 40, 2), True, False),
        ("single", (2, 3), (2, 3), (2, 3), range(2), True, False),
        ("empty", (2, 3), (free, 3), (1, 3), [], False, False),
    ]
    for name, values in hdf5.write(path, datasets).items():
        np.save(OUT / f"{name}.npy", values)
        lines.append("\t".join([str(path), name, "axis0 axis1", str(OUT / f"{name}.npy"), ""]))


def read(path, variable):
    """netCDF4's values, but for two known faults of its own."""
    if path.name == "n-packed-range.nc":
        variable.set_auto_mask(False)  # It compares the packed numbers with the range of the unpacked ones.
    values = np.ma.filled(np.ma.asarray(variable[...]).astype(float), np.nan)
    if path.name == "n-unwritten-chunk.nc":
        values[1] = np.nan  # It has zeros for a chunk that was never written.
    return values


def describe(path, group, lines):
    for variable in group.variables.values():
        if variable.dtype is str or variable.dtype.kind not in "iuf":
            continue
        values = read(Path(path), variable)
        saved = OUT / f"{len(lines)}.npy"
        np.save(saved, values)
        units, dates = getattr(variable, "units", ""), []
        if re.match("(?!months).* since ", units) and variable.dimensions == (variable.name,):
            calendar = getattr(variable, "calendar", "standard").replace("utc", "standard")
            dates = [date.isoformat() for date in netCDF4.num2date(values, units, calendar)]
        if getattr(variable, "standard_name", "") == "forecast_reference_time":
            dates = []
        name = f"{group.path}/{variable.name}".lstrip("/")
        dimensions = [f"axis{axis}" if each.startswith("phony_dim") else each for axis, each in enumerate(variable.dimensions)]
        lines.append("\t".join([str(path), name, " ".join(dimensions), str(saved), " ".join(dates)]))
    for inner in group.groups.values():
        describe(path, inner, lines)


def main():
    write()
    lines = []
    latest(lines)
    for path in [*sorted(OUT.glob("*.nc")), *sys.argv[2:]]:
        with netCDF4.Dataset(path) as file:
            describe(path, file, lines)
    print("\n".join(lines))


main()
