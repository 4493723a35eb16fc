package dev.beltrami.saving;

import dev.beltrami.BeltramiException;
import dev.beltrami.saving.internal.zip.NpyArray;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * A thing as plain data: the name of its type, and named fields. A field holds a number, a flag,
 * text, an array, a nested form, or a part, which is another {@link Savable} thing.
 *
 * <pre>{@code
 * SavedForm.of("my-kernel").withPart("manifold", manifold).with("range", range); // to save
 * new MyKernel(form.part("manifold", Manifold.class), form.number("range"));     // to load
 * }</pre>
 *
 * <p>Each {@code with} returns a new form. It does not copy an array, which must not change
 * afterwards. Each getter throws a {@link BeltramiException} if the field is absent or of another
 * kind. Loading fails if a reader leaves a field unread, since a later release must then have
 * written it.
 */
public final class SavedForm {
  private final String type;
  final Map<String, Object> fields;
  private final Set<String> read = ConcurrentHashMap.newKeySet();

  SavedForm(String type, Map<String, Object> fields) {
    this.type = type;
    this.fields = fields;
  }

  /** A form without fields. That of a {@link Savable} has the name of its {@link SavedType}. */
  public static SavedForm of(String type) {
    return new SavedForm(type, Map.of());
  }

  /** The name of its type. */
  public String type() {
    return type;
  }

  private SavedForm put(String name, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(fields);
    more.put(name, value);
    return new SavedForm(type, more);
  }

  /** Adds a number, which may be infinite or NaN. */
  public SavedForm with(String name, double number) {
    return put(name, number);
  }

  /** Adds an integer. */
  public SavedForm with(String name, long integer) {
    return put(name, integer);
  }

  /** Adds an integer if there is one. */
  public SavedForm with(String name, OptionalInt integer) {
    return integer.isPresent() ? with(name, integer.getAsInt()) : this;
  }

  /** Adds a flag. */
  public SavedForm with(String name, boolean flag) {
    return put(name, flag);
  }

  /** Adds text. */
  public SavedForm with(String name, String text) {
    return put(name, text);
  }

  /** Adds an array of numbers. */
  public SavedForm with(String name, double[] numbers) {
    return put(name, new NpyArray(numbers, numbers.length));
  }

  /** Adds an array of integers. */
  public SavedForm with(String name, int[] integers) {
    return put(name, new NpyArray(integers, integers.length));
  }

  /** Adds a matrix. */
  public SavedForm with(String name, DMatrixRMaj matrix) {
    int size = matrix.getNumElements();
    double[] data = matrix.data.length == size ? matrix.data : Arrays.copyOf(matrix.data, size);
    return put(name, new NpyArray(data, matrix.numRows, matrix.numCols));
  }

  /** Adds a nested form, whose type is only a label and needs no {@link SavedType}. */
  public SavedForm with(String name, SavedForm form) {
    return put(name, form);
  }

  /** Adds a list of texts. */
  public SavedForm withTexts(String name, List<String> texts) {
    return put(name, List.copyOf(texts));
  }

  /** Adds a list of nested forms. */
  public SavedForm withForms(String name, List<SavedForm> forms) {
    return put(name, List.copyOf(forms));
  }

  /**
   * Adds a part, such as a manifold, a kernel or points. An object that several forms refer to is
   * written once, and is one object again after loading.
   *
   * @throws BeltramiException with the remedy, unless it is {@link Savable}
   */
  public SavedForm withPart(String name, Object part) {
    return put(name, savable(part));
  }

  /** Adds a list of parts, each as by {@link #withPart}. */
  public SavedForm withParts(String name, List<?> parts) {
    return put(name, parts.stream().map(SavedForm::savable).toList());
  }

  private static Savable savable(Object part) {
    if (part instanceof Savable savable) {
      return savable;
    }
    throw new BeltramiException(
        "%s cannot be saved, since its class %s does not implement Savable. Implement it, and list a SavedType in the plugin's savedTypes(), as docs/saving.md shows. If the plugin is not yours, look for a later release of it."
            .formatted(part, part.getClass().getName()));
  }

