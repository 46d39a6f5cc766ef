/** What every method is given, and what it gives back. */
package org.mhdm.internal.method;
