/** Learning parameters, their standard errors, and what a user should know of the result. */
@NullMarked
package dev.beltrami.inference.internal.fit;

import org.jspecify.annotations.NullMarked;
