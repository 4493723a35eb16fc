/** Triangle meshes as manifolds: files, finite elements and geodesics. */
@NullMarked
package dev.beltrami.mesh;

import org.jspecify.annotations.NullMarked;
