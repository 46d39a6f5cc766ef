/** Chooses and checks the OpenCL device of a run, and goes on without it where it fails. */
package org.mhdm.internal.device;
