package dev.beltrami.manifolds.internal.numerics;

/** A function of a separation s, which for close points is half their squared distance. */
public interface RadialFunction {

  /** The derivative in s of this order, from 0 to 2. */
  double at(int order, double separation);
}
