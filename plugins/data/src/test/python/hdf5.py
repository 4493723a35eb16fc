"""Writes datasets in HDF5's latest format, which netCDF4 reads but does not write, through its own library."""

import ctypes

import netCDF4
import numpy as np

LIBRARY = ctypes.CDLL(netCDF4._netCDF4.__file__)
ID = ctypes.c_int64
UNLIMITED = 2**64 - 1


def call(name, *arguments):
    function = getattr(LIBRARY, name)
    function.restype = ID if "create" in name else ctypes.c_int
    result = function(*[ID(each) if isinstance(each, int) else each for each in arguments])
    assert result >= 0, name
    return result


def constant(name):
    return ID.in_dll(LIBRARY, name + "_g").value


def sizes(values):
    return (ctypes.c_uint64 * len(values))(*values)


def write(path, datasets):
    """Each dataset is (name, shape, largest shape, chunk, rows written, deflate, allocated early).

    Returns the values by name, which are NaN where nothing was written.
    """
    call("H5open")
    access = call("H5Pcreate", constant("H5P_CLS_FILE_ACCESS_ID"))
    call("H5Pset_libver_bounds", access, 2, 2)
    file = call("H5Fcreate", str(path).encode(), 2, 0, access)
    kind, written = constant("H5T_NATIVE_DOUBLE"), {}
    for name, shape, largest, chunk, rows, deflate, early in datasets:
        options = call("H5Pcreate", constant("H5P_CLS_DATASET_CREATE_ID"))
        call("H5Pset_chunk", options, len(shape), sizes(chunk))
        if deflate:
            call("H5Pset_deflate", options, 1)
        if early:
            call("H5Pset_alloc_time", options, 1)
        space = call("H5Screate_simple", len(shape), sizes(shape), sizes(largest))
        dataset = call("H5Dcreate2", file, name.encode(), kind, space, 0, options, 0)
        values = written[name] = np.full(shape, np.nan)
        count = sizes([1, *shape[1:]])
        memory = call("H5Screate_simple", len(shape), count, None)
        for row in rows:
            values[row] = row + np.arange(values[row].size).reshape(shape[1:]) / 1024
            call("H5Sselect_hyperslab", space, 0, sizes([row] + [0] * (len(shape) - 1)), None, count, None)
            call("H5Dwrite", dataset, kind, memory, space, 0, values[row].ctypes.data_as(ctypes.c_void_p))
        call("H5Dclose", dataset)
    call("H5Fclose", file)
    return written
