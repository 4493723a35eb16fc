/** Polygons on the plane or the globe, and the meshes that are made of them. */
@NullMarked
package dev.beltrami.mesh.internal.region;

import org.jspecify.annotations.NullMarked;
