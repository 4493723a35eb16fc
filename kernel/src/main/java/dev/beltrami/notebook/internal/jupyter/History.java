package dev.beltrami.notebook.internal.jupyter;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.document.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The cells of this session, for {@code history_request}. */
final class History {
  private static final int SESSION = 1;

  private record Entry(int line, String input, @Nullable String output) {}

  private final List<Entry> entries = new ArrayList<>();

  void add(int line, String input, Outcome outcome) {
    entries.add(
        new Entry(
            line,
            input,
            outcome instanceof Outcome.Value value
                ? value.display().data().get("text/plain")
                : null));
  }

  List<List<Object>> answer(Request request) {
    String access = request.text("hist_access_type", "tail");
    List<Entry> found =
        switch (access) {
          case "tail" -> last(entries, request);
          case "range" -> range(request);
          case "search" -> last(search(request), request);
          default ->
              throw new BeltramiException(
                  "History is read by tail, range or search, not by " + access + ".");
        };
    boolean withOutput = request.flag("output", false);
    return found.stream()
        .map(
            entry ->
                List.<Object>of(
                    SESSION,
                    entry.line(),
                    withOutput ? Arrays.asList(entry.input(), entry.output()) : entry.input()))
        .toList();
  }

  private static List<Entry> last(List<Entry> all, Request request) {
    return all.subList(
        all.size() - Math.max(0, Math.min(all.size(), request.number("n", all.size()))),
        all.size());
  }

  /** Session 0 is the current one. */
  private List<Entry> range(Request request) {
    int session = request.number("session", 0);
    int stop = request.number("stop", 0);
    return entries.stream()
        .filter(
            entry ->
                (session == 0 || session == SESSION)
                    && entry.line() >= request.number("start", 0)
                    && (stop == 0 || entry.line() < stop))
        .toList();
  }

  private List<Entry> search(Request request) {
    Pattern glob =
        Pattern.compile(
            request
                .text("pattern", "*")
                .codePoints()
                .mapToObj(
                    point ->
                        point == '*'
                            ? ".*"
                            : point == '?' ? "." : Pattern.quote(Character.toString(point)))
                .collect(Collectors.joining()),
            Pattern.DOTALL);
    List<Entry> found = new ArrayList<>();
    for (Entry entry : entries) {
      if (glob.matcher(entry.input()).matches()) {
        found.removeIf(
            earlier -> request.flag("unique", false) && earlier.input().equals(entry.input()));
        found.add(entry);
      }
    }
    return found;
  }
}
