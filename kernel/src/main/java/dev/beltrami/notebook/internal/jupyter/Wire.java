package dev.beltrami.notebook.internal.jupyter;

import com.google.gson.JsonParseException;
import dev.beltrami.BeltramiException;
import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.io.PrintStream;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * The kernel's sockets. The base library polls them with a sleep, and a bad message ends its
 * thread. Here each has one thread that blocks on it and outlives any message. No cell's thread
 * touches a socket, since an interrupt would close it.
 */
final class Wire extends JupyterConnection {
  private static final int QUIET_MILLISECONDS = 40;

  private final KernelConnectionProperties properties;
  private final PrintStream log;
  private final Frames frames;
  private final BlockingQueue<List<byte[]>> unpublished = new LinkedBlockingQueue<>();
  private final Executor prompter = Executors.newSingleThreadExecutor();

  private String shellAddress = "";

  /** The two sockets on which requests come. */
  enum Channel {
    SHELL,
    CONTROL
  }

  private Wire(KernelConnectionProperties properties, PrintStream log)
      throws GeneralSecurityException {
    super(properties);
    this.properties = properties;
    this.log = log;
    frames = new Frames(properties.createHMACGenerator());
  }

  /** Binds the sockets that a connection file names. */
  static Wire open(String connection, PrintStream log) {
    try {
      KernelConnectionProperties properties = KernelConnectionProperties.parse(connection);
      if (properties == null
          || properties.getIp() == null
          || (isSigned(properties) && properties.getSignatureScheme() == null)) {
        throw new JsonParseException("it needs an ip and a signature_scheme");
      } else if (!"tcp".equals(properties.getTransport())) {
        throw new BeltramiException(
            "The transport \""
                + properties.getTransport()
                + "\" is not supported. Start Jupyter with --transport=tcp.");
      } else if (!isSigned(properties)
          && !properties.getIp().matches("127(\\.\\d+){3}|localhost")) {
        throw new BeltramiException(
            "The connection file has no key, so anyone who can reach "
                + properties.getIp()
                + " could run code. Give it a key, or use 127.0.0.1.");
      }
      Wire wire = new Wire(properties, log);
      wire.connect();
      return wire;
    } catch (GeneralSecurityException | JsonParseException | ZMQException exception) {
      throw new BeltramiException("The connection file cannot be used: " + exception, exception);
    }
  }

  private static boolean isSigned(KernelConnectionProperties properties) {
    return properties.getKey() != null && !properties.getKey().isEmpty();
  }

  @Override
  public void connect() {
    // Above its high-water mark a publisher drops messages: output, and the status idle.
    iopub.setSndHWM(0);
    stdin.setReceiveTimeOut(QUIET_MILLISECONDS);
    // A client that reconnects keeps its identity. While a cell runs nobody reads these sockets, so
    // they have not seen its old connection end, and would otherwise ignore the new one.
    List.of(shell, stdin, control).forEach(socket -> socket.setRouterHandover(true));
    // A client that has had a reply must already be able to hear the output, so the shell is last.
    bind(iopub, properties.getIopubPort());
    bind(heartbeat, properties.getHbPort());
    bind(stdin, properties.getStdinPort());
    bind(control, properties.getControlPort());
    bind(shell, properties.getShellPort());
    shellAddress = shell.getLastEndpoint();
    publish(null, MessageType.PUBLISH_STATUS, Map.of("execution_state", "starting"));
    keepInputOutputAlive();
    repeat("iopub", () -> send(iopub, unpublished.take()));
    repeat("heartbeat", () -> send(heartbeat, receive(heartbeat)));
  }

  /**
   * When a cell fills the heap, the error may strike JeroMQ's thread, and the kernel would fall
   * silent. That thread runs an event loop, which can be entered again.
   */
  private void keepInputOutputAlive() {
    Thread[] threads = new Thread[Thread.activeCount() + 16];
    for (Thread thread : Arrays.copyOf(threads, Thread.enumerate(threads))) {
      if (thread.getName().startsWith("iothread-")) {
        Runnable eventLoop = thread;
        thread.setUncaughtExceptionHandler((unused, failure) -> resume(eventLoop, failure));
      }
    }
  }

