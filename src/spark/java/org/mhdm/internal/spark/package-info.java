/** A batch spread over the executors of Apache Spark, on a shared file system. */
package org.mhdm.internal.spark;
