"""places.py OUT: writes a small NetCDF file of each kind of grid to OUT.

Each has the variable v. Beside it, a .npy file has a row for each cell that has a value: its latitude, its
longitude, its days since 1970 and that value. GDAL gives the places of rotated and projected cells.
"""

import sys
from contextlib import contextmanager
from pathlib import Path

import netCDF4
import numpy as np
from osgeo import osr

OUT = Path(sys.argv[1])
RANDOM = np.random.default_rng(2)
NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}
HOURS = {"units": "hours since 1970-01-11"}
LAT, LON = np.array([-33.5, 10.25, 61.0]), np.array([151.0, 350.5, -20.0])


@contextmanager
def new(name, format="NETCDF4", **dimensions):
    with netCDF4.Dataset(OUT / f"{name}.nc", "w", format=format) as file:
        for dimension, length in dimensions.items():
            file.createDimension(dimension, length)
        yield file


def add(file, name, dimensions, values, **attributes):
    values = np.ma.asarray(values)
    fill = -99 if np.ma.is_masked(values) else None
    variable = file.createVariable(name, "i4" if values.dtype.kind == "i" else "f8", dimensions.split(), fill_value=fill)
    variable.setncatts(attributes)
    variable[...] = values


def text(file, name, dimension, strings, **attributes):
    file.createDimension(name + "_length", 20)
    variable = file.createVariable(name, "S1", (dimension, name + "_length"))
    variable.setncatts(attributes)
    variable[:] = np.array([each.encode() for each in strings], "S20").view("S1").reshape(-1, 20)


def field(file, dimensions, lat, lon, hours, **attributes):
    """The coordinates are arrays that broadcast to the variable's shape. Its second cell is missing."""
    lat, lon, hours = np.broadcast_arrays(lat, lon, hours)
    values = np.ma.masked_array(RANDOM.normal(size=lat.shape), np.arange(lat.size).reshape(lat.shape) == 1)
    add(file, "v", dimensions, values, **attributes)
    rows = np.stack([lat, lon, 10 + hours / 24, values.filled(np.nan)], -1).reshape(-1, 4)
    np.save(Path(file.filepath()).with_suffix(".npy"), rows[~np.isnan(rows).any(1)])


def places(file, dimension):
    add(file, "lat", dimension, LAT, **NORTH)
    add(file, "lon", dimension, LON, **EAST)


