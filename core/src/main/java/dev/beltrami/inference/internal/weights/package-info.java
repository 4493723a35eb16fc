/** Inference on the weights of a kernel's finitely many features. */
@NullMarked
package dev.beltrami.inference.internal.weights;

import org.jspecify.annotations.NullMarked;
