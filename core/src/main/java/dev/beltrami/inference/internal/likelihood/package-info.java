/** The built-in likelihoods, and the integrals over a normal field that inference needs of any. */
@NullMarked
package dev.beltrami.inference.internal.likelihood;

import org.jspecify.annotations.NullMarked;
