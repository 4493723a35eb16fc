package dev.beltrami.linalg.internal.eigen;

import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Matrices;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The format of a cached spectrum, little-endian: the 8 bytes {@code BELTSPEC}, the version
 * (int32), the problem's key (32 bytes), the number of pairs (int32), the bound (float64); then
 * eigenvalues, residuals and the vectors, unknown after unknown (float64); last a CRC-32C of all
 * that (int32).
 */
public final class SpectrumFile {
  public static final int VERSION = 1;

  private static final byte[] MAGIC = "BELTSPEC".getBytes(StandardCharsets.US_ASCII);
  private static final int IDENTITY_BYTES = 44;
  private static final int HEADER_BYTES = IDENTITY_BYTES + 12;
  private static final int CHUNK = 1 << 15;

  private SpectrumFile() {}

  /** What a file holds. */
  public static final class Contents {
    public final double[] values;
    public final double[] residuals;
    public final DMatrixRMaj vectors;
    public final double bound;

    public Contents(double[] values, double[] residuals, DMatrixRMaj vectors, double bound) {
      this.values = values;
      this.residuals = residuals;
      this.vectors = vectors;
      this.bound = bound;
    }
  }

  public static void write(OutputStream target, byte[] key, Contents pairs) throws IOException {
    CheckedOutputStream out = new CheckedOutputStream(target, new CRC32C());
    out.write(identity(key));
    out.write(buffer(12).putInt(pairs.values.length).putDouble(pairs.bound).array());
    byte[] chunk = new byte[8 * CHUNK];
    for (DMatrixRMaj part :
        List.of(Matrices.column(pairs.values), Matrices.column(pairs.residuals), pairs.vectors)) {
      for (int from = 0; from < part.getNumElements(); from += CHUNK) {
        int length = Math.min(CHUNK, part.getNumElements() - from);
        doubles(chunk).put(part.data, from, length);
        out.write(chunk, 0, 8 * length);
      }
    }
    target.write(buffer(4).putInt((int) out.getChecksum().getValue()).array());
  }

  public static Contents read(Path file, byte[] key, EigenProblem problem) throws IOException {
    try (CheckedInputStream checked =
        new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      DataInputStream in = new DataInputStream(checked);
      if (Files.size(file) < HEADER_BYTES
          || !Arrays.equals(in.readNBytes(IDENTITY_BYTES), identity(key))) {
        throw new IOException("its header is wrong");
      }
      ByteBuffer header = buffer(12).put(in.readNBytes(12)).rewind();
      int size = header.getInt();
      double bound = header.getDouble();
      if (size < problem.count()
          || Files.size(file) != HEADER_BYTES + 8L * size * (problem.size() + 2) + 4) {
        throw new IOException("its length is wrong");
      }
      double[] values = fill(in, new double[size]);
      double[] residuals = fill(in, new double[size]);
      DMatrixRMaj vectors = Matrices.zeros(problem.size(), size);
      fill(in, vectors.data);
      int expected = (int) checked.getChecksum().getValue();
      if (Integer.reverseBytes(in.readInt()) != expected) {
        throw new IOException("its checksum is wrong");
      }
      return new Contents(values, residuals, vectors, bound);
    }
  }

  private static double[] fill(DataInputStream in, double[] values) throws IOException {
    byte[] chunk = new byte[8 * CHUNK];
    for (int from = 0; from < values.length; from += CHUNK) {
      int length = Math.min(CHUNK, values.length - from);
      in.readFully(chunk, 0, 8 * length);
      doubles(chunk).get(values, from, length);
    }
    return values;
  }

  private static byte[] identity(byte[] key) {
    return buffer(IDENTITY_BYTES).put(MAGIC).putInt(VERSION).put(key).array();
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
