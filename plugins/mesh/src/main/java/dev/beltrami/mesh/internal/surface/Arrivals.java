package dev.beltrami.mesh.internal.surface;

import java.util.Arrays;

/**
 * The vertices that a front has reached, the nearest first: a binary heap with no object for an
 * entry.
 */
final class Arrivals {
  private int[] vertices = new int[64];
  private double[] distances = new double[64];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  double nearestDistance() {
    return distances[0];
  }

  void add(int vertex, double distance) {
    if (size == vertices.length) {
      vertices = Arrays.copyOf(vertices, 2 * size);
      distances = Arrays.copyOf(distances, 2 * size);
    }
    int place = size++;
    for (; place > 0 && distance < distances[(place - 1) / 2]; place = (place - 1) / 2) {
      move((place - 1) / 2, place);
    }
    vertices[place] = vertex;
    distances[place] = distance;
  }

  int removeNearest() {
    int nearest = vertices[0];
    size--;
    int place = 0;
    for (int child = 1; child < size; place = child, child = 2 * child + 1) {
      child += child + 1 < size && distances[child + 1] < distances[child] ? 1 : 0;
      if (distances[size] <= distances[child]) {
        break;
      }
      move(child, place);
    }
    move(size, place);
    return nearest;
  }

  private void move(int from, int to) {
    vertices[to] = vertices[from];
    distances[to] = distances[from];
  }
}
