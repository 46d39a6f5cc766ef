package org.mhdm.internal.io.zarr;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.tiff.Numbers;

/** A value in a Zarr's metadata, which may hold anything. What is absent or null reads as empty. */
final class Json {
  static final Json ABSENT = new Json(null);

  /** Far above any honest file. */
  private static final long LARGEST = 16 << 20;

  private final JsonElement value;

  private Json(JsonElement value) {
    this.value = value == null || value.isJsonNull() ? null : value;
  }

  /** Absent where there is no such file. */
  static Json read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return ABSENT;
    } else if (Files.size(file) > LARGEST) {
      throw new IOException("its " + file.getFileName() + " is too large to be metadata");
    }
    try {
      return new Json(JsonParser.parseString(Disk.read(file)));
    } catch (JsonParseException e) {
      throw new IOException("its " + file.getFileName() + " is not valid JSON", e);
    }
  }

  boolean exists() {
    return value != null;
  }

  Json get(String key) {
    return exists() && value.isJsonObject() ? new Json(value.getAsJsonObject().get(key)) : ABSENT;
  }

  List<Json> list() {
    List<Json> all = new ArrayList<>();
    if (exists() && value.isJsonArray()) {
      value.getAsJsonArray().forEach(element -> all.add(new Json(element)));
    }
    return all;
  }

  Json at(int index) {
    List<Json> all = list();
    return index >= 0 && index < all.size() ? all.get(index) : ABSENT;
  }

  String text() {
    return text("");
  }

  String text(String otherwise) {
    return exists() && value.isJsonPrimitive() ? value.getAsString() : otherwise;
  }

  /** A finite number. */
  double number(double otherwise) {
    return Numbers.parse(text(), otherwise);
  }

  /** A list of lengths along axes. */
  int[] sizes(String what) throws IOException {
    List<Json> all = list();
    int[] sizes = new int[all.size()];
    for (int axis = 0; axis < sizes.length; axis++) {
      sizes[axis] = Numbers.size(all.get(axis).number(0), what);
    }
    return sizes;
  }

  /** Returns a copy of an object that may be changed, or an empty object for any other value. */
  JsonObject copy() {
    return exists() && value.isJsonObject() ? value.getAsJsonObject().deepCopy() : new JsonObject();
  }

  String indented() {
    return exists()
        ? new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(value)
        : "";
  }
}
