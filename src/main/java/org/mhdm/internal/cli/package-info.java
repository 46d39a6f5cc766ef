/** The command line. */
package org.mhdm.internal.cli;
