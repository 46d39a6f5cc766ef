/**
 * OpenCL 1.2 devices, their memory and their kernels. Nothing native is loaded until the devices
 * are listed.
 */
package org.mhdm.internal.opencl;
