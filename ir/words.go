package ir

import "strings"

// A word is a name or an operator, with all that it means to the reader.
// Each spelling is kept once, so one look-up classifies a token.
type word struct {
	text string
	hash uint32
	meaning

	symbol SymbolID // or noSymbol
	local  LocalID
	label  LabelID
	// The functions, counted from 1, in which local and label hold.
	localScope, labelScope int32
}

const noSymbol SymbolID = -1

// A meaning is what a word stands for when it is not taken as a name.
type meaning struct {
	op       Op
	suffix   Type
	volatile bool
	declares bool // begins a declaration
}

var writtenOps = func() map[string]Op {
	ops := map[string]Op{}
	for op := Load; op <= VaArg; op++ {
		if op != Label {
			ops[op.String()] = op
		}
	}
	return ops
}()

var declarationWords = []string{"var", "func", "private", "extern", "volatile", "labels"}

// meaningOf reads an operator with its suffixes, such as "@.word.volatile".
func meaningOf(text string) meaning {
	for _, keyword := range declarationWords {
		if text == keyword {
			return meaning{declares: true}
		}
	}
	name, suffix, typed := strings.Cut(text, ".")
	m := meaning{op: writtenOps[name]}
	if m.op == Invalid || !typed {
		return m
	}
	if m.op == Load {
		if suffix == "volatile" {
			return meaning{op: Load, volatile: true}
		}
		suffix, m.volatile = strings.CutSuffix(suffix, ".volatile")
	}
	if m.suffix, typed = TypeNamed(suffix); !typed {
		return meaning{}
	}
	return m
}

// A wordTable is an open-addressed hash table that takes the hash the scanner
// has already worked out. Its length is a power of two.
type wordTable struct {
	slots []*word
	count int
}

const hashBasis = 2166136261

func hashByte(hash uint32, c byte) uint32 { return (hash ^ uint32(c)) * 16777619 }

// slot returns where the word is, or where it would go.
func (t *wordTable) slot(text []byte, hash uint32) **word {
	mask := uint32(len(t.slots) - 1)
	for i := hash ^ hash>>15; ; i++ {
		slot := &t.slots[i&mask]
		if w := *slot; w == nil || w.hash == hash && w.text == string(text) {
			return slot
		}
	}
}

func (t *wordTable) intern(text []byte, hash uint32) *word {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	slot := t.slot(text, hash)
	if *slot == nil {
		w := &word{text: string(text), hash: hash, symbol: noSymbol}
		w.meaning = meaningOf(w.text)
		*slot = w
		t.count++
	}
	return *slot
}

func (t *wordTable) named(text string) *word {
	hash := uint32(hashBasis)
	for i := range len(text) {
		hash = hashByte(hash, text[i])
	}
	return t.intern([]byte(text), hash)
}

func (t *wordTable) grow() {
	old := t.slots
	t.slots = make([]*word, max(256, 2*len(old)))
	for _, w := range old {
		if w != nil {
			*t.slot([]byte(w.text), w.hash) = w
		}
	}
}
