/** Dense algebra through OpenBLAS, and the native memory that it works on. */
@NullMarked
package dev.beltrami.openblas.internal.algebra;

import org.jspecify.annotations.NullMarked;
