package dev.beltrami.data.internal.io;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Says what a file is, when it is given to a reader that cannot use it. */
public final class Signatures {
  /** The edition is the eighth byte. A bulletin's heading may come first. */
  private static final Pattern GRIB = Pattern.compile("GRIB...[\\x01\\x02]", Pattern.DOTALL);

  private Signatures() {}

  /** What the file is and what to do with it, from its first bytes as ISO 8859-1. */
  public static Optional<String> explain(String beginning) {
    String lower = beginning.stripLeading().toLowerCase(Locale.ROOT);
    if (beginning.startsWith("PK\3\4")) {
      return Optional.of(
          beginning.contains("[Content_Types].xml")
                  || beginning.contains("xl/")
                  || beginning.contains("opendocument")
              ? "this is a workbook. Save the sheet as CSV."
              : "this is a ZIP archive, whatever its name. Unpack it, and read the files inside.");
    } else if (beginning.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      return Optional.of("this is an Excel workbook. Save the sheet as CSV.");
    } else if (beginning.startsWith("\u001f\u008b")) {
      return Optional.of("this file is compressed with gzip. Unpack it with gunzip.");
    } else if (beginning.matches("(?s)(CDF[\1\2\5]|\u0089HDF).*")) {
      return Optional.of("this is a NetCDF file. Read it with Data.grid.");
    } else if (beginning.startsWith("\u0093NUMPY")) {
      return Optional.of("this is a NumPy array. Read it with Data.array.");
    } else if (beginning.startsWith("\16\3\23\1")) {
      return Optional.of("this is an HDF4 file. Convert it to NetCDF with h4tonccf_nc4.");
    } else if (GRIB.matcher(beginning).find()) {
      return Optional.of(
          "this is a GRIB file. Convert it with \"grib_to_netcdf -o out.nc in.grib\" (ecCodes) or \"cdo -f nc4 copy in.grib out.nc\", or ask for NetCDF when you download it.");
    } else if (lower.startsWith("<!doctype html") || lower.startsWith("<html")) {
      return Optional.of(
          "this is a web page, as a download that failed may leave. Fetch the file again.");
    } else if (lower.startsWith("version https://git-lfs")) {
      return Optional.of("this is a pointer of Git LFS. Fetch the file with \"git lfs pull\".");
    }
    return Optional.empty();
  }
}
