/** The interface between an inference method and the rest of inference. */
@NullMarked
package dev.beltrami.inference.internal.method;

import org.jspecify.annotations.NullMarked;
