package dev.beltrami.notebook.internal.jupyter;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.cells.Evaluator;
import dev.beltrami.notebook.internal.document.Bundles;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.plugin.Display;
import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.LanguageInfo;
import io.github.spencerpark.jupyter.kernel.ReplacementOptions;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Serves an {@link Evaluator} to Jupyter clients, by messaging protocol 5.3. */
public final class JupyterKernel extends BaseKernel {
  private final Wire wire;
  private final Frontend frontend;
  private final Evaluator evaluator;
  private final String version;
  private final Keyboard keyboard = new Keyboard(this::prompt);
  private final History history = new History();

  /** What was queued behind a cell that failed. Its cells are not run. */
  private final Deque<Request> aborted = new ArrayDeque<>();

  private volatile @Nullable Request running;
  private int count;

  private JupyterKernel(Wire wire, Frontend frontend, Evaluator evaluator, String version) {
    this.wire = wire;
    this.frontend = frontend;
    this.evaluator = evaluator;
    this.version = version;
  }

  /**
   * Starts to serve, as the text of a connection file says. The process lives until a client shuts
   * it down.
   */
  public static JupyterKernel start(String connection, String version) {
    PrintStream log = System.err;
    Frontend frontend = new Frontend();
    Evaluator evaluator = new Evaluator(frontend);
    // The compiler takes longest to start, so it goes first.
    new Thread(evaluator::warmUp, "beltrami-warm-up").start();
    JupyterKernel kernel =
        new JupyterKernel(Wire.open(connection, log), frontend, evaluator, version);
    System.setIn(kernel.keyboard);
    kernel.wire.serve(
        Wire.Channel.CONTROL, request -> kernel.handle(Wire.Channel.CONTROL, request, false));
    kernel.wire.serve(Wire.Channel.SHELL, kernel::handleShell);
    return kernel;
  }

  /** The description of the language that notebooks carry, without the fields that are not set. */
  public static JsonElement languageFields() {
    return new Gson().toJsonTree(language());
  }

  private static LanguageInfo language() {
    return new LanguageInfo.Builder("java")
        .version(String.valueOf(Runtime.version().feature()))
        .mimetype("text/x-java")
        .fileExtension(".jsh")
        .pygments("java")
        .codemirror("text/x-java")
        .build();
  }

  String shellAddress() {
    return wire.shellAddress();
  }

  private void handleShell(Request request) {
    handle(Wire.Channel.SHELL, request, false);
    while (!aborted.isEmpty()) {
      handle(Wire.Channel.SHELL, aborted.remove(), true);
    }
  }

  /** Answers a request, between the statuses busy and idle. */
  private void handle(Wire.Channel channel, Request request, boolean abort) {
    wire.publish(request, MessageType.PUBLISH_STATUS, Map.of("execution_state", "busy"));
    Map<String, Object> reply = new TreeMap<>(Map.of("status", "ok"));
    try {
      reply.putAll(
          channel == Wire.Channel.SHELL ? answerShell(request, abort) : answerEither(request));
    } catch (RuntimeException | Error failure) {
      reply.putAll(
          error(
              Outcome.Failure.of(
                  failure.getClass().getSimpleName(), String.valueOf(failure.getMessage()))));
    }
    MessageType<?> type = MessageType.getType(request.type().replace("_request", "_reply"));
    // A cell that was skipped has no number. JupyterLab would show it with that of the failed one.
    if (type.equals(MessageType.EXECUTE_REPLY) && !abort) {
      reply.put("execution_count", count);
    }
    if (request.type().endsWith("_request") && !type.equals(MessageType.UNKNOWN)) {
      wire.reply(channel, request, type, reply);
    }
    wire.publish(request, MessageType.PUBLISH_STATUS, Map.of("execution_state", "idle"));
    if (type.equals(MessageType.SHUTDOWN_REPLY)) {
      onShutdown(request.flag("restart", false));
    }
  }

  private Map<String, ?> answerShell(Request request, boolean abort) {
    return switch (request.type()) {
      case "execute_request" -> abort ? Map.of("status", "aborted") : execute(request);
      case "complete_request" ->
          completions(request.code(), complete(request.code(), request.cursor()));
      case "inspect_request" -> {
        DisplayData found = inspect(request.code(), request.cursor(), false);
        yield Map.of(
            "found",
            found != null,
            "data",
            found == null ? Map.of() : Map.of("text/plain", found.getData(MIMEType.TEXT_PLAIN)),
            "metadata",
            Map.of());
      }
      case "is_complete_request" -> {
        String status = isComplete(request.code());
        yield status.isBlank()
            ? Map.of("status", "incomplete", "indent", status)
            : Map.of("status", status);
      }
      case "history_request" -> Map.of("history", history.answer(request));
      case "comm_info_request" -> Map.of("comms", Map.of());
      case "comm_open" -> {
        // There are no comm targets, and the protocol has such a comm closed at once.
        wire.publish(
            request,
            MessageType.COMM_CLOSE_COMMAND,
            Map.of("comm_id", request.text("comm_id", ""), "data", Map.of()));
        yield Map.of();
      }
      default -> answerEither(request);
    };
  }

