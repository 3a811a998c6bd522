// Package suite holds the tests that every target must pass. They run on the
// VM and on each toolchain in the registry, in subtests named after it:
//
//	go test ./internal/suite -run '/^lpeg$'
//
// NEZ_CORPUS names the folder of published grammars, and NEZ_FULL=1 runs all of
// them on the toolchains that are slow to build.
package suite
