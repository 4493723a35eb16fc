/** The plugin interface, and the discovery of plugins. */
@NullMarked
package dev.beltrami.plugin;

import org.jspecify.annotations.NullMarked;
