package org.mhdm.internal.io.zarr;

import static org.mhdm.internal.io.zarr.ZarrAttributes.object;
import static org.mhdm.internal.io.zarr.ZarrAttributes.tree;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mhdm.internal.io.disk.Disk;

/**
 * Writes restored fields as a plate, with the rows, columns, wells and tables of their own plate.
 */
public final class PlateWriter {
  /** The group in which Fractal and others keep the tables of a field, a well or a plate. */
  private static final String TABLES = "tables";

  private final Path source;
  private final Map<String, Path> fields;

  /** Takes the plate that was read, and the restored OME-Zarr of each field by its path in it. */
  public PlateWriter(Path source, Map<String, Path> fields) {
    this.source = source;
    this.fields = fields;
  }

  /** Writes the wells that have a restored field. The name is for a plate that has none. */
  public void write(Path folder, String name) throws IOException {
    Json read = ZarrImages.attributes(source).get("plate");
    List<JsonObject> wells = new ArrayList<>();
    for (Json well : read.get("wells").list()) {
      String path = well.get("path").text();
      if (writeWell(folder, path)) {
        JsonObject entry = well.copy();
        // Before version 0.4, only the path names a well's row and column.
        addMissing(entry, "rowIndex", indexOf(read.get("rows"), path.replaceFirst("/.*", "")));
        addMissing(
            entry, "columnIndex", indexOf(read.get("columns"), path.replaceFirst(".*/", "")));
        wells.add(entry);
      }
    }
    JsonObject plate = read.copy();
    plate.add("wells", tree(wells));
    plate.addProperty("version", ZarrAttributes.VERSION);
    addMissing(plate, "name", name);
    copyTables(folder, "");
    ZarrAttributes.saveGroup(folder, object("plate", plate));
  }

  /** Returns whether the well has a restored field. */
  private boolean writeWell(Path plate, String path) throws IOException {
    List<JsonObject> images = new ArrayList<>();
    Path folder = ZarrImages.inside(plate, path);
    for (Json image :
        ZarrImages.attributes(ZarrImages.inside(source, path)).get("well").get("images").list()) {
      String field = path + "/" + image.get("path").text();
      if (fields.containsKey(field)) {
        Files.createDirectories(folder);
        Disk.copy(fields.get(field), ZarrImages.inside(plate, field));
        copyTables(plate, field);
        images.add(image.copy());
      }
    }
    if (!images.isEmpty()) {
      ZarrAttributes.saveGroup(folder.getParent(), object());
      ZarrAttributes.saveGroup(
          folder, object("well", object("version", ZarrAttributes.VERSION, "images", images)));
      copyTables(plate, path);
    }
    return !images.isEmpty();
  }

  private void copyTables(Path plate, String group) throws IOException {
    Path tables = ZarrImages.inside(source, group).resolve(TABLES);
    Path copy = ZarrImages.inside(plate, group).resolve(TABLES);
    if (Files.isDirectory(tables) && !Files.exists(copy)) {
      Disk.copy(tables, copy);
    }
  }

  private static void addMissing(JsonObject owner, String key, Object value) {
    if (!owner.has(key)) {
      owner.add(key, tree(value));
    }
  }

  private static int indexOf(Json named, String name) {
    return named.list().stream()
        .map(entry -> entry.get("name").text())
        .collect(Collectors.toList())
        .indexOf(name);
  }
}
