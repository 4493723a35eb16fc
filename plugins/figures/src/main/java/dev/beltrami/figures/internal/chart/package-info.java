/** The axes, series and legends of charts. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.chart;

import org.jspecify.annotations.NullMarked;
