package dev.beltrami.saving;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.saving.internal.zip.ModelJson;
import dev.beltrami.saving.internal.zip.ModelZip;
import dev.beltrami.saving.internal.zip.NpyArray;
import dev.beltrami.saving.internal.zip.Unreadable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;

/** Rebuilds the parts of a file in their order. The last is the thing that was saved. */
final class PartReader {
  /** Parts refer to earlier ones, so a short list can describe a tree too large or deep to walk. */
  private static final int MOST_EXPANDED = 1_000_000;

  private static final int MOST_DEPTH = 100;

  private final Map<String, NpyArray> arrays;
  private final List<Part> parts = new ArrayList<>();

  /** The size and depth of the tree below the part that is being read. */
  private long size;

  private int depth;

  private record Part(Savable thing, long size, int depth) {}

  private PartReader(Map<String, NpyArray> arrays) {
    this.arrays = arrays;
  }

  /**
   * Fails with {@link Unreadable}, and rebuilds nothing unless every type is known.
   *
   * @param types gives the type of a name, which the file says that a plugin has
   */
  static Savable read(ModelZip zip, BiFunction<String, String, SavedType> types) {
    if (!(ModelJson.parse(zip.json()).get("parts") instanceof List<?> listed) || listed.isEmpty()) {
      throw Unreadable.damaged("it lists no parts");
    }
    List<SavedType> readers =
        listed.stream().map(part -> types.apply(text(part, "type"), text(part, "plugin"))).toList();
    PartReader reader = new PartReader(zip.arrays());
    for (int place = 0; place < listed.size(); place++) {
      Work.checkInterrupt();
      reader.add((Map<?, ?>) listed.get(place), readers.get(place));
    }
    return reader.parts.get(listed.size() - 1).thing;
  }

  private static String text(Object object, String name) {
    if (object instanceof Map<?, ?> members && members.get(name) instanceof String text) {
      return text;
    }
    throw Unreadable.damaged("a part does not give its " + name);
  }

  private void add(Map<?, ?> listed, SavedType type) {
    size = 1;
    depth = 1;
    SavedForm form = form(listed);
    if (size > MOST_EXPANDED || depth > MOST_DEPTH) {
      throw Unreadable.oversized("its parts are nested too deeply, or repeated too often");
    }
    parts.add(new Part(rebuild(form, type), size, depth));
    Optional<String> unknown = form.unread().findFirst();
    if (unknown.isPresent()) {
      throw Unreadable.newer(
          "its part \"%s\" has the unknown field \"%s\"".formatted(type.name(), unknown.get()),
          SavedFiles.software(text(listed, "plugin")));
    }
  }

  private static Savable rebuild(SavedForm form, SavedType type) {
    try {
      if (type.reader().apply(form) instanceof Savable thing) {
        return thing;
      }
      throw new BeltramiException("Its reader gave something that is not Savable.");
    } catch (CancellationException interrupt) {
      throw interrupt;
    } catch (BeltramiException refusal) {
      throw new Unreadable(
          "has a part \"%s\" that cannot be rebuilt. %s"
              .formatted(type.name(), refusal.getMessage()),
          refusal);
    } catch (RuntimeException failure) {
      throw new Unreadable(
          "is damaged: the fields of its part \"%s\" do not fit together.".formatted(type.name()),
          failure);
    } catch (OutOfMemoryError tooLarge) {
      throw Unreadable.oversized(
          "its part \"%s\" needs more memory than there is".formatted(type.name()));
    }
  }

  private SavedForm form(Map<?, ?> object) {
    if (!(object.get("fields") instanceof Map<?, ?> given)) {
      throw Unreadable.damaged("a part does not give its fields");
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    given.forEach((name, value) -> fields.put((String) name, value(value)));
    return new SavedForm(text(object, "type"), fields);
  }

  private Object value(Object json) {
    if (json instanceof List<?> list) {
      return list.stream().map(this::value).toList();
    }
    if (!(json instanceof Map<?, ?> object)) {
      return json;
    }
    if (object.containsKey("array")) {
      String name = text(object, "array");
      return Optional.ofNullable(arrays.get(name))
          .orElseThrow(() -> Unreadable.damaged("its array " + name + " is missing"));
    }
    return object.containsKey("part") ? earlier(object) : form(object);
  }

  private Savable earlier(Map<?, ?> reference) {
    if (!(reference.get("part") instanceof Long place) || place < 0 || place >= parts.size()) {
      throw Unreadable.damaged("a part refers to one that does not come before it");
    }
    Part part = parts.get(place.intValue());
    size += part.size;
    depth = Math.max(depth, part.depth + 1);
    return part.thing;
  }
}
