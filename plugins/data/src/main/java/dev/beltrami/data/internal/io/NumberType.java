package dev.beltrami.data.internal.io;

import java.nio.ByteBuffer;
import java.util.Optional;

/** How a binary file stores a number. */
public enum NumberType {
  INT8(1, Double.NaN),
  UINT8(1, Double.NaN),
  INT16(2, -32767),
  UINT16(2, 65535),
  INT32(4, -2147483647),
  UINT32(4, 4294967295.0),
  INT64(8, -0x1p63),
  UINT64(8, 0x1p64),
  FLOAT32(4, 0x1.ep122),
  FLOAT64(8, 0x1.ep122);

  public final int bytes;

  /** What NetCDF leaves in a cell that was never written. Every byte is taken to be data. */
  public final double defaultFill;

  NumberType(int bytes, double defaultFill) {
    this.bytes = bytes;
    this.defaultFill = defaultFill;
  }

  public static Optional<NumberType> integer(int bytes, boolean signed) {
    return Optional.ofNullable(
        switch (bytes) {
          case 1 -> signed ? INT8 : UINT8;
          case 2 -> signed ? INT16 : UINT16;
          case 4 -> signed ? INT32 : UINT32;
          case 8 -> signed ? INT64 : UINT64;
          default -> null;
        });
  }

  public static Optional<NumberType> floating(int bytes) {
    return Optional.ofNullable(bytes == 4 ? FLOAT32 : bytes == 8 ? FLOAT64 : null);
  }

  public boolean isFloating() {
    return this == FLOAT32 || this == FLOAT64;
  }

  public double read(ByteBuffer buffer, int position) {
    return switch (this) {
      case INT8 -> buffer.get(position);
      case UINT8 -> Byte.toUnsignedInt(buffer.get(position));
      case INT16 -> buffer.getShort(position);
      case UINT16 -> Short.toUnsignedInt(buffer.getShort(position));
      case INT32 -> buffer.getInt(position);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(position));
      case INT64 -> (double) buffer.getLong(position);
      case UINT64 ->
          (double) buffer.getLong(position) + (buffer.getLong(position) < 0 ? 0x1p64 : 0);
      case FLOAT32 -> buffer.getFloat(position);
      case FLOAT64 -> buffer.getDouble(position);
    };
  }
}
