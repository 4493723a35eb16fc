/** The ways to compute a fractional field: by heat kernel, levels, finite elements or distance. */
@NullMarked
package dev.beltrami.fractional.internal.evaluation;

import org.jspecify.annotations.NullMarked;
