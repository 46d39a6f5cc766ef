package org.mhdm.internal.library;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A library with native code. That code knows its classes by name, so they cannot be renamed as the
 * other libraries' are. Its jar is a resource with a class loader of its own, and so clashes with
 * no other plugin's copy.
 */
public final class PrivateJar {
  private PrivateJar() {}

  /** Returns a new class loader for a jar that is a resource beside a class. */
  public static ClassLoader load(Class<?> owner, String name) throws IOException {
    Path jar = Files.createTempFile("mhdm-", ".jar");
    jar.toFile().deleteOnExit();
    try (InputStream bytes = owner.getResourceAsStream(name)) {
      Files.copy(bytes, jar, StandardCopyOption.REPLACE_EXISTING);
    }
    return new URLClassLoader(new URL[] {jar.toUri().toURL()}, null);
  }
}
