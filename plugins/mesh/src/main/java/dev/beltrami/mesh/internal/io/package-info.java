/** Readers of mesh files. */
@NullMarked
package dev.beltrami.mesh.internal.io;

import org.jspecify.annotations.NullMarked;
