namespace NEZ_NAMESPACE {
// {{if needs "tree" "symbols"}}

// {{.Enums}}
// {{end}}

namespace rules {

// {{.Rules}}

// {{.StartRules}}
// {{if needs "functions"}}
// These check the stack on entry. Every cycle of calls must hold one.
// {{.FunctionRules}}
// {{end}}
// {{if needs "memo"}}
// Those of them whose results are kept by offset, without which time may be exponential.
// {{.MemoRules}}
// {{end}}
// {{if needs "symbol-memo"}}
// Those of them that read or write symbols, and so are kept by the state of the symbols too.
// {{.SymbolMemoRules}}
// {{end}}

}  // namespace rules
}  // namespace NEZ_NAMESPACE
