package dev.beltrami.jupyter;

import com.google.gson.JsonParseException;
import dev.beltrami.BeltramiException;
import dev.beltrami.cells.Evaluator;
import dev.beltrami.cells.Outcome;
import dev.beltrami.cells.Outputs;
import dev.beltrami.plugin.Display;
import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.kernel.LanguageInfo;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageContext;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.request.CompleteRequest;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Serves an {@link Evaluator} to Jupyter clients, by messaging protocol 5.3. */
public final class JupyterKernel extends BaseKernel {
  private final Wire wire;
  private final String version;
  private final Evaluator evaluator;

  /**
   * The request that output belongs to, also after it has ended: a cell's threads may print later.
   */
  private volatile @Nullable MessageContext parent;

  private volatile boolean silent;
  private int count;

  /** Set by a failed cell, so that the cells queued behind it are not run. */
  private boolean aborting;

  private boolean draining;

  private JupyterKernel(Wire wire, String version) {
    this.wire = wire;
    this.version = version;
    evaluator =
        new Evaluator(
            new Outputs() {
              @Override
              public void stream(String name, String text) {
                publish(MessageType.PUBLISH_STREAM, Map.of("name", name, "text", text));
              }

              @Override
              public void display(Display display) {
                publish(
                    MessageType.PUBLISH_DISPLAY_DATA,
                    Map.of("data", data(display), "metadata", display.metadata()));
              }
            });
  }

  /** Starts to serve. The process lives until a client shuts it down. */
  public static void start(Path connectionFile, String version) throws IOException {
    Wire wire;
    try {
      wire = new Wire(KernelConnectionProperties.parse(Files.readString(connectionFile)));
    } catch (GeneralSecurityException | JsonParseException exception) {
      throw new BeltramiException(
          connectionFile + " is not a usable connection file: " + exception.getMessage(),
          exception);
    }
    JupyterKernel kernel = new JupyterKernel(wire, version);
    kernel.listen();
    wire.connect();
    kernel.evaluator.warmUp();
  }

  /** The description of the language that notebooks carry in their metadata. */
  public static LanguageInfo language() {
    return new LanguageInfo.Builder("java")
        .version(String.valueOf(Runtime.version().feature()))
        .mimetype("text/x-java")
        .fileExtension(".jsh")
        .pygments("java")
        .codemirror("text/x-java")
        .build();
  }

  private void listen() {
    becomeHandlerForConnection(wire);
    wire.answer(
        MessageType.KERNEL_INFO_REQUEST,
        MessageType.KERNEL_INFO_REPLY,
        request ->
            Map.of(
                "protocol_version",
                Header.PROTOCOL_VERISON,
                "implementation",
                "beltrami",
                "implementation_version",
                version,
                "language_info",
                language(),
                "banner",
                getBanner()));
    wire.answer(
        MessageType.EXECUTE_REQUEST, MessageType.EXECUTE_REPLY, this::execute, this::abortQueued);
    wire.answer(
        MessageType.COMPLETE_REQUEST,
        MessageType.COMPLETE_REPLY,
        request -> completions(request.getContent()));
    wire.answer(
        MessageType.HISTORY_REQUEST,
        MessageType.HISTORY_REPLY,
        request -> Map.of("history", List.of()));
    wire.answer(
        MessageType.COMM_INFO_REQUEST,
        MessageType.COMM_INFO_REPLY,
        request -> Map.of("comms", Map.of()));
    wire.answer(
        MessageType.INTERRUPT_REQUEST,
        MessageType.INTERRUPT_REPLY,
        request -> {
          evaluator.interrupt();
          return Map.of();
        });
    wire.answer(
        MessageType.SHUTDOWN_REQUEST,
        MessageType.SHUTDOWN_REPLY,
        request -> Map.of("restart", request.getContent().isRestart()),
        JupyterKernel::exit);
  }

  /**
   * Explicitly, since a cell's threads would keep the process alive, and once the reply has left.
   */
  @SuppressWarnings("SystemExitOutsideMain")
  private static void exit() {
    LockSupport.parkNanos(100_000_000);
    System.exit(0);
  }

  private Map<String, Object> execute(Message<ExecuteRequest> message) {
    if (aborting) {
      return Map.of("status", "aborted", "execution_count", count);
    }
    ExecuteRequest request = message.getContent();
    parent = message;
    silent = request.isSilent();
    count += !silent && request.shouldStoreHistory() ? 1 : 0;
    publish(
        MessageType.PUBLISH_EXECUTE_INPUT,
        Map.of("code", request.getCode(), "execution_count", count));
    Outcome outcome = evaluator.evaluate("Cell [" + count + "]", request.getCode());
    Map<String, Object> reply = new TreeMap<>(Map.of("execution_count", count));
    if (outcome instanceof Outcome.Failure failure) {
      publish(MessageType.PUBLISH_ERROR, failure.fields());
      aborting = !silent && request.shouldStopOnError();
      reply.putAll(status(outcome));
      return reply;
    } else if (outcome instanceof Outcome.Value value) {
      publish(
          MessageType.PUBLISH_EXECUTION_RESULT,
          Map.of(
              "execution_count",
              count,
              "data",
              data(value.display()),
              "metadata",
              value.display().metadata()));
    }
    Map<String, Object> expressions = new TreeMap<>();
    Objects.requireNonNullElse(request.getUserExpr(), Map.<String, String>of())
        .forEach((name, code) -> expressions.put(name, status(evaluator.evaluate(name, code))));
    reply.putAll(Map.of("user_expressions", expressions, "payload", List.of()));
    return reply;
  }

  private static Map<String, Object> status(Outcome outcome) {
    if (outcome instanceof Outcome.Failure failure) {
      Map<String, Object> fields = failure.fields();
      fields.put("status", "error");
      return fields;
    }
    return Map.of(
        "status",
        "ok",
        "data",
        outcome instanceof Outcome.Value value ? value.display().data() : Map.of(),
        "metadata",
        Map.of());
  }

  private static Map<String, String> data(Display display) {
    return display
        .interactive()
        .map(html -> display.with("text/html", html.get()))
        .orElse(display)
        .data();
  }

  private void abortQueued() {
    if (aborting && !draining) {
      draining = true;
      try {
        wire.drainShell();
      } finally {
        draining = false;
        aborting = false;
      }
    }
  }

  private void publish(MessageType<?> type, Map<String, ?> content) {
    if (!silent) {
      wire.publish(parent, type, content);
    }
  }

  /** Jupyter counts code points, and Java counts UTF-16 units. */
  private Map<String, Object> completions(CompleteRequest request) {
    String code = request.getCode();
    Evaluator.Completions found =
        evaluator.complete(code, code.offsetByCodePoints(0, request.getCursorPos()));
    return Map.of(
        "matches",
        found.texts(),
        "cursor_start",
        code.codePointCount(0, found.start()),
        "cursor_end",
        request.getCursorPos(),
        "metadata",
        Map.of());
  }

  @Override
  public String isComplete(String code) {
    return evaluator.isComplete(code) ? IS_COMPLETE_YES : "  ";
  }

  @Override
  public DisplayData eval(String code) {
    throw new UnsupportedOperationException("Cells run through this class's own execute handler.");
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
        + Runtime.version().feature();
  }
}
