package dev.beltrami.data.internal.netcdf;

import java.util.List;

/** What the header of a file lists. */
record Contents(List<Variable> numbers, List<TextVariable> texts) {}
