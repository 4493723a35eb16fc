package dev.beltrami.notebook.internal.jupyter;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.beltrami.BeltramiException;
import io.github.spencerpark.jupyter.messages.HMACGenerator;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Messages to and from their signed frames. Thread-safe. */
final class Frames {
  private static final byte[] DELIMITER = bytes("<IDS|MSG>");
  private static final int REMEMBERED_SIGNATURES = 1 << 16;
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Gson json = new GsonBuilder().serializeNulls().disableHtmlEscaping().create();
  private final HMACGenerator signer;
  private final String session = UUID.randomUUID().toString();
  private final AtomicLong sent = new AtomicLong();
  private final Set<String> seen = new LinkedHashSet<>();

  Frames(HMACGenerator signer) {
    this.signer = signer;
  }

  Request decode(List<byte[]> frames) {
    int start = 0;
    while (start < frames.size() && !Arrays.equals(frames.get(start), DELIMITER)) {
      start++;
    }
    if (frames.size() < start + 6) {
      throw new BeltramiException("it has too few frames");
    }
    verify(frames.get(start + 1), frames.subList(start + 2, start + 6));
    String header = text(frames.get(start + 2));
    if (JsonParser.parseString(header) instanceof JsonObject fields
        && fields.get("msg_type") instanceof JsonPrimitive type
        && JsonParser.parseString(text(frames.get(start + 5))) instanceof JsonObject content) {
      return new Request(frames.subList(0, start), header, type.getAsString(), content);
    }
    throw new BeltramiException("it has no type or no content");
  }

  private synchronized void verify(byte[] signature, List<byte[]> parts) {
    String expected = sign(parts);
    if (expected.isEmpty()) {
      return;
    } else if (!MessageDigest.isEqual(bytes(expected), signature)) {
      throw new BeltramiException("its signature is wrong");
    } else if (!seen.add(expected)) {
      throw new BeltramiException("it repeats an earlier one");
    } else if (seen.size() > REMEMBERED_SIGNATURES) {
      seen.remove(seen.iterator().next());
    }
  }

  /** Content is a plain map, since the library's own classes lack fields that clients need. */
  List<byte[]> encode(
      List<byte[]> identities,
      @Nullable Request parent,
      MessageType<?> type,
      Map<String, ?> content) {
    Map<String, String> header =
        Map.of(
            "msg_id",
            session + "_" + sent.incrementAndGet(),
            "username",
            Header.KERNEL_USERNAME,
            "session",
            session,
            "date",
            DATE.format(Instant.now()),
            "msg_type",
            type.getName(),
            "version",
            Header.PROTOCOL_VERISON);
    List<byte[]> parts =
        List.of(
            bytes(json.toJson(header)),
            bytes(parent == null ? "{}" : parent.header()),
            bytes("{}"),
            bytes(json.toJson(content)));
    List<byte[]> frames = new ArrayList<>(identities);
    frames.add(DELIMITER);
    frames.add(bytes(sign(parts)));
    frames.addAll(parts);
    return frames;
  }

  private String sign(List<byte[]> parts) {
    return signer.calculateSignature(parts.toArray(byte[][]::new));
  }

  static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
