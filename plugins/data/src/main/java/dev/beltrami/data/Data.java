package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import java.nio.file.Path;
import java.util.List;

/** Reads and writes tables, grids and arrays. Every failure is a {@link BeltramiException}. */
public final class Data {
  private Data() {}

  /**
   * A variable of a NetCDF file: classic, 64-bit or NetCDF-4. No values are read yet.
   *
   * @param variable its name in any case, {@code group/name} in a group, or its CF standard name
   */
  public static Grid grid(Path file, String variable) {
    NetCdf netCdf = new NetCdf(file);
    return netCdf.grid(netCdf.variable(variable));
  }

  /** The names of a NetCDF file's numeric variables, without the coordinates of its dimensions. */
  public static List<String> variables(Path file) {
    return new NetCdf(file).names();
  }

  /** The wind of a NetCDF file, under its usual names: u, uwnd, ua, u10 and so on, in any case. */
  public static Wind wind(Path file) {
    NetCdf netCdf = new NetCdf(file);
    return Wind.find(netCdf, netCdf);
  }

  /** The wind whose components are in two files, which may be the same. */
  public static Wind wind(Path eastward, Path northward) {
    return Wind.find(new NetCdf(eastward), new NetCdf(northward));
  }

  /** Begins a table of results. The runner saves it under its name. */
  public static TableBuilder newTable(String name, String... columns) {
    return new TableBuilder(name, List.of(columns));
  }
}
