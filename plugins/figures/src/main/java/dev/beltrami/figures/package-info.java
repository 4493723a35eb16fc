/**
 * Pictures of posteriors, surfaces, maps, graphs and charts. Start from {@link
 * dev.beltrami.figures.Plot}. Drawing needs no display, GPU or installed font.
 */
@NullMarked
package dev.beltrami.figures;

import org.jspecify.annotations.NullMarked;
