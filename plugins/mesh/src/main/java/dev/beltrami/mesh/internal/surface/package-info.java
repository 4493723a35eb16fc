/** Triangles as a surface: adjacency, points on them, frames and geodesics. */
@NullMarked
package dev.beltrami.mesh.internal.surface;

import org.jspecify.annotations.NullMarked;