def samples():
    hours = np.array([0.0, 6, 7, 30, 31, 50])
    with new("regular", lon=3, time=6, lat=3) as file:
        add(file, "lat", "lat", LAT, **NORTH)
        add(file, "lon", "lon", LON, **EAST)
        add(file, "time", "time", hours, **HOURS)
        field(file, "lon time lat", LAT, LON[:, None, None], hours[:, None])
    with new("stations", station=3, time=6) as file:
        places(file, "station")
        text(file, "station", "station", ["Sydney", "Boké", "Ocean"])
        add(file, "time", "time", hours, **HOURS)
        field(file, "station time", LAT[:, None], LON[:, None], hours, coordinates="lat lon")
    with new("one-station", time=6) as file:
        add(file, "lat", "", 5.0, **NORTH)
        add(file, "lon", "", 7.0, **EAST)
        add(file, "time", "time", hours, **HOURS)
        field(file, "time", 5, 7, hours, coordinates="lat lon")
    with new("incomplete", station=3, obs=2) as file:
        places(file, "station")
        times = np.ma.masked_equal(hours.reshape(3, 2), 50)
        add(file, "time", "station obs", times, **HOURS)
        field(file, "station obs", LAT[:, None], LON[:, None], times.filled(np.nan), coordinates="time lat lon")
    with new("contiguous", "NETCDF3_CLASSIC", station=3, obs=6) as file:
        places(file, "station")
        text(file, "name", "station", ["Sydney", "Boké", "Ocean"], cf_role="timeseries_id")
        add(file, "size", "station", [2, 0, 4], sample_dimension="obs")
        add(file, "time", "obs", hours, **HOURS)
        owner = [0, 0, 2, 2, 2, 2]
        field(file, "obs", LAT[owner], LON[owner], hours, coordinates="time lat lon")
    with new("indexed", station=3, obs=6) as file:
        places(file, "station")
        file.createVariable("name", str, ("station",))[:] = np.array(["Sydney", "Boké", "Ocean"], object)
        owner = [2, 0, 1, 1, 0, 2]
        add(file, "owner", "obs", owner, instance_dimension="station")
        add(file, "time", "obs", hours, **HOURS)
        field(file, "obs", LAT[owner], LON[owner], hours, coordinates="time lat lon name")
    with new("profiles", station=3, profile=4, obs=6) as file:
        places(file, "station")
        station, profile = np.array([2, 0, 2, 1]), np.array([0, 0, 1, 2, 3, 3])
        add(file, "owner", "profile", station, instance_dimension="station")
        add(file, "size", "profile", [2, 1, 1, 2], sample_dimension="obs")
        add(file, "time", "profile", hours[:4], **HOURS)
        add(file, "depth", "obs", [5.0, 10, 5, 5, 5, 20], units="m", positive="down")
        field(file, "obs", LAT[station[profile]], LON[station[profile]], hours[profile], coordinates="time lat lon depth")
    with new("track", time=3) as file:
        places(file, "time")
        add(file, "time", "time", hours[:3], **HOURS)
        field(file, "time", LAT, LON, hours[:3], coordinates="lat lon")
    with new("gathered", lat=3, lon=3, land=4, time=6) as file:
        add(file, "lat", "lat", LAT, **NORTH)
        add(file, "lon", "lon", LON, **EAST)
        add(file, "time", "time", hours, **HOURS)
        land = np.array([1, 3, 5, 8])
        add(file, "land", "land", land, compress="lat lon")
        field(file, "time land", LAT[land // 3], LON[land % 3], hours[:, None])


def models():
    lat, lon = RANDOM.uniform(30, 50, (2, 2, 3))
    hours = np.array([0.0, 3])[:, None, None]
    with new("wrf", Time=None, south_north=2, west_east=3, west_east_stag=4) as file:
        text(file, "Times", "Time", ["1970-01-11_00:00:00", "1970-01-11_03:00:00"])
        cube = "Time south_north west_east"
        add(file, "XLAT_U", "Time south_north west_east_stag", np.zeros((2, 2, 4)), units="degree_north")
        add(file, "XLAT", cube, [lat, lat], units="degree_north")
        add(file, "XLONG", cube, [lon, lon], units="degree_east")
        add(file, "XTIME", "Time", [0.0, 180], units="minutes since simulation start")
        field(file, cube, lat, lon, hours, coordinates="XLONG XLAT XTIME")
    with new("radians", time=2, nCells=3) as file:
        add(file, "latCell", "nCells", np.radians(LAT), units="rad")
        add(file, "lonCell", "nCells", np.radians(LON), units="rad")
        add(file, "time", "time", hours.ravel(), calendar="noleap", **HOURS)
        field(file, "time nCells", LAT, LON, hours[:, 0])
    with new("forecast", time=2, step=3, y=2, x=3) as file:
        add(file, "latitude", "y x", lat, **NORTH)
        add(file, "longitude", "y x", lon, **EAST)
        add(file, "time", "time", [0.0, 24], standard_name="forecast_reference_time", **HOURS)
        add(file, "step", "step", [6.0, 12, 48], units="hours")
        valid = np.add.outer([0.0, 24], [6, 12, 48])
        add(file, "valid_time", "time step", valid, standard_name="time", **HOURS)
        field(file, "time step y x", lat, lon, valid[..., None, None], coordinates="time valid_time latitude longitude")
    with new("swath", y=2, x=3) as file:
        add(file, "time", "y", hours.ravel(), **HOURS)
        group = file.createGroup("navigation")
        add(group, "a", "y x", lat, **NORTH)
        add(group, "b", "y x", lon, **EAST)
        field(file, "y x", lat, lon, hours[:, 0], coordinates="/navigation/b navigation/a")
    for location in ["node", "face"]:
        with new("ugrid-" + location, node=5, face=2, corner=4, time=2) as file:
            # Both faces lie across the date line, and are symmetric about it.
            north, east = np.array([-10.0, -10, 10, 10, 40]), np.array([170.0, -170, -170, 170, 180])
            add(file, "mesh", "", 0, cf_role="mesh_topology", node_coordinates="nx ny", face_node_connectivity="faces", face_dimension="face")
            add(file, "nx", "node", east, **EAST)
            add(file, "ny", "node", north, **NORTH)
            add(file, "faces", "corner face", np.ma.masked_equal([[1, 2, 3, 4], [4, 3, 5, 0]], 0).T, start_index=1)
            add(file, "time", "time", hours.ravel(), **HOURS)
            if location == "face":
                ten, forty = np.radians([10, 40])
                north, east = np.degrees([0, np.arctan2(2 * np.sin(ten) + np.sin(forty), 2 * np.cos(ten) ** 2 + np.cos(forty))]), 180
            field(file, "time " + location, north, east, hours[:, 0], mesh="mesh", location=location)


def mapped(name, proj, kind, units="m", centre=(0, 0), **parameters):
    spread, factor = {"m": (3e5, 1), "km": (300, 1000), "degrees": (9, 1), "rad": (0.06, 35786023)}[units]
    x, y = centre[0] + spread * np.array([-1, 0.1, 0.7]), centre[1] + spread * np.array([1.5, -0.8])
    system = osr.SpatialReference()
    system.ImportFromProj4(proj)
    globe = system.CloneGeogCS()
    if units == "degrees":
        globe.ImportFromProj4("+proj=longlat +R=6371000")
    for each in system, globe:
        each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    true = np.array(osr.CoordinateTransformation(system, globe).TransformPoints([(a * factor, b * factor) for b in y for a in x]))
    with new(name, y=2, x=3) as file:
        names = ("grid_longitude", "grid_latitude") if units == "degrees" else ("projection_x_coordinate", "projection_y_coordinate")
        add(file, "x", "x", x, units=units, standard_name=names[0])
        add(file, "y", "y", y, units=units, standard_name=names[1])
        file.createVariable("crs", "S1" if "earth_radius" in parameters else "i4").setncatts({"grid_mapping_name": kind, **parameters})
        add(file, "time", "", 12.0, **HOURS)
        field(file, "y x", true[:, 1].reshape(2, 3), true[:, 0].reshape(2, 3), 12, grid_mapping="crs", coordinates="time")


def projections():
    def origin(lat, lon):
        return {"latitude_of_projection_origin": lat, "longitude_of_projection_origin": lon}

    for turn in [0, 25]:
        mapped(f"rotated-{turn}", f"+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p={turn} +lon_0=18 +R=6371000", "rotated_latitude_longitude", "degrees",
               grid_north_pole_latitude=39.25, grid_north_pole_longitude=-162.0, north_pole_grid_longitude=float(turn))
    for shape, proj, earth in [
        ("sphere", " +R=6371229", {"earth_radius": 6371229.0}),
        ("ellipsoid", " +a=6378388 +rf=297", {"semi_major_axis": 6378388.0, "inverse_flattening": 297.0}),
    ]:
        for name, definition, kind, parameters in [
            ("lcc", "lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +x_0=50000", "lambert_conformal_conic", dict(units="km", standard_parallel=[25.0, 60], false_easting=50.0, **origin(42.5, 260.0))),
            ("tangent", "lcc +lat_1=-25 +lat_2=-25 +lat_0=-30 +lon_0=179", "lambert_conformal_conic", dict(standard_parallel=-25.0, **origin(-30.0, 179.0))),
            ("equator", "lcc +lat_1=20 +lat_2=40 +lat_0=0 +lon_0=9", "lambert_conformal_conic", dict(standard_parallel=[20.0, 40], **origin(0.0, 9.0))),
            ("albers", "aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96", "albers_conical_equal_area", dict(standard_parallel=[29.5, 45.5], **origin(23.0, -96.0))),
            ("albers-south", "aea +lat_1=-18 +lat_2=-36 +lat_0=0 +lon_0=132", "albers_conical_equal_area", dict(centre=(0, -3e6), standard_parallel=[-18.0, -36], **origin(0.0, 132.0))),
            ("laea", "laea +lat_0=52 +lon_0=10", "lambert_azimuthal_equal_area", origin(52.0, 10.0)),
            ("laea-north", "laea +lat_0=90 +lon_0=0", "lambert_azimuthal_equal_area", origin(90.0, 0.0)),
            ("laea-south", "laea +lat_0=-90 +lon_0=0", "lambert_azimuthal_equal_area", origin(-90.0, 0.0)),
            ("laea-equator", "laea +lat_0=0 +lon_0=20", "lambert_azimuthal_equal_area", origin(0.0, 20.0)),
            ("cea", "cea +lat_ts=30 +lon_0=0", "lambert_cylindrical_equal_area", dict(centre=(1e6, 4e6), standard_parallel=30.0, longitude_of_central_meridian=0.0)),
            ("mercator", "merc +lat_ts=20 +lon_0=110", "mercator", dict(centre=(0, 3e6), standard_parallel=20.0, longitude_of_projection_origin=110.0)),
            ("mercator-scaled", "merc +k=0.997 +lon_0=110", "mercator", dict(centre=(0, 3e6), scale_factor_at_projection_origin=0.997, longitude_of_projection_origin=110.0)),
            ("north", "stere +lat_0=90 +lat_ts=70 +lon_0=-45", "polar_stereographic", dict(standard_parallel=70.0, latitude_of_projection_origin=90.0, straight_vertical_longitude_from_pole=-45.0)),
            ("south", "stere +lat_0=-90 +lat_ts=-71 +lon_0=0", "polar_stereographic", dict(standard_parallel=-71.0, **origin(-90.0, 0.0))),
            ("polar-scaled", "stere +lat_0=90 +k=0.994 +lon_0=10", "polar_stereographic", dict(scale_factor_at_projection_origin=0.994, **origin(90.0, 10.0))),
            ("oblique", "stere +lat_0=52 +k=0.9999 +lon_0=5", "stereographic", dict(scale_factor_at_projection_origin=0.9999, **origin(52.0, 5.0))),
            ("equatorial", "stere +lat_0=0 +lon_0=5", "stereographic", origin(0.0, 5.0)),
            ("goes", "geos +h=35786023 +lon_0=-75 +sweep=x", "geostationary", dict(units="rad", perspective_point_height=35786023.0, sweep_angle_axis="x", **origin(0.0, -75.0))),
            ("meteosat", "geos +h=35786023 +lon_0=9", "geostationary", dict(centre=(2e6, 3e6), perspective_point_height=35786023.0, sweep_angle_axis="y", **origin(0.0, 9.0))),
            ("sinusoidal", "sinu +lon_0=0", "sinusoidal", dict(centre=(-7e6, 4e6), longitude_of_projection_origin=0.0)),
            ("utm", "tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +x_0=400000 +y_0=-100000", "transverse_mercator",
             dict(centre=(4e5, 3e5), scale_factor_at_central_meridian=0.9996, false_easting=4e5, false_northing=-1e5, **origin(49.0, -2.0))),
        ]:
            mapped(f"{name}-{shape}", "+proj=" + definition + proj, kind, **parameters, **earth)


def faulty():
    with new("too-many", station=3, obs=2) as file:
        places(file, "station")
        add(file, "size", "station", [2, 0, 4], sample_dimension="obs")
        add(file, "v", "obs", [1.0, 2], coordinates="lat lon")
    with new("impossible", report=20) as file:
        add(file, "lat", "report", np.arange(20.0), **NORTH)
        add(file, "lon", "report", [-790.2] + [5.0] * 19, **EAST)
        add(file, "v", "report", np.arange(20.0) * 10)
    with new("undecided", cell=3, time=3) as file:
        for name in ["lat_u", "lat_v", "lon_u"]:
            add(file, name, "cell", LAT)
        add(file, "time", "time", [57.0, 59, 60], units="days since 1970-01-01", calendar="360_day")
        add(file, "v", "time cell", np.ones((3, 3)))


samples()
models()
projections()
faulty()
