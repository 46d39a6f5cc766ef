package org.mhdm.internal.io.dialect;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.PlaneOrder;

/** The axes that run over pages, the fastest first. Python's tifffile gives them as JSON. */
final class ArrayAxes {
  private final StringBuilder names = new StringBuilder();
  private final List<Integer> sizes = new ArrayList<>();
  private int pages = 1;

  static boolean matches(String description) {
    return description.startsWith("{") && description.contains("\"shape\"");
  }

  /** Null where the description is of another kind, or of another image than the page's. */
  static ArrayAxes parse(String description, Page page) throws IOException {
    JsonObject json = jsonWithShape(description);
    if (json == null) {
      return null;
    }
    JsonArray shape = json.getAsJsonArray("shape");
    JsonElement labels = json.get("axes");
    String names = labels != null && labels.isJsonPrimitive() ? labels.getAsString() : "";
    double inPage = (double) page.width * page.height * page.samples;
    double covered = 1;
    ArrayAxes axes = new ArrayAxes();
    for (int axis = shape.size() - 1; axis >= 0; axis--) {
      int size = Numbers.size(Numbers.parse(shape.get(axis).toString(), 0), "along an axis");
      if (covered < inPage) {
        covered *= size;
      } else if (size > 1) {
        axes.add(
            names.length() == shape.size() ? names.toUpperCase(Locale.ROOT).charAt(axis) : '?',
            size);
      }
    }
    if (covered != inPage) {
      return null;
    }
    axes.requireKnown("it is an array of shape " + shape);
    return axes;
  }

  int pages() {
    return pages;
  }

  /** One axis without a name can be taken for slices, but not one among several. */
  void requireKnown(String what) throws IOException {
    if (sizes.size() > 1 && !isLabelled()) {
      throw new IOException(
          what
              + " and does not say which axes are channels, slices and frames; save it as an ImageJ hyperstack or OME-TIFF");
    }
  }

  PageStack arrange(Colours colours, PageStack.Pages stored) throws IOException {
    if (!isLabelled()) {
      return new PageStack(
          PageStack.arrange(colours, 1, pages, 1).withAxesGuessed(true), colours, stored, 0);
    }
    PlaneOrder order = new PlaneOrder(names.toString(), size('C'), size('Z'), size('T'));
    return new PageStack(
        PageStack.arrange(colours, size('C'), size('Z'), size('T')),
        colours,
        index -> stored.get(order.stored(index)),
        0);
  }

  /** Whether each axis is one of C, Z and T. */
  private boolean isLabelled() {
    return (long) size('C') * size('Z') * size('T') == pages;
  }

  int size(char name) {
    int axis = names.indexOf(String.valueOf(name));
    return axis < 0 ? 1 : sizes.get(axis);
  }

  void add(char name, int size) throws IOException {
    pages = Numbers.size((double) pages * size, "planes");
    names.append(name);
    sizes.add(size);
  }

  private static JsonObject jsonWithShape(String description) {
    if (!matches(description)) {
      return null;
    }
    try {
      JsonObject json = JsonParser.parseString(description).getAsJsonObject();
      return json.has("shape") && json.get("shape").isJsonArray() ? json : null;
    } catch (JsonParseException e) {
      return null;
    }
  }
}
