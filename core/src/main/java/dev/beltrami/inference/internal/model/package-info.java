/** Data, parameters and Gaussian fields: what every inference method works with. */
@NullMarked
package dev.beltrami.inference.internal.model;

import org.jspecify.annotations.NullMarked;
