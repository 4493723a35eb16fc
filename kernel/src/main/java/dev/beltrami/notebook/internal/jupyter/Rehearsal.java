package dev.beltrami.notebook.internal.jupyter;

import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/**
 * A short session of the kernel with itself, on loopback. It proves that a JDK can run cells, and
 * loads the classes that a JVM should have ready at start.
 */
public final class Rehearsal {
  private static final int PATIENCE_MILLISECONDS = 120_000;
  private static final List<String> CELLS =
      List.of(
          "1 + 1",
          "var list = List.of(1.5); double twice(double x) { return 2 * x; } System.out.println(list.stream().map(x -> twice(x)).toList());",
          "list");

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException, GeneralSecurityException {
    KernelConnectionProperties properties =
        new KernelConnectionProperties(
            "127.0.0.1", 0, 0, 0, 0, 0, "tcp", "hmac-sha256", UUID.randomUUID().toString());
    int status = 1;
    try (ZContext context = new ZContext()) {
      ZMQ.Socket client = context.createSocket(SocketType.DEALER);
      client.setReceiveTimeOut(PATIENCE_MILLISECONDS);
      client.connect(JupyterKernel.start(properties.toJsonString(), "rehearsal").shellAddress());
      Frames frames = new Frames(properties.createHMACGenerator());
      boolean ran =
          CELLS.stream()
              .allMatch(
                  cell -> {
                    Wire.send(
                        client,
                        frames.encode(
                            List.of(), null, MessageType.EXECUTE_REQUEST, Map.of("code", cell)));
                    return frames.decode(Wire.receive(client)).text("status", "").equals("ok");
                  });
      status = ran ? 0 : 1;
    } finally {
      System.exit(status);
    }
  }
}
