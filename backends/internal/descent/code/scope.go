package code

// A Scope is what encloses a statement being printed, in a language whose plain break
// leaves the innermost loop or switch. It tells which jumps need a label.
type Scope struct {
	breaks, continues *Name // where the plain jumps go
	blocks            map[*Name]bool
	named             map[Stmt]bool
}

// NewScope returns the scope of a function's body.
func NewScope() Scope { return Scope{blocks: map[*Name]bool{}, named: map[Stmt]bool{}} }

// InLoop returns the scope of a loop's body.
func (s Scope) InLoop(l *Loop) Scope {
	s.breaks, s.continues = l.Name, l.Name
	return s
}

// InSwitch returns the scope of a switch's cases.
func (s Scope) InSwitch() Scope {
	s.breaks = nil
	return s
}

// InBlock returns the scope of a block's body.
func (s Scope) InBlock(b *Block) Scope {
	s.blocks[b.Name] = true
	return s
}

// IsBlock reports whether an enclosing name is that of a block, and not of a loop.
func (s Scope) IsBlock(name *Name) bool { return s.blocks[name] }

// LabelFor returns the label that a Break or Continue needs, or "" if it needs none.
func (s Scope) LabelFor(jump Stmt) string {
	var name, plain *Name
	switch jump := jump.(type) {
	case Break:
		name, plain = jump.Name, s.breaks
	case Continue:
		name, plain = jump.Name, s.continues
	}
	if name == plain {
		return ""
	}
	s.named[jump] = true
	return name.Text
}

// IsNamed reports whether LabelFor has given a label to such a jump.
func (s Scope) IsNamed(jump Stmt) bool { return s.named[jump] }
