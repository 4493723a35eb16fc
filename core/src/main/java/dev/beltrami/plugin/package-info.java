/**
 * The interface that a plugin implements, {@link dev.beltrami.plugin.Plugin}, and the set of
 * installed plugins, {@link dev.beltrami.plugin.Plugins}.
 */
@NullMarked
package dev.beltrami.plugin;

import org.jspecify.annotations.NullMarked;
