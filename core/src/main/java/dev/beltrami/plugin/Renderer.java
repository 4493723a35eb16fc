package dev.beltrami.plugin;

import java.util.Optional;

/** Turns the value of a notebook cell into something to look at. */
@FunctionalInterface
public interface Renderer {
  /** The display of the value, or nothing if this renderer does not know its class. */
  Optional<Display> render(Object value);
}
