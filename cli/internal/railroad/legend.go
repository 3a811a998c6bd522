package railroad

import (
	"html/template"

	"github.com/neztrans/neztrans/nezir"
)

// A feature is something in a diagram that the legend explains.
type feature int

const (
	selfEvident feature = iota
	exactText
	oneOf
	bitPattern
	call
	undefinedCall
	orderedChoice
	option
	zeroOrMore
	oneOrMore
	separated
	counted
	followedBy
	notFollowedBy
	leftRecursion
	remember
	sameAsLatest
	sameAsAny
	latestAgain
	remembered
	scope
	hidingScope
	decimalCount
	binaryCount
	repeat
	setCondition
	testCondition
	node
	fold
	child
	tag
	replacement
	noEdits
	errorName
	featureCount
)

// featureOps gives the feature of most operators.
var featureOps = [...]feature{
	nezir.OpLiteral: exactText, nezir.OpCaseless: exactText, nezir.OpSet: oneOf, nezir.OpClass: oneOf, nezir.OpCall: call,
	nezir.OpChoice: orderedChoice, nezir.OpOption: option, nezir.OpStar: zeroOrMore, nezir.OpPlus: oneOrMore,
	nezir.OpTimes: counted, nezir.OpBounds: counted, nezir.OpAnd: followedBy, nezir.OpNot: notFollowedBy,
	nezir.OpSymbol: remember, nezir.OpIs: sameAsLatest, nezir.OpIsa: sameAsAny, nezir.OpMatch: latestAgain,
	nezir.OpExists: remembered, nezir.OpExistsText: remembered, nezir.OpBlock: scope, nezir.OpLocal: hidingScope,
	nezir.OpScan: decimalCount, nezir.OpRepeat: repeat, nezir.OpOn: setCondition, nezir.OpIf: testCondition,
	nezir.OpNode: node, nezir.OpFold: fold, nezir.OpLink: child, nezir.OpTag: tag, nezir.OpReplace: replacement,
	nezir.OpDrop: noEdits, nezir.OpName: errorName, nezir.OpToken: errorName,
}

func featureOf(e *nezir.Expr) feature {
	switch {
	case e.Op == nezir.OpCall && e.Rule.Body == nil:
		return undefinedCall
	case e.Op == nezir.OpNot && isAnyByte(e.Sub[0]):
		return selfEvident
	case isBitPattern(e):
		return bitPattern
	case e.Op == nezir.OpScan && e.N != 0:
		return binaryCount
	}
	return featureOps[e.Op]
}

// greedy is said of every loop, since diagrams of other notations mean otherwise.
const greedy = " A loop gives nothing back, whatever fails later."

// explanations has, for each feature, the body of a rule R that shows it, and what it means.
var explanations = [featureCount]struct{ sample, meaning string }{
	exactText:     {`'a b'`, `This text. ␣ is a space, \n a line feed, \t a tab, and \xFF a byte.`},
	oneOf:         {`[a-z]`, `One character or byte of those described. \p{L} is any with the Unicode property L, and \P{L} any without.`},
	bitPattern:    {`110xxxxx`, "One byte with these bits, where x is either."},
	call:          {`A`, "What that rule matches. The box is a link to it."},
	undefinedCall: {`B`, "A rule that the grammar does not define. A parse cannot start from a rule that reaches it."},
	orderedChoice: {`'a' / 'b'`, "The first alternative that matches. The choice is final, whatever fails later."},
	option:        {`A?`, "Taken if it matches, whatever fails later, and otherwise passed over."},
	zeroOrMore:    {`A*`, "As often as it matches, even 0 times." + greedy},
	oneOrMore:     {`A+`, "As often as it matches, and at least once." + greedy},
	separated:     {`A (',' A)*`, "As often as it matches, with a separator between, which reads from right to left." + greedy},
	counted:       {`A{2,4}`, "As often as it matches, within the bounds, which count the first time too." + greedy},
	followedBy:    {`&A`, "Goes on only if this matches next. It consumes nothing, but what it remembers or builds stays."},
	notFollowedBy: {`!A`, "Goes on only if this does not match next. It consumes nothing."},
	leftRecursion: {`R 'b' / 'a'`, "The rule first matches an alternative that does not begin with the rule itself. " +
		"The others then extend that match, for as long as one can."},
	remember:     {`<symbol A>`, "Matches what is inside, and remembers the matched text under that name."},
	sameAsLatest: {`<is A>`, "Matches what is inside, if its text equals the latest that is remembered under that name. If there is none, it fails."},
	sameAsAny:    {`<isa A>`, "Matches what is inside, if its text equals any that is remembered under that name."},
	latestAgain:  {`<match A>`, "The latest text that is remembered under that name. If there is none, it consumes nothing and goes on."},
	remembered:   {`<exists A>`, "Goes on only if such a text is remembered. It consumes nothing."},
	scope:        {`<block A>`, "Texts and counts that are remembered inside are forgotten on the way out."},
	hidingScope:  {`<local A 'a'>`, "Inside, the texts remembered earlier under that name are hidden. All that is remembered inside is forgotten on the way out."},
	decimalCount: {`<scan A>`, "Matches what is inside, which must be the digits of a number under 2³¹, and remembers that as a count."},
	binaryCount: {`<scan 00001111 .>`, "Reads the bytes that match as a big-endian number, keeps the bits of the mask, " +
		"shifts them down to the mask's lowest 1, and remembers that as a count."},
	repeat:        {`<repeat A>`, "Exactly as often as the latest remembered count says, or 0 times if there is none."},
	setCondition:  {`<on C A>`, "Sets the condition for what is inside, and for every rule called from there."},
	testCondition: {`<if C>`, "Goes on only if the condition is as stated. It is false unless something sets it."},
	node: {`{ A #Tag }`, "Builds a node of the tree, with that tag if one is shown. A node inside another is dropped, " +
		"unless it is made a child. Grey notes never change what matches."},
	fold: {`{$ A }`, "Builds a node whose first child is the node that was built before it, if there is one."},
	child: {`$label(A)`, "Makes this a child of the node around it, under that label if one is shown. " +
		"The child is the node that this builds, or else a new one."},
	tag:         {`#Tag`, "Tags the node. The last tag counts."},
	replacement: {"`yes`", "Gives a leaf this text in place of the one that it matched."},
	noEdits:     {`~A`, "Matches as usual, but builds and changes no node."},
	errorName:   {`<name 'a value' A>`, "What an error message calls this part."},
}

// A LegendEntry explains one thing that diagrams show.
type LegendEntry struct {
	Picture template.HTML
	Meaning string
}

// Legend explains what the sheet has drawn so far, and nothing else.
func (s *Sheet) Legend() []LegendEntry {
	const room = 200
	var entries []LegendEntry
	for f := selfEvident + 1; f < featureCount; f++ {
		if s.used[f] {
			b := new(Sheet).rule(sampleRule(f), space{width: room})
			entries = append(entries, LegendEntry{render(centred(b, b.width+2*padding), "Sample: "+explanations[f].sample), explanations[f].meaning})
		}
	}
	return entries
}

func sampleRule(f feature) *nezir.Rule {
	g, err := nezir.Load("legend", []byte("A = 'a'\nR = "+explanations[f].sample))
	if err != nil {
		panic(err)
	}
	return g.Rule("R")
}
