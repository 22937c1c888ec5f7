// Package conformance runs both layouts, and every valid variant of the compact
// one, against a naive search. It uses only the public packages.
package conformance
