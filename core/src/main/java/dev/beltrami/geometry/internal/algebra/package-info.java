/** Features and covariances that are made from others. */
@NullMarked
package dev.beltrami.geometry.internal.algebra;

import org.jspecify.annotations.NullMarked;