  private void resume(Runnable eventLoop, Throwable failure) {
    boolean again = failure instanceof OutOfMemoryError;
    while (again) {
      try {
        LockSupport.parkNanos(QUIET_MILLISECONDS * 1_000_000L);
        eventLoop.run();
        again = false;
      } catch (OutOfMemoryError stillFull) {
        // The cell has yet to fail.
      }
    }
    report(failure);
  }

  String shellAddress() {
    return shellAddress;
  }

  private void bind(JupyterSocket socket, int port) {
    socket.bind("tcp://" + properties.getIp() + ":" + port);
  }

  /** Hands each request of a channel to the handler, on that channel's thread. */
  void serve(Channel channel, Consumer<Request> handler) {
    repeat(
        channel.name().toLowerCase(Locale.ROOT),
        () -> decode(receive(socket(channel))).ifPresent(handler));
  }

  private JupyterSocket socket(Channel channel) {
    return channel == Channel.SHELL ? shell : control;
  }

  private interface Step {
    void run() throws InterruptedException;
  }

  private void repeat(String name, Step step) {
    Runnable loop =
        () -> {
          while (true) {
            try {
              step.run();
            } catch (InterruptedException | RuntimeException | Error failure) {
              report(failure);
            }
          }
        };
    new Thread(loop, "jupyter-" + name).start();
  }

  private void report(Throwable failure) {
    try {
      log.println(
          "Beltrami ignored a Jupyter message: "
              + (failure instanceof BeltramiException ? failure.getMessage() : failure));
    } catch (OutOfMemoryError full) {
      // The cell that filled the heap reports it, and this thread must outlive that.
    }
  }

  /** The frames of one message, or none if the socket's time ran out. */
  static List<byte[]> receive(ZMQ.Socket socket) {
    List<byte[]> message = new ArrayList<>();
    for (byte[] frame = socket.recv();
        frame != null;
        frame = socket.hasReceiveMore() ? socket.recv() : null) {
      message.add(frame);
    }
    return message;
  }

  private Optional<Request> decode(List<byte[]> message) {
    try {
      return message.isEmpty() ? Optional.empty() : Optional.of(frames.decode(message));
    } catch (BeltramiException | JsonParseException failure) {
      report(failure);
      return Optional.empty();
    }
  }

  static void send(ZMQ.Socket socket, List<byte[]> message) {
    message.subList(0, message.size() - 1).forEach(socket::sendMore);
    socket.send(message.get(message.size() - 1));
  }

  /** From the shell's thread: the requests that are waiting, and those that follow at once. */
  List<Request> takeQueued() {
    List<Request> queued = new ArrayList<>();
    shell.setReceiveTimeOut(QUIET_MILLISECONDS);
    try {
      for (List<byte[]> message = receive(shell); !message.isEmpty(); message = receive(shell)) {
        decode(message).ifPresent(queued::add);
      }
    } finally {
      shell.setReceiveTimeOut(-1);
    }
    return queued;
  }

  /** From the channel's own thread. */
  void reply(Channel channel, Request request, MessageType<?> type, Map<String, ?> content) {
    send(socket(channel), frames.encode(request.identities(), request, type, content));
  }

  /** From any thread. */
  void publish(@Nullable Request parent, MessageType<?> type, Map<String, ?> content) {
    unpublished.add(frames.encode(List.of(Frames.bytes(type.getName())), parent, type, content));
  }

  /** Asks the client that sent a request for a line. Cancelling the result gives up on it. */
  Future<String> prompt(Request parent) {
    CompletableFuture<String> line = new CompletableFuture<>();
    prompter.execute(
        () -> {
          while (!receive(stdin).isEmpty()) {
            // These answer prompts that were interrupted.
          }
          send(
              stdin,
              frames.encode(
                  parent.identities(),
                  parent,
                  MessageType.INPUT_REQUEST,
                  Map.of("prompt", "", "password", false)));
          while (!line.isDone()) {
            decode(receive(stdin)).ifPresent(reply -> line.complete(reply.text("value", "")));
          }
        });
    return line;
  }
}
