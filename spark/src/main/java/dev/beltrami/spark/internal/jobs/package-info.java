/** The three jobs, and what their tasks have in common. */
@NullMarked
package dev.beltrami.spark.internal.jobs;

import org.jspecify.annotations.NullMarked;