  /** What the control channel answers too, while a cell runs. */
  private Map<String, ?> answerEither(Request request) {
    return switch (request.type()) {
      case "kernel_info_request" ->
          Map.of(
              "protocol_version",
              Header.PROTOCOL_VERISON,
              "implementation",
              "beltrami",
              "implementation_version",
              version,
              "language_info",
              languageFields(),
              "banner",
              getBanner(),
              "help_links",
              List.of());
      case "interrupt_request" -> {
        interrupt();
        yield Map.of();
      }
      case "shutdown_request" -> Map.of("restart", request.flag("restart", false));
      default -> throw new BeltramiException(request.type() + " is not served on this channel.");
    };
  }

  private Map<String, Object> execute(Request request) {
    String code = request.code();
    boolean silent = request.flag("silent", false);
    boolean stored = !silent && request.flag("store_history", true);
    count += stored ? 1 : 0;
    if (!silent) {
      wire.publish(
          request,
          MessageType.PUBLISH_EXECUTE_INPUT,
          Map.of("code", code, "execution_count", count));
      frontend.beginCell(wire, request);
    }
    keyboard.discard();
    evaluator.flush();
    frontend.mute(silent);
    running = request;
    try {
      Outcome outcome = evaluator.evaluate("Cell [" + count + "]", code);
      if (stored) {
        history.add(count, code, outcome);
      }
      return conclude(request, outcome instanceof Outcome.Exit exit ? exit.asFailure() : outcome);
    } finally {
      running = null;
      frontend.mute(false);
    }
  }

  private Map<String, Object> conclude(Request request, Outcome outcome) {
    if (outcome instanceof Outcome.Value value) {
      try {
        Map<String, Object> fields = Frontend.fields(value.display());
        fields.put("execution_count", count);
        frontend.publish(MessageType.PUBLISH_EXECUTION_RESULT, fields);
      } catch (RuntimeException | OutOfMemoryError failure) {
        return conclude(
            request,
            Outcome.Failure.of(
                failure.getClass().getSimpleName(),
                "The value cannot be shown. " + failure.getMessage()));
      }
    } else if (outcome instanceof Outcome.Failure failure) {
      frontend.publish(MessageType.PUBLISH_ERROR, failure.fields());
      if (!request.flag("silent", false) && request.flag("stop_on_error", true)) {
        // Before the reply, so that a cell which is sent in answer to it does run.
        aborted.addAll(wire.takeQueued());
      }
      return error(failure);
    }
    Map<String, Object> expressions = new TreeMap<>();
    if (request.content().get("user_expressions") instanceof JsonObject asked) {
      asked
          .asMap()
          .forEach(
              (name, code) ->
                  expressions.put(name, expression(evaluator.evaluate(name, code.getAsString()))));
    }
    return Map.of(
        "user_expressions",
        expressions,
        "payload",
        outcome instanceof Outcome.Page page
            ? List.of(Map.of("source", "page", "data", page.display().data(), "start", 0))
            : List.of());
  }

  private static Map<String, Object> expression(Outcome outcome) {
    if (outcome instanceof Outcome.Failure failure) {
      return error(failure);
    }
    Map<String, Object> fields =
        Bundles.fields(outcome instanceof Outcome.Value value ? value.display() : Display.text(""));
    fields.put("status", "ok");
    return fields;
  }

  private static Map<String, Object> error(Outcome.Failure failure) {
    Map<String, Object> fields = failure.fields();
    fields.put("status", "error");
    return fields;
  }

  private Future<String> prompt() {
    Request request = running;
    if (request == null || !request.flag("allow_stdin", false)) {
      throw new BeltramiException(
          "Standard input cannot be read: no cell is running, or its client takes no input. Set the value in the code instead.");
    }
    evaluator.flush();
    return wire.prompt(request);
  }

  private static Map<String, Object> completions(String code, ReplacementOptions found) {
    return Map.of(
        "matches", found.getReplacements(),
        "cursor_start", code.codePointCount(0, found.getSourceStart()),
        "cursor_end", code.codePointCount(0, found.getSourceEnd()),
        "metadata", Map.of());
  }

  @Override
  public ReplacementOptions complete(String code, int cursor) {
    Evaluator.Completions found = evaluator.complete(code, cursor);
    return new ReplacementOptions(found.texts(), found.start(), cursor);
  }

  @Override
  public @Nullable DisplayData inspect(String code, int cursor, boolean extraDetail) {
    return evaluator.inspect(code, cursor).map(DisplayData::new).orElse(null);
  }

  /** The base class's convention: a status, or else the indentation of the next line. */
  @Override
  public String isComplete(String code) {
    return switch (evaluator.readiness(code)) {
      case COMPLETE -> IS_COMPLETE_YES;
      case INVALID -> IS_COMPLETE_BAD;
      case INCOMPLETE -> "    ";
    };
  }

  @Override
  public DisplayData eval(String code) {
    throw new UnsupportedOperationException("Cells run through this class's own execute handler.");
  }

  @Override
  public void interrupt() {
    evaluator.interrupt();
  }

  /**
   * Exits explicitly, since a cell's threads would keep the process alive, once the reply has left.
   */
  @Override
  public void onShutdown(boolean restarting) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    Lifetime.end(0);
  }

  @Override
  public LanguageInfo getLanguageInfo() {
    return language();
  }

  @Override
  public String getBanner() {
    return "Beltrami "
        + version
        + ": Gaussian processes on manifolds, on Java "
        + Runtime.version().feature()
        + ". Try %help.";
  }
}
