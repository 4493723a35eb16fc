package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.sphere.SphereChart;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Unit quaternions (w, x, y, z), as rotations and as points of S³. */
public final class Quaternions {
  private Quaternions() {}

  /** S³ with the frames qi, qj and qk, for points of so many coordinates that have a quaternion. */
  public static SphereChart chart(int width, UnaryOperator<double[]> quaternion) {
    return new SphereChart() {
      @Override
      public double[] directions(double[] coordinates) {
        double[] directions = new double[coordinates.length / width * 4];
        for (int point = 0; point < directions.length / 4; point++) {
          double[] own = Arrays.copyOfRange(coordinates, point * width, (point + 1) * width);
          System.arraycopy(quaternion.apply(own), 0, directions, 4 * point, 4);
        }
        return directions;
      }

      @Override
      public DMatrixRMaj frames(double[] directions, int dimension) {
        DMatrixRMaj frames = Matrices.zeros(directions.length / 4 * 3, 4);
        for (int start = 0; start < directions.length; start += 4) {
          double w = directions[start];
          double x = directions[start + 1];
          double y = directions[start + 2];
          double z = directions[start + 3];
          double[] own = {-x, w, z, -y, -y, -z, w, x, -z, y, -x, w};
          System.arraycopy(own, 0, frames.data, 3 * start, own.length);
        }
        return frames;
      }

      @Override
      public boolean hasOwnFrames() {
        return true;
      }
    };
  }

  /** The rotation v ↦ q v q⁻¹, row after row. The length of q does not matter. */
  public static double[] toMatrix(double[] q) {
    double w = q[0];
    double x = q[1];
    double y = q[2];
    double z = q[3];
    double s = 2 / Matrices.dot(q, q);
    return new double[] {
      1 - s * (y * y + z * z),
      s * (x * y - w * z),
      s * (x * z + w * y),
      s * (x * y + w * z),
      1 - s * (x * x + z * z),
      s * (y * z - w * x),
      s * (x * z - w * y),
      s * (y * z + w * x),
      1 - s * (x * x + y * y)
    };
  }

  /** The quaternion with w ≥ 0, from the largest row of 4qqᵀ (Shepperd's method). */
  public static double[] ofMatrix(double[] m) {
    double w = 1 + m[0] + m[4] + m[8];
    double x = 1 + m[0] - m[4] - m[8];
    double y = 1 - m[0] + m[4] - m[8];
    double z = 1 - m[0] - m[4] + m[8];
    double largest = Math.max(Math.max(w, x), Math.max(y, z));
    double[] q;
    if (w == largest) {
      q = new double[] {w, m[7] - m[5], m[2] - m[6], m[3] - m[1]};
    } else if (x == largest) {
      q = new double[] {m[7] - m[5], x, m[1] + m[3], m[2] + m[6]};
    } else if (y == largest) {
      q = new double[] {m[2] - m[6], m[1] + m[3], y, m[5] + m[7]};
    } else {
      q = new double[] {m[3] - m[1], m[2] + m[6], m[5] + m[7], z};
    }
    double scale = (q[0] < 0 ? -1 : 1) / Math.sqrt(Matrices.dot(q, q));
    return new double[] {scale * q[0], scale * q[1], scale * q[2], scale * q[3]};
  }

  /** From the axis times the angle. */
  public static double[] ofRotationVector(double[] v) {
    double angle = Math.sqrt(Matrices.dot(v, v));
    double scale = angle == 0 ? 0.5 : Math.sin(angle / 2) / angle;
    return new double[] {Math.cos(angle / 2), scale * v[0], scale * v[1], scale * v[2]};
  }

  /** The axis times the angle, which is at most π if w ≥ 0. */
  public static double[] toRotationVector(double[] q) {
    double sine = Math.sqrt(q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    double scale = sine == 0 ? 2 : 2 * Math.atan2(sine, q[0]) / sine;
    return new double[] {scale * q[1], scale * q[2], scale * q[3]};
  }

  /** From yaw, pitch and roll. With c and s of pitch/2, w ± y and z ∓ x have the lengths c ± s. */
  public static double[] ofEulerAngles(double[] angles) {
    double plus = (Math.cos(angles[1] / 2) + Math.sin(angles[1] / 2)) / 2;
    double minus = (Math.cos(angles[1] / 2) - Math.sin(angles[1] / 2)) / 2;
    double difference = (angles[0] - angles[2]) / 2;
    double sum = (angles[0] + angles[2]) / 2;
    return new double[] {
      plus * Math.cos(difference) + minus * Math.cos(sum),
      minus * Math.sin(sum) - plus * Math.sin(difference),
      plus * Math.cos(difference) - minus * Math.cos(sum),
      minus * Math.sin(sum) + plus * Math.sin(difference)
    };
  }

  /** The inverse of {@link #ofEulerAngles}. It gives the right rotation in gimbal lock too. */
  public static double[] toEulerAngles(double[] q) {
    double difference = Math.atan2(q[3] - q[1], q[0] + q[2]);
    double sum = Math.atan2(q[3] + q[1], q[0] - q[2]);
    double plus = Math.hypot(q[3] - q[1], q[0] + q[2]);
    double minus = Math.hypot(q[3] + q[1], q[0] - q[2]);
    return new double[] {
      Math.IEEEremainder(sum + difference, 2 * Math.PI),
      2 * Math.atan2(plus, minus) - Math.PI / 2,
      Math.IEEEremainder(sum - difference, 2 * Math.PI)
    };
  }
}
