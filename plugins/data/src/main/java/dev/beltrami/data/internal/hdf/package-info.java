/**
 * The parts of HDF5 that jHDF 0.13 reads wrongly or not at all, by the format specification 3.0.
 */
@NullMarked
package dev.beltrami.data.internal.hdf;

import org.jspecify.annotations.NullMarked;
