/** Variational inference through inducing variables, for any likelihood. */
@NullMarked
package dev.beltrami.inference.internal.variational;

import org.jspecify.annotations.NullMarked;
