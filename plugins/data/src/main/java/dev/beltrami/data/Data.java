package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.data.internal.csv.TableReader;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.raster.TableTargets;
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
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import tech.tablesaw.api.Table;

/**
 * Reads and writes tables, NetCDF grids and NumPy arrays, and makes tables of predictions.
 *
 * <pre>{@code
 * Table stations = Data.table("stations.csv");
 * Measurements data = Data.values(stations, "temperature").atLatLon(earth);
 * Posterior posterior = Gp.prior(kernel).trend("elevation").fit(data);
 * Data.write(Data.predictions(posterior, Data.table("towns.csv")), "predictions.csv");
 * }</pre>
 *
 * <p>Every failure is a {@link BeltramiException}. A write that fails leaves the file as it was.
 */
public final class Data {
  private Data() {}

  /**
   * Reads a table. Its encoding, separator, header, decimal mark and column types are detected from
   * its content. A notice tells you of anything that had to be guessed or left out.
   *
   * @param file delimited or fixed-width text, or GeoJSON points, any of them gzipped or not; or an
   *     .xlsx workbook
   * @return a Tablesaw table, named after the file. Its {@code doubleColumn} also gives whole
   *     numbers, as a converted copy
   * @throws BeltramiException naming the line and the cause, if the file is broken or ambiguous; or
   *     if it cannot be read or has another format
   */
  public static Table table(Path file) {
    return table(file, TableFormat.detected());
  }

  /** As {@link #table(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Table table(String file) {
    return table(InputFiles.path(file));
  }

  /**
   * As {@link #table(Path)}, for a file whose format is not detected as you want.
   *
   * @param file the file to read
   * @param format what you know of it, such as {@code TableFormat.detected().missing("-999")}. The
   *     rest is detected
   * @return a Tablesaw table, named after the file
   * @throws BeltramiException if the file cannot be read in that format
   */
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

  /**
   * Names the measured values of a table. Say next where they were measured, as in {@code
   * Data.values(table, "rain").atLatLon(earth)}.
   *
   * @param table has a row for each measurement
   * @param columns the name of one column, or of several for the components of a vector. Upper and
   *     lower case are not told apart
   * @return the columns, still without their locations
   * @throws BeltramiException if the table lacks one of the columns
   */
  public static ValueColumns values(Table table, String... columns) {
    return new ValueColumns(table, List.of(columns), List.of());
  }

  /**
   * Converts a date to the number that models use for it. The dates of tables and grids are
   * converted in the same way. A date alone means midnight, and a time without a zone is in UTC,
   * whatever the zone of this computer.
   *
   * @param date such as "2024-01-31", "2024-01-31T06:00" or "2024-01-31T06:00+01:00"
   * @return days since 1970-01-01T00:00 UTC
   * @throws BeltramiException if the text is not such a date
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
   * Opens a variable of a NetCDF file. No values are read yet.
   *
   * @param file in the classic, 64-bit or NetCDF-4 format
   * @param variable its name in upper or lower case, {@code group/name} in a group, or its CF
   *     standard name
   * @return the whole variable, from which you can select a time or a level
   * @throws BeltramiException if the file is damaged or has another format, or if it has no such
   *     variable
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

  /**
   * Lists what {@link #grid(Path, String)} can open.
   *
   * @param file a NetCDF file
   * @return the names of its numeric variables, without the coordinates of its dimensions
   * @throws BeltramiException if the file is damaged or has another format
   */
  public static List<String> variables(Path file) {
    return new NetCdf(file).names();
  }

  /**
   * As {@link #variables(Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static List<String> variables(String file) {
    return variables(InputFiles.path(file));
  }

  /**
   * Opens the eastward and northward wind. They are found by their usual names (u, uwnd, ua, u10
   * and so on, in upper or lower case) or by their CF standard names.
   *
   * @param file a NetCDF file with both components
   * @return the wind, in the file's units
   * @throws BeltramiException if no such pair is found. {@link Wind#of} pairs any two grids
   */
  public static Wind wind(Path file) {
    NetCdf netCdf = new NetCdf(file);
    return Wind.find(netCdf, netCdf);
  }

