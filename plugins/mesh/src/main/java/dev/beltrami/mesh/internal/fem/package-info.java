/** Linear finite elements: the matrices of the Laplacian, and its eigenpairs. */
@NullMarked
package dev.beltrami.mesh.internal.fem;

import org.jspecify.annotations.NullMarked;
