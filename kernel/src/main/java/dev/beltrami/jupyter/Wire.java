package dev.beltrami.jupyter;

import dev.beltrami.BeltramiException;
import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellHandler;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.KernelTimestamp;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageContext;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.io.PrintStream;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * The kernel's sockets. The base library polls them with a sleep, and a bad message ends its
 * thread; here each has a thread that blocks on it and outlives any one message.
 */
final class Wire extends JupyterConnection {
  private final KernelConnectionProperties properties;
  private final String session = UUID.randomUUID().toString();
  private final PrintStream log = System.err;

  Wire(KernelConnectionProperties properties) throws GeneralSecurityException {
    super(properties);
    this.properties = properties;
    if (!"tcp".equals(properties.getTransport())) {
      throw new BeltramiException(
          "The transport \""
              + properties.getTransport()
              + "\" is not supported. Start Jupyter with --transport=tcp.");
    }
    if ((properties.getKey() == null || properties.getKey().isEmpty())
        && !properties.getIp().matches("127(\\.\\d+){3}|localhost")) {
      throw new BeltramiException(
          "The connection file has no key, so anyone who can reach "
              + properties.getIp()
              + " could run code. Give it a key, or use 127.0.0.1.");
    }
  }

  @Override
  public void connect() {
    // Above its high-water mark a publisher drops messages, and with them output and the idle
    // status.
    iopub.setSndHWM(0);
    Map.of(
            heartbeat,
            properties.getHbPort(),
            shell,
            properties.getShellPort(),
            control,
            properties.getControlPort(),
            stdin,
            properties.getStdinPort(),
            iopub,
            properties.getIopubPort())
        .forEach((socket, port) -> socket.bind("tcp://" + properties.getIp() + ":" + port));
    publish(null, MessageType.PUBLISH_STATUS, Map.of("execution_state", "starting"));
    serve("heartbeat", heartbeat, () -> heartbeat.send(heartbeat.recv()));
    serve("control", control, () -> dispatch(control, control.readMessage()));
    serve("shell", shell, () -> dispatch(shell, shell.readMessage()));
  }

  private void serve(String name, JupyterSocket socket, Runnable step) {
    new Thread(
            () -> {
              while (true) {
                try {
                  step.run();
                } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
                  log.println("Beltrami dropped a message on " + name + ": " + failure);
                  while (socket.hasReceiveMore()) {
                    socket.recv();
                  }
                }
              }
            },
            "jupyter-" + name)
        .start();
  }

  private <T> void dispatch(ShellChannel channel, Message<T> message) {
    ShellHandler<T> handler = getHandler(message.getHeader().getType());
    if (handler != null) {
      ShellReplyEnvironment environment = prepareReplyEnv(channel, message);
      try {
        handler.handle(environment, message);
      } finally {
        environment.resolveDeferrals();
      }
    }
  }

  /**
   * From the shell's thread: handles the requests that are waiting, and those that follow at once.
   */
  void drainShell() {
    for (int pause = 0; pause < 5; pause++) {
      while ((shell.getEvents() & ZMQ.Poller.POLLIN) != 0) {
        dispatch(shell, shell.readMessage());
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  /** Answers a request with what a function gives, between the statuses busy and idle. */
  <T> void answer(
      MessageType<T> request,
      MessageType<?> reply,
      Function<Message<T>, Map<String, Object>> content) {
    answer(request, reply, content, () -> {});
  }

  <T> void answer(
      MessageType<T> request,
      MessageType<?> reply,
      Function<Message<T>, Map<String, Object>> content,
      Runnable afterwards) {
    setHandler(
        request,
        (environment, message) -> {
          publish(message, MessageType.PUBLISH_STATUS, Map.of("execution_state", "busy"));
          Map<String, Object> fields = new TreeMap<>(Map.of("status", "ok"));
          try {
            fields.putAll(content.apply(message));
          } catch (RuntimeException failure) {
            fields.putAll(
                Map.of(
                    "status",
                    "error",
                    "ename",
                    failure.getClass().getSimpleName(),
                    "evalue",
                    failure.toString(),
                    "traceback",
                    List.of()));
          }
          environment.reply(message(message, reply, fields));
          publish(message, MessageType.PUBLISH_STATUS, Map.of("execution_state", "idle"));
          afterwards.run();
        });
  }

  void publish(@Nullable MessageContext parent, MessageType<?> type, Map<String, ?> content) {
    iopub.sendMessage(message(parent, type, content));
  }

  /** Content is a plain map, since the library's own classes lack fields that clients need. */
  @SuppressWarnings("unchecked")
  private Message<Object> message(
      @Nullable MessageContext parent, MessageType<?> type, Object content) {
    KernelTimestamp now =
        new KernelTimestamp(Instant.now().truncatedTo(ChronoUnit.MICROS).toString());
    Header<Object> header =
        new Header<>(
            UUID.randomUUID().toString(),
            Header.KERNEL_USERNAME,
            session,
            now,
            (MessageType<Object>) type,
            Header.PROTOCOL_VERISON);
    return new Message<>(
        parent == null ? List.of() : parent.getIdentities(),
        header,
        parent == null ? null : parent.getHeader(),
        null,
        content,
        null);
  }
}
