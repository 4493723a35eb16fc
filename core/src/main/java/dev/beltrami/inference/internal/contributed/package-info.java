/** Fits, trends, samples and leaving one out, for a method that has only the public interface. */
@NullMarked
package dev.beltrami.inference.internal.contributed;

import org.jspecify.annotations.NullMarked;
