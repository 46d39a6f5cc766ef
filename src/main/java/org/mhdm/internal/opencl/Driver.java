package org.mhdm.internal.opencl;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.library.PrivateJar;

/**
 * The system's OpenCL library, whose functions are called by name through JNA. A handle, a size or
 * a bit field is a long, a null pointer is 0L, and any other pointer is an array or a direct
 * buffer.
 */
final class Driver {
  private static final int OUT_OF_DEVICE_MEMORY = -4;
  private static final int OUT_OF_HOST_MEMORY = -6;

  /** The functions in which a driver starts up or compiles, and may install signal handlers. */
  private static final List<String> STARTING =
      Arrays.asList("clGetPlatformIDs", "clGetDeviceIDs", "clCreateContext", "clBuildProgram");

  /** Null until it is needed. */
  private static Driver loaded;

  private final Object library;

  /** The C library, or null on Windows, which has no signal handlers. */
  private final Object posix;

  private final Method find;
  private final Method invoke;

  private Driver() throws IOException, ReflectiveOperationException {
    PrivateJar jna = new PrivateJar(Driver.class, "jna.jar");
    if (jna.load("com.sun.jna.Native").getField("POINTER_SIZE").getInt(null) != Long.BYTES) {
      throw new DeviceException("OpenCL needs a 64-bit Java");
    }
    Class<?> libraries = jna.load("com.sun.jna.NativeLibrary");
    Method open = libraries.getMethod("getInstance", String.class);
    find = libraries.getMethod("getFunction", String.class);
    invoke = find.getReturnType().getMethod("invoke", Class.class, Object[].class);
    String system = System.getProperty("os.name");
    posix = system.startsWith("Windows") ? null : open.invoke(null, "c");
    // On Linux only the developers' package has the name without a version.
    library = open.invoke(null, system.equals("Linux") ? "libOpenCL.so.1" : "OpenCL");
  }

  static synchronized Driver get() {
    try {
      loaded = loaded == null ? new Driver() : loaded;
      return loaded;
    } catch (InvocationTargetException e) {
      throw new DeviceException("no OpenCL driver is installed", e);
    } catch (IOException | ReflectiveOperationException | LinkageError e) {
      throw new DeviceException("the native code for OpenCL does not run here (" + e + ")", e);
    }
  }

  /** Calls a function that returns an error code, and returns that. */
  int status(String function, Object... arguments) {
    return (Integer) invoke(function, Integer.class, arguments);
  }

  /** Calls a function that returns an error code, and throws any error. */
  void call(String function, Object... arguments) {
    check(function, status(function, arguments));
  }

  /** Calls a function whose last argument, which is added here, receives an error code. */
  long create(String function, Object... arguments) {
    int[] status = new int[1];
    Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
    all[arguments.length] = status;
    long handle = (Long) invoke(function, Long.class, all);
    check(function, status[0]);
    return handle;
  }

  /** Calls a query for a text, given its arguments up to the name of the property. */
  String text(String function, Object... leading) {
    long[] length = new long[1];
    call(function, withResult(leading, 0L, 0L, length));
    byte[] bytes = new byte[(int) length[0] + 1];
    call(function, withResult(leading, length[0], bytes, 0L));
    return new String(bytes, StandardCharsets.UTF_8).trim();
  }

  /** Calls a query for a number of 32 or 64 bits, on a little-endian machine. */
  long number(String function, Object... leading) {
    long[] value = new long[1];
    call(function, withResult(leading, Long.BYTES, value, 0L));
    return value[0];
  }

  private static Object[] withResult(Object[] leading, long size, Object value, Object length) {
    Object[] all = Arrays.copyOf(leading, leading.length + 3);
    System.arraycopy(new Object[] {size, value, length}, 0, all, leading.length, 3);
    return all;
  }

  private Object invoke(String function, Class<?> result, Object[] arguments) {
    if (posix == null || !STARTING.contains(function)) {
      return invoke(library, function, result, arguments);
    }
    return SignalHandlers.keptDuring(
        () -> invoke(library, function, result, arguments),
        action -> invoke(posix, "sigaction", Integer.class, action));
  }

  private Object invoke(Object from, String function, Class<?> result, Object[] arguments) {
    try {
      return invoke.invoke(find.invoke(from, function), result, arguments);
    } catch (ReflectiveOperationException e) {
      throw new DeviceException("the OpenCL driver failed in " + function, e);
    }
  }

  private static void check(String function, int status) {
    if (status == OUT_OF_DEVICE_MEMORY || status == OUT_OF_HOST_MEMORY) {
      throw new DeviceException("the device ran out of memory");
    } else if (status != 0) {
      throw new DeviceException("the OpenCL driver gave error " + status + " in " + function);
    }
  }
}