  /** As {@link #wind(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Wind wind(String file) {
    return wind(InputFiles.path(file));
  }

  /**
   * As {@link #wind(Path)}, where each component has a file of its own.
   *
   * @param eastward the NetCDF file with u
   * @param northward the NetCDF file with v, which may be the same file
   * @return the wind, in the files' units
   * @throws BeltramiException if a component is not found, or if their times or levels differ
   */
  public static Wind wind(Path eastward, Path northward) {
    return Wind.find(new NetCdf(eastward), new NetCdf(northward));
  }

  /**
   * As {@link #wind(Path, Path)}, given the files' names. A leading {@code ~} is your home folder.
   */
  public static Wind wind(String eastward, String northward) {
    return wind(InputFiles.path(eastward), InputFiles.path(northward));
  }

  /**
   * Begins a table that you fill row by row.
   *
   * @param name the table's name, under which {@code beltrami run} saves it if it is shown
   * @param columns the names of one or more columns
   * @return a builder without rows
   * @throws BeltramiException if there is no column, or if two names differ only in case
   */
  public static TableBuilder newTable(String name, String... columns) {
    return new TableBuilder(name, List.of(columns));
  }

  /**
   * Predicts at points.
   *
   * @param estimate a posterior, or a part of one
   * @param points with any covariates that the model needs
   * @return a row for each point, with its coordinates, those covariates, and the latent function's
   *     "mean" and standard deviation, "sd". If the likelihood is not Gaussian, the mean and
   *     interval of a new observation follow, as in {@link #predictions(Posterior, Table,
   *     String...)}
   * @throws BeltramiException if the points lack a covariate or lie on another manifold
   */
  public static Table predictions(ScalarEstimate estimate, Points points) {
    return Predictions.table(estimate, points);
  }

  /** As {@link #predictions(ScalarEstimate, Points)}, for each component of a vector field. */
  public static Table predictions(VectorEstimate estimate, Points points) {
    return Predictions.table(estimate, points);
  }

  /**
   * Predicts at the rows of a table. A row that lacks a coordinate or a covariate of the model gets
   * missing values, and a notice counts such rows.
   *
   * @param posterior the fitted model
   * @param table has the coordinates and covariates, under the names and in the units of the table
   *     that the model was fitted to
   * @param coordinates the columns of the coordinates, needed only if they have other names.
   *     Latitude and longitude come first, if the manifold has them
   * @return a copy of the table with more columns: the latent function's "mean" and standard
   *     deviation, "sd"; the "observation mean" if that differs; and the central 95% interval of a
   *     new observation, "observation 2.5%" and "observation 97.5%". The observation's columns are
   *     left out if the table lacks a column that the likelihood needs
   * @throws BeltramiException if the table lacks a column, or has dates where the model has numbers
   */
  public static Table predictions(Posterior posterior, Table table, String... coordinates) {
    return Predictions.of(posterior, table::containsColumn).atRows(table, List.of(coordinates));
  }

  /** As {@link #predictions(Posterior, Table, String...)}, for each component of a vector field. */
  public static Table predictions(VectorPosterior posterior, Table table, String... coordinates) {
    return Predictions.of(posterior).atRows(table, List.of(coordinates));
  }

  /**
   * Predicts on a regular grid. Each axis stands for the model's coordinate of the same name or, if
   * there is none, for the next coordinate.
   *
   * @param posterior the fitted model
   * @param grid from {@link #regularGrid(double, double, double, double, double)} or its like
   * @return a row for each place, with its axes, its covariates, and the columns of {@link
   *     #predictions(Posterior, Table, String...)}
   * @throws BeltramiException if the grid lacks a coordinate or a covariate of the model
   */
  public static Table predictions(Posterior posterior, RegularGrid grid) {
    return Predictions.of(posterior, grid::has).on(grid);
  }

  /** As {@link #predictions(Posterior, RegularGrid)}, for each component of a vector field. */
  public static Table predictions(VectorPosterior posterior, RegularGrid grid) {
    return Predictions.of(posterior).on(grid);
  }

  /**
   * A grid of latitudes and longitudes at which to predict. It begins in the south-west corner and
   * runs eastwards, so from 170 to −170 is 20° wide.
   *
   * @param south the first latitude, in degrees from −90 to 90
   * @param north the greatest latitude, in degrees
   * @param west the first longitude, in degrees from −360 to 360
   * @param east the longitude at which the grid ends, in degrees
   * @param step the spacing in both directions, in degrees
   * @return a grid with the axes "latitude" and "longitude"
   * @throws BeltramiException if the step is not positive, or if the bounds are out of range or
   *     order
   */
  public static RegularGrid regularGrid(
      double south, double north, double west, double east, double step) {
    return RegularGrid.latLon(south, north, west, east, step);
  }

