/** The Matérn and squared exponential family. */
@NullMarked
package dev.beltrami.matern;

import org.jspecify.annotations.NullMarked;
