/** The eigensolver for small problems, which finds the whole spectrum. */
@NullMarked
package dev.beltrami.eigensolvers.internal.dense;

import org.jspecify.annotations.NullMarked;
