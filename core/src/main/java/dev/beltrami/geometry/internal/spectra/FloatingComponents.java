package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;

/** Finds the connected components of a stiffness matrix whose constant has no energy. */
public final class FloatingComponents {
  private FloatingComponents() {}

  /** The number of each row's component, or −1 if any row of that component has a sum. */
  public static int[] of(SymmetricSparse stiffness) {
    int[] labels = new int[stiffness.size()];
    boolean[] seen = new boolean[labels.length];
    int[] queue = new int[labels.length];
    int floating = 0;
    for (int first = 0; first < labels.length; first++) {
      if (seen[first]) {
        continue;
      }
      seen[first] = true;
      queue[0] = first;
      int size = 1;
      boolean held = false;
      for (int next = 0; next < size; next++) {
        int row = queue[next];
        double sum = 0;
        for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
          sum += stiffness.value(entry);
          if (!seen[stiffness.column(entry)]) {
            seen[stiffness.column(entry)] = true;
            queue[size++] = stiffness.column(entry);
          }
        }
        held |= Math.abs(sum) > 1e-9 * stiffness.get(row, row);
      }
      int label = held ? -1 : floating++;
      Arrays.stream(queue, 0, size).forEach(row -> labels[row] = label);
    }
    return labels;
  }
}
