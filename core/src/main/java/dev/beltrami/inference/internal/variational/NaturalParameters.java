package dev.beltrami.inference.internal.variational;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The precision of a normal distribution, and the column that is the precision times its mean. */
record NaturalParameters(DMatrixRMaj precision, DMatrixRMaj shift) {
  /** A fraction of the way to others: a natural gradient step. */
  NaturalParameters towards(NaturalParameters others, double fraction) {
    return new NaturalParameters(
        CommonOps_DDRM.add(1 - fraction, precision, fraction, others.precision, null),
        CommonOps_DDRM.add(1 - fraction, shift, fraction, others.shift, null));
  }
}
