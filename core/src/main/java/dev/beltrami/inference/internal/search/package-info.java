/** The space in which a fit looks for parameters, and where in it the fit starts. */
@NullMarked
package dev.beltrami.inference.internal.search;

import org.jspecify.annotations.NullMarked;
