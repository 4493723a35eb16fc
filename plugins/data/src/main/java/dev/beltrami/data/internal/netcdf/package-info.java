/** Reads NetCDF files, decodes their coordinates, and interpolates their maps. */
@NullMarked
package dev.beltrami.data.internal.netcdf;

import org.jspecify.annotations.NullMarked;
