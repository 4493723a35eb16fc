/** Sums over every eigenpair of finite elements, by sparse solves. */
@NullMarked
package dev.beltrami.covariance.internal.elements;

import org.jspecify.annotations.NullMarked;
