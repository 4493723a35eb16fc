package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.data.internal.csv.TableReader;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Targets;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.output.TableWriter;
import dev.beltrami.data.internal.raster.Rasters;
import dev.beltrami.data.internal.table.Days;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.ScalarEstimate;
import dev.beltrami.inference.Scores;
import dev.beltrami.inference.VectorEstimate;
import dev.beltrami.inference.VectorPosterior;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import tech.tablesaw.api.Table;

/** Reads and writes tables, grids and arrays. Every failure is a {@link BeltramiException}. */
public final class Data {
  private Data() {}

  /**
   * A table from delimited or fixed-width text, gzipped or not, an .xlsx workbook, or the points of
   * a GeoJSON file. Its encoding, separator, header and decimal mark are found from its content,
   * and whatever had to be guessed or left out is said in a notice.
   */
  public static Table table(Path file) {
    return table(file, TableFormat.detected());
  }

  /** As {@link #table(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Table table(String file) {
    return table(InputFiles.path(file));
  }

  /** A table of which some things are given and the rest is found. */
  public static Table table(Path file, TableFormat format) {
    return TableReader.read(new Source(file), format.options());
  }

  /**
   * As {@link #table(Path, TableFormat)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static Table table(String file, TableFormat format) {
    return table(InputFiles.path(file), format);
  }

  /** Names the columns that hold measured values. Say next where they were measured. */
  public static ValueColumns values(Table table, String... columns) {
    return new ValueColumns(table, List.of(columns), List.of());
  }

  /**
   * The time on a line for which a date stands in every table: days since 1970-01-01T00:00 UTC. A
   * date alone is its midnight, and a time without a zone is in UTC.
   *
   * @param date such as "2024-01-31", "2024-01-31T06:00" or "2024-01-31T06:00+01:00"
   * @throws BeltramiException if the text is no such date
   */
  public static double days(String date) {
    return Days.parse(date);
  }

  /**
   * As {@link #days(String)}, for a date of {@code java.time}.
   *
   * @param date a {@code LocalDate} or {@code LocalDateTime}, both taken to be in UTC, or an {@code
   *     Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}
   * @return days since 1970-01-01T00:00 UTC
   * @throws BeltramiException if it names no single day, as a {@code YearMonth} does not
   */
  public static double days(Temporal date) {
    return Days.parse(Days.inUtc(date).toString());
  }

  /**
   * A variable of a NetCDF file: classic, 64-bit or NetCDF-4. No values are read yet.
   *
   * @param variable its name in any case, {@code group/name} in a group, or its CF standard name
   */
  public static Grid grid(Path file, String variable) {
    NetCdf netCdf = new NetCdf(file);
    return Grid.of(netCdf, netCdf.variable(variable));
  }

  /**
   * As {@link #grid(Path, String)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static Grid grid(String file, String variable) {
    return grid(InputFiles.path(file), variable);
  }

  /** The names of a NetCDF file's numeric variables, without the coordinates of its dimensions. */
  public static List<String> variables(Path file) {
    return new NetCdf(file).names();
  }

  /**
   * As {@link #variables(Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static List<String> variables(String file) {
    return variables(InputFiles.path(file));
  }

  /** The wind of a NetCDF file, under its usual names: u, uwnd, ua, u10 and so on, in any case. */
  public static Wind wind(Path file) {
    NetCdf netCdf = new NetCdf(file);
    return Wind.find(netCdf, netCdf);
  }

  /** As {@link #wind(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Wind wind(String file) {
    return wind(InputFiles.path(file));
  }

  /** The wind whose components are in two files, which may be the same. */
  public static Wind wind(Path eastward, Path northward) {
    return Wind.find(new NetCdf(eastward), new NetCdf(northward));
  }

  /**
   * As {@link #wind(Path, Path)}, given the files' names. A leading {@code ~} is your home folder.
   */
  public static Wind wind(String eastward, String northward) {
    return wind(InputFiles.path(eastward), InputFiles.path(northward));
  }

  /** Begins a table of results. The runner saves it under its name. */
  public static TableBuilder newTable(String name, String... columns) {
    return new TableBuilder(name, List.of(columns));
  }

  /**
   * A row for each point: its coordinates, the covariates that the model needs, and the latent
   * function's "mean" and standard deviation, "sd". If the likelihood is not Gaussian, the
   * observation's mean and interval follow, as in {@link #predictions(Posterior, Table,
   * String...)}.
   */
  public static Table predictions(ScalarEstimate estimate, Points points) {
    return Predictions.table(estimate, points);
  }

  /** The same for each component of a vector field, or of one of its parts. */
  public static Table predictions(VectorEstimate estimate, Points points) {
    return Predictions.table(estimate, points);
  }

  /**
   * A copy of a table, with predictions at its rows. It gains the latent function's "mean" and
   * standard deviation, "sd"; the "observation mean" if that differs; and the central 95% interval
   * of a new observation, "observation 2.5%" and "observation 97.5%". A row that lacks a coordinate
   * or a covariate of the model gets missing values, which a notice counts. The observation's
   * columns are left out if the table lacks a column that the likelihood reads.
   *
   * @param table has the coordinates and covariates, under the names and in the units of the table
   *     that the model was fitted to
   * @param coordinates the columns of the coordinates, if they have other names: latitude and
   *     longitude first, if the manifold has them
   * @throws BeltramiException if the table lacks a column, or has dates where the model has numbers
   */
  public static Table predictions(Posterior posterior, Table table, String... coordinates) {
    return Predictions.of(posterior, table::containsColumn).atRows(table, List.of(coordinates));
  }

