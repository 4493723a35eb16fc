package dev.beltrami.data.internal.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says what a file is, when it is given to a reader that cannot use it. */
public final class Signatures {
  /** The edition is the eighth byte. A bulletin's heading may come first. */
  private static final Pattern GRIB = Pattern.compile("GRIB...[\\x01\\x02]", Pattern.DOTALL);

  private Signatures() {}

  /** What the file is and what to do with it, from its first bytes as ISO 8859-1. */
  public static Optional<String> explain(String beginning) {
    String lower = beginning.stripLeading().toLowerCase(Locale.ROOT);
    boolean zip = beginning.startsWith("PK\3\4");
    if (beginning.startsWith("\u00d0\u00cf\u0011\u00e0")
        || (zip
            && Stream.of("[Content_Types].xml", "xl/", "opendocument")
                .anyMatch(beginning::contains))) {
      return Optional.of(
          "this is a workbook or another office document. Data.table reads a sheet that is saved as CSV, or as .xlsx without gzip.");
    } else if (zip) {
      return Optional.of(
          "this is a ZIP archive, whatever its name. Unpack it, and read the files inside.");
    } else if (beginning.startsWith("\u001f\u008b")) {
      return Optional.of("this file is compressed with gzip. Unpack it with gunzip.");
    } else if (beginning.matches("(?s)(CDF[\1\2\5]|\u0089HDF).*")) {
      return Optional.of("this is a NetCDF file. Read it with Data.grid.");
    } else if (beginning.startsWith("\u0093NUMPY")) {
      return Optional.of("this is a NumPy array. Read it with Data.array.");
    } else if (beginning.startsWith("\16\3\23\1")) {
      return Optional.of(
          "this is an HDF4 file. Convert it with \"gdalmdimtranslate in.hdf out.nc\" (GDAL), and read that with Data.grid.");
    } else if (beginning.matches("(?s)(II[*+]\0|MM\0[*+]).*")) {
      return raster("a TIFF or GeoTIFF image", "tif");
    } else if (lower.matches("(?s)ncols\\s+\\d+\\s+nrows\\s+\\d+\\s+xll.*")) {
      return raster("an Esri ASCII grid", "asc");
    } else if (beginning.startsWith("EHFA_HEADER_TAG")) {
      return raster("an ERDAS Imagine raster", "img");
    } else if (beginning.matches("(?s)(DSAA\r?\n|DSBB.{0,60}\0|DSRB\4\0).*")) {
      return raster("a Surfer grid", "grd");
    } else if (beginning.matches("(?s)netcdf \\S+ \\{.*")) {
      return Optional.of(
          "this is CDL, the text form of NetCDF. Convert it with \"ncgen -o out.nc in.cdl\".");
    } else if (GRIB.matcher(beginning).find()) {
      return Optional.of(
          "this is a GRIB file. Convert it with \"cdo -f nc4 copy in.grib out.nc\", or if its grid is regular with \"grib_to_netcdf -o out.nc in.grib\" (ecCodes). Or ask for NetCDF when you download it.");
    } else if (lower.startsWith("<!doctype html") || lower.startsWith("<html")) {
      return Optional.of(
          "this is a web page, probably left by a download that failed. Fetch the file again.");
    } else if (lower.startsWith("version https://git-lfs")) {
      return Optional.of("this is a pointer of Git LFS. Fetch the file with \"git lfs pull\".");
    }
    return Optional.empty();
  }

  /** The same for a format of grids that is known by the files in it or beside it. */
  public static Optional<String> explainByNeighbours(Path path) {
    if (Stream.of(".zgroup", ".zarray", "zarr.json")
        .anyMatch(name -> Files.exists(path.resolve(name)))) {
      return Optional.of(
          "this is a Zarr store. Convert it with \"gdalmdimtranslate in.zarr out.nc\" (GDAL).");
    }
    String name = String.valueOf(path.getFileName());
    return name.matches("(?i).*\\.(bil|bip|bsq|flt|dat|img|bin)")
            && Files.exists(path.resolveSibling(name.replaceFirst("\\w+$", "hdr")))
        ? raster("a raw raster with an Esri or ENVI header", name.replaceFirst(".*\\.", ""))
        : Optional.empty();
  }

  private static Optional<String> raster(String format, String ending) {
    return Optional.of(
        "this is %s. Convert it with \"gdal_translate -of netCDF in.%s out.nc\" (GDAL), and read that with Data.grid(file, \"Band1\")."
            .formatted(format, ending));
  }
}
