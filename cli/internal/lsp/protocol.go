package lsp

// The parts of version 3.17 of the protocol that several requests use. A type
// that only one uses stands beside its handler.

// The error codes that the protocol adds to those of JSON-RPC.
const (
	codeServerNotInitialized = -32002
	codeRequestCancelled     = -32800
	codeRequestFailed        = -32803
)

// An object is a JSON object that is only ever sent.
type object = map[string]any

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes         map[string][]textEdit `json:"changes,omitempty"`
	DocumentChanges []documentEdit        `json:"documentChanges,omitempty"`
}

type documentEdit struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version *int   `json:"version"` // null for a file that is not open
	} `json:"textDocument"`
	Edits []textEdit `json:"edits"`
}

// documentParams holds the parameters of all requests about a document.
type documentParams struct {
	TextDocument struct{ URI string }
	Position     position
	Range        textRange
	NewName      string
	Context      struct {
		IncludeDeclaration bool
		Only               []string
	}
}

type workspaceFolder struct{ URI string }

// clientCapabilities is what the server heeds of those that a client announces.
type clientCapabilities struct {
	General   struct{ PositionEncodings []encoding }
	Workspace struct {
		WorkspaceEdit         struct{ DocumentChanges bool }
		DidChangeWatchedFiles struct{ DynamicRegistration bool }
	}
	TextDocument struct {
		Hover          struct{ ContentFormat []string }
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		Rename         struct{ PrepareSupport bool }
		CodeAction     struct {
			CodeActionLiteralSupport *struct{}
			IsPreferredSupport       bool
		}
		PublishDiagnostics struct {
			RelatedInformation bool
			TagSupport         struct{ ValueSet []int }
		}
	}
}
