package js

import (
	"slices"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// mayLackTag reports whether some node may have the empty tag. In doubt, it may.
func mayLackTag(p *nezir.Program) bool {
	resolvesUntagged := func(e *nezir.Expr) bool { return !e.SureNode && !setsTag(e) }
	makesUntagged := func(e *nezir.Expr) bool {
		switch e.Op {
		case nezir.OpNode, nezir.OpFold:
			return e.Tag == "" && !setsTag(e.Sub[0])
		case nezir.OpLink, nezir.OpResolve:
			return resolvesUntagged(e.Sub[0])
		}
		return false
	}
	return slices.ContainsFunc(p.Starts, func(s nezir.Start) bool { return resolvesUntagged(s.Rule.Body) }) ||
		slices.ContainsFunc(p.Rules, func(r *nezir.Rule) bool { return emit.Contains(r.Body, makesUntagged) })
}

// setsTag reports whether every match of e surely sets a tag.
func setsTag(e *nezir.Expr) bool {
	switch e.Op {
	case nezir.OpTag:
		return e.Tag != ""
	case nezir.OpSeq:
		return slices.ContainsFunc(e.Sub, setsTag)
	case nezir.OpChoice:
		return !slices.ContainsFunc(e.Sub, func(alternative *nezir.Expr) bool { return !setsTag(alternative) })
	}
	return false
}
