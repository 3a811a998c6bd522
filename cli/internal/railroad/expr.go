package railroad

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/neztrans/neztrans/nezir"
)

// maxDepth bounds the nesting that is drawn. Nobody could follow more, and each
// level makes the picture wider.
const maxDepth = 64

// A space is where an expression is to be drawn: the width left for it, in pixels,
// and how deep it is nested.
type space struct{ width, depth int }

// less returns the space inside something that takes so many pixels of it.
func (sp space) less(inset int) space {
	const narrowest = 150 // below this, wrapping makes a picture worse than scrolling does
	return space{max(sp.width-inset, narrowest), sp.depth + 1}
}

// The classes that give a part its colour.
const (
	literalClass = "rr-literal"
	setClass     = "rr-set"
	callClass    = "rr-call"
	faultClass   = "rr-fault"
	testClass    = "rr-test"
	stateClass   = "rr-state"
	quietClass   = "rr-quiet"
	countClass   = "rr-count"
)

func (s *Sheet) rule(r *nezir.Rule, sp space) box {
	if r.LeftRecursive == nil {
		return s.expr(r.Body, sp)
	}
	s.used[leftRecursion] = true
	return framed(quietClass, []label{{words("left-recursive:"), words("starts without itself,"), words("then grows")}},
		s.expr(r.LeftRecursive, sp.less(2*padding)), sp.width)
}

func (s *Sheet) expr(e *nezir.Expr, sp space) box {
	if sp.depth > maxDepth && len(e.Sub) > 0 {
		return station(faultClass, square, "", label{words("nested too deep to draw")})
	}
	s.used[featureOf(e)] = true
	frame := func(phrase ...span) box {
		return framed(stateClass, []label{phrase}, s.expr(e.Sub[0], sp.less(2*padding)), sp.width)
	}
	gate := func(phrase ...span) box { return station(testClass, square, "", phrase) }
	const forgetting = "afterward forget what this remembers"
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return straight(gap)
	case nezir.OpFail:
		return gate(words("never matches"))
	case nezir.OpLiteral:
		return station(literalClass, round, "", label{literal(e.Text)})
	case nezir.OpCaseless:
		return station(literalClass, round, "", label{literal(e.Text), words("any case")})
	case nezir.OpSet, nezir.OpClass:
		return station(setClass, pointed, "", describeSet(e))
	case nezir.OpCall:
		return s.call(e.Rule)
	case nezir.OpSeq:
		return s.sequence(parts(nezir.OpSeq, e), sp)
	case nezir.OpChoice:
		alternatives := parts(nezir.OpChoice, e)
		return choice(s.each(alternatives, sp.less(choiceInset(len(alternatives)))), sp.width)
	case nezir.OpOption:
		return optional(s.expr(e.Sub[0], sp.less(loopInset)))
	case nezir.OpStar, nezir.OpPlus, nezir.OpTimes, nezir.OpBounds, nezir.OpRepeat:
		return s.loop(e, sp)
	case nezir.OpAnd:
		return aside(testClass, label{words("followed by")}, s.expr(e.Sub[0], sp.less(2*padding)), sp.width)
	case nezir.OpNot:
		if isAnyByte(e.Sub[0]) {
			return gate(words("end of input"))
		}
		return aside(testClass, label{words("not followed by")}, s.expr(e.Sub[0], sp.less(2*padding)), sp.width)
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpDrop, nezir.OpName, nezir.OpToken:
		return s.annotated(e, sp)
	case nezir.OpTag:
		return captioned(quietClass, []label{{code("#" + e.Tag)}}, milestone(), sp.width)
	case nezir.OpReplace:
		return captioned(quietClass, []label{{words("leaf text"), literal(e.Text)}}, milestone(), sp.width)
	case nezir.OpSymbol:
		return frame(words("remember as"), s.table(e))
	case nezir.OpIs:
		return frame(words("same as the latest"), s.table(e))
	case nezir.OpIsa:
		return frame(words("same as any remembered"), s.table(e))
	case nezir.OpMatch:
		return station(stateClass, round, "", label{words("the latest"), s.table(e), words("again, if any")})
	case nezir.OpExists:
		return gate(words("only if some"), s.table(e), words("is remembered"))
	case nezir.OpExistsText:
		return gate(words("only if"), literal(e.Text), words("is remembered as"), s.table(e))
	case nezir.OpBlock:
		return frame(words(forgetting))
	case nezir.OpLocal:
		return frame(words("hide each earlier"), s.table(e), words("and"), words(forgetting))
	case nezir.OpScan:
		if e.N == 0 {
			return frame(words("remember as a decimal count"))
		}
		return frame(words("remember as a count,"), words("with the mask"), bits(strconv.FormatUint(e.N, 2)))
	case nezir.OpOn:
		return frame(words("with"), code(e.Text), words(strconv.FormatBool(!e.Negated)))
	case nezir.OpIf:
		if e.Negated {
			return gate(words("only if not"), code(e.Text))
		}
		return gate(words("only if"), code(e.Text))
	case nezir.OpResolve, nezir.OpGrow, nezir.OpWatch: // no rule is written with these, and they match what their operand does
		return s.expr(e.Sub[0], sp)
	}
	panic("railroad: unknown operator " + e.Op.String())
}

func (s *Sheet) each(list []*nezir.Expr, sp space) []box {
	boxes := make([]box, len(list))
	for i, e := range list {
		boxes[i] = s.expr(e, sp)
	}
	return boxes
}

