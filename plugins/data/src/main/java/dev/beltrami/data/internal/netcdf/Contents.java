package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import java.util.List;
import java.util.Map;

/** What the header of a file lists, and for each variable or group that cannot be read, why not. */
record Contents(
    List<Variable> numbers, List<TextVariable> texts, Map<String, BeltramiException> unreadable) {}
