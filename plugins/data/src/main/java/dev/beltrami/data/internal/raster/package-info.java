/** Writes the table of a regular grid as CF NetCDF and as GeoTIFF. */
@NullMarked
package dev.beltrami.data.internal.raster;

import org.jspecify.annotations.NullMarked;