// parts returns the items of a sequence or the alternatives of a choice, whatever
// their parentheses.
func parts(op nezir.Op, e *nezir.Expr) (list []*nezir.Expr) {
	var collect func(e *nezir.Expr)
	collect = func(e *nezir.Expr) {
		if e.Op != op {
			list = append(list, e)
			return
		}
		for _, sub := range e.Sub {
			collect(sub)
		}
	}
	collect(e)
	return list
}

func (s *Sheet) call(r *nezir.Rule) box {
	if r.Body == nil {
		return station(faultClass, square, "", label{code(r.Name), words("undefined")})
	}
	url := ""
	if s.LinkRule != nil {
		url = s.LinkRule(r)
	}
	return station(callClass, square, url, label{code(r.Name)})
}

func (s *Sheet) table(e *nezir.Expr) span {
	name := code(e.Table.Name)
	if s.LinkTable != nil {
		name.url = s.LinkTable(e.Table)
	}
	return name
}

func (s *Sheet) sequence(items []*nezir.Expr, sp space) box {
	inner := sp.less(2 * wrapInset)
	var boxes []box // from the last to the first, since an idiom is recognised by its last item
	for len(items) > 0 {
		last := len(items) - 1
		if excluded := byteExclusion(items); excluded != nil {
			s.used[oneOf] = true
			boxes, items = append(boxes, station(setClass, pointed, "", excluded)), items[:last-1]
		} else if item, separator := separatedList(items); item != nil {
			boxes, items = append(boxes, s.list(item, separator, inner)), items[:last-len(item)]
		} else {
			boxes, items = append(boxes, s.expr(items[last], inner)), items[:last]
		}
	}
	slices.Reverse(boxes)
	return sequence(boxes, sp.width)
}

// list draws item (separator item)* as one loop.
func (s *Sheet) list(item, separator []*nezir.Expr, sp space) box {
	if len(separator) == 0 {
		s.used[oneOrMore] = true
	} else {
		s.used[separated] = true
	}
	back := s.each(separator, sp)
	slices.Reverse(back) // the rail runs from right to left
	return loop(s.sequence(item, sp.less(loopInset)), row(back...))
}

func (s *Sheet) loop(e *nezir.Expr, sp space) box {
	back := straight(0)
	if count := describeCount(e); count != "" {
		back = inscription(countClass, label{words(count)})
	}
	b := loop(s.expr(e.Sub[0], sp.less(loopInset)), back)
	if e.Op != nezir.OpPlus && e.N == 0 {
		return bypassed(b)
	}
	return b
}

// describeCount says how often a loop's item matches in all, or "" if any number will do.
func describeCount(e *nezir.Expr) string {
	times := func(n uint64) string {
		if n == 1 {
			return "once"
		}
		return fmt.Sprintf("%d times", n)
	}
	switch {
	case e.Op == nezir.OpStar || e.Op == nezir.OpPlus || e.N == 0 && e.Max == nezir.Unbounded:
		return ""
	case e.Op == nezir.OpRepeat:
		return "as often as the latest count"
	case e.Op == nezir.OpTimes || e.N == e.Max:
		return "exactly " + times(e.N)
	case e.Max == nezir.Unbounded:
		return "at least " + times(e.N)
	case e.N == 0:
		return "at most " + times(e.Max)
	}
	return fmt.Sprintf("%d to %d times", e.N, e.Max)
}

// annotated draws the operators that have no effect on what matches. Those that
// describe the same thing share a frame, as in $x({ e }), where the node is the child.
// In { $x(e) } it is not. A single station gets a caption and no frame.
func (s *Sheet) annotated(e *nezir.Expr, sp space) box {
	var phrases []label
	for shares := true; shares && sp.depth <= maxDepth; sp.depth++ {
		phrase, inside := annotation(e)
		if phrase == nil {
			break
		}
		s.used[featureOf(e)] = true
		shares = e.Op == nezir.OpLink || e.Op == nezir.OpName || e.Op == nezir.OpToken
		phrases, e = append(phrases, phrase), inside
	}
	if len(e.Sub) == 0 {
		return captioned(quietClass, phrases, s.expr(e, sp), sp.width)
	}
	return framed(quietClass, phrases, s.expr(e, sp.less(2*padding)), sp.width)
}

// annotation returns what to say of such an operator, and what is left to draw.
// For any other, it returns nil.
func annotation(e *nezir.Expr) (phrase label, inside *nezir.Expr) {
	switch e.Op {
	case nezir.OpLink:
		phrase = label{words("child")}
	case nezir.OpDrop:
		return label{words("without its tree")}, e.Sub[0]
	case nezir.OpName, nezir.OpToken:
		return label{words("in errors:"), spell(e.Text, codeFont, maxTextColumns)}, e.Sub[0]
	case nezir.OpNode, nezir.OpFold:
		phrase = label{words("node")}
	default:
		return nil, nil
	}
	inside = e.Sub[0]
	if tag, rest := finalTag(inside); tag != nil && e.Op != nezir.OpLink {
		phrase, inside = append(phrase, code("#"+tag.Tag)), rest
	}
	if e.Op == nezir.OpFold {
		phrase = append(phrase, words("with the previous node"), words("as first child"))
	}
	if e.Label != "" {
		phrase = append(phrase, code("$"+e.Label))
	}
	return phrase, inside
}