  /**
   * A grid along one coordinate. {@link RegularGrid#along} adds more.
   *
   * @param name the name of the axis, and of its column
   * @param from the first value, in the coordinate's units
   * @param to the last value, if a whole number of steps leads to it
   * @param step the spacing, in the same units
   * @return a grid with one axis
   * @throws BeltramiException unless the step is positive and {@code from <= to}
   */
  public static RegularGrid regularGrid(String name, double from, double to, double step) {
    return RegularGrid.of(name, from, to, step);
  }

  /**
   * What a fit has estimated, as a table. See {@link Posterior#estimates}.
   *
   * @param posterior the fitted model
   * @return a row for each coefficient and each learned parameter, with its "name", "estimate" and
   *     "standard error", and its 95% interval, "2.5%" and "97.5%"
   */
  public static Table estimates(Posterior posterior) {
    return ModelTables.estimates(posterior);
  }

  /**
   * Compares how well models predict. Posts a notice if they were not scored on the same
   * observations.
   *
   * @param models the scores of each model, by its name
   * @return a row for each "model", with the lowest CRPS first: "RMSE", "MAE", "CRPS", the
   *     "interval score" and the "coverage" of the 95% interval, and the mean "log density"
   * @throws BeltramiException if there is no model
   */
  public static Table comparison(Map<String, Scores> models) {
    return ModelTables.comparison(models);
  }

  /**
   * Reads an array that NumPy has saved.
   *
   * @param file a .npy file of integers, floats or booleans
   * @return its shape, and its values as doubles
   * @throws BeltramiException if the file is damaged or holds another type, or would not fit in
   *     memory
   */
  public static NumpyArray array(Path file) {
    return Npy.read(new Source(file));
  }

  /** As {@link #array(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static NumpyArray array(String file) {
    return array(InputFiles.path(file));
  }

  /**
   * Begins a file of fields for a viewer such as ParaView.
   *
   * @param manifold a mesh, or any other manifold that can be drawn
   * @return an export without fields, to which you add them
   * @throws BeltramiException if the manifold cannot be drawn
   */
  public static FieldExport fieldsOn(Manifold manifold) {
    return new FieldExport(manifold.require(Drawable.class, "A file of fields"), Map.of());
  }

  /**
   * Saves a table, and replaces any file of that name.
   *
   * @param table any table. For .nc and .tif, the {@linkplain #predictions(Posterior, RegularGrid)
   *     predictions on a regular grid}, with any columns of numbers that you have added
   * @param file its ending chooses the format: .csv with every digit, .md or .tex with the digits
   *     that a notebook shows, CF NetCDF (.nc) or GeoTIFF (.tif)
   * @throws BeltramiException if the file has another ending or cannot be written; or, for .nc and
   *     .tif, if rows of the grid were removed or reordered
   */
  public static void write(Table table, Path file) {
    TableTargets.write(table, file);
  }

  /**
   * As {@link #write(Table, Path)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static void write(Table table, String file) {
    write(table, InputFiles.path(file));
  }

  /**
   * Saves values for NumPy, as doubles.
   *
   * @param values the numbers, saved as an array of one dimension
   * @param file a name that ends in .npy. Any file of that name is replaced
   * @throws BeltramiException if the file has another ending or cannot be written
   */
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

  /**
   * Saves rows for NumPy, as doubles.
   *
   * @param rows all of the same length
   * @param file a name that ends in .npy. Any file of that name is replaced
   * @throws BeltramiException if the file has another ending or cannot be written
   */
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

  /**
   * Saves a matrix for NumPy, as doubles.
   *
   * @param matrix saved as an array of two dimensions
   * @param file a name that ends in .npy. Any file of that name is replaced
   * @throws BeltramiException if the file has another ending or cannot be written
   */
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

  /**
   * Saves a grid for NumPy, as doubles.
   *
   * @param grid its values are saved in its shape, with NaN where they are missing
   * @param file a name that ends in .npy. Any file of that name is replaced
   * @throws BeltramiException if the file has another ending or cannot be written
   */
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
