package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.Seeds;
import dev.beltrami.data.internal.csv.CellText;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;

class TableTest {
  private static final String CLEAN =
      "name,lat,value\nZürich,47.378,-1.25\nOrly,48.7,\nPerth,-31.927,1031.5\n";
  private static final String CELLS =
      "[name, lat, value] [Zürich, Orly, Perth] [47.378, 48.7, -31.927] [-1.25, null, 1031.5]";
  private static final String GERMAN = CLEAN.replace(',', ';').replace('.', ',');

  @TempDir Path folder;
  private String notices = "";

  private Table read(byte[] bytes, TableFormat format) throws IOException {
    Path file = Files.write(folder.resolve("stations.csv"), bytes);
    List<Table> table = new ArrayList<>();
    notices = Fixtures.notices(() -> table.add(Data.table(file, format)));
    return table.get(0);
  }

  private Table read(String text, TableFormat format) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8), format);
  }

  private Table read(String text) throws IOException {
    return read(text, TableFormat.detected());
  }

  private static String cells(Table table) {
    return table.columnNames()
        + table.columns().stream()
            .map(
                column ->
                    " "
                        + IntStream.range(0, column.size())
                            .mapToObj(row -> column.isMissing(row) ? null : column.get(row))
                            .toList())
            .collect(Collectors.joining());
  }

  @Test
  void ordinaryFormsOfAFileGiveOneTableAndNoNotice() throws IOException {
    String spaced = CLEAN.replace(",\n", ",NA\n").replace(",", "  ");
    for (String text :
        List.of(
            CLEAN,
            CLEAN.strip(),
            "\ufeff" + CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            CLEAN.replace("\n", "\n\n  \n,,\n"),
            CLEAN.replace(',', ';'),
            CLEAN.replace(',', '\t'),
            CLEAN.replace(',', '|'),
            CLEAN.replace(",", " , "),
            CLEAN.replace(",", ", "),
            CLEAN.replace("\n", ",\n"),
            CLEAN.replace("\n", ",\n").replaceFirst(",\n", "\n"),
            CLEAN.replaceAll("[^,\n]+", "\"$0\""),
            spaced,
            spaced.replace('.', ','),
            "# " + spaced,
            "#" + CLEAN,
            spaced.replace("  4", "\t4").replace("\n", " \n "),
            GERMAN,
            "sep=;\n" + GERMAN,
            GERMAN.replace(';', '\t'),
            GERMAN.replace("1031", "1.031"),
            GERMAN.replace("1031", "1\u00a0031"),
            GERMAN.replaceAll("-?\\d+,\\d+", "\"$0\"").replace(';', ','),
            CLEAN.replace("1031.5", "\"1,031.5\""),
            CLEAN.replace("1031.5", "1.0315E+03"),
            CLEAN.replace("1031.5", "1.0315D+03"),
            CLEAN.replace('-', '−'),
            CLEAN.replace("48.7", "４８．７"),
            CLEAN.replace("ü", "u\u0308"),
            "# a note, with \"commas, and quotes\n" + CLEAN + "# the end\n",
            "```csv\n" + CLEAN + "```\n")) {
      assertThat(cells(read(text))).as(text).isEqualTo(CELLS);
      assertThat(notices).as(text).isEmpty();
    }
    for (String missing :
        List.of("NA", "N/A", "n/a", "NaN", "null", "None", "#N/A", "#DIV/0!", "-", "?", ".", " ")) {
      assertThat(cells(read(CLEAN.replace(",\n", "," + missing + "\n")))).isEqualTo(CELLS);
    }
    for (String encoding : List.of("UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String mark : List.of("", "\ufeff")) {
        assertThat(
                cells(
                    read(
                        (mark + CLEAN).getBytes(Charset.forName(encoding)),
                        TableFormat.detected())))
            .isEqualTo(CELLS);
      }
    }
    assertThat(
            cells(
                read(
                    Fixtures.gzip(CLEAN.getBytes(StandardCharsets.UTF_8)), TableFormat.detected())))
        .isEqualTo(CELLS);
    assertThat(read(CLEAN.toUpperCase(Locale.ROOT)).doubleColumn("Lat").get(1)).isEqualTo(48.7);
  }

  @Test
  void whatIsLeftOutIsSaid() throws IOException {
    for (Map.Entry<String, String> form :
        Map.of(
                "Weather at stations\n\n" + CLEAN,
                "begins at line 3",
                "Weather at stations\n" + CLEAN.replace(",", ", "),
                "begins at line 2",
                "Stations,,\nExported,2024-01-05,\nRows,3,\n,,\n" + CLEAN,
                "begins at line 5",
                "Stations, 2024\n" + GERMAN,
                "begins at line 2",
                ",Place,Reading\n" + CLEAN,
                "begins at line 2",
                CLEAN.replace("value\n", "value\n,-,-\n"),
                "taken for units",
                CLEAN.replace("value\n", "value\n,°N,°C\n"),
                "line 2 was taken for units",
                CLEAN + "Total,,1030.25\n",
                "line 5 was left out",
                CLEAN.replace("Perth", "name,lat,value\nPerth"),
                "repeats the header",
                CLEAN.replace("Perth", "# Oslo,59.9,3\nPerth"),
                "line 4 was left out")
            .entrySet()) {
      assertThat(cells(read(form.getKey()))).as(form.getKey()).isEqualTo(CELLS);
      assertThat(notices).contains("stations.csv", form.getValue());
    }
  }

  @Test
  void codePagesAreGuessedAloudOrGiven() throws IOException {
    assertThat(cells(read(CLEAN.getBytes(Charset.forName("windows-1252")), TableFormat.detected())))
        .isEqualTo(CELLS);
    assertThat(notices).contains("line 2", "windows-1252", "Zürich");
    byte[] russian =
        "станция;значение\nМосковская область;1,5\nНовосибирск;2\n"
            .getBytes(Charset.forName("windows-1251"));
    assertThat(read(russian, TableFormat.detected()).columnNames())
        .containsExactly("станция", "значение");
    assertThat(
            read(
                    CLEAN.replace("Orly", "Łódź").getBytes(Charset.forName("windows-1250")),
                    TableFormat.detected().encoding("windows-1250"))
                .getString(1, 0))
        .isEqualTo("Łódź");
    assertThat(notices).isEmpty();
    byte[] mixed = CLEAN.getBytes(StandardCharsets.UTF_8);
    mixed[CLEAN.indexOf("rly") + 1] = (byte) 0xe9;
    refused(() -> read(mixed, TableFormat.detected()), "line 3", "not UTF-8, though others are");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1.5 2/3 4.5|[column 1, column 2] [1.5, 3.0] [2.0, 4.5]|no names",
        "1,5;2,5/3,5;4,5|[column 1, column 2] [1.5, 3.5] [2.5, 4.5]|no names",
        "1,5 2,5/3,5 4,5|[column 1, column 2] [1.5, 3.5] [2.5, 4.5]|no names",
        "x/1,5/2,25|[x] [1.5, 2.25]|decimal comma",
        "x/1,5/2/3/4,5|[x] [1.5, 2.0, 3.0, 4.5]|decimal comma",
        "x/1.5/2|[x] [1.5, 2.0]|",
        "name/New York/San Jose|[name] [New York, San Jose]|",
        "a,b|[a, b] [] []|",
        "a,b/NA,x/ZA,y|[a, b] [NA, ZA] [x, y]|",
        "a,b/A,/B,1/C,2|[a, b] [A, B, C] [null, 1, 2]|",
        "a,b/#1,1/#2,2|[a, b] [#1, #2] [1, 2]|",
        "a,b,c/A,1,x;y/B,2,z;w|[a, b, c] [A, B] [1, 2] [x;y, z;w]|",
        "a,b/\"x,/\"\"y\"\"\",1/5\" nail,2|`[a, b] [x,/\"y\", 5\" nail] [1, 2]`|",
        ",a,b/0,1.5,2/1,2.5,3|[column 1, a, b] [0, 1] [1.5, 2.5] [2, 3]|",
        "\"a\" \"b\"/\"r\" 1 2/\"s\" 3 4|[column 1, a, b] [r, s] [1, 3] [2, 4]|",
        "site,2020,2021/A,1.5,2/B,3,4|[site, 2020, 2021] [A, B] [1.5, 3.0] [2, 4]|names of the columns",
        "Mean values/x y/1 2/3 4|[x, y] [1, 3] [2, 4]|begins at line 2",
        "Made by,us//x,y/1,2/3,4|[x, y] [1, 3] [2, 4]|begins at line 3",
        "x y/m hPa/1 2/3 4|[x, y] [1, 3] [2, 4]|taken for units",
        "a,b/A,calm/B,1/C,2|[a, b] [A, B, C] [calm, 1, 2]|is not a number",
        "a,b/31.01.2024,1|[a, b] [2024-01-31] [1]|",
        "a,b/1004,1/-999,2/987,3|[a, b] [1004, -999, 987] [1, 2, 3]|missing(\"-999\")",
        "a/0.5/99.99/999.9|[a] [0.5, 99.99, 999.9]|missing(\"99.99\", \"999.9\")",
        "a/1004/999/987|[a] [1004, 999, 987]|",
        "#id x y/#text deg m/A 1.5 MM/B 2.5 3|[id, x, y] [A, B] [1.5, 2.5] [null, 3]|line 2 was taken for units",
        "#,x/1,2.5/2,3.5|[#, x] [1, 2] [2.5, 3.5]|",
        "1.5,calm,2/2.5,1,3/3.5,2,4|[column 1, column 2, column 3] [1.5, 2.5, 3.5] [calm, 1, 2] [2, 3, 4]|no names",
        "x\ty/A\t1\t2/B\t3\t4|[column 1, x, y] [A, B] [1, 3] [2, 4]|row names",
        "x,y/1,2/3,4/END_DATA|[x, y] [1, 3] [2, 4]|marks the end",
        "name      x    y/Old Town  1.5  2/Ash            3/Elm       2.5  4|[name, x, y] [Old Town, Ash, Elm] [1.5, null, 2.5] [2, 3, 4]|fixed width",
        "a,b/1-2-2024,1/1-13-2024,2|[a, b] [2024-01-02, 2024-01-13] [1, 2]|",
        "a,b/1-2-2024,1/3-4-2024,2|[a, b] [1-2-2024, 3-4-2024] [1, 2]|day or the month first",
        "a,b/13-2-2024,1/1-13-2024,2|[a, b] [13-2-2024, 1-13-2024] [1, 2]|Use one order",
        "a,b/1-Feb-2024 12:05 AM,1/\"March 3, 2024\",2|[a, b] [2024-02-01T00:05, 2024-03-03T00:00] [1, 2]|",
        "t,T/1,2|[t, T (column 2)] [1] [2]|made distinct",
        "a;b/1.234;0,5/2;1|[a, b] [1234.0, 2.0] [0.5, 1.0]|was read as 1234",
        "a;b/1,234;5|[a, b] [1.234] [5]|was read as 1.234",
        "a,b/\"1,234\",0.5|[a, b] [1234.0] [0.5]|was read as 1234",
        "a,b/1,2/ca. 3,4/5,6|[a, b] [1, ca. 3, 5] [2, 4, 6]|\"ca. 3\" in line 3 is not a number",
        "a,b/1,2/10²,4/5,6|[a, b] [1, 10², 5] [2, 4, 6]|is not a number",
        "a,b/1,2/-999,4/5,6|[a, b] [1, -999, 5] [2, 4, 6]|missing(\"-999\")",
        "id,n/01001,9007199254740993/10384,2|[id, n] [01001, 10384] [9007199254740993, 2]|"
      })
  void awkwardTablesAreReadAsMeant(String text, String expected, String notice) throws IOException {
    assertThat(cells(read(text.replace('/', '\n')))).isEqualTo(expected.replace('/', '\n'));
    assertThat(notices).contains(notice == null ? "" : notice);
    assertThat(notices.isEmpty()).as(notices).isEqualTo(notice == null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a,b,c/1,2,3/4,5,6/7,8,9/1,2|line 5: the row has 2 cells, but the table has 3 columns",
        "a,b,c/1,2,3/4,5|line 3: the row has 2 cells",
        "a,b/1,2/3,4,5/6,7/8,9|line 3: the row has 3 cells",
        "a,b/1,2/3,4,5|line 3: the row has 3 cells",
        "a,b/1,5,2,5/3,5,4,5|line 2: the row has 4 cells",
        "a,b/x,1,5/y,2,5|line 2: the row has 3 cells",
        "a,b,c/1,2/3,4|line 2: the row has 2 cells",
        "a,b,c/x,1,2/y,2/z,3/w,4|line 3: the row has 2 cells",
        "a b c/1 2 3/4 6/7 8 9|line 3: the row has 2 cells",
        "a,b/1,2/\"x,3/4,5|line 3: a quotation mark is never closed",
        "a,b/1,2/\"x\"y,3/4,5|line 3: text follows",
        "a,b/\"1,234\",2|line 2: in \"1,234\" of the column \"a\", the comma may mark decimals or thousands",
        "a;b/1,5;2/1.5;3|\"1.5\" in line 3 and \"1,5\" in line 2",
        "# only a comment|no table"
      })
  void brokenOrAmbiguousTablesAreRefusedWithTheLine(String text, String message) {
    refused(() -> read(text.replace('/', '\n')), "stations.csv", message);
  }

  @Test
  void aFormatSettlesWhatIsInDoubt() throws IOException {
    TableFormat format = TableFormat.detected();
    assertThat(cells(read("a,b\n\"1,234\",-999.0\n2,3.5", format.decimalMark('.').missing("-999"))))
        .isEqualTo("[a, b] [1234.0, 2.0] [null, 3.5]");
    assertThat(cells(read("title\n850:500\n1:2", format.separator(':').headerLine(2))))
        .isEqualTo("[850, 500] [1] [2]");
    assertThat(cells(read("a\n01/02/24", format.dayFirst()))).isEqualTo("[a] [2024-02-01]");
    assertThat(cells(read("a\n01/02/1965", format.monthFirst()))).isEqualTo("[a] [1965-01-02]");
    assertThat(cells(read("a b\n1234\n5678", format.widths(2, 2))))
        .isEqualTo("[a, b] [12, 56] [34, 78]");
    assertThat(cells(read("#a b\n#text m\nA 1\nB 2", format.headerLine(1))))
        .isEqualTo("[a, b] [A, B] [1, 2]");
    assertThat(cells(read("a,b\nc,d", format.headerLine(0))))
        .isEqualTo("[column 1, column 2] [a, c] [b, d]");
    assertThat(notices).isEmpty();
  }

  @Test
  void datesOfUnknownOrderStayText() throws IOException {
    Table table =
        read(
            "a,b,c,d,e\n2024-01-02,2024/01/02 03:04:05.6,2024-01-02T03:00+02:00,01/02/2024,TRUE\nNA,2024-01-03,,03/04/2024,false\n");
    assertThat(table.dateColumn(0).get(0)).isEqualTo(LocalDate.of(2024, 1, 2));
    assertThat(table.dateTimeColumn(1).asList())
        .containsExactly(
            LocalDateTime.parse("2024-01-02T03:04:05.6"), LocalDateTime.parse("2024-01-03T00:00"));
    assertThat(table.instantColumn(2).get(0)).isEqualTo(Instant.parse("2024-01-02T01:00:00Z"));
    assertThat(table.column(3).type()).isEqualTo(ColumnType.STRING);
    assertThat(table.booleanColumn(4).asList()).containsExactly(true, false);
  }

  @Test
  void numbersAreRoundedAsJavaRoundsThem() {
    RandomGenerator random = Seeds.generator(1);
    for (int trial = 0; trial < 20_000; trial++) {
      String text =
          String.format(
              Locale.ROOT,
              "%." + trial % 19 + (trial % 5 == 0 ? "e" : "f"),
              random.nextGaussian() * Math.pow(10, trial % 7));
      assertThat(CellText.number(text.replace('.', ','), ',')).isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void aFaultFarBelowTheOpeningIsStillSeen() throws IOException {
    String rows = "a,b\n" + "1,2\n".repeat(300_000);
    assertThat(read(rows + "0.5,2\n").doubleColumn("a").sum()).isEqualTo(300_000.5);
    refused(() -> read(rows + "1\n"), "line 300002");
  }

  @Test
  void filesBeyondTheLimitsAreRefused() throws IOException {
    refused(
        () ->
            read(
                Fixtures.gzip("1,2\n".repeat(17_000_000).getBytes(StandardCharsets.UTF_8)),
                TableFormat.detected()),
        "swells",
        "gunzip");
    refused(() -> read("1,".repeat(10_001)), "10000 columns", ".npy");
    refused(() -> read("a,b\n1,2\n1,2\n1,2\n\"" + "x".repeat(5_000_000)), "line 5", "four million");
    refused(() -> read("PK\3\4[Content_Types].xml"), "cannot be read", "zip");
    refused(() -> Data.table(Fixtures.BUNDLED.resolve("uv300.nc")), "Data.grid");
  }

  @Test
  void geoJsonPointsAreRows() throws IOException {
    assertThat(cells(read(Fixtures.GEOJSON)))
        .isEqualTo("[longitude, latitude, t, name] [20.5, null] [-1.234, null] [1, 2] [null, B]");
    refused(() -> read(Fixtures.GEOJSON.replace("Point", "Polygon")), "feature 1", "Polygon");
    refused(() -> read("[{\"a\": 1}]"), "this is JSON", "read_json");
    refused(() -> read("{\"a\": \"" + "x".repeat(5_000_000)), "four million");
    refused(() -> read("PAR1\25\4"), "Parquet", "read_parquet");
  }

  @Test
  void aWorkbookIsReadAsOpenpyxlWroteIt() throws Exception {
    Path file = Fixtures.workbook(folder);
    assertThat(
            Fixtures.notices(
                () ->
                    assertThat(cells(Data.table(file)))
                        .isEqualTo(
                            "[name, day, t, ok] [A & B, C] [2020-12-31, 1999-01-02] [1.234, null] [true, false]")))
        .contains("begins at line 2", "[Sheet, Other]");
    assertThat(cells(Data.table(file, TableFormat.detected().sheet("other")))).isEqualTo("[x] [7]");
    refused(() -> Data.table(file, TableFormat.detected().sheet("third")), "no sheet");
    refused(() -> Data.grid(file, "t"), "workbook", "Data.table reads", ".xlsx");
  }

  @Test
  void aWorkbookExpandsNoEntity() throws IOException {
    Path file = folder.resolve("entity.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      zip.write("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>".getBytes(StandardCharsets.UTF_8));
    }
    refused(() -> Data.table(file), "document type");
  }
}
