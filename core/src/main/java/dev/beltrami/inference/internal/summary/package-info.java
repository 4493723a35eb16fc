/** What is computed from a finished posterior: totals, and folds for cross-validation. */
@NullMarked
package dev.beltrami.inference.internal.summary;

import org.jspecify.annotations.NullMarked;
