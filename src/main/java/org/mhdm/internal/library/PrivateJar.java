package org.mhdm.internal.library;

import java.io.File;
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
  /** The time that Java is given at its exit to unload native code, in milliseconds. */
  private static final long UNLOADING = 200;

  /** Null once Java is exiting. */
  private URLClassLoader loader;

  /**
   * Unpacks a jar that is a resource beside a class, into the temporary folder until Java exits.
   */
  public PrivateJar(Class<?> owner, String name) throws IOException {
    Path jar = Files.createTempFile("mhdm-", ".jar");
    jar.toFile().deleteOnExit();
    try (InputStream bytes = owner.getResourceAsStream(name)) {
      Files.copy(bytes, jar, StandardCopyOption.REPLACE_EXISTING);
    }
    loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null);
    if (File.separatorChar == '\\') {
      Runtime.getRuntime().addShutdownHook(new Thread(this::unload));
    }
  }

  /**
   * Returns an initialised class. The library's own temporary file stays behind on Windows if it is
   * kept.
   */
  public synchronized Class<?> load(String className) throws ClassNotFoundException {
    return Class.forName(className, true, loader);
  }

  /**
   * Lets go of the jar and the native code, since Windows deletes neither while it is in use. Java
   * unloads native code once its class loader has been collected.
   */
  private synchronized void unload() {
    try {
      loader.close();
      loader = null;
      System.gc();
      Thread.sleep(UNLOADING);
    } catch (IOException | InterruptedException e) {
      // The files stay in the temporary folder.
    }
  }
}
