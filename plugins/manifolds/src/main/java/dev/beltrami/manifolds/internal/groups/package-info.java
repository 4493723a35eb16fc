/** The geometry and the characters of the groups SO(n) and SU(n). */
@NullMarked
package dev.beltrami.manifolds.internal.groups;

import org.jspecify.annotations.NullMarked;
