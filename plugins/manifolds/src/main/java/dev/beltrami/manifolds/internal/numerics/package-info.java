/** Special functions, and the tables through which covariances are evaluated. */
@NullMarked
package dev.beltrami.manifolds.internal.numerics;

import org.jspecify.annotations.NullMarked;
