package org.mhdm.internal.opencl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/**
 * One OpenCL device, with one queue whose commands run in order. It is opened on first use, and
 * stays open. Threads may share it. Every failure is a {@link DeviceException}.
 */
public final class Device {
  private static final int CL_DEVICE_TYPE = 0x1000;
  private static final int CL_DEVICE_MAX_COMPUTE_UNITS = 0x1002;
  private static final int CL_DEVICE_MAX_CLOCK_FREQUENCY = 0x100C;
  private static final int CL_DEVICE_MAX_MEM_ALLOC_SIZE = 0x1010;
  private static final int CL_DEVICE_GLOBAL_MEM_SIZE = 0x101F;
  private static final int CL_DEVICE_LOCAL_MEM_SIZE = 0x1023;
  private static final int CL_DEVICE_NAME = 0x102B;
  private static final int CL_DEVICE_HOST_UNIFIED_MEMORY = 0x1035;
  private static final long CL_DEVICE_TYPE_GPU = 4;

  /** The bytes that are copied to or from the device at once. */
  private static final int TRANSFER_BYTES = 1 << 23;

  final Driver driver;
  final long handle;
  final boolean hasOwnMemory;

  /** Its compute units times their clock rate, which ranks devices of one kind roughly. */
  final long speed;

  private final String name;
  private final boolean graphicsCard;
  private final long memory;
  private final long largestBuffer;
  private final long localMemory;
  private final Map<String, Program> programs = new HashMap<>();
  private long context;
  private long queue;
  private ByteBuffer transfer;

  /** The bytes of the buffers that have not been released. */
  private long allocated;

  Device(Driver driver, long handle) {
    this.driver = driver;
    this.handle = handle;
    name = driver.text("clGetDeviceInfo", handle, CL_DEVICE_NAME);
    graphicsCard = (property(CL_DEVICE_TYPE) & CL_DEVICE_TYPE_GPU) != 0;
    hasOwnMemory = property(CL_DEVICE_HOST_UNIFIED_MEMORY) == 0;
    speed = property(CL_DEVICE_MAX_COMPUTE_UNITS) * property(CL_DEVICE_MAX_CLOCK_FREQUENCY);
    memory = property(CL_DEVICE_GLOBAL_MEM_SIZE);
    largestBuffer = property(CL_DEVICE_MAX_MEM_ALLOC_SIZE);
    localMemory = property(CL_DEVICE_LOCAL_MEM_SIZE);
  }

  private Device(Device other, long memory) {
    driver = other.driver;
    handle = other.handle;
    name = other.name;
    graphicsCard = other.graphicsCard;
    hasOwnMemory = other.hasOwnMemory;
    speed = other.speed;
    this.memory = memory;
    largestBuffer = Math.min(memory, other.largestBuffer);
    localMemory = other.localMemory;
  }

  /** Returns the same hardware with a queue of its own, and with only so many bytes of memory. */
  public Device limitedTo(long bytes) {
    return new Device(this, Math.min(bytes, memory));
  }

  public String name() {
    return name;
  }

  public boolean isGraphicsCard() {
    return graphicsCard;
  }

  /** Returns the size of its memory, in bytes. */
  public long memory() {
    return memory;
  }

  /** Returns the most bytes that one buffer can have. */
  public long largestBuffer() {
    return largestBuffer;
  }

  /** Returns the bytes of local memory that one work-group can have. */
  public long localMemory() {
    return localMemory;
  }

  /** Returns the bytes of the buffers that have not been released. */
  public synchronized long allocated() {
    return allocated;
  }

  /** Returns the kernels in a resource beside a class, which are compiled when first asked for. */
  public synchronized Program program(Class<?> owner, String resource) {
    return programs.computeIfAbsent(resource, key -> new Program(this, owner, resource));
  }

  /** Counts bytes as allocated or, if negative, as released. */
  synchronized void reserve(long bytes) {
    if (allocated + bytes > memory) {
      throw new DeviceException("the device ran out of memory");
    }
    allocated += bytes;
  }

  synchronized long context() {
    if (context == 0) {
      context = driver.create("clCreateContext", 0L, 1, new long[] {handle}, 0L, 0L);
    }
    return context;
  }

  synchronized long queue() {
    if (queue == 0) {
      queue = driver.create("clCreateCommandQueue", context(), handle, 0L);
    }
    return queue;
  }

  /** Returns the native memory that transfers pass through, for a caller that locks this device. */
  ByteBuffer transfer() {
    if (transfer == null) {
      transfer = ByteBuffer.allocateDirect(TRANSFER_BYTES).order(ByteOrder.nativeOrder());
    }
    return transfer;
  }

  private long property(int key) {
    return driver.number("clGetDeviceInfo", handle, key);
  }
}
