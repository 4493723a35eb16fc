package dev.beltrami.data.internal.csv;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user has said about a table's file. Whatever is null is found out. */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimalMark,
    @Nullable Integer headerLine,
    List<String> missing,
    @Nullable Boolean dayFirst,
    @Nullable String sheet,
    List<Integer> widths) {}
