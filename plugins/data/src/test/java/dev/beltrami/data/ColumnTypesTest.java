package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.notices;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.manifolds.Euclidean;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Asking a table for a column of some type, and giving it dates. */
class ColumnTypesTest {
  private static final LocalDate DAY = LocalDate.of(2024, 1, 15);

  private Table table;

  @BeforeEach
  void read(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("birds.csv"),
            """
            site,count,mass,date,seen,zoned,ring,wet
            A,3,2.5,2024-01-15,2024-01-15T06:00,2024-01-15T00:30+01:00,9007199254740993,true
            B,,1.5,2024-01-16,2024-01-16T07:00,2024-01-16T07:00Z,5,false
            """);
    table = Data.table(file.toString());
  }

  @Test
  void wholeNumbersComeAsDoublesFromEveryDerivedTable() {
    Table sites = Data.newTable("sites", "site", "area").row("A", 1).row("B", 2).build();
    for (Table derived :
        List.of(
            table,
            table.copy(),
            table.first(2),
            table.where(table.doubleColumn("mass").isPositive()),
            table.sortOn("-mass"),
            table.selectColumns("count"),
            table.selectColumns(1),
            table.selectColumns(table.column("count")),
            table.rejectColumns("site"),
            table.selectColumns("site", "count").reorderColumns("count", "site"),
            table.joinOn("site").with(sites).join())) {
      assertThat(derived.doubleColumn("Count").asDoubleArray()).containsExactly(3, Double.NaN);
      assertThat(derived.intColumn("count").getInt(0)).isEqualTo(3);
    }
    assertThat(table.countBy("site").doubleColumn("Count").sum()).isEqualTo(2);
  }

  @Test
  void aChangeToAConvertedCopyIsNotLostInSilence() {
    refused(() -> table.doubleColumn("count").set(0, 0.5), "replaceColumn");
    refused(() -> table.doubleColumn("count").setMissingTo(0.0), "replaceColumn");
    assertThat(table.doubleColumn("count").copy().set(0, 0.5).getDouble(0)).isEqualTo(0.5);
    assertThat(table.doubleColumn("count").divide(2).getDouble(0)).isEqualTo(1.5);
    table.replaceColumn(table.doubleColumn("count"));
    table.doubleColumn("count").set(0, 0.5);
    assertThat(table.get(0, 1)).isEqualTo(0.5);
  }

  @Test
  void aWrongTypeOrNameSaysWhatToAskFor() {
    refused(
        () -> table.intColumn("mass"), "decimal numbers", "doubleColumn(\"mass\")", "asIntColumn");
    refused(() -> table.longColumn("count"), "intColumn(\"count\")");
    refused(() -> table.floatColumn("mass"), "doubleColumn(\"mass\")");
    refused(() -> table.shortColumn("count"), "intColumn(\"count\")");
    refused(() -> table.stringColumn("count"), "whole numbers", "asStringColumn");
    refused(() -> table.doubleColumn("site"), "holds text", "missing(…)");
    refused(() -> table.doubleColumn("wet"), "booleanColumn(\"wet\")");
    refused(() -> table.doubleColumn("ring"), "9007199254740993", "longColumn(\"ring\")");
    refused(() -> table.numberColumn("date"), "dateColumn(\"date\")");
    refused(() -> table.dateColumn("seen"), "dateTimeColumn(\"seen\")", ".date()");
    refused(() -> table.dateColumn("zoned"), "instantColumn(\"zoned\")", "asLocalDateTimeColumn");
    assertThat(table.instantColumn("zoned").asLocalDateTimeColumn().date().get(0))
        .isEqualTo(DAY.minusDays(1));
    refused(() -> table.column("cuont"), "no column \"cuont\"", "site, count");
    refused(() -> table.doubleColumn("cuont"), "no column \"cuont\"");
    assertThat(notices(() -> table.numberColumn("site"))).contains("arbitrary codes");
  }

  @Test
  void datesOfJavaTimeAreDaysInUtc() {
    ZonedDateTime inParis = DAY.atTime(7, 0).atZone(ZoneId.of("Europe/Paris"));
    assertThat(Data.days(DAY)).isEqualTo(19737);
    assertThat(
            List.of(DAY.atTime(6, 0), inParis, inParis.toOffsetDateTime(), Instant.from(inParis)))
        .allSatisfy(moment -> assertThat(Data.days(moment)).isEqualTo(19737.25));
    refused(() -> Data.days(YearMonth.of(2024, 1)), "not a date");

    Table built =
        Data.newTable("built", "day", "moment", "zoned", "y")
            .row(DAY, DAY.atTime(6, 0), inParis, 1)
            .row(null, null, null, 2)
            .build();
    assertThat(built.dateColumn("day").get(0)).isEqualTo(DAY);
    assertThat(built.stringColumn("moment").asList()).containsExactly("2024-01-15T06:00", "");
    assertThat(
            Data.values(built, "y").at(Euclidean.of(3), "day", "moment", "zoned").points().flat())
        .containsExactly(19737, 19737.25, 19737.25);
    assertThat(Data.regularGrid("x", 0, 0, 1).dates(DAY, inParis).points(Euclidean.of(2)).flat())
        .containsExactly(0, 19737, 0, 19737.25);
  }
}