  /** Whether it has a field of this name. */
  public boolean has(String name) {
    return fields.containsKey(name);
  }

  private Object field(String name) {
    Object value = fields.get(name);
    if (value == null) {
      throw new BeltramiException("\"%s\" has no field \"%s\".".formatted(type, name));
    }
    read.add(name);
    return value;
  }

  private BeltramiException notA(String kind, String name) {
    return new BeltramiException(
        "The field \"%s\" of \"%s\" is not %s.".formatted(name, type, kind));
  }

  private <T> T get(String name, Class<T> expected, String kind) {
    return cast(field(name), name, expected, kind);
  }

  private <T> T cast(Object value, String name, Class<T> expected, String kind) {
    if (!expected.isInstance(value)) {
      throw notA(kind, name);
    }
    return expected.cast(value);
  }

  private <T> List<T> list(String name, Class<T> expected, String kind) {
    List<?> items = get(name, List.class, kind);
    return items.stream().map(item -> cast(item, name, expected, kind)).toList();
  }

  /** A number. */
  public double number(String name) {
    // JSON has no literal for these.
    return field(name) instanceof String text && text.matches("NaN|-?Infinity")
        ? Double.parseDouble(text)
        : get(name, Number.class, "a number").doubleValue();
  }

  /** An integer of 64 bits. */
  public long longInteger(String name) {
    return get(name, Long.class, "an integer");
  }

  /** An integer of 32 bits. */
  public int integer(String name) {
    long integer = longInteger(name);
    if (integer != (int) integer) {
      throw notA("an integer of 32 bits", name);
    }
    return (int) integer;
  }

  /** An integer, if the form has this field. */
  public OptionalInt optionalInteger(String name) {
    return has(name) ? OptionalInt.of(integer(name)) : OptionalInt.empty();
  }

  /** A flag. */
  public boolean flag(String name) {
    return get(name, Boolean.class, "true or false");
  }

  /** Text. */
  public String text(String name) {
    return get(name, String.class, "text");
  }

  private <T> T array(String name, int dimensions, Class<T> expected, String kind) {
    NpyArray array = get(name, NpyArray.class, kind);
    if (array.shape.length != dimensions) {
      throw notA(kind, name);
    }
    return cast(array.values, name, expected, kind);
  }

  /** A copy of an array of numbers. */
  public double[] numbers(String name) {
    return array(name, 1, double[].class, "an array of numbers").clone();
  }

  /** A copy of an array of integers. */
  public int[] integers(String name) {
    return array(name, 1, int[].class, "an array of integers").clone();
  }

  /** A copy of a matrix. */
  public DMatrixRMaj matrix(String name) {
    double[] entries = array(name, 2, double[].class, "a matrix");
    int[] shape = ((NpyArray) field(name)).shape;
    return DMatrixRMaj.wrap(shape[0], shape[1], entries.clone());
  }

  /** A nested form. */
  public SavedForm form(String name) {
    return get(name, SavedForm.class, "a form");
  }

  /** A list of texts. */
  public List<String> texts(String name) {
    return list(name, String.class, "a list of texts");
  }

  /** A list of nested forms. */
  public List<SavedForm> forms(String name) {
    return list(name, SavedForm.class, "a list of forms");
  }

  /** A part, which must be of this class. */
  public <T> T part(String name, Class<T> expected) {
    return get(name, expected, "a " + expected.getSimpleName());
  }

  /** A list of parts, which must be of this class. */
  public <T> List<T> parts(String name, Class<T> expected) {
    return list(name, expected, "a list of " + expected.getSimpleName());
  }

  /** The fields that no getter was asked for, also in the nested forms that were looked into. */
  Stream<String> unread() {
    return fields.entrySet().stream()
        .flatMap(
            field ->
                read.contains(field.getKey())
                    ? unreadIn(field.getValue())
                    : Stream.of(field.getKey()));
  }

  private static Stream<String> unreadIn(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().flatMap(SavedForm::unreadIn);
    }
    return value instanceof SavedForm form && !form.read.isEmpty() ? form.unread() : Stream.empty();
  }

  @Override
  public String toString() {
    return type + fields.keySet();
  }
}
