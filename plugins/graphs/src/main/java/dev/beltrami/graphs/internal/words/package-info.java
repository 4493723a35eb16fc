/** The distances, spectrum and heat kernel of a Hamming space. */
@NullMarked
package dev.beltrami.graphs.internal.words;

import org.jspecify.annotations.NullMarked;
