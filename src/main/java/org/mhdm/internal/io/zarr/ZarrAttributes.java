package org.mhdm.internal.io.zarr;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mhdm.internal.io.disk.Disk;

/** Builds and saves the metadata of what is written, which is OME-Zarr 0.4 in Zarr's version 2. */
final class ZarrAttributes {
  static final String VERSION = "0.4";

  private ZarrAttributes() {}

  /** Makes a folder a group with these attributes, which come last. */
  static void saveGroup(Path folder, JsonObject attributes) throws IOException {
    Files.createDirectories(folder);
    save(folder.resolve(".zgroup"), object("zarr_format", 2));
    save(folder.resolve(".zattrs"), attributes);
  }

  /** All in ASCII, which Python's zarr expects. */
  static void save(Path file, JsonObject json) throws IOException {
    StringBuilder text = new StringBuilder();
    json.toString()
        .chars()
        .forEach(
            code ->
                text.append(
                    code < 128 ? String.valueOf((char) code) : String.format("\\u%04x", code)));
    Disk.write(file, text.toString());
  }

  /** From keys and values in turn. */
  static JsonObject object(Object... entries) {
    JsonObject object = new JsonObject();
    for (int i = 0; i < entries.length; i += 2) {
      object.add((String) entries[i], tree(entries[i + 1]));
    }
    return object;
  }

  static JsonElement tree(Object value) {
    return new GsonBuilder().serializeNulls().create().toJsonTree(value);
  }
}
