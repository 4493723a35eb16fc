/** The eigensolver for large problems: spectrum slicing with block Lanczos. */
@NullMarked
package dev.beltrami.eigensolvers.internal.slicing;

import org.jspecify.annotations.NullMarked;