  /** The same for each component of a vector field. */
  public static Table predictions(VectorPosterior posterior, Table table, String... coordinates) {
    return Predictions.of(posterior).atRows(table, List.of(coordinates));
  }

  /**
   * A row for each place of a grid: its axes, its covariates, and the columns of {@link
   * #predictions(Posterior, Table, String...)}. An axis stands for the coordinate of its name, or
   * else for the next one.
   *
   * @throws BeltramiException if the grid lacks a coordinate or a covariate of the model
   */
  public static Table predictions(Posterior posterior, RegularGrid grid) {
    return Predictions.of(posterior, grid::has).on(grid);
  }

  /** The same for each component of a vector field. */
  public static Table predictions(VectorPosterior posterior, RegularGrid grid) {
    return Predictions.of(posterior).on(grid);
  }

  /**
   * A grid of latitudes and longitudes, all in degrees. It begins in the south-west corner, and
   * runs eastwards: from 170 to −170 is 20° wide.
   *
   * @throws BeltramiException if the step is not positive, or if these are not a region
   */
  public static RegularGrid regularGrid(
      double south, double north, double west, double east, double step) {
    return RegularGrid.latLon(south, north, west, east, step);
  }

  /** A grid of one axis, as {@link RegularGrid#along} takes it. That method adds more. */
  public static RegularGrid regularGrid(String name, double from, double to, double step) {
    return RegularGrid.of(name, from, to, step);
  }

  /**
   * A row for each coefficient and each learned parameter: its "name", "estimate" and "standard
   * error", and its 95% interval, "2.5%" and "97.5%". See {@link Posterior#estimates}.
   */
  public static Table estimates(Posterior posterior) {
    return ModelTables.estimates(posterior);
  }

  /**
   * A row for each "model", with the least CRPS first: "RMSE", "MAE", "CRPS", the "interval score"
   * and the "coverage" of the 95% interval, and the mean "log density". Posts a notice if the
   * models were not scored on the same observations.
   *
   * @param models the scores of each, by its name
   */
  public static Table comparison(Map<String, Scores> models) {
    return ModelTables.comparison(models);
  }

  /** A NumPy .npy file of integers, floats or booleans. */
  public static NumpyArray array(Path file) {
    return Npy.read(new Source(file));
  }

  /** As {@link #array(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static NumpyArray array(String file) {
    return array(InputFiles.path(file));
  }

  /** Begins a file of fields on a mesh, or on any manifold that can be drawn. */
  public static FieldExport fieldsOn(Manifold manifold) {
    return new FieldExport(manifold.require(Drawable.class, "A file of fields"), Map.of());
  }

  /**
   * Saves a table as .csv with every digit, or as .md or .tex with the digits that a notebook
   * shows. The {@linkplain #predictions(Posterior, RegularGrid) predictions on a regular grid},
   * with any columns that you have added, can also be saved as CF NetCDF (.nc) or as GeoTIFF
   * (.tif).
   *
   * @throws BeltramiException for .nc or .tif, if rows of the grid were removed or reordered
   */
  public static void write(Table table, Path file) {
    Map<String, TableWriter> writers = new LinkedHashMap<>();
    Stream.of(TableWriter.values()).forEach(writer -> writers.put(writer.extension, writer));
    String ending =
        Targets.format(
            file,
            "A table",
            Stream.concat(writers.keySet().stream(), Rasters.ENDINGS.stream()).toList(),
            name -> name);
    TableWriter writer = writers.get(ending);
    if (writer == null) {
      Rasters.write(table, file, ending);
    } else {
      Targets.write(file, out -> writer.write(table, out));
    }
  }

  /**
   * As {@link #write(Table, Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static void write(Table table, String file) {
    write(table, InputFiles.path(file));
  }

  /** Saves a vector as .npy. */
  public static void write(double[] values, Path file) {
    Npy.write(file, List.of(values), values.length);
  }

  /**
   * As {@link #write(double[], Path)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static void write(double[] values, String file) {
    write(values, InputFiles.path(file));
  }

  /** Saves rows of one length as .npy. */
  public static void write(double[][] rows, Path file) {
    Npy.write(file, List.of(rows), rows.length, rows.length == 0 ? 0 : rows[0].length);
  }

  /**
   * As {@link #write(double[][], Path)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static void write(double[][] rows, String file) {
    write(rows, InputFiles.path(file));
  }

  /** Saves a matrix as .npy. */
  public static void write(DMatrixRMaj matrix, Path file) {
    Npy.write(
        file,
        List.of(Arrays.copyOf(matrix.data, matrix.getNumElements())),
        matrix.numRows,
        matrix.numCols);
  }

  /**
   * As {@link #write(DMatrixRMaj, Path)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static void write(DMatrixRMaj matrix, String file) {
    write(matrix, InputFiles.path(file));
  }

  /** Saves the values of a grid as .npy, in its shape. */
  public static void write(Grid grid, Path file) {
    Npy.write(file, List.of(grid.values()), grid.shape());
  }

  /**
   * As {@link #write(Grid, Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static void write(Grid grid, String file) {
    write(grid, InputFiles.path(file));
  }
}
