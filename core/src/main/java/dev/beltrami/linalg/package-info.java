/** Dense algebra behind one interface, and sparse symmetric eigenproblems with their cache. */
@NullMarked
package dev.beltrami.linalg;

import org.jspecify.annotations.NullMarked;
