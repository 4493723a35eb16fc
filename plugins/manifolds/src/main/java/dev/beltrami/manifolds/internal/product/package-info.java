/** The spectrum, heat kernel and embedding of a product, from those of its factors. */
@NullMarked
package dev.beltrami.manifolds.internal.product;

import org.jspecify.annotations.NullMarked;
