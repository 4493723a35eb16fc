/** Other forms of the Matérn kernel: a mixture of heat kernels, and closed forms on the circle. */
@NullMarked
package dev.beltrami.matern.internal.forms;

import org.jspecify.annotations.NullMarked;
