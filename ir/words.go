package ir

import (
	"encoding/binary"
	"hash/maphash"
	"strings"
)

// A word is a name or an operator, with all that it means to the reader.
// Each spelling is kept once, so one look-up classifies a token.
type word struct {
	text string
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

// A wordTable is an open-addressed hash table whose length is a power of two.
type wordTable struct {
	slots []wordSlot
	count int
	words []word // the block that new ones come from
}

// A wordSlot holds the key beside the word, so that a search reads no word but the right one.
type wordSlot struct {
	key  uint64
	word *word
}

// keyOf returns the bytes of a short text, and a hash of a long one. No short text has a long one's key.
// It may look at the capacity of text beyond its length.
func keyOf(text []byte) uint64 {
	if len(text) > shortWord {
		return maphash.Bytes(wordSeed, text) | 1<<63
	}
	if cap(text) < shortWord {
		text = append(make([]byte, 0, shortWord), text...)
	}
	return binary.LittleEndian.Uint64(text[:shortWord]) & (1<<(8*len(text)) - 1)
}

const shortWord = 8

var wordSeed = maphash.MakeSeed()

func (t *wordTable) home(key uint64) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	return int((key^key>>32)*goldenRatio>>33) & (len(t.slots) - 1)
}

// empty keeps a table small enough to stay in the cache.
func (t *wordTable) empty() {
	clear(t.slots)
	t.count, t.words = 0, t.words[:0]
}

func (t *wordTable) intern(text []byte) *word {
	key := keyOf(text)
	if w := t.find(key, text); w != nil {
		return w
	}
	return t.add(key, string(text))
}

// symbolNamed changes nothing, so several goroutines may ask at once.
func (t *wordTable) symbolNamed(name string) SymbolID {
	text := append(make([]byte, 0, 32), name...)
	if w := t.find(keyOf(text), text); w != nil {
		return w.symbol
	}
	return noSymbol
}

func (t *wordTable) find(key uint64, text []byte) *word {
	for i := t.home(key); len(t.slots) > 0 && t.slots[i].word != nil; i = (i + 1) & (len(t.slots) - 1) {
		if slot := t.slots[i]; slot.key == key && (len(text) <= shortWord || slot.word.text == string(text)) {
			return slot.word
		}
	}
	return nil
}

func (t *wordTable) named(text string) *word { return t.intern([]byte(text)) }

func (t *wordTable) add(key uint64, text string) *word {
	const block = 64
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots = make([]wordSlot, max(4*block, 2*len(old)))
		for _, slot := range old {
			if slot.word != nil {
				t.place(slot)
			}
		}
	}
	if len(t.words) == cap(t.words) {
		t.words = make([]word, 0, min(max(block, t.count), 16*block))
	}
	t.words = append(t.words, word{text: text, meaning: meaningOf(text), symbol: noSymbol})
	w := &t.words[len(t.words)-1]
	t.place(wordSlot{key, w})
	return w
}

func (t *wordTable) place(slot wordSlot) {
	i := t.home(slot.key)
	for t.slots[i].word != nil {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = slot
}
