package dev.beltrami.geometry;

import dev.beltrami.geometry.internal.spectra.FloatingComponents;
import dev.beltrami.linalg.SymmetricSparse;
import org.ejml.data.DMatrixRMaj;

/** The capability of a discretised space, whose Laplacian is a pair of sparse matrices. */
public interface FiniteElements {
  /** The matrix of ∫ ∇φᵢ · ∇φⱼ over the basis functions that the boundary condition leaves free. */
  SymmetricSparse stiffness();

  /** The matrix of ∫ φᵢ φⱼ over the same functions. */
  SymmetricSparse mass();

  /** The functions Σᵢ cᵢ φᵢ, one for each column c of the coefficients. */
  Features functions(DMatrixRMaj coefficients);

  /** Lists the basis functions that do not vanish at each point, point after point. */
  void basisValues(Points points, BasisValue consumer);

  /**
   * For each basis function the number, from 0, of its connected component, or −1 if a boundary
   * holds that component. The constant of each numbered component is an eigenfunction of eigenvalue
   * zero.
   */
  default int[] floatingComponents() {
    return FloatingComponents.of(stiffness());
  }

  /** Takes the value of one basis function at one point of a batch. */
  @FunctionalInterface
  interface BasisValue {
    /** Takes one value that is not zero. */
    void accept(int point, int function, double value);
  }
}
