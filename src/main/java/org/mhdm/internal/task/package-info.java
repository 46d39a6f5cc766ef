/** Threads, progress and cancellation. */
package org.mhdm.internal.task;
