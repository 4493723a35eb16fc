/** Inference by conditioning each observation on its nearest predecessors (Vecchia, 1988). */
@NullMarked
package dev.beltrami.inference.internal.vecchia;

import org.jspecify.annotations.NullMarked;
